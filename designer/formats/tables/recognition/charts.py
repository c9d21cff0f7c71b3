"""Recognises a chart: the same facilities down the side and along the top."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from designer.formats.tables.cells import (
    is_counting,
    is_faulty,
    is_name,
    is_quantity,
    is_value,
    is_word,
    share,
    total_rows,
)
from designer.formats.tables.machine_words import vehicle_type
from designer.formats.tables.measures import is_measure, property_in, unit_stated
from designer.formats.tables.names import Directory, abbreviates, match_key, name_in, row_keys
from designer.formats.tables.numbers import is_amount
from designer.formats.tables.recognition.chart_margins import without_margins
from designer.formats.tables.table import Kind, Reading, SourceTable
from designer.formats.tables.words import (
    dimension_of,
    grade_in,
    is_nothing,
    is_total,
    meaning,
    plain,
    topic,
)

# The role of a column beside a chart, by its heading's meaning.
_SIDE_ROLES = {"length": "width", "width": "depth", "other": ""} | {
    role: role for role in ("area", "size", "max_aspect", "min_side", "clearance", "move_cost")
}
_FROM, _TO = "from|von|de|desde|origin|origen", "to|nach|a|vers|hacia|destination|destino"
_SAMPLE = 60
# A table with more rows than this is a chart only if it has a tenth as many columns.
_MAX_NARROW_ROWS = 300


def chart_reading(table: SourceTable, directory: Directory) -> Reading | None:
    """The table as a chart, if it has the shape of one."""
    if len(table.rows) > max(_MAX_NARROW_ROWS, 10 * table.width):
        return None
    for arranged in _arrangements(table):
        reading = _labelled(arranged, directory) or _unheaded(arranged, directory)
        if reading and (kind := _kind(reading)):
            return replace(
                reading, kind=kind[0], reason=kind[1], transposed=_is_transposed(reading)
            )
    return None


def forced_chart(table: SourceTable, directory: Directory) -> Reading:
    """The table as a chart, whatever its shape."""
    roles = ("name", *["cells"] * (table.width - 1))
    plain_chart = Reading(table, "chart", roles, left_out=total_rows(table, True, directory.find))
    reading = _labelled(table, directory) or _unheaded(table, directory) or plain_chart
    return replace(reading, transposed=_is_transposed(reading))


def _arrangements(table: SourceTable) -> Iterator[SourceTable]:
    """The table with its names down the left and along the top, from wherever they may be."""
    if len(table.rows) > 2 and table.width > 2:
        sample = table.rows[1:_SAMPLE]
        ends = {0, 1, *range(table.width)[-3:]}
        worded = [c for c in ends if share((row[c] for row in sample), is_name) > 0.7]
        if worded and min(worded) > 1:
            names = max(worded)
            yield table.with_columns([names, *(c for c in range(table.width) if c != names)])
        if share(table.rows[0][1:], is_name) == 0 and share(table.rows[-1][1:], is_name) > 0.7:
            yield replace(
                table,
                rows=(table.rows[-1], *table.rows[:-1]),
                row_numbers=(table.row_numbers[-1], *table.row_numbers[:-1]),
            )
    if _has_headings_alone(table):
        rows = tuple(
            (name, *row) for name, row in zip(("", *table.rows[0]), table.rows, strict=True)
        )
        yield replace(
            table, rows=rows, column_numbers=table.column_numbers[:1] + table.column_numbers
        )
    yield _with_names_off_diagonal(_with_corner(table))


def _has_headings_alone(table: SourceTable) -> bool:
    """Whether it is a square with an empty diagonal, under names or numbers that the rows lack."""
    top, *body = table.rows
    if not 2 < len(body) == table.width or len(set(top)) < len(top):
        return False
    if not (all(map(is_word, top)) or is_counting(top) or (top[0] == "0" and is_counting(top[1:]))):
        return False
    off = (cell for r, row in enumerate(body[:_SAMPLE]) for c, cell in enumerate(row) if r != c)
    return _is_hollow(body) and share(off, is_name) == 0


def _is_hollow(cells: Sequence[Sequence[str]]) -> bool:
    """Whether the diagonal is empty, or all holds one mark such as 0, "M" or "inf"."""
    diagonal = {row[index] for index, row in enumerate(cells[: len(cells[0])])}
    marks = {mark for mark in diagonal if not is_nothing(mark) and mark.strip("0.,")}
    return not marks or (len(diagonal) == 1 and not is_value(*marks))


def _with_corner(table: SourceTable) -> SourceTable:
    """Some programs write a chart's headings without a corner, and so one column too far left."""
    top = table.rows[0]
    if len(table.rows) > 2 and not top[-1] and top[:2] == (table.rows[1][0], table.rows[2][0]):
        return replace(table, rows=(("", *top[:-1]), *table.rows[1:]))
    return table


def _with_names_off_diagonal(table: SourceTable) -> SourceTable:
    """A triangle may have its names on the diagonal."""
    names = [row[index] for index, row in enumerate(table.rows[: table.width])]
    if not 2 < len(table.rows) == table.width or not all(map(is_name, names)):
        return table
    rows = [(*row[:index], "", *row[index + 1 :]) for index, row in enumerate(table.rows)]
    if any(is_name(cell) for row in rows for cell in row):
        return table
    named = tuple((name, *row) for name, row in zip(names, rows, strict=True))
    numbers = table.column_numbers[:1] + table.column_numbers
    return replace(table, rows=named, column_numbers=numbers)


def subject_of(reading: Reading) -> str:
    """What the corner, the titles or the names of sheet and file say that the chart holds."""
    table = reading.table
    corner = [reading.heading(c) for c, role in enumerate(reading.roles) if role != "cells"]
    clues = (*corner, *reversed(table.titles), table.sheet.name)
    # A file's name speaks for a chart only if there is nothing else in the file.
    is_alone = sum(map(any, table.sheet.rows)) <= len(table.rows) + len(table.titles)
    file = table.sheet.file if is_alone and table.sheet.is_whole_file else ""
    nearest = (*corner, *table.titles[-1:])
    subjects = (*map(topic, nearest), *map(_subject_by_unit, nearest), *map(topic, (*clues, file)))
    return next(filter(None, subjects), "")


def _is_bare_entry(cell: str) -> bool:
    return is_value(cell) or bool(grade_in(cell))


def _is_entry(cell: str) -> bool:
    return is_quantity(cell) or bool(grade_in(cell)) or is_faulty(cell)


def _kind(reading: Reading) -> tuple[Kind, str] | None:
    """What the chart's cells make it, and why it is skipped if it is. None if it is no chart."""
    columns, rows = reading.columns("cells"), reading.table.rows
    cells = [rows[r][c] for r in reading.rows()[:_SAMPLE] for c in columns[:_SAMPLE]]
    cells = [cell for cell in cells if not is_nothing(cell)]
    if cells and share(cells, _is_entry) < 0.6:
        keys = row_keys([reading.text(row, "name") for row in reading.rows()])
        is_square = share(map(reading.heading, columns), lambda h: match_key(h) in keys) > 0.7
        if is_square and share(cells, vehicle_type) > 0.5:
            return "vehicle_chart", ""
        return ("skip", "its cells hold words, and not amounts or ratings") if is_square else None
    if share(cells, grade_in) > 0.5:
        return "rating_chart", ""
    subject = subject_of(reading)
    if subject == "distances" or share(cells, _has_length_or_time) > 0.5:
        return "skip", "it holds distances or times, which follow from the layout"
    return "costs" if subject == "costs" else "chart", ""


def _has_length_or_time(cell: str) -> bool:
    return is_measure(cell) or (is_amount(cell) and dimension_of(f"({cell.split()[-1]})") == "time")


def _subject_by_unit(title: str) -> str:
    """A title such as "Pick-up to drop-off (m)" does not say "distance", but its unit does."""
    unit = unit_stated(title)
    return "distances" * (bool(unit and not unit.square) or dimension_of(title) == "time")


def _labelled(table: SourceTable, directory: Directory) -> Reading | None:
    totals = total_rows(table, True, directory.find)
    rows = [row for r, row in enumerate(table.rows[1:], 1) if r not in totals]
    top = table.rows[0]
    if len(rows) < 2 or table.width < 3:
        return None
    roles = _label_roles(rows)
    labels = [[row[c] for c, role in enumerate(roles) if role] for row in rows]
    keys = set().union(*map(row_keys, labels))
    roles += [_column_role(heading, keys, directory, roles) for heading in top[len(roles) :]]
    _drop_side_notes(table, roles, keys)
    reading = without_margins(Reading(table, "chart", tuple(roles), left_out=totals), directory)
    headings = [top[column] for column in reading.columns("cells")]
    corner = top[roles.index("name")]
    if len(headings) < 2 or (is_value(corner) and not (corner == "0" and is_counting(headings))):
        return None
    # A row of a chart without headings may hold numbers that are also the rows' numbers.
    if len(set(headings)) < len(headings) and share(headings, _is_bare_entry) > 0.5:
        return None
    names = [reading.text(row, "name") for row in reading.rows()]
    return reading if _headings_fit(headings, names, keys, corner, directory) else None


def _label_roles(rows: Sequence[Sequence[str]]) -> list[str]:
    """The roles of the columns up to the one with the names."""
    leading = [[row[c] for row in rows[:_SAMPLE]] for c in range(min(3, len(rows[0]) - 2))]
    full = [c for c, cells in enumerate(leading) if len(set(cells) - {""}) > len(cells) / 2]
    worded = [c for c in full if share(leading[c], is_name) > 0.5]
    name = worded[-1] if worded else full[0] if full else 0
    code = next((c for c in full if c < name), None)
    return ["name" if c == name else "id" if c == code else "" for c in range(name + 1)]


def _column_role(heading: str, keys: set[str], directory: Directory, roles: list[str]) -> str:
    if not heading:
        return ""
    if not row_keys([heading]).isdisjoint(keys) or directory.find(heading):
        return "cells"
    if is_total(heading):
        return ""
    sense = property_in(heading)
    if sense == "id" and "id" not in roles:
        return "id"
    return _SIDE_ROLES.get(sense, "cells")


def _drop_side_notes(table: SourceTable, roles: list[str], keys: set[str]) -> None:
    """A key or a remark may stand right of a chart, beyond a gap, the totals or the sizes."""
    for column in range(roles.index("name") + 2, table.width):
        is_apart = table.column_numbers[column] > table.column_numbers[column - 1] + 1
        is_apart |= is_total(table.rows[0][column - 1]) or roles[column - 1] not in ("", "cells")
        if is_apart and "cells" in roles[:column] and match_key(table.rows[0][column]) not in keys:
            roles[column:] = ["" if role == "cells" else role for role in roles[column:]]


def _headings_fit(
    headings: list[str], names: list[str], keys: set[str], corner: str, directory: Directory
) -> bool:
    matched = sum(not row_keys([heading]).isdisjoint(keys) for heading in headings)
    if matched >= max(2, len(headings) / 2):
        return True
    if re.search(rf"\b({_FROM}) ({_TO})\b|\b({_TO}) ({_FROM})\b", plain(corner)):
        return True
    if directory.share_known(headings) > 0.5 and directory.share_known(names) > 0.5:
        return share(headings, _is_bare_entry) < 0.5 or is_counting(headings)
    if meaning(corner) == "product" or not len(headings) <= len(names) <= len(headings) + 3:
        return False
    short = sum(any(abbreviates(h, name_in(name)) for name in names) for h in headings[:_SAMPLE])
    return len(headings) > 2 and (is_counting(headings) or short >= 0.7 * len(headings[:_SAMPLE]))


def _unheaded(table: SourceTable, directory: Directory) -> Reading | None:
    """A square of numbers or ratings, with the names down the side or with none."""
    totals = total_rows(table, False, directory.find)
    rows = [row for r, row in enumerate(table.rows) if r not in totals]
    if len(rows) < 2:
        return None
    is_named = share((row[0] for row in rows), is_name) > 0.5
    cells = [row[is_named:] for row in rows]
    size = table.width - is_named
    if size < 2 or any(map(is_name, cells[0][1:])):
        return None
    is_hollow = _is_hollow(cells)
    if is_named:
        fits = len(rows) - size in (0, 1) and (is_hollow or _is_triangle(cells)) and size > 2
    else:
        is_list = size == 3 and not (len(rows) == 3 and is_hollow) and all(map(all, cells))
        fits = not is_list and share((t for row in cells[:_SAMPLE] for t in row), is_word) < (
            1.1 if share(cells[0], grade_in) else 0.2
        )
    roles = (*["name"] * is_named, *["cells"] * size)
    reading = Reading(table, "chart", roles, headed=False, left_out=totals)
    return without_margins(reading, directory) if fits else None


def _is_triangle(cells: Sequence[Sequence[str]]) -> bool:
    filled = [(r, c) for r, row in enumerate(cells) for c, cell in enumerate(row) if cell]
    return all(c >= r for r, c in filled) or all(c <= r for r, c in filled)


def _is_transposed(reading: Reading) -> bool:
    """Whether the corner reads "To \\ From", or "From" stands above the columns."""
    name = reading.column("name")
    corner = reading.heading(name) if name is not None else ""
    if re.fullmatch(rf"({_TO}) ({_FROM})", plain(corner)):
        return "\\" in corner
    above = plain(reading.table.titles[-1]) if reading.table.titles else ""
    return bool(re.fullmatch(rf"(({_TO}) )?({_FROM})", above)) and meaning(corner) != "from"
