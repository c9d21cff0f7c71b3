"""Reads a list of facilities."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from designer.formats.project_file.limits import SMALLEST_SIZE
from designer.formats.tables.limits import MAX_COPIES
from designer.formats.tables.numbers import is_number
from designer.formats.tables.rows.context import TableContext
from designer.formats.tables.rows.machines import Machines
from designer.formats.tables.rows.sizes import Sizes
from designer.formats.tables.table import AS_TOTALS
from solvers.formatting import listed, quoted
from solvers.model import Units, Zone

_MAX_REMARKS = 100


@dataclass(frozen=True)
class ListedFacility:
    """One row. `values` holds the fields of a `Facility` that it gives, in the project's units."""

    key: str
    name: str
    copies: int = 1
    values: dict[str, Any] = field(default_factory=dict)
    row: int = 0

    @property
    def area(self) -> float:
        """The floor that all its copies take."""
        return self.copies * (self.values.get("area") or math.prod(self.values["size"]))


def read_facilities(
    context: TableContext, units: Units, zones: Sequence[Zone] = ()
) -> list[ListedFacility]:
    sizes = Sizes(context, units)
    machines = Machines(context, sizes, zones)
    entries: list[ListedFacility] = []
    keys: dict[str, int] = {}
    differing: list[str] = []
    remarks, totals, none = [], [], []
    for row in context.rows:
        key, name = (context.text(row, role) for role in ("id", "name"))
        if context.is_remark(row):
            remarks.append(row)
        elif not (key or name) and row == context.rows[-1]:
            totals.append(row)
        elif not (key or name):
            raise context.fault("the name is missing", row, "name")
        elif not (copies := _copies(context, row)):
            none.append(row)
        else:
            if key and keys.setdefault(key.casefold(), row) != row:
                earlier = context.table.row_label(keys[key.casefold()])
                raise context.fault(f"the id {quoted(key)} is also in row {earlier}", row, "id")
            values = _shape(context, sizes, row, differing) | _optional(context, sizes, row)
            values |= machines.values(row, values.get("size"))
            entries.append(ListedFacility(key, name or key, copies, values, row))
    if remarks:
        texts = (max(context.table.rows[row]) for row in remarks)
        context.notes.append(f"Left out, having no size: {listed(texts)}.")
    context.note_left_out(totals, AS_TOTALS)
    context.note_left_out(none, "having a quantity of 0")
    sizes.add_notes()
    machines.add_notes()
    if differing:
        names = listed(differing)
        context.notes.append(f"The size was taken, and not the area that differs, for {names}.")
    context.notes += _remark_notes(entries)
    return entries


def _remark_notes(entries: list[ListedFacility]) -> list[str]:
    lines = [f"  {e.name}: {e.values['remarks']}" for e in entries if e.values.get("remarks")]
    if len(lines) > _MAX_REMARKS:
        lines[_MAX_REMARKS:] = [f"  and {len(lines) - _MAX_REMARKS:,} more"]
    heading = "These remarks are kept with their facilities, and are no rules until you set them:"
    return [heading, *lines] if lines else []


def _copies(context: TableContext, row: int) -> int:
    number = context.number(row, "quantity")
    if number is not None and (number % 1 or number > MAX_COPIES):
        cause = f"the quantity must be a whole number up to {MAX_COPIES:,}, not {number:g}"
        raise context.fault(cause, row, "quantity")
    return 1 if number is None else int(number)


def _optional(context: TableContext, sizes: Sizes, row: int) -> dict[str, Any]:
    optional = {
        "min_side": sizes.length(row, "min_side"),
        "max_aspect": _aspect(context, row),
        "move_cost": context.number(row, "move_cost"),
    }
    return {key: value for key, value in optional.items() if value is not None}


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


def _shape(context: TableContext, sizes: Sizes, row: int, differing: list[str]) -> dict[str, Any]:
    """A size, or else an area. The name goes into `differing` if the row has both, at odds."""
    name = context.reading.text(row, "name") or context.reading.text(row, "id")
    size, area = sizes.size(row), sizes.area(row)
    if size and min(size) >= SMALLEST_SIZE:
        if area and abs(size[0] * size[1] / area - 1) > 0.02:
            differing.append(name)
        return {"size": size}
    if area and area >= SMALLEST_SIZE:
        return {"area": area}
    missing = ("depth" if sizes.length(row, "width") else "width", "size", "area", "width")
    role = next(role for role in missing if role in context.reading.roles)
    raise context.fault(f"{quoted(name)} needs a width and a depth, or an area, above 0", row, role)
