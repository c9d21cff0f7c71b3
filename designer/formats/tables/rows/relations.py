"""Reads lists and charts of flows, unit costs, vehicles, gaps and closeness ratings."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import cast

from designer.formats.project_file.limits import check_count
from designer.formats.tables.numbers import fault_in
from designer.formats.tables.rows.chart_axes import Axis, axes_of
from designer.formats.tables.rows.context import TableContext
from designer.formats.tables.rows.sizes import Sizes
from designer.formats.tables.table import GAP_ROLES, TableError
from designer.formats.tables.words import grade_meant, is_nothing
from solvers.formatting import quoted
from solvers.model import GRADE_VALUES, Grade, Units

Pair = tuple[str, str]
# Source, target, unit cost and the vehicle's name. The last two are None where the table has none.
FlowKey = tuple[str, str, float | None, str | None]


@dataclass
class TableFlows:
    """The flows of one table."""

    amounts: dict[FlowKey, float] = field(default_factory=dict)
    # Every facility that the table names, with flows or without.
    named: set[str] = field(default_factory=set)

    def add(
        self,
        sources: list[str],
        targets: list[str],
        amount: float,
        cost: float | None = None,
        vehicle: str | None = None,
    ) -> None:
        """Facilities that go by one name share the amount evenly."""
        self.named.update(sources, targets)
        pairs = [(a, b) for a, b in product(sources, targets) if a != b]
        for source, target in pairs if amount else ():
            key = source, target, cost, vehicle
            self.amounts[key] = self.amounts.get(key, 0.0) + amount / len(pairs)
        check_count("flows", self.amounts)


def read_flow_list(context: TableContext) -> TableFlows:
    flows = TableFlows()
    blank, loops = [], []
    for row, sources, targets in _pairs(context):
        amount = context.number(row, "amount")
        if amount is None:
            blank.append(row)
        elif sources == targets and len(sources) == 1:
            loops.append(row)
        trips = (amount or 0.0) / (context.positive(row, "per_trip") or 1.0)
        flows.add(
            sources,
            targets,
            trips,
            context.number(row, "unit_cost"),
            context.vehicle(row, context.reading.column("vehicle")),
        )
    context.note_left_out(blank, "having no amount")
    context.note_left_out(loops, "going from a facility to itself")
    return flows


def read_flow_chart(context: TableContext) -> TableFlows:
    rows, columns = axes_of(context)
    flows = TableFlows(named={key for axis in (*rows, *columns) for key in axis.ids})
    entries = _chart_numbers(context, rows, columns)
    order = {axis.ids: index for index, axis in reversed(list(enumerate((*rows, *columns))))}
    sides = Counter(order[a] < order[b] for a, b in entries)
    if entries and all(entries.get((b, a)) == amount for (a, b), amount in entries.items()):
        context.notes.append("The chart is symmetric, so each pair counts once.")
        entries = {(a, b): amount for (a, b), amount in entries.items() if order[a] < order[b]}
    elif not sides[True] and len(entries) > 1 and not context.reading.transposed:
        context.notes.append(
            "The chart is a triangle: flows go from the earlier name to the later."
        )
        entries = {(b, a): amount for (a, b), amount in entries.items()}
    elif context.reading.transposed:
        context.notes.append("Flows go from the columns to the rows.")
        entries = {(b, a): amount for (a, b), amount in entries.items()}
    for (sources, targets), amount in entries.items():
        flows.add(list(sources), list(targets), amount)
    return flows


def read_cost_chart(context: TableContext) -> dict[Pair, float]:
    """A cost that is given one way only holds both ways."""
    entries = _chart_numbers(context, *axes_of(context))
    check_count("flows", range(sum(len(sources) * len(targets) for sources, targets in entries)))
    costs = {pair: cost for ends, cost in entries.items() for pair in product(*ends)}
    back = {(b, a): cost for (a, b), cost in costs.items()}
    return costs | back if context.reading.transposed else back | costs


def read_vehicle_chart(context: TableContext) -> dict[Pair, str]:
    """The name of the vehicle for each pair. One that is given one way only holds both ways."""
    names = {
        pair: name
        for across, down in product(*axes_of(context))
        if (name := context.vehicle(across.index, down.index))
        for pair in product(across.ids, down.ids)
    }
    back = {(b, a): name for (a, b), name in names.items()}
    return names | back if context.reading.transposed else back | names


def read_gaps(context: TableContext, units: Units) -> dict[Pair, dict[str, float]]:
    """For each pair, its values for `min_gap` and `max_gap` of a `Separation`."""
    sizes = Sizes(context, units)
    gaps: dict[Pair, dict[str, float]] = {}
    for row, firsts, seconds in _pairs(context):
        own = {role: gap for role in GAP_ROLES if (gap := sizes.length(row, role)) is not None}
        if own.get("min_gap", 0) > own.get("max_gap", math.inf):
            raise context.fault("the greatest gap is less than the least", row, "max_gap")
        gaps |= {(a, b): own for a, b in product(firsts, seconds) if own and a != b}
        check_count("separations", gaps)
    sizes.add_notes()
    return gaps


def read_ratings(context: TableContext) -> dict[Pair, Grade]:
    found: dict[frozenset[str], tuple[Pair, Grade, str]] = {}
    for cell, firsts, seconds in _rating_cells(context):
        text = context.table.rows[cell[0]][cell[1]]
        if not (letter := grade_meant(text)):
            if is_nothing(text):
                continue
            cause = (
                fault_in(text) or f"{quoted(text)} is not a closeness rating: A, E, I, O, U or X"
            )
            raise TableError(context.table, cause, cell)
        check_count("ratings", found)
        for a, b in product(firsts, seconds):
            own = (a, b), cast(Grade, letter), context.table.address(*cell)
            _, grade, address = found.setdefault(frozenset((a, b)), own)
            if grade == letter:
                continue
            # A chart made from flows rates each direction. Only "near" against "apart" conflicts.
            if "cells" in context.reading.roles and (
                "X" not in grade + letter or "U" in grade + letter
            ):
                context.notes.append("Of a pair's two ratings, the stronger was taken.")
                if abs(GRADE_VALUES[own[1]]) > abs(GRADE_VALUES[grade]):
                    found[frozenset((a, b))] = own
            else:
                cause = f"this pair is rated {letter} here, but {grade} in cell {address}"
                raise TableError(context.table, cause, cell)
    return {(a, b): grade for (a, b), grade, _ in found.values() if a != b}


def _rating_cells(context: TableContext) -> Iterator[tuple[tuple[int, int], list[str], list[str]]]:
    if "grade" in context.reading.roles:
        column = context.reading.roles.index("grade")
        yield from (((row, column), a, b) for row, a, b in _pairs(context))
    else:
        for across, down in product(*axes_of(context)):
            if across.ids != down.ids:
                yield (across.index, down.index), list(across.ids), list(down.ids)


def _pairs(context: TableContext) -> Iterator[tuple[int, list[str], list[str]]]:
    """The rows of a list with their two ends. An empty first cell repeats the one above."""
    first, second = (context.reading.roles.index(role) for role in ("from", "to"))
    sources: list[str] = []
    unnamed = []
    for row in context.rows:
        cells = context.table.rows[row]
        if context.is_remark(row) or not (cells[first] or cells[second]):
            sources = context.known.directory.find(cells[first])
            unnamed.append(row)
            continue
        if cells[first] or not sources:
            sources = context.facilities(row, first)
        yield row, sources, context.facilities(row, second)
    context.note_left_out(unnamed, "not naming two facilities")


def _chart_numbers(
    context: TableContext, rows: list[Axis], columns: list[Axis]
) -> dict[tuple[tuple[str, ...], tuple[str, ...]], float]:
    entries = {}
    loops = []
    for across in rows:
        cells = context.table.rows[across.index]
        for down in columns:
            if (text := cells[down.index]) in ("", "0"):
                continue
            if across.ids == down.ids:
                loops += [across.index] if text[0].isdigit() and text.strip("0.,") else []
            elif number := context.numbers.at(across.index, down.index):
                entries[across.ids, down.ids] = number
    if loops:
        context.notes.append("The numbers on the diagonal are left out: they go nowhere.")
    return entries
