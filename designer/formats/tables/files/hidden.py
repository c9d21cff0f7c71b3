"""Leaves out the rows and columns that a spreadsheet does not show."""

from bisect import bisect_left, bisect_right
from dataclasses import replace

from designer.formats.tables.table import CellRange, Worksheet, column_letters
from solvers.formatting import first_few, listed, noun


def hidden_lines(sheet: Worksheet) -> tuple[list[int], list[int]]:
    """The hidden rows and the hidden columns that hold something."""
    rows = sorted(r for r in sheet.hidden_rows if r < len(sheet.rows) and any(sheet.rows[r]))
    width = max(map(len, sheet.rows), default=0)
    columns = sorted(
        column
        for column in sheet.hidden_columns
        if column < width and any(row[column] for row in sheet.rows if column < len(row))
    )
    return rows, columns


def visible_part(sheet: Worksheet) -> Worksheet:
    """The sheet as it is shown, with a note on what is missing. Cells keep their addresses."""
    hidden_rows, hidden_columns = hidden_lines(sheet)
    if not (hidden_rows or hidden_columns):
        return sheet
    rows = [row for row in range(len(sheet.rows)) if row not in sheet.hidden_rows]
    columns = [c for c in range(max(map(len, sheet.rows))) if c not in sheet.hidden_columns]
    cells = [[sheet.rows[r][c] for c in columns if c < len(sheet.rows[r])] for r in rows]
    merged = []
    for area in sheet.merged:
        top, bottom = bisect_left(rows, area.top), bisect_right(rows, area.bottom) - 1
        left, right = bisect_left(columns, area.left), bisect_right(columns, area.right) - 1
        if top <= bottom and left <= right and left < len(cells[top]):
            # A merged cell shows its value even if its first row is hidden.
            cells[top][left] = sheet.text_at(area.top, area.left)
            merged.append(CellRange(top, left, bottom, right))
    return replace(
        sheet,
        rows=cells,
        notes=(*sheet.notes, _note(sheet, hidden_rows, hidden_columns)),
        merged=tuple(merged),
        hidden_rows=frozenset(),
        hidden_columns=frozenset(),
        shown_rows=rows,
        shown_columns=columns,
        hidden_texts=frozenset(cell for row in hidden_rows for cell in sheet.rows[row]),
    )


def _note(sheet: Worksheet, rows: list[int], columns: list[int]) -> str:
    parts = []
    if rows:
        labels = (next(filter(None, sheet.rows[row])) for row in rows)
        numbers = first_few([row + 1 for row in rows], 8)
        parts.append(f"{noun(len(rows), 'row')} {numbers} ({listed(labels, 3)})")
    if columns:
        letters = first_few([column_letters(column) for column in columns], 8)
        parts.append(f"{noun(len(columns), 'column')} {letters}")
    return f"In sheet “{sheet.name}”, what is hidden is not read: {' and '.join(parts)}."
