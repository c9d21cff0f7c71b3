"""Tells charts of flows from those of distances and of results, by their numbers."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import permutations

from designer.formats.tables.names import match_key
from designer.formats.tables.numbers import is_close, magnitude
from designer.formats.tables.recognition.charts import subject_of
from designer.formats.tables.table import Reading

# The share of pairs that have a number: distances are known for all, and flows run between few.
# A chart is sparse beside a full one if it has at most this part of the other's share.
_FULL, _SPARSE = 0.8, 0.7
# Only the top left corner of a large chart is tested.
_SAMPLE, _DETOUR_SAMPLE = 30, 15
_MAX_FACTORS = 30


def without_other_charts(readings: Sequence[Reading]) -> list[Reading]:
    """The readings, with those charts skipped that hold something else than the others' flows."""
    charts = {id(r): _ChartCells(r) for r in readings if "cells" in r.roles}
    has_lists = any(reading.kind in ("flows", "routings") for reading in readings)
    return [
        _judged(charts[id(r)], [c for c in charts.values() if c.reading is not r], has_lists)
        if r.kind == "chart" and not r.chosen
        else r
        for r in readings
    ]


def _judged(chart: "_ChartCells", others: list["_ChartCells"], has_lists: bool) -> Reading:
    reading = chart.reading
    flows = [
        other for other in others if other.reading.kind == "chart" and other.subject != "mixed"
    ]
    if (chart.subject == "mixed" and (flows or has_lists)) or chart.is_product_of(flows, others):
        return reading.skipped("it seems to be worked out from the flows")
    if chart.subject == "flows" or not chart.is_full:
        return reading
    is_beside_list = has_lists and (chart.is_metric or len(chart.numbers) > 3)
    if is_beside_list or any(0 < other.density <= _SPARSE * chart.density for other in flows):
        return reading.skipped("it is full, unlike the flows, and so seems to hold distances")
    if not chart.is_metric:
        return reading
    if any(other.subject == "flows" or not other.is_metric for other in flows):
        return reading.skipped("no detour in it is shorter than the direct way, as with distances")
    note = "It is full, and no detour in it is shorter than the direct way: are these distances?"
    return replace(reading, notes=(*reading.notes, note)) if len(chart.numbers) > 3 else reading


class _ChartCells:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        rows, columns = reading.rows(), reading.columns("cells")
        size = min(len(rows), len(columns), _SAMPLE)
        self._rows, self._columns = rows[:size], columns[:size]

    @cached_property
    def subject(self) -> str:
        return subject_of(self.reading)

    @cached_property
    def numbers(self) -> list[list[float]]:
        cells, decimal = self.reading.table.rows, self.reading.table.sheet.usual_decimal
        return [[magnitude(cells[r][c], decimal) for c in self._columns] for r in self._rows]

    @cached_property
    def entries(self) -> dict[tuple[str, str], float]:
        """The numbers above 0, by the names of row and column, or else by their places."""
        text, heading = self.reading.text, self.reading.heading
        return {
            (match_key(text(row, "name")) or str(i), match_key(heading(column)) or str(j)): number
            for i, row in enumerate(self._rows)
            for j, column in enumerate(self._columns)
            if (number := self.numbers[i][j])
        }

    @cached_property
    def density(self) -> float:
        """The share of pairs with a number, in either direction if the chart is a triangle."""
        numbers = self.numbers
        pairs = [(numbers[i][j], numbers[j][i]) for i in range(len(numbers)) for j in range(i)]
        below, above = (sum(bool(pair[side]) for pair in pairs) for side in (0, 1))
        return (below + above) / max(1, len(pairs) * (2 if below and above else 1))

    @property
    def is_full(self) -> bool:
        """Three numbers in a triangle are too few to tell."""
        return len(self.entries) > 5 and self.density >= _FULL

    @cached_property
    def is_metric(self) -> bool:
        """Whether it is full and obeys the triangle inequality, but for rounding."""

        def between(i: int, j: int) -> float:
            return self.numbers[i][j] or self.numbers[j][i]

        return self.is_full and all(
            between(i, k) <= 1.05 * (between(i, j) + between(j, k))
            for i, j, k in permutations(range(min(len(self.numbers), _DETOUR_SAMPLE)), 3)
        )

    def is_product_of(self, flows: list["_ChartCells"], others: list["_ChartCells"]) -> bool:
        """Whether it is another chart's flows times a third chart's distances or costs."""
        own = self.entries
        return len(own) > 2 and any(
            all(is_close(n, first.entries[k] * second.entries.get(k, 0)) for k, n in own.items())
            for first in flows[:_MAX_FACTORS]
            if first.entries.keys() == own.keys() and first.entries != own
            for second in others[:_MAX_FACTORS]
            if second is not first and second.entries != own
        )
