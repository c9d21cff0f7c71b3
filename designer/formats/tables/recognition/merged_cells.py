"""Gives the value of a merged cell to each row of a list that it covers."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from designer.formats.tables.cells import is_value
from designer.formats.tables.table import Cell, SourceTable


def with_merged_cells_filled(table: SourceTable) -> SourceTable:
    """Words spread down only: across, they are titles. The first row stays as it is."""
    if table.sideways or sorted(table.column_numbers) != list(table.column_numbers):
        return table
    texts: dict[Cell, str] = {}
    for area in table.sheet.merged:
        rows = _covered(table.row_numbers, area.top, area.bottom)
        columns = _covered(table.column_numbers, area.left, area.right)
        text = table.sheet.text_at(area.top, area.left)
        is_own = rows and columns and table.column_numbers[columns[0]] == area.left
        if text and is_own and (rows[0] > 0 or is_value(text)):
            cells = product(rows, columns if is_value(text) else columns[:1])
            texts |= {(r, c): text for r, c in cells if not table.rows[r][c]}
    if not texts:
        return table
    return replace(table.with_cells(texts), repeats=table.repeats.union(texts))


def _covered(numbers: Sequence[int], first: int, last: int) -> range:
    return range(bisect_left(numbers, first), bisect_right(numbers, last))
