"""Reads product routings, and their volumes where those have a table of their own."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from statistics import mode

from designer.formats.tables.rows.context import TableContext
from designer.formats.tables.table import Exact, Reading, TableError
from designer.formats.tables.words import is_nothing
from solvers.formatting import listed, quoted
from solvers.model import Routing

_MAX_VARIANTS = 60


@dataclass
class TableRouting:
    """A routing as a table has it. A step may stand for several like facilities."""

    product: str
    steps: list[list[str]] = field(default_factory=list)
    volume: float | None = None
    per_trip: float | None = None
    # The names of its vehicle, and of those for single moves, by the step that the move leaves.
    vehicle: str | None = None
    step_vehicles: dict[int, str] = field(default_factory=dict)

    @property
    def variants(self) -> int:
        """The number of routings that it takes to load identical facilities evenly."""
        counts = [len(step) for step in self.steps]
        return min(math.lcm(*counts), max(_MAX_VARIANTS, *counts))

    def routings(self, vehicle_id: Callable[[str], str] = str) -> list[Routing]:
        count = self.variants
        names = (self.step_vehicles.get(move, self.vehicle) for move in range(len(self.steps) - 1))
        moves = [vehicle_id(name) if name else "" for name in names]
        usual = mode(moves) if moves and all(moves) else ""
        others = tuple("" if move == usual else move for move in moves)
        volume = 1.0 if self.volume is None else self.volume
        return [
            Routing(
                self.product if count == 1 else f"{self.product} ({number + 1} of {count})",
                tuple(step[number % len(step)] for step in self.steps),
                volume / count,
                self.per_trip or 1.0,
                vehicle=usual or None,
                step_vehicles=others if any(others) else (),
            )
            for number in range(count)
        ]


def product_of(routing: Routing) -> str:
    """Its product's name in a table, in lower case."""
    return whole_product(routing.product).casefold()


def whole_product(product: str) -> str:
    """Without the number of its variant."""
    return re.sub(r" \(\d+ of \d+\)$", "", product)


def read_routings(context: TableContext) -> list[TableRouting]:
    reading = context.reading
    is_downward = len(reading.columns("step")) == 1 and "product" in reading.roles
    routings = _one_row_a_step(context) if is_downward else _one_row_a_product(context)
    if short := [routing.product for routing in routings if len(routing.steps) < 2]:
        context.notes.append(f"With fewer than two steps, {listed(short)} make no flow.")
    return [routing for routing in routings if routing.steps]


def read_volumes(context: TableContext) -> list[TableRouting]:
    rows = [row for row in context.rows if context.reading.text(row, "product")]
    return [_routing(context, row) for row in rows if not context.is_remark(row)]


def _routing(context: TableContext, row: int) -> TableRouting:
    product = context.text(row, "product") or f"Row {context.table.row_label(row)}"
    volume, per_trip = context.number(row, "volume"), context.positive(row, "per_trip")
    columns = context.reading.columns("vehicle")
    vehicle = context.vehicle(row, columns[0]) if len(columns) == 1 else None
    return TableRouting(product, [], volume, per_trip, vehicle)


def _one_row_a_product(context: TableContext) -> list[TableRouting]:
    routings = []
    for row in context.rows:
        steps = [] if _is_aside(context, row) else _steps(context, row)
        if steps or (context.reading.text(row, "product") and not context.is_remark(row)):
            routing = _routing(context, row)
            if steps and routing.volume is None and "volume" in context.reading.roles:
                raise context.fault(f"{quoted(routing.product)} has no volume", row, "volume")
            routing.steps, routing.step_vehicles = steps, _vehicles_across(context, row)
            routings.append(routing)
    return routings


def _vehicles_across(context: TableContext, row: int) -> dict[int, str]:
    """Of several columns of vehicles, each is for the move from the last step on its left."""
    columns, cells = context.reading.columns("vehicle"), context.table.rows[row]
    steps = [c for c in context.reading.columns("step") if not is_nothing(cells[c])]
    names = {column: context.vehicle(row, column) for column in columns if len(columns) > 1}
    is_between = bool(steps) and bool(columns) and columns[0] < max(context.reading.columns("step"))
    return {
        sum(step < column for step in steps) - 1 if is_between else place: name
        for place, (column, name) in enumerate(names.items())
        if name
    }


def _vehicles_down(context: TableContext, routings: list[tuple[TableRouting, list[int]]]) -> None:
    """Gives the routings, each with the rows of its steps, the vehicles that those rows name."""
    column = context.reading.column("vehicle")
    names = [[context.vehicle(row, column) for row in rows] for _, rows in routings]
    # A column that is empty at each first step, and not at the last, says how the load arrives.
    is_arrival = not any(own[0] for own in names) and any(own[-1] for own in names)
    is_for_product = not any(any(own[1:]) for own in names)
    for (routing, _), own in zip(routings, names, strict=True):
        if is_for_product:
            routing.vehicle = own[0]
        else:
            routing.step_vehicles = {i: name for i, name in enumerate(own[is_arrival:]) if name}
    if any(len(set(own) - {None}) > 1 for own in names):
        way = "to it" if is_arrival else "on from it"
        context.notes.append(f"A step's vehicle was taken to carry the load {way}.")


def _is_aside(context: TableContext, row: int) -> bool:
    return context.is_remark(row) and not context.reading.text(row, "route")


def _steps(context: TableContext, row: int) -> list[list[str]]:
    reading, cells = context.reading, context.table.rows[row]
    if (column := reading.column("route")) is not None:
        if re.fullmatch(r"\d{4}-\d\d-\d\d.*", cells[column]) or (
            isinstance(cells[column], Exact) and not cells[column].isdecimal()
        ):
            cause = f"the spreadsheet has turned this routing into {quoted(cells[column])}"
            raise context.fault(f"{cause}; type it as text", row, "route")
        names = [] if is_nothing(cells[column]) else context.known.directory.steps_in(cells[column])
        return [context.facilities(row, column, name) for name in names]
    if "visit" in reading.roles:
        return _visits(context, row)
    find = context.known.directory.find
    filled = [c for c in _step_columns(reading) if not is_nothing(cells[c]) or find(cells[c])]
    return [context.facilities(row, column) for column in filled]


def _step_columns(reading: Reading) -> list[int]:
    """In the order of the numbers in their headings, if they have such."""
    numbers = {c: re.findall(r"\d{1,6}", reading.heading(c)) for c in reading.columns("step")}
    is_numbered = all(len(found) == 1 for found in numbers.values())
    return sorted(numbers, key=lambda c: int(numbers[c][0]) if is_numbered else c)


def _visits(context: TableContext, row: int) -> list[list[str]]:
    visits: dict[int, list[str]] = {}
    for column in context.reading.columns("visit"):
        text = context.table.rows[row][column]
        if is_nothing(text) or text == "0":
            continue
        if not re.fullmatch(r"\d{1,6}([ ,;/&+]+\d{1,6})*", text):
            raise context.numbers.not_a("step number", row, column)
        for number in map(int, re.findall(r"\d+", text)):
            if number in visits:
                raise TableError(
                    context.table, f"step {number} is in this row twice", (row, column)
                )
            visits[number] = context.facilities(0, column)
    return [visits[number] for number in sorted(visits)]


def _one_row_a_step(context: TableContext) -> list[TableRouting]:
    """The product and its volume may stand in its first row alone."""
    reading = context.reading
    routings: dict[str, TableRouting] = {}
    steps: dict[str, list[tuple[float, int, list[str]]]] = {}
    product = ""
    for row in context.rows:
        product = context.text(row, "product") or product
        if not reading.text(row, "step") and context.is_remark(row):
            continue
        if not product:
            raise context.fault("the product is missing", row, "product")
        routing = routings.setdefault(product.casefold(), TableRouting(product))
        routing.volume = _agreed(context, row, "volume", routing.volume)
        routing.per_trip = _agreed(context, row, "per_trip", routing.per_trip)
        if reading.text(row, "step"):
            own = steps.setdefault(product.casefold(), [])
            order = context.number(row, "order")
            place = order if order is not None else own[-1][0] if own else 0.0
            own.append((place, row, context.facilities(row, reading.roles.index("step"))))
    for key, own in steps.items():
        own.sort()
        routings[key].steps = [ids for _, _, ids in own]
    _vehicles_down(context, [(routings[key], [s[1] for s in own]) for key, own in steps.items()])
    return list(routings.values())


def _agreed(context: TableContext, row: int, role: str, before: float | None) -> float | None:
    number = context.positive(row, role) if role == "per_trip" else context.number(row, role)
    if number is not None and before is not None and number != before:
        cause = f"{number:g} differs from the {before:g} in this product's rows above"
        raise context.fault(cause, row, role)
    return before if number is None else number
