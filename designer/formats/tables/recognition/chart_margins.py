"""Finds the totals, statistics and footnotes round a chart.

A label alone cannot tell "Outflow" from a sink such as "Scrap", so each line is tested against the
numbers of the chart.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain, repeat

from designer.formats.tables.cells import is_name, is_value, share
from designer.formats.tables.measures import property_in
from designer.formats.tables.names import Directory, row_keys
from designer.formats.tables.numbers import is_close, magnitude
from designer.formats.tables.table import AS_FOOTNOTES, AS_TOTALS, Reading
from designer.formats.tables.words import grade_in, is_total

# How many lines at the end of each axis are tested, and how many of a line's cells.
_MAX_MARGIN = 12
_SAMPLE = 60
_FIGURES = ("other", "trips", "amount", "quantity", "unit_cost", "total_cost", "distance")

Line = Sequence[float]
# What a margin's cell may hold, from its own line and the facility's line on the other axis.
_STATISTICS: list[Callable[[Line, Line], float]] = [
    lambda line, twin: sum(line),
    lambda line, twin: max(line),
    lambda line, twin: sum(line) / len(line),
    lambda line, twin: sum(line) / max(1, len(line) - 1),  # without the diagonal
    lambda line, twin: sum(line) / max(1, sum(map(bool, line))),
]
_TWIN_STATISTICS: list[Callable[[Line, Line], float]] = [
    lambda line, twin: sum(twin),
    lambda line, twin: sum(line) + sum(twin),
]


def without_margins(reading: Reading, directory: Directory) -> Reading:
    """The chart, with its margins' rows left out and their columns without a role."""
    chart = _ChartMargins(reading, directory)
    columns = chart.columns_of_another_sort() | chart.margin_columns()
    chart.columns = [column for column in chart.columns if column not in columns]
    rows = dict.fromkeys(chart.margin_rows(), AS_TOTALS)
    rows = dict.fromkeys(chart.footnotes(rows), AS_FOOTNOTES) | rows
    roles = tuple("" if column in columns else role for column, role in enumerate(reading.roles))
    return replace(reading, roles=roles, left_out={**reading.left_out, **rows})


class _ChartMargins:
    def __init__(self, reading: Reading, directory: Directory) -> None:
        self._reading, self._table, self._directory = reading, reading.table, directory
        self.rows, self.columns = reading.rows(), reading.columns("cells")
        labels = [c for c, role in enumerate(reading.roles) if role in ("name", "id")]
        self._labels = {r: [self._table.rows[r][c] for c in labels] for r in self.rows}
        self._row_with = {key: r for r in self.rows for key in row_keys(self._labels[r])}
        self._column_with = {k: c for c in self.columns for k in row_keys([reading.heading(c)])}

    def columns_of_another_sort(self) -> set[int]:
        """Scores beside a closeness chart, and remarks or repeated names beside any chart."""
        sample = [self._table.rows[row] for row in self.rows[:_SAMPLE]]
        cells = [row[column] for row in sample for column in self.columns[: len(self.rows)]]
        is_graded, is_worded = (share(cells, test) > 0.5 for test in (grade_in, is_name))

        def is_foreign(cell: str) -> bool:
            return (is_name(cell) and not is_worded) or (is_graded and is_value(cell))

        return {
            column
            for column in self.columns[-_MAX_MARGIN:]
            if not self._is_known_column(column)
            and (self._twin_row(column) is None or (is_graded and column > len(self.rows) + 1))
            and share((row[column] for row in sample), is_foreign) > 0.7
        }

    def margin_columns(self) -> set[int]:
        def is_margin(column: int, others: list[int]) -> bool:
            twin = self._twin_row(column)
            if twin is not None and not self._row_sums_up(
                twin, [r for r in self.rows if r != twin]
            ):
                return False
            return self._column_sums_up(column, others)

        first = self._first_margin(self.columns, self._is_known_column, is_margin)
        return set(first) | {
            column
            for column in self.columns
            if first
            and column > first[0] > self.columns[0]
            and not self._is_known_column(column)
            and self._twin_row(column) is None
        }

    def margin_rows(self) -> list[int]:
        """The columns of totals are gone by now, so a row of totals has no column of its name."""
        first = self._first_margin(self.rows, self._is_facility_row, self._row_sums_up)
        is_last = first and first[0] != self.rows[0]
        later = [row for row in self.rows if is_last and row > first[0]]
        return first + [row for row in later if not self._is_facility_row(row)]

    def footnotes(self, totals: dict[int, str]) -> list[int]:
        """The last rows, if they name no facility and something sets them apart from the chart."""
        rows = [row for row in self.rows if row not in totals]
        named = [place for place, row in enumerate(rows) if self._is_facility_row(row)]
        # Under numbers or abbreviations, a row belongs to the column in the same place.
        size = named[-1] + 1 if len(named) > 1 else len(self.columns)
        has_gaps = any(map(self._table.follows_gap, rows[1:size]))
        for place, row in enumerate(rows[size:], size):
            is_apart = row - 1 in self._reading.left_out or (
                self._table.follows_gap(row) and not has_gaps
            )
            if (is_apart and place >= len(self.columns) - 1) or self._is_remark(row, rows[:size]):
                return rows[place:]
        return []

    def _first_margin(
        self,
        lines: list[int],
        is_facility: Callable[[int], bool],
        sums_up: Callable[[int, list[int]], bool],
    ) -> list[int]:
        """A line that sums up all those before it, or the first if it sums up the rest."""
        places = range(max(2, len(lines) - _MAX_MARGIN), len(lines))
        tests = [(lines[place], lines[:place]) for place in places]
        tests += [(lines[0], lines[1:])] if len(lines) > 2 else []
        return next(
            ([line] for line, rest in tests if not is_facility(line) and sums_up(line, rest)), []
        )

    def _column_sums_up(self, column: int, others: list[int]) -> bool:
        rows = self.rows[: min(len(others), _SAMPLE)]
        cells = [self._table.rows[row][column] for row in rows]
        along = (self._numbers([row], others) for row in rows)
        return self._sums_up(
            cells, along, (self._numbers(self.rows[: len(others)], [c]) for c in others)
        )

    def _row_sums_up(self, row: int, others: list[int]) -> bool:
        columns = self.columns[: min(len(others), _SAMPLE)]
        cells = [self._table.rows[row][column] for column in columns]
        along = (self._numbers(others, [column]) for column in columns)
        return self._sums_up(cells, along, (self._numbers([r], self.columns) for r in others))

    def _sums_up(self, cells: list[str], along: Iterable[Line], across: Iterable[Line]) -> bool:
        """Whether each cell is one statistic of its own line, or the sum of its twin line."""
        if share(cells, lambda cell: cell.upper().startswith("=SUM(")) > 0.5:
            return True
        shown = [magnitude(cell, self._table.sheet.usual_decimal) for cell in cells]
        if sum(map(bool, shown)) < 2:
            return False
        tests = _STATISTICS + _TWIN_STATISTICS * (len(shown) > 2)
        for number, line, twin in zip(shown, along, chain(across, repeat([])), strict=False):
            if not (tests := [test for test in tests if is_close(number, test(line, twin))]):
                return False
        return True

    def _is_remark(self, row: int, core: list[int]) -> bool:
        """A row of sizes, or a lone figure that is worked out or has a sentence as its label."""
        label = max(self._labels[row], key=len, default="")
        values = [
            cell for column in self.columns if is_value(cell := self._table.rows[row][column])
        ]
        if property_in(label) in ("area", "width", "length", "depth"):
            return True
        if label.endswith(":") or label.startswith("*") or any(map(is_total, label.split())):
            return True
        if len(values) != 1:
            return False
        entries = [number for number in self._numbers(core, self.columns) if number] or [0.0]
        results = sum(entries), sum(entries) / len(entries)
        is_result = len(set(entries)) > 1 and any(
            is_close(magnitude(values[0]), r) for r in results
        )
        return is_result or len(label.split()) > 3 or property_in(label) in _FIGURES

    def _numbers(self, rows: list[int], columns: list[int]) -> list[float]:
        cells, decimal = self._table.rows, self._table.sheet.usual_decimal
        return [
            magnitude(cells[r][c], decimal) if cells[r][c] else 0.0 for r in rows for c in columns
        ]

    def _twin_row(self, column: int) -> int | None:
        keys = row_keys([self._reading.heading(column)])
        return next((self._row_with[key] for key in keys if key in self._row_with), None)

    def _is_known_column(self, column: int) -> bool:
        return bool(self._directory.find(self._reading.heading(column)))

    def _is_facility_row(self, row: int) -> bool:
        twins = {self._column_with.get(key) for key in row_keys(self._labels[row])}
        is_known = any(self._directory.find(label) for label in self._labels[row] if label)
        return is_known or not twins.isdisjoint(self.columns)
