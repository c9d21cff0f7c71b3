"""Finds the tables in a region of a sheet, among titles, notes and empty rows."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from designer.formats.tables.cells import is_counting, is_faulty, is_name, is_value, is_word
from designer.formats.tables.limits import MAX_TABLES
from designer.formats.tables.machine_words import is_all_or_rest, sides_in
from designer.formats.tables.measures import unit_in, unit_named
from designer.formats.tables.numbers import is_number
from designer.formats.tables.table import Row, SourceTable, Worksheet
from designer.formats.tables.words import grade_in, is_total, meaning
from solvers.errors import InputError

_SAMPLE = 30
# After so many rows, only a gap or a title ends a table.
_LONG = 1_000
_GROUPS = ("clearance", "work_space", "notch")
_THIRDS = frozenset(("3", "3.", "3.0", "C", "C."))


@dataclass
class _Block:
    titles: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    labels: set[str] = field(default_factory=set)

    def add(self, number: int, row: Row) -> None:
        if self.rows:
            self.labels.add(row[self.first_column].casefold())
        self.rows.append(row)
        self.numbers.append(number)

    @property
    def first_column(self) -> int:
        return next(column for column, cell in enumerate(self.rows[0]) if cell)

    def value_columns(self) -> list[int]:
        body = self.rows[1:_SAMPLE] or self.rows
        balance: Counter[int] = Counter()
        for row in body:
            for column, cell in enumerate(row):
                balance[column] += is_value(cell) or bool(grade_in(cell)) or -is_word(cell)
        if max(balance.values()) <= 0:
            return []
        # A chart's first column may well be empty.
        return [c for c, lead in balance.items() if lead > 0 or (lead == 0 and self.rows[0][c])]

    def take_titles(self) -> list[str]:
        """Removes the last lines if they are the next table's title, and not rows of this one."""
        start = len(self.rows)
        while start > 1 and _is_caption(self.rows[start - 1]):
            start -= 1
        apart = (
            i for i in range(start, len(self.rows)) if self.numbers[i] > self.numbers[i - 1] + 1
        )
        start = next(apart, max(start, len(self.rows) - 1))
        if start < len(self.rows) and _filled(self.rows[start])[0] in self.rows[0]:
            start += 1  # the last row of a chart, with no flows
        titles = [" ".join(_filled(row)) for row in self.rows[start:]]
        del self.rows[start:], self.numbers[start:]
        return titles


def tables_in(sheet: Worksheet, rows: range, band: range) -> list[SourceTable]:
    """The tables that stand one below the other in these rows and columns."""
    blocks = [_Block()]
    for number, cells in enumerate(sheet.rows[rows.start : rows.stop], rows.start):
        row = tuple(cells[band.start : band.stop])
        if any(row) and not _is_ruled_line(row):
            _place(blocks, number, row + ("",) * (len(band) - len(row)))
        if len(blocks) > MAX_TABLES:
            raise InputError(f"there are more than the limit of {MAX_TABLES} tables in a sheet")
    return [_table(sheet, band, block) for block in blocks if block.rows]


def _place(blocks: list[_Block], number: int, row: Row) -> None:
    block = blocks[-1]
    if not block.rows and _is_caption(row):
        block.titles.append(" ".join(_filled(row)))
    elif not block.rows or _is_caption(row):
        block.add(number, row)
    elif len(block.rows) == len(_filled(block.rows[0])) == 1 and number > block.numbers[0] + 1:
        block.titles += _filled(block.rows[0])  # such as the count above a bare matrix
        block.rows, block.numbers = [row], [number]
    elif len(block.rows) == 1 and _is_second_heading(block.rows[0], row):
        # The unit of one group of columns, such as "Clearance (mm)", is not the table's.
        upper = (cell for cell in _filled(block.rows[0]) if meaning(cell) not in _GROUPS)
        block.titles.append(" ".join(upper))
        block.rows, block.numbers = [_joined(block.rows[0], row)], [number]
    elif _starts_table(block, number, row):
        titles = block.take_titles()
        if row != block.rows[0] or not _is_list_heading(row) or titles:
            blocks.append(_Block(titles))
            blocks[-1].add(number, row)
    else:
        block.add(number, row)


def _starts_table(block: _Block, number: int, row: Row) -> bool:
    apart = number > block.numbers[-1] + 1 or _is_caption(block.rows[-1])
    cells, corner = _filled(row), row[block.first_column]
    if apart and corner == block.rows[0][block.first_column] and meaning(corner) in ("from", "to"):
        return True
    if _is_numbered_heading(row):
        return apart or row == block.rows[0] or not block.value_columns()
    if any(map(is_value, cells)) or any(map(is_faulty, cells)):
        return apart and _starts_bare_matrix(block, cells)
    # A second chart has the first one's headings, under any corner.
    repeated = sum(
        is_name(cell) and cell == top for cell, top in zip(row, block.rows[0], strict=True)
    )
    is_repeat = row == block.rows[0] or (repeated > 2 and bool(block.value_columns()))
    if is_repeat and any(map(is_word, cells[1:])):
        return True
    if (corner and corner.casefold() in block.labels) or is_total(cells[0]):
        return False
    if not apart and len(block.rows) > _LONG:
        return False
    return _is_new_heading(block, row, apart)


def _is_new_heading(block: _Block, row: Row, apart: bool) -> bool:
    """Whether a row of words alone is the heading of another table."""
    if values := block.value_columns():
        has_words = any(is_word(row[column]) and not grade_in(row[column]) for column in values)
        return (apart or has_words) and ((apart and has_words) or _is_list_heading(row))
    # So far there are only words: notes above a table, or routings without volumes.
    if _is_list_heading(block.rows[0]):
        return apart and _is_list_heading(row) and _known(row) >= _known(block.rows[0])
    widths = [len(_filled(above)) for above in block.rows[:_SAMPLE]]
    return _is_list_heading(row) or (widths[0] <= 2 and len(_filled(row)) > max(2, *widths))


def _starts_bare_matrix(block: _Block, cells: list[str]) -> bool:
    if len(cells) < 3 or not all(map(is_number, cells)):
        return False
    rows = [_filled(row) for row in block.rows[: len(cells) + 2] if not _is_caption(row)]
    if all(is_number(cell) for row in rows for cell in row):
        return len(rows) == len(cells) > 3
    return len(cells) > max(map(len, rows))


def _is_ruled_line(row: Row) -> bool:
    return all(len(cell) > 2 and not cell.strip("-=:+ ") for cell in row if cell)


def _is_caption(row: Row) -> bool:
    cells = _filled(row)
    if len(cells) == 1:
        return not is_value(cells[0]) and not grade_in(cells[0])
    is_remark = cells[0].startswith("# ") or (cells[0].endswith(":") and len(cells) <= 4)
    return is_remark and not _is_list_heading(row) and not is_total(cells[0])


def _is_list_heading(row: Row) -> bool:
    cells = _filled(row)[:_SAMPLE]
    return _known(row) >= max(2, len(cells) / 2) and not any(map(is_value, cells[:2]))


def _known(row: Row) -> int:
    meanings = [
        meaning(cell) for cell in _filled(row)[:_SAMPLE] if len(cell) > 1 or not grade_in(cell)
    ]
    return len(set(meanings) - {"", "step"}) + meanings.count("step")


def _is_numbered_heading(row: Row) -> bool:
    """Whether the row reads like "From/To, 1, 2, 3"."""
    if _THIRDS.isdisjoint(row):
        return False
    cells = [cell for cell in _filled(row) if not is_total(cell)]
    start = next((i for i, cell in enumerate(cells) if is_counting([cell])), len(cells))
    if len(cells) - start < 3 or not is_counting(cells[start:]) or (start == 0 and row[0]):
        return False
    return all(meaning(cell) not in ("", "product") for cell in cells[:start])


def _is_second_heading(above: Row, row: Row) -> bool:
    """Headings may take two rows: "Size" over "L" and "W", or "Width" over "mm"."""
    if any(map(is_value, _filled(above))) and not _is_numbered_heading(above):
        return False
    cells = _filled(row)
    is_unit = [bool(unit_named(cell) or cell[0] in "([" or not is_word(cell)) for cell in cells]
    if (
        any(map(unit_named, cells))
        and not any(map(is_value, cells))
        and (all(is_unit) or not row[0])
    ):
        return True
    if _is_numbered_heading(row):
        return True
    if any(map(is_value, cells)) or any(map(grade_in, cells)):
        return False
    is_sparser = len(_filled(above)) < len(cells) and not _is_list_heading(above)
    leaves_first = not row[next(column for column, cell in enumerate(above) if cell)]
    return (
        is_sparser
        or _is_numbered_heading(above)
        or (
            leaves_first
            and all(meaning(cell) or sides_in(cell) or is_all_or_rest(cell) for cell in cells)
        )
    )


def _joined(above: Row, row: Row) -> Row:
    headings, group, is_units = [], "", any(map(unit_named, row))
    for upper, lower in zip(above, row, strict=True):
        group = upper or group
        unit = unit_in(group)
        if lower and _is_part(group, lower):
            headings.append(f"{group} {lower}")
        elif upper and unit_named(lower) and not unit_in(upper):
            headings.append(f"{upper} ({lower.strip('()[]')})")
        elif upper and is_units:
            headings.append(upper)
        elif lower and unit and not unit_in(lower):
            headings.append(f"{lower} ({unit.name}{'2' if unit.square else ''})")
        else:
            headings.append(lower or upper)
    return tuple(headings)


def _is_part(group: str, lower: str) -> bool:
    """Whether "Front" under "Clearance", or "Width" under "Notch", is a part of that heading."""
    if meaning(group) == "notch":
        return (
            meaning(lower) in ("width", "length", "depth", "size") or lower.casefold() == "corner"
        )
    is_side = bool(sides_in(lower)) or is_all_or_rest(lower)
    return is_side and meaning(group) in _GROUPS


def _table(sheet: Worksheet, band: range, block: _Block) -> SourceTable:
    rows, numbers, titles = block.rows, block.numbers, block.titles
    # The first row of a lower triangle is a name alone, which looked like a title.
    if titles and numbers[0] and [len(_filled(row)) for row in rows[:3]] == [2, 3, 4]:
        top = tuple(titles[-1] if c == block.first_column else "" for c in range(len(band)))
        rows, numbers, titles = [top, *rows], [numbers[0] - 1, *numbers], titles[:-1]
    used = [c for c, cells in enumerate(zip(*rows, strict=True)) if any(cells)]
    if len(used) < len(band):
        rows = [tuple(row[column] for column in used) for row in rows]
    return SourceTable(
        sheet, tuple(rows), tuple(numbers), tuple(band[c] for c in used), tuple(titles)
    )


def _filled(row: Sequence[str]) -> list[str]:
    return list(filter(None, row))
