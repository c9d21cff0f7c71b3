"""Finds the scenarios in some sheets, and gives each the sheets as they would be with it alone."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import PurePath

from designer.formats.tables.cells import is_value, is_word
from designer.formats.tables.files.hidden import visible_part
from designer.formats.tables.numbers import is_number, magnitude
from designer.formats.tables.table import Cell, Worksheet
from designer.formats.tables.words import dimension_of, is_nothing, is_total, meaning, plain
from solvers.errors import InputError
from solvers.formatting import quoted

_YEAR = r"(19|20)\d\d|(fy|cy|gj) ?\d\d(\d\d)?|(year|yr|y|jahr|annee|ano) ?\d+|(19|20)\d\d[a-z]"
_FUTURE = (
    r"low|high|medium|mid|base|baseline|best|worst|likely|expected|nominal|peak|today|current"
    r"|future|growth|boom|recession|upside|downside|(opti|pessi|pesi|reali)\w+|s[cz]e?nario\w*"
    r"|escenario|niedrig|mittel|hoch|basis|heute|bas(se)?|moyen(ne)?|haute?|baj[oa]|medi[oa]|alta"
)
_NAMING = re.compile(rf"\b({_YEAR}|{_FUTURE})\b")
_SCENARIO_COLUMN = re.compile(r"(fiscal |plan )?(year|s[cz]enario|escenario|jahr|annee|ano|case)")
_WEIGHT = re.compile(r"(scenario )?(weight(ing|s)?|likelihood|probabili\w+|wahrscheinlichkeit)")
_AMOUNTS = ("", "amount", "quantity", "trips")
_MAX_HEADER_ROW = 200


@dataclass
class ScenarioSheets:
    name: str
    sheets: list[Worksheet] = field(default_factory=list)
    weight: float | None = None


def split(
    sheets: Sequence[Worksheet], has_demand: Callable[[Worksheet], bool]
) -> tuple[list[ScenarioSheets], list[Worksheet]]:
    """The scenarios that the headings or the sheets' names show, and the sheets that they share."""
    found: dict[str, ScenarioSheets] = {}
    common: list[Worksheet] = []

    def keep(part: ScenarioSheets) -> None:
        whole = found.setdefault(plain(part.name), ScenarioSheets(part.name))
        whole.sheets += part.sheets
        whole.weight = part.weight if whole.weight is None else whole.weight

    for sheet in sheets:
        parts, rest = _by_columns(sheet)
        if not parts:
            parts, rest = _by_rows(sheet)
        for part in parts:
            keep(part)
        common += rest
    named = [
        sheet for sheet in common if _NAMING.search(plain(title_of(sheet))) and has_demand(sheet)
    ]
    if len(names := _distinctive([title_of(sheet) for sheet in named])) > 1 and not found:
        for sheet, name in zip(named, names, strict=True):
            keep(ScenarioSheets(name, [sheet]))
        common = [sheet for sheet in common if all(sheet is not other for other in named)]
    return list(found.values()), common


def title_of(sheet: Worksheet) -> str:
    is_plain = re.fullmatch(r"((sheet|tabelle|feuil|hoja) ?\d*)?", plain(sheet.name))
    return PurePath(sheet.file).stem if is_plain else sheet.name


def _by_columns(sheet: Worksheet) -> tuple[list[ScenarioSheets], list[Worksheet]]:
    """Of a table with a column of amounts for each scenario: those, and the rest of the sheet."""
    for top, cells in enumerate(sheet.rows[:_MAX_HEADER_ROW]):
        columns = [column for column, cell in enumerate(cells) if _heads_a_scenario(cell)]
        others = [cell for column, cell in enumerate(cells) if cell and column not in columns]
        if len(columns) < 2 or sum(map(is_value, others)) or not _are_headings(cells, columns):
            continue
        end = next(_next_headings(sheet, top, columns), len(sheet.rows))
        if any(is_value(sheet.text_at(row, c)) for row in range(top + 1, end) for c in columns):
            above = max((row + 1 for row in range(top) if not any(sheet.rows[row])), default=0)
            # What follows may be another such table.
            more, rest = _by_columns(_without(sheet, rows=range(above, end)))
            return [*_columns_apart(sheet, above, top, end, columns), *more], rest
    return [], [sheet] * any(map(any, sheet.rows))


def _heads_a_scenario(cell: str) -> bool:
    is_amount = meaning(cell) in _AMOUNTS and dimension_of(cell) in ("", "mass")
    return (
        len(cell) <= 60 and is_amount and bool(_NAMING.search(plain(cell))) and not is_total(cell)
    )


def _are_headings(cells: Sequence[str], columns: list[int]) -> bool:
    """Years count up in small steps, which a product's volumes of about 2000 are unlikely to do."""
    years = [magnitude(cells[column]) for column in columns if is_value(cells[column])]
    steps = [later - earlier for earlier, later in pairwise(years)]
    return all(0 < step <= 10 for step in steps)


def _next_headings(sheet: Worksheet, top: int, columns: list[int]) -> Iterator[int]:
    """The rows after a gap that have no number in these columns, or that start a table."""
    for row in range(top + 2, len(sheet.rows)):
        cells = [sheet.text_at(row, column) for column in columns]
        follows_gap = not any(sheet.rows[row - 1]) and any(sheet.rows[row])
        is_headed = sum(bool(meaning(cell)) for cell in sheet.rows[row] if is_word(cell)) > 1
        is_years = all(map(_heads_a_scenario, cells)) and _are_headings(sheet.rows[row], columns)
        if follows_gap and (is_years or any(map(is_word, cells)) or is_headed):
            yield row


def _columns_apart(
    sheet: Worksheet, above: int, top: int, end: int, columns: list[int]
) -> Iterator[ScenarioSheets]:
    weights = [row for row in range(above, end) if _WEIGHT.fullmatch(plain(_label(sheet, row)))]
    outside = {*range(above), *range(end, len(sheet.rows)), *weights}
    # A column of sums would be taken for the amount.
    sums = {column for column, cell in enumerate(sheet.rows[top]) if column and is_total(cell)}
    filled = [
        row
        for row in range(top + 1, end)
        if any(is_value(sheet.text_at(row, column)) for column in columns)
    ]
    headings = [sheet.rows[top][column] for column in columns]
    names = _distinctive(headings)
    names = names if len(set(names)) == len(names) else headings
    if twice := [name for name, count in Counter(map(plain, names)).items() if count > 1]:
        raise InputError(f"{_source(sheet)}: two columns are headed {quoted(twice[0])}")
    for column, name in zip(columns, names, strict=True):
        texts = {(row, column): "0" for row in filled if is_nothing(sheet.text_at(row, column))}
        if meaning(heading := sheet.rows[top][column]) not in _AMOUNTS[1:]:
            texts[top, column] = f"Amount {heading}"
        if columns[0] and not any(sheet.rows[top][: columns[0]]):
            texts[top, columns[0] - 1] = "Product"
        own = _without(_with_cells(sheet, texts), outside, sums | set(columns) - {column})
        yield ScenarioSheets(name, [own], _weight(sheet, weights[0], column) if weights else None)


def _by_rows(sheet: Worksheet) -> tuple[list[ScenarioSheets], list[Worksheet]]:
    """Of a list with a column that names each row's scenario."""
    for top, cells in enumerate(sheet.rows[:_MAX_HEADER_ROW]):
        column = next((c for c, x in enumerate(cells) if _SCENARIO_COLUMN.fullmatch(plain(x))), -1)
        if column < 0 or not any(cell and meaning(cell) in _AMOUNTS[1:] for cell in cells):
            continue
        rows: dict[str, set[int]] = {}
        name = ""
        for row in range(top + 1, len(sheet.rows)):
            # An empty cell repeats the one above.
            if any(sheet.rows[row]) and (name := sheet.text_at(row, column) or name):
                rows.setdefault(name.removesuffix(".0"), set()).add(row)
        body = set(range(top + 1, len(sheet.rows)))
        return [
            ScenarioSheets(name, [_without(sheet, body - own, {column})])
            for name, own in rows.items()
            if not is_total(name)
        ], []
    return [], [sheet] * any(map(any, sheet.rows))


def _distinctive(titles: Sequence[str]) -> list[str]:
    """Each title's year, if all have one; else the titles without the words that all share."""
    years = [re.findall(rf"\b(?:{_YEAR.replace('(', '(?:')})\b", t, re.IGNORECASE) for t in titles]
    words = [re.split(r"[\s_]+", title.removesuffix(".0")) for title in titles]
    shared = set.intersection(*({plain(word) for word in own} for own in words)) if words else set()
    short = [" ".join(word for word in own if plain(word) not in shared) for own in words]
    qualified = any(re.search(rf"\b({_FUTURE})\b", plain(title)) for title in titles)
    if all(len(own) == 1 for own in years) and not qualified:
        return [own[0] for own in years]
    if all(_NAMING.search(plain(name)) for name in short):
        return [name.strip(" ()[]-–:,") for name in short]
    return list(titles)


def _label(sheet: Worksheet, row: int) -> str:
    return next(filter(None, sheet.rows[row]), "")


def _weight(sheet: Worksheet, row: int, column: int) -> float:
    text = sheet.text_at(row, column)
    if not is_number(text) or text[0] in "-−":
        place = f"{_source(sheet)}, cell {sheet.column_label(column)}{sheet.row_label(row)}"
        raise InputError(f"{place}: a weight must be a number from 0 up, not {quoted(text)}")
    return magnitude(text, "comma" if "," in text else "point")


def _source(sheet: Worksheet) -> str:
    return f"{sheet.file}, sheet “{sheet.name}”" if sheet.name else sheet.file


def _with_cells(sheet: Worksheet, texts: dict[Cell, str]) -> Worksheet:
    rows = list(sheet.rows)
    for (row, column), text in texts.items():
        rows[row] = [*rows[row], *[""] * (column + 1 - len(rows[row]))]
        rows[row][column] = text
    return replace(sheet, rows=rows)


def _without(sheet: Worksheet, rows: Collection[int], columns: Collection[int] = ()) -> Worksheet:
    """The cells keep their addresses."""
    hiding = replace(sheet, hidden_rows=frozenset(rows), hidden_columns=frozenset(columns))
    if (part := visible_part(hiding)) is hiding:
        return sheet
    # The sheet may lack the file's hidden rows and columns already.
    return replace(
        part,
        notes=sheet.notes,
        hidden_texts=sheet.hidden_texts,
        shown_rows=[(sheet.shown_rows or {n: n})[n] for n in part.shown_rows],
        shown_columns=[(sheet.shown_columns or {n: n})[n] for n in part.shown_columns],
    )
