"""Reads the lengths and areas in a list, and tests their units against the sizes."""

import math
import re
from functools import cached_property
from statistics import median
from typing import NamedTuple

from designer.formats.tables.cells import is_value
from designer.formats.tables.measures import (
    METRES_IN,
    Measure,
    measure_in,
    unit_in,
    unit_named,
    unit_stated,
)
from designer.formats.tables.rows.context import TableContext
from designer.formats.tables.table import GAP_ROLES, TableError
from designer.formats.tables.words import is_nothing
from solvers.formatting import figure, quoted
from solvers.model import METRES, Point, Units

_SIDES = ("width", "depth", "size")
_SAMPLE = 300
_THREE_LETTERS = re.compile(r"\b([a-z]) ?[x×*] ?([a-z]) ?[x×*] ?([a-z])\b", re.IGNORECASE)
# In metres: the median side of a list in the right unit, and of one that is possible at all.
_USUAL, _POSSIBLE = (0.2, 100.0), (0.1, 300.0)
# In metres: any one side, and any one clearance or other length above 0.
_POSSIBLE_SIDE, _POSSIBLE_LENGTH = (0.03, 1000.0), (0.01, 100.0)
# Bare numbers from here up are millimetres. Between 100 and this, they may be cm, in or ft too.
_SURELY_MILLIMETRES = 400
# Plans in millimetres or inches still give their areas in square metres or feet.
_LARGER = {"mm": "m", "cm": "m", "in": "ft"}


class UnclearUnits(TableError):
    """Sizes that no facility has. The option `units` mends it."""

    flag = "--table-units gives the right unit"
    # The units that would give usual sizes.
    choices: tuple[Units, ...]


class Sizes:
    """A number's unit is in its cell, its heading, its row, another heading or the title."""

    def __init__(self, context: TableContext, units: Units) -> None:
        self._context, self._reading, self._units = context, context.reading, units
        self._asked = context.options.units or context.reading.units
        self._assumed: dict[str, str] = {}
        self._measures: dict[tuple[str, type, str], Measure] = {}
        self._fallbacks: dict[tuple[str, int], str] = {}
        self._is_overruled = False
        self._check_usual_size()

    def size(self, row: int) -> Point | None:
        """From the width and depth, or else from a cell such as "6 x 3"."""
        sides = self.length(row, "width"), self.length(row, "depth")
        if sides[0] and sides[1]:
            return sides[0], sides[1]
        for role in ("size", "area"):
            if (measure := self._measure(row, role)) and len(measure.numbers) > 1:
                width, depth, *_ = self._in_order(row, role)
                return width, depth
        return None

    def height_in_size(self, row: int) -> float | None:
        measure = self._measure(row, "size")
        return self._in_order(row, "size")[2] if measure and len(measure.numbers) > 2 else None

    def lengths(self, row: int, role: str) -> list[float]:
        measure = self._measure(row, role)
        return self._converted(measure, row, role, 1) if measure else []

    def _in_order(self, row: int, role: str) -> list[float]:
        """A size with its height last, which under "W x H x D" it is not."""
        lengths = self.lengths(row, role)
        heading = self._reading.heading(self._reading.roles.index(role))
        if (
            len(lengths) > 2
            and (found := _THREE_LETTERS.search(heading))
            and "h" in found[0].lower()
        ):
            lengths.append(lengths.pop([letter.lower() for letter in found.groups()].index("h")))
        return lengths

    def area(self, row: int) -> float | None:
        for role in ("area", "size"):
            if (measure := self._measure(row, role)) and len(measure.numbers) == 1:
                return self._converted(measure, row, role, 2)[0]
        return None

    def length(self, row: int, role: str) -> float | None:
        measure = self._measure(row, role)
        if measure and len(measure.numbers) > 1:
            raise self._context.numbers.not_a("single length", row, self._reading.roles.index(role))
        return self._converted(measure, row, role, 1)[0] if measure else None

    def add_notes(self) -> None:
        if self._is_overruled:
            note = (
                f"The table's own unit gives impossible sizes, so they were read in {self._asked}."
            )
            self._context.notes.append(note)
        if self._assumed:
            taken = " and ".join(f"{what} in {unit}" for what, unit in self._assumed.items())
            self._context.notes.append(f"Where no unit is given, the table was read with {taken}.")

    def _measure(self, row: int, role: str) -> Measure | None:
        if is_nothing(text := self._reading.text(row, role)):
            return None
        if known := self._measures.get((role, type(text), text)):
            return known
        column, numbers = self._reading.roles.index(role), self._context.numbers
        if text.startswith(("-", "−")):
            raise self._context.fault(f"{quoted(text)} must not be negative", row, role)
        if measure := measure_in(text, lambda digits: numbers.value(digits, row, column)):
            return self._measures.setdefault((role, type(text), text), measure)
        raise numbers.not_a("size" if role == "size" else "number", row, column)

    def _converted(self, measure: Measure, row: int, role: str, power: int) -> list[float]:
        """In the project's units."""
        numbers = []
        for number, unit in zip(measure.numbers, measure.units, strict=True):
            if unit and unit.square != (power == 2) and (unit.square or role == "size"):
                wanted = "a length" if unit.square else "a size such as 6 x 3 m, or an area"
                cause = f"{quoted(self._reading.text(row, role))} is not {wanted}"
                raise self._context.fault(cause, row, role)
            name = unit.name if unit else self._declared(row, role, power)
            if self._is_overruled and role in (*_SIDES, "area"):
                name = self._asked
            name = name or self._fallback(role, power)
            if power == 1 and number and not self._asked:
                self._check_possible(number, name, row, role)
            scale = (METRES_IN[name] / METRES[self._units]) ** power
            numbers.append(float(f"{number * scale:.12g}"))
        return numbers

    def _declared(self, row: int, role: str, power: int) -> str | None:
        heading = unit_in(self._reading.heading(self._reading.roles.index(role)))
        for unit in (heading, unit_named(self._reading.text(row, "unit"))):
            if unit and (unit.square == (power == 2) or unit.name in ("m", "ft")):
                return unit.name
        return None

    def _fallback(self, role: str, power: int) -> str:
        """The unit of a column's numbers that have none."""
        if (role, power) not in self._fallbacks:
            name, what = self._stated or self._asked or self._likely, "lengths"
            if power == 2:
                name = name if self._asked and not self._stated else _LARGER.get(name, name)
                what = "areas"
            elif role not in (*_SIDES, "area") and (own := self._fitting(role, name)) != name:
                name, what = own, self._reading.column_name(self._reading.roles.index(role))
            self._fallbacks[role, power] = name
            self._assumed[what] = name + "²" * (power == 2)
        return self._fallbacks[role, power]

    def _fitting(self, role: str, name: str) -> str:
        """A clearance of 0.8 beside sizes in millimetres is in metres, and the other way round."""
        numbers = [m.numbers[0] for _, m in self._sample(role) if m.numbers[0] and not m.units[0]]
        metres = median(numbers or [1 / METRES_IN[name]]) * METRES_IN[name]
        if metres < 0.03:
            return _LARGER.get(name, name)
        return "mm" if metres >= (500 if role in GAP_ROLES else 100) and name == "m" else name

    def _check_possible(self, number: float, unit: str, row: int, role: str) -> None:
        low, high = _POSSIBLE_SIDE if role in (*_SIDES, "area", *GAP_ROLES) else _POSSIBLE_LENGTH
        if not low <= number * METRES_IN[unit] <= high:
            name = (
                quoted(self._reading.text(row, "name") or self._reading.text(row, "id"))
                if role not in GAP_ROLES
                else "a gap"
            )
            cause = (
                f"{name} cannot measure {figure(number)} {unit} here; write the unit in the cell"
            )
            raise self._context.fault(cause, row, role)

    def _check_usual_size(self) -> None:
        """Stops if the unit makes the typical facility impossible, unless the user gave one."""
        if not (sides := self._sides()):
            return
        row, role, power, number, unit = sorted(sides, key=lambda side: side.metres)[
            len(sides) // 2
        ]
        is_guess = not (
            self._declared(row, role, power) or self._stated or self._has_unit(row, role)
        )
        low, high = _USUAL if is_guess and power == 1 else _POSSIBLE
        side = number ** (1 / power)
        if low <= side * METRES_IN[unit] <= high:
            return
        if self._asked:
            self._is_overruled = not is_guess and unit != self._asked
            return
        size = f"{figure(number)} {unit}{'²' if power == 2 else ' long'}"
        cause = f"{'no unit is given, and ' * is_guess}a typical facility would be {size}"
        cell = row, self._reading.roles.index(role)
        error = UnclearUnits(self._context.table, f"{cause}; say what the unit is", cell)
        error.choices = tuple(
            u for u in METRES if 0.5 <= side * METRES[u] <= _POSSIBLE[1] and u != unit
        )
        raise error

    def _sides(self) -> list["_Side"]:
        """The first rows' lengths in their units; their areas if they have no lengths."""
        sides: dict[int, list[_Side]] = {1: [], 2: []}
        for role in (*_SIDES, "area"):
            for row, measure in self._sample(role):
                power = 2 if role in ("size", "area") and len(measure.numbers) == 1 else 1
                number, unit = max(
                    zip(measure.numbers[:2], measure.units, strict=False), key=lambda n: n[0]
                )
                name = unit.name if unit else self._declared(row, role, power)
                if number:
                    sides[power].append(
                        _Side(row, role, power, number, name or self._fallback(role, power))
                    )
        return sides[1] or sides[2]

    def _has_unit(self, row: int, role: str) -> bool:
        return any((self._measure(row, role) or Measure((), ())).units)

    def _sample(self, role: str) -> list[tuple[int, Measure]]:
        rows = self._context.rows[:_SAMPLE] if role in self._reading.roles else []
        if role not in (*_SIDES, "area"):  # the others' cells may be remarks
            rows = [row for row in rows if is_value(self._reading.text(row, role))]
        measures = ((r, self._measure(r, role)) for r in rows if not self._context.is_remark(r))
        return [(row, measure) for row, measure in measures if measure]

    @cached_property
    def _stated(self) -> str | None:
        table, reading = self._context.table, self._reading
        headings = [reading.heading(c) for role in _SIDES for c in reading.columns(role)]
        below = range(max(reading.headed, len(table.rows) - 10), len(table.rows))
        remarks = [r for r in below if r in reading.left_out or self._context.is_remark(r)]
        texts = [" ".join(filter(None, table.rows[row])) for row in remarks]
        units = (*map(unit_in, headings), *map(unit_stated, (*table.titles, *texts)))
        return next((unit.name for unit in units if unit and not unit.square), None)

    @cached_property
    def _likely(self) -> str:
        """The unit that makes the sides agree with the areas, or else that gives usual sizes."""
        areas = (unit_in(self._reading.heading(column)) for column in self._reading.columns("area"))
        of_areas = next((unit.name for unit in areas if unit), None)
        sides = [
            measure.numbers[0]
            for role in _SIDES
            for _, measure in self._sample(role)
            if not measure.units[0] and (len(measure.numbers) > 1 or role != "size")
        ]
        if not sides:
            return of_areas or self._units
        if of_areas and (agreeing := self._agreeing_with_areas(of_areas)):
            return agreeing
        if self._units in ("m", "mm") and median(sides) >= _SURELY_MILLIMETRES:
            return "mm"
        return "m" if self._units == "mm" and median(sides) < 50 else self._units

    def _agreeing_with_areas(self, of_areas: str) -> str | None:
        widths, depths, areas = (dict(self._sample(role)) for role in ("width", "depth", "area"))
        scales = [
            math.sqrt(area.numbers[0] / product) * METRES_IN[of_areas]
            for row, area in areas.items()
            if row in widths and row in depths
            if (product := widths[row].numbers[0] * depths[row].numbers[0])
        ]
        fits = (
            u for u in METRES if scales and math.isclose(METRES[u], median(scales), rel_tol=0.03)
        )
        return next(fits, None)


class _Side(NamedTuple):
    """A length (`power` 1) or an area (2) as a cell gives it."""

    row: int
    role: str
    power: int
    number: float
    unit: str

    @property
    def metres(self) -> float:
        return self.number ** (1 / self.power) * METRES_IN[self.unit]
