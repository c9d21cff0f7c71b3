"""Cuts a sheet into regions, so that no region has tables side by side.

It is a recursive X-Y cut, in which a cut along an empty column is made only
where each side is a table without the other.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise, zip_longest

from designer.formats.tables.cells import is_name, is_value, share
from designer.formats.tables.names import match_key
from designer.formats.tables.recognition.embedded_charts import (
    EmbeddedChart,
    embedded_charts,
    without,
)
from designer.formats.tables.recognition.splitting import tables_in
from designer.formats.tables.table import Reading, SourceTable, Worksheet
from designer.formats.tables.words import meaning

_MAX_BANDS = 24
_MAX_DEPTH = 3
# The rows that are looked at to judge a cut, and the columns at which one is tried without a gap.
_PROBE_ROWS = 400
_MAX_SEAMS = 6

# How a table would be read by itself; None if it is not understood.
Probe = Callable[[SourceTable], Reading | None]


@dataclass(frozen=True)
class _Stripe:
    """Rows that follow each other, and the columns that they use."""

    rows: range
    used: frozenset[int]


def tables_of(sheet: Worksheet, probe: Probe) -> list[SourceTable]:
    """The sheet's tables. A chart that the cuts lose is taken out, and the rest is cut again."""
    tables = _cut(sheet, probe)
    lost = [chart for chart in embedded_charts(sheet) if not _is_found(chart, tables, probe)]
    if not lost:
        return tables
    rest = [replace(table, sheet=sheet) for table in _cut(without(sheet, lost), probe)]
    tables = [*(table for chart in lost for table in chart.tables(sheet)), *rest]
    return sorted(tables, key=lambda t: t.column_numbers[0] if t.sideways else t.row_numbers[0])


def _cut(sheet: Worksheet, probe: Probe) -> list[SourceTable]:
    cutter = _Cutter(sheet, probe)
    regions = cutter.regions(range(len(sheet.rows)), range(max(map(len, sheet.rows), default=0)))
    return [table for region in regions for table in cutter.tables(*region)]


def _is_found(chart: EmbeddedChart, tables: list[SourceTable], probe: Probe) -> bool:
    """Whether one of the tables is this chart."""
    for table in () if chart.properties else tables:
        is_here = (
            abs(table.row_numbers[0] - chart.rows[0]) < 2 and chart.rows[1] in table.row_numbers
        )
        if is_here and chart.columns[1] in table.column_numbers:
            is_exact = table.row_numbers == chart.rows and table.width == len(chart.columns)
            return is_exact or bool((reading := probe(table)) and "cells" in reading.roles)
    return False


class _Cutter:
    def __init__(self, sheet: Worksheet, probe: Probe) -> None:
        self._sheet, self._probe = sheet, probe

    def regions(self, rows: range, columns: range, depth: int = 0) -> list[tuple[range, range]]:
        regions: list[tuple[range, range]] = []
        uncut = rows.start
        for section in self._sections(rows, columns) if depth < _MAX_DEPTH else ():
            if cuts := self._cuts(section):
                regions.append((range(uncut, section.rows.start), columns))
                for left, right in pairwise((columns.start, *cuts, columns.stop)):
                    regions += self.regions(section.rows, range(left, right), depth + 1)
                uncut = section.rows.stop
        return [*regions, (range(uncut, rows.stop), columns)]

    def tables(self, rows: range, columns: range) -> Iterator[SourceTable]:
        """The tables of a region, taken apart where two touch."""
        for table in tables_in(self._sheet, rows, columns):
            if (seam := self._seam(table)) is None:
                yield table
                continue
            own = range(table.row_numbers[0], table.row_numbers[-1] + 1)
            cut = table.column_numbers[seam]
            for side in (range(columns.start, cut), range(cut, columns.stop)):
                for part in self.tables(own, side):
                    yield replace(part, titles=part.titles or self._titles_over(table, side))

    def _titles_over(self, table: SourceTable, columns: range) -> tuple[str, ...]:
        above = (self._sheet.text_at(table.row_numbers[0] - 1, column) for column in columns)
        return tuple(filter(None, above))[:1] if table.titles else ()

    def _sections(self, rows: range, columns: range) -> list[_Stripe]:
        """Runs of stripes that leave each other's empty columns empty."""
        sections: list[_Stripe] = []
        title: int | None = None
        for stripe in self._stripes(rows, columns):
            start = stripe.rows.start if title is None else title
            if len(stripe.rows) == 1 and len(stripe.used) <= 3:
                title = start  # goes with what follows it
                continue
            title, last = None, sections[-1] if sections else None
            if (
                last
                and not _fills_gap(last.used, stripe.used)
                and not _fills_gap(stripe.used, last.used)
            ):
                sections[-1] = _Stripe(
                    range(last.rows.start, stripe.rows.stop), last.used | stripe.used
                )
            else:
                sections.append(_Stripe(range(start, stripe.rows.stop), stripe.used))
        if sections:
            sections[-1] = replace(sections[-1], rows=range(sections[-1].rows.start, rows.stop))
        return sections

    def _stripes(self, rows: range, columns: range) -> Iterator[_Stripe]:
        cells = (
            row[columns.start : columns.stop] for row in self._sheet.rows[rows.start : rows.stop]
        )
        start = rows.start
        for is_filled, group in groupby(cells, any):
            lines = list(group)
            if is_filled:
                # A title or a remark may stand in the gap between two tables.
                body = [line for line in lines if len(line) - line.count("") > 1] or lines
                used = (
                    c for c, column in enumerate(zip_longest(*body), columns.start) if any(column)
                )
                yield _Stripe(range(start, start + len(lines)), frozenset(used))
            start += len(lines)

    def _cuts(self, section: _Stripe) -> list[int]:
        """The columns at which another table starts."""
        bands = _bands(section.used)
        if not 1 < len(bands) <= _MAX_BANDS:
            return []
        rows, cuts, start = section.rows[:_PROBE_ROWS], [], bands[0].start
        for before, band in pairwise(bands):
            left, right = (
                tables_in(self._sheet, rows, c) for c in (range(start, before.stop), band)
            )
            if self._are_apart(left, right):
                cuts.append(start := before.stop)
        return cuts

    def _are_apart(self, left: list[SourceTable], right: list[SourceTable]) -> bool:
        left, right = ([t for t in side if t.width > 1] for side in (left, right))
        if not left or not right:
            return False
        ours, theirs = ([r for t in side if (r := self._probe(t))] for side in (left, right))
        if ours and any(_stands_alone(reading) for reading in theirs):
            return True
        # Columns of one table share their row of headings.
        is_unheaded = any(map(is_value, right[0].rows[0])) and _has_labels(right[0])
        if is_unheaded and any(reading.headed and not reading.guessed for reading in ours):
            return True
        tops = [{table.row_numbers[0] for table in side} for side in (left, right)]
        is_labelled = all(any(map(_has_labels, side)) for side in (left, right))
        is_offset = tops[0].isdisjoint(tops[1]) and is_labelled
        is_unrelated = is_labelled and len(left[0].rows) != len(right[0].rows)
        return (bool(ours or theirs) and is_offset) or (
            is_unrelated and any(map(_stands_alone, theirs))
        )

    def _seam(self, table: SourceTable) -> int | None:
        """The column at which a second table starts, with no empty column before it."""
        top, first = table.rows[0], [row[0] for row in table.rows[1:4]]
        sample = replace(
            table, rows=table.rows[:_PROBE_ROWS], row_numbers=table.row_numbers[:_PROBE_ROWS]
        )
        seams = [
            column
            for column in range(2, table.width - 1)
            if len(table.rows) > 2
            and is_name(table.rows[1][column])
            and (
                meaning(top[column]) in ("from", "name", "facility", "id", "product")
                or top[column] == top[0]
                or [row[column] for row in table.rows[1:4]] == first
            )
        ]
        for seam in seams[:_MAX_SEAMS]:
            sides = range(seam), range(seam, table.width)
            left, right = (self._probe(_trimmed(sample.with_columns(side))) for side in sides)
            if left and right and _are_two_tables(left, right):
                return seam
        return None


def _are_two_tables(left: Reading, right: Reading) -> bool:
    if left.guessed or right.guessed or not (left.headed and right.headed):
        return False
    if left.table.rows[0] == right.table.rows[0] or (
        "cells" in left.roles and "cells" in right.roles
    ):
        return True
    kinds = {left.kind, right.kind}
    if "facilities" not in kinds or kinds.isdisjoint(("flows", "ratings", "routings", "chart")):
        return False
    # The sizes beside a routing's steps are those of its own machines or parts.
    sizes, relations = (left, right) if left.kind == "facilities" else (right, left)
    names = [sizes.text(row, "name") or sizes.text(row, "id") for row in sizes.rows()]
    used = {match_key(cell) for row in relations.table.rows for cell in row}
    is_list = len(set(names)) == len(names)
    return is_list and share(names, lambda name: match_key(name) in used) >= 0.5


def _stands_alone(reading: Reading) -> bool:
    """Whether a table that is understood needs nothing from the columns on its left."""
    if "cells" in reading.roles:
        is_square = len(reading.table.rows) == reading.table.width > 2
        return is_square or (reading.headed and _has_labels(reading.table))
    return (reading.headed and not reading.guessed) or (
        _has_labels(reading.table) and reading.kind != "routings"
    )


def _has_labels(table: SourceTable) -> bool:
    columns = (0, 1, -1) if table.width > 2 else (0,)
    return any(share((row[c] for row in table.rows[1:]), is_name) > 0.7 for c in columns)


def _trimmed(table: SourceTable) -> SourceTable:
    rows = [row for row, cells in enumerate(table.rows) if any(cells)] or [0]
    return replace(
        table,
        rows=tuple(table.rows[row] for row in rows),
        row_numbers=tuple(table.row_numbers[row] for row in rows),
    )


def _bands(used: frozenset[int]) -> list[range]:
    """The runs of columns between empty ones."""
    starts = sorted(column for column in used if column - 1 not in used)
    ends = sorted(column for column in used if column + 1 not in used)
    return [range(start, end + 1) for start, end in zip(starts, ends, strict=True)]


def _fills_gap(used: frozenset[int], other: frozenset[int]) -> bool:
    gaps = (range(left.stop, right.start) for left, right in pairwise(_bands(used)))
    return any(other.issuperset(gap) for gap in gaps)
