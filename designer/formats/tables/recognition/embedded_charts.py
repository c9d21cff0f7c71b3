"""Finds charts by their names alone: a row of names, and the same names down a column beside it.

Cutting a sheet along its gaps loses a chart that has calculations all round it, or that shares
its headings with rows of sizes.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, takewhile

from designer.formats.tables.cells import is_counting, is_name, share
from designer.formats.tables.measures import property_in
from designer.formats.tables.names import match_key
from designer.formats.tables.table import SourceTable, Worksheet

_MAX_ROWS = 1_000
# How many rows may lie between the headings and the first name, or follow the last.
_SLACK = 5
_PROPERTIES = ("area", "width", "length", "depth", "size", "name", "description")


@dataclass(frozen=True)
class EmbeddedChart:
    """Rows and columns of the sheet. The first row has the headings, the first column the names."""

    rows: tuple[int, ...]
    columns: range
    # The rows that give each column's area or the like, with their labels.
    properties: dict[int, str]

    def tables(self, sheet: Worksheet) -> Iterator[SourceTable]:
        """The chart, and its rows of properties as a list that runs sideways."""
        top, left = self.rows[0], self.columns.start
        above = [text for c in self.columns if (text := sheet.text_at(top - 1, c))]
        yield self._table(sheet, self.rows, tuple(above) if len(above) == 1 else ())
        if self.properties:
            table = self._table(sheet, (top, *self.properties), ())
            labels = {(row, 0): text for row, text in enumerate(("ID", *self.properties.values()))}
            first = min(self.properties)
            filled = [c - left for c in self.columns if c == left or sheet.text_at(first, c)]
            yield table.with_cells(labels).with_columns(filled).turned_sideways()

    def _table(
        self, sheet: Worksheet, rows: tuple[int, ...], titles: tuple[str, ...]
    ) -> SourceTable:
        cells = tuple(tuple(sheet.text_at(r, c) for c in self.columns) for r in rows)
        return SourceTable(sheet, cells, rows, tuple(self.columns), titles)


def embedded_charts(sheet: Worksheet) -> list[EmbeddedChart]:
    charts: list[EmbeddedChart] = []
    for number, row in enumerate(sheet.rows[:_MAX_ROWS]):
        if len(row) < 4 or any(number in c.rows and len(c.columns) > len(row) - 4 for c in charts):
            continue
        for run in _runs(row):
            found = (_chart_at(sheet, number, run[skip:]) for skip in range(3))
            charts += [*filter(None, found)][:1]
    return charts


def without(sheet: Worksheet, charts: list[EmbeddedChart]) -> Worksheet:
    rows = [list(row) for row in sheet.rows]
    for chart in charts:
        for number in (*chart.rows, *chart.properties):
            for column in chart.columns[: max(0, len(rows[number]) - chart.columns.start)]:
                rows[number][column] = ""
    return replace(sheet, rows=rows)


def _runs(row: list[str]) -> Iterator[range]:
    """The runs of three or more filled cells."""
    start = 0
    for is_filled, group in groupby(row, bool):
        stop = start + len(list(group))
        if is_filled and stop - start > 2:
            yield range(start, stop)
        start = stop


def _chart_at(sheet: Worksheet, top: int, columns: range) -> EmbeddedChart | None:
    headings = sheet.rows[top][columns.start : columns.stop]
    first, left = headings[:3], columns.start - 1
    if len(first) < 3 or left < 0 or not (all(map(is_name, first)) or is_counting(first)):
        return None
    keys = set(map(match_key, headings))
    below = range(top + 1, min(len(sheet.rows), top + len(headings) + 2 * _SLACK))
    named = [r for r in below if match_key(sheet.text_at(r, left)) in keys]
    if not named or named[0] > top + _SLACK:
        return None
    body = list(takewhile(lambda r: sheet.text_at(r, left), range(named[0], below.stop)))
    before = takewhile(lambda r: sheet.text_at(r, left), range(named[0] - 1, top, -1))
    labels = {match_key(sheet.text_at(r, left)) for r in body}
    cells = (sheet.text_at(r, c) for r in body[:3] for c in columns)
    if labels.isdisjoint(map(match_key, first[:2])):
        return None
    if len(labels & keys) < max(3, len(keys) / 2) or share(cells, is_name) > 0.4:
        return None
    properties = {
        r: label
        for r in range(top + 1, min(body[-1] + 3, len(sheet.rows)))
        if (label := sheet.text_at(r, left) or sheet.text_at(r, left - 1))
        and property_in(label) in _PROPERTIES
        and match_key(label) not in keys
        and all(
            sheet.text_at(r, c).strip("0")
            for c in columns
            if match_key(sheet.text_at(top, c)) in labels
        )
    }
    rows = (top, *sorted({*before, *body} - {*properties}))
    return EmbeddedChart(rows, range(left, columns.stop), properties)
