"""Reads a list of facilities."""

from dataclasses import dataclass, field
from functools import cached_property
from statistics import median
from typing import Any

from designer.formats.project_file.limits import SMALLEST_SIZE
from designer.formats.tables.limits import MAX_COPIES
from designer.formats.tables.measures import (
    METRES_IN,
    Measure,
    measure_in,
    unit_in,
    unit_named,
    unit_stated,
)
from designer.formats.tables.numbers import is_number, magnitude
from designer.formats.tables.rows.context import TableContext
from designer.formats.tables.table import TableError
from designer.formats.tables.words import is_nothing
from solvers.formatting import listed, quoted
from solvers.model import METRES, Units

_SIDES = ("width", "depth", "size")
# No machine is this many metres long, so such numbers without a unit are millimetres.
_SURELY_MILLIMETRES = 400


@dataclass(frozen=True)
class FacilityRow:
    """One row. `values` holds the fields of a `Facility` that it gives, in the project's units."""

    key: str
    name: str
    copies: int = 1
    values: dict[str, Any] = field(default_factory=dict)


def read_facilities(context: TableContext, units: Units) -> list[FacilityRow]:
    sizes = _Sizes(context, units)
    entries: list[FacilityRow] = []
    keys: dict[str, int] = {}
    remarks, totals, none = [], [], []
    for row in context.rows():
        key, name = (context.reading.text(row, role) for role in ("id", "name"))
        if context.is_remark(row):
            remarks.append(row)
        elif not (key or name) and row == len(context.table.rows) - 1:
            totals.append(row)
        elif not (key or name):
            raise context.fault("the name is missing", row, "name")
        elif not (copies := _copies(context, row)):
            none.append(row)
        else:
            if key and keys.setdefault(key.casefold(), row) != row:
                earlier = context.table.row_numbers[keys[key.casefold()]] + 1
                raise context.fault(f"the id {quoted(key)} is also in row {earlier}", row, "id")
            entries.append(FacilityRow(key, name or key, copies, _values(context, sizes, row)))
    if remarks:
        texts = (max(context.table.rows[row]) for row in remarks)
        context.notes.append(f"Left out, having no size: {listed(texts)}.")
    body = range(context.reading.headed, len(context.table.rows))
    context.note_left_out(sorted({*body} - {*context.rows()}) + totals, "as totals")
    context.note_left_out(none, "having a quantity of 0")
    sizes.tell()
    return entries


def _copies(context: TableContext, row: int) -> int:
    number = context.number(row, "quantity")
    if number is not None and (number % 1 or number > MAX_COPIES):
        cause = f"the quantity must be a whole number up to {MAX_COPIES:,}, not {number:g}"
        raise context.fault(cause, row, "quantity")
    return 1 if number is None else int(number)


def _values(context: TableContext, sizes: "_Sizes", row: int) -> dict[str, Any]:
    optional = {
        "clearance": sizes.length(row, "clearance"),
        "min_side": sizes.length(row, "min_side"),
        "max_aspect": _aspect(context, row),
        "move_cost": context.number(row, "move_cost"),
    }
    return sizes.shape(row) | {key: value for key, value in optional.items() if value is not None}


def _aspect(context: TableContext, row: int) -> float | None:
    column = context.reading.column("max_aspect")
    sides = context.reading.text(row, "max_aspect").replace(" ", "").split(":")
    if (
        column is not None
        and len(sides) == 2
        and all(side[:1].isdigit() and is_number(side) for side in sides)
    ):
        low, high = sorted(context.numbers.value(side, row, column) for side in sides)
        return high / low if low else None
    ratio = context.positive(row, "max_aspect")
    return max(ratio, 1 / ratio) if ratio else None


class _Sizes:
    """A number's unit is in its cell, its row, its heading, another heading or the title."""

    def __init__(self, context: TableContext, units: Units) -> None:
        self._context, self._reading, self._units = context, context.reading, units
        self._assumed: dict[str, str] = {}
        self._both: list[str] = []

    def shape(self, row: int) -> dict[str, Any]:
        width, depth = self.length(row, "width"), self.length(row, "depth")
        size, area = None, None
        for role in ("size", "area"):
            if (measure := self._measure(row, role)) and len(measure.numbers) == 2:
                size = self._converted(measure, row, role, 1)
            elif measure:
                area = self._converted(measure, row, role, 2)[0]
        if width and depth:
            size = width, depth
        if size and min(size) >= SMALLEST_SIZE:
            if area and abs(size[0] * size[1] / area - 1) > 0.02:
                self._both.append(self._reading.text(row, "name"))
            return {"size": size}
        if area and area >= SMALLEST_SIZE:
            return {"area": area}
        name = quoted(self._reading.text(row, "name") or self._reading.text(row, "id"))
        role = next(
            r
            for r in ("depth" if width else "width", "size", "area", "width")
            if r in self._reading.roles
        )
        raise self._context.fault(
            f"{name} needs a width and a depth, or an area, above 0", row, role
        )

    def length(self, row: int, role: str) -> float | None:
        measure = self._measure(row, role)
        if measure and len(measure.numbers) > 1:
            raise self._context.numbers.not_a("single length", row, self._reading.roles.index(role))
        return self._converted(measure, row, role, 1)[0] if measure else None

    def tell(self) -> None:
        notes = self._context.notes
        if self._assumed:
            taken = " and ".join(f"{what} in {unit}" for what, unit in self._assumed.items())
            notes.append(f"Where no unit is given, the table was read with {taken}.")
        if self._both:
            notes.append(
                f"The size was taken, and not the area that differs, for {listed(self._both)}."
            )

    def _measure(self, row: int, role: str) -> Measure | None:
        if is_nothing(text := self._reading.text(row, role)):
            return None
        column, numbers = self._reading.roles.index(role), self._context.numbers
        if text.startswith(("-", "−")):
            raise self._context.fault(f"{quoted(text)} must not be negative", row, role)
        if measure := measure_in(text, lambda digits: numbers.value(digits, row, column)):
            return measure
        raise numbers.not_a("size" if role == "size" else "number", row, column)

    def _converted(self, measure: Measure, row: int, role: str, power: int) -> tuple[float, ...]:
        numbers = []
        for number, unit in zip(measure.numbers, measure.units, strict=True):
            if unit and unit.square != (power == 2) and (unit.square or role == "size"):
                text = quoted(self._reading.text(row, role))
                wanted = "a length" if unit.square else "a size such as 6 x 3 m, or an area"
                raise TableError(
                    self._context.table,
                    f"{text} is not {wanted}",
                    (row, self._reading.roles.index(role)),
                )
            name = unit.name if unit else self._unit(row, role, power)
            numbers.append(
                float(f"{number * (METRES_IN[name] / METRES[self._units]) ** power:.12g}")
            )
        return tuple(numbers)

    def _unit(self, row: int, role: str, power: int) -> str:
        heading = unit_in(self._reading.heading(self._reading.roles.index(role)))
        of_row = unit_named(self._reading.text(row, "unit"))
        for unit in (heading, of_row):
            if unit and (unit.square == (power == 2) or unit.name in ("m", "ft")):
                return unit.name
        name = self._stated or self._context.options.units or self._likely
        # Plans in millimetres or inches still give their areas in square metres or feet.
        if power == 2 and (self._stated or not self._context.options.units):
            name = {"mm": "m", "cm": "m", "in": "ft"}.get(name, name)
        self._assumed["areas" if power == 2 else "lengths"] = name + "²" * (power == 2)
        return name

    @cached_property
    def _stated(self) -> str | None:
        table = self._context.table
        headings = [
            self._reading.heading(c) for role in _SIDES for c in self._reading.columns(role)
        ]
        remarks = [
            max(table.rows[row]) for row in self._context.rows() if self._context.is_remark(row)
        ]
        units = (*map(unit_in, headings), *map(unit_stated, (*table.titles, *remarks[-3:])))
        return next((unit.name for unit in units if unit and not unit.square), None)

    @cached_property
    def _likely(self) -> str:
        texts = [
            self._reading.text(row, role) for row in self._context.rows()[:300] for role in _SIDES
        ]
        measures = [measure_in(text, magnitude) for text in texts if text]
        sides = [
            measure.numbers[0]
            for measure in measures
            if measure
            and not measure.units[0]
            and (len(measure.numbers) == 2 or "width" in self._reading.roles)
        ]
        if sides and self._units in ("m", "mm"):
            return (
                "mm"
                if median(sides) >= _SURELY_MILLIMETRES
                else "m"
                if median(sides) < 50
                else self._units
            )
        areas = (unit_in(self._reading.heading(column)) for column in self._reading.columns("area"))
        return next((unit.name for unit in areas if unit), self._units)
