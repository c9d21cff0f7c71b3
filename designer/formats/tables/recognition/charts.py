"""Recognises a chart: the same facilities down the side and along the top."""

import re
from collections.abc import Sequence

from designer.formats.tables.cells import body_rows, is_counting, is_value, is_word, share
from designer.formats.tables.names import Directory, abbreviates, match_key, parts_of
from designer.formats.tables.table import Kind, Reading, SourceTable
from designer.formats.tables.words import grade_in, is_nothing, is_total, meaning, plain, topic

_SIZE_ROLES = {"area": "area", "size": "size", "length": "width", "width": "depth"}
_FROM, _TO = "from|von|de|desde|origin|origen", "to|nach|a|vers|hacia|destination|destino"
_SAMPLE = 60


def chart_reading(table: SourceTable, directory: Directory, forced: bool = False) -> Reading | None:
    """The table as a chart, if it has the shape of one or is `forced` to be one."""
    reading = _labelled(table, directory) or _unheaded(table, directory)
    if not reading and forced:
        reading = Reading(table, "chart", ("name", *["cells"] * (table.width - 1)))
    if not reading:
        return None
    columns = reading.columns("cells")
    body = table.rows[reading.headed : _SAMPLE]
    cells = [row[c] for row in body for c in columns if not is_nothing(row[c])]
    if cells and not forced and share(cells, _is_entry) < 0.6:
        return None
    kind, reason = _kind(reading, cells)
    transposed = _is_transposed(reading)
    return Reading(table, kind, reading.roles, reading.headed, transposed, reason=reason)


def row_keys(labels: Sequence[str]) -> set[str]:
    """The spellings by which a column's heading may refer to the row with these labels."""
    halves = (half for label in labels for half in parts_of(label) or ())
    return {match_key(text) for text in (*labels, *halves)} - {""}


def name_in(label: str) -> str:
    return parts[1] if (parts := parts_of(label)) else label


def subject_of(reading: Reading) -> str:
    """What the corner, the titles or the names of sheet and file say that the chart holds."""
    table = reading.table
    corner = [reading.heading(c) for c, role in enumerate(reading.roles) if role != "cells"]
    clues = (*corner, *reversed(table.titles), table.sheet.name)
    # A file's name speaks for a chart only if there is nothing else in the file.
    is_alone = sum(map(any, table.sheet.rows)) <= len(table.rows) + len(table.titles)
    file = table.sheet.file if is_alone and not table.sheet.name else ""
    return next(filter(None, map(topic, (*clues, file))), "")


def _is_entry(cell: str) -> bool:
    return is_value(cell) or bool(grade_in(cell)) or cell.startswith(("=", "#"))


def _kind(reading: Reading, cells: list[str]) -> tuple[Kind, str]:
    if share(cells, grade_in) > 0.5:
        return "rating_chart", ""
    subject = subject_of(reading)
    if subject == "distances":
        return "skip", "it holds distances or times, which follow from the layout"
    return "costs" if subject == "costs" else "chart", ""


def _labelled(table: SourceTable, directory: Directory) -> Reading | None:
    rows = [table.rows[row] for row in body_rows(table, True, directory.find)]
    top = table.rows[0]
    if len(rows) < 2 or table.width < 3:
        return None
    roles = _label_roles(rows)
    labels = [[row[c] for c, role in enumerate(roles) if role] for row in rows]
    keys = set().union(*map(row_keys, labels))
    roles += [_column_role(heading, keys, directory, roles) for heading in top[len(roles) :]]
    _drop_side_notes(table, roles, keys)
    headings = [cell for cell, role in zip(top, roles, strict=True) if role == "cells"]
    corner = top[roles.index("name")]
    if len(headings) < 2 or (is_value(corner) and not (corner == "0" and is_counting(headings))):
        return None
    # A row of a chart without headings may hold numbers that are also the rows' numbers.
    if len(set(headings)) < len(headings) and share(headings, _is_entry) > 0.5:
        return None
    names = [row[roles.index("name")] for row in rows]
    if not _headings_fit(headings, names, keys, corner, directory):
        return None
    return Reading(table, "chart", tuple(roles))


def _label_roles(rows: Sequence[Sequence[str]]) -> list[str]:
    """Of the columns up to the one with the names."""
    leading = [[row[c] for row in rows[:_SAMPLE]] for c in range(min(3, len(rows[0]) - 2))]
    full = [c for c, cells in enumerate(leading) if len(set(cells) - {""}) > len(cells) / 2]
    worded = [c for c in full if share(leading[c], lambda t: is_word(t) and not grade_in(t)) > 0.5]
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
    sense = meaning(heading) if len(heading) > 1 else ""
    if sense == "id" and "id" not in roles:
        return "id"
    return _SIZE_ROLES.get(sense, "" if sense == "other" else "cells")


def _drop_side_notes(table: SourceTable, roles: list[str], keys: set[str]) -> None:
    """A key or a remark may stand to the right of a chart, beyond a gap or the totals."""
    for column in range(roles.index("name") + 2, table.width):
        is_apart = table.column_numbers[column] > table.column_numbers[column - 1] + 1
        is_apart |= is_total(table.rows[0][column - 1])
        if is_apart and "cells" in roles[:column] and match_key(table.rows[0][column]) not in keys:
            roles[column:] = [""] * (table.width - column)


def _headings_fit(
    headings: list[str], names: list[str], keys: set[str], corner: str, directory: Directory
) -> bool:
    matched = sum(not row_keys([heading]).isdisjoint(keys) for heading in headings)
    if matched >= max(2, len(headings) / 2):
        return True
    if re.search(rf"\b({_FROM}) ({_TO})\b|\b({_TO}) ({_FROM})\b", plain(corner)):
        return True
    if directory.share_known(headings) > 0.5 and directory.share_known(names) > 0.5:
        return share(headings, _is_entry) < 0.5 or is_counting(headings)
    if meaning(corner) == "product" or not len(headings) <= len(names) <= len(headings) + 3:
        return False
    short = sum(any(abbreviates(h, name_in(name)) for name in names) for h in headings[:_SAMPLE])
    return len(headings) > 2 and (is_counting(headings) or short >= 0.7 * len(headings[:_SAMPLE]))


def _unheaded(table: SourceTable, directory: Directory) -> Reading | None:
    """A square of numbers or ratings, with the names down the side or with none."""
    rows = [table.rows[row] for row in body_rows(table, False, directory.find)]
    if len(rows) < 2:
        return None
    is_named = share((row[0] for row in rows), lambda t: is_word(t) and not grade_in(t)) > 0.5
    cells = [row[is_named:] for row in rows]
    size = table.width - is_named
    if size < 2 or share(cells[0], lambda cell: _is_entry(cell) or is_nothing(cell)) < any(
        cells[0]
    ):
        return None
    diagonal = [row[index] for index, row in enumerate(cells[:size])]
    is_hollow = share(diagonal, lambda t: not is_nothing(t) and t.strip("0.,")) == 0
    if is_named:
        fits = len(rows) - size in (0, 1) and (is_hollow or _is_triangle(cells)) and size > 2
    else:
        is_list = size == 3 and not (len(rows) == 3 and is_hollow) and all(map(all, cells))
        fits = not is_list and share((t for row in cells[:_SAMPLE] for t in row), is_word) < (
            1.1 if share(cells[0], grade_in) else 0.2
        )
    roles = (*["name"] * is_named, *["cells"] * size)
    return Reading(table, "chart", roles, headed=False) if fits else None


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
