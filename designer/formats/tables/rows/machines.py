"""Reads what a list says of a machine besides its size: its sides, height, shape and place.

A cell that cannot be read with certainty is kept as a remark, and never guessed at.
"""

import math
import re
from collections.abc import Sequence
from typing import Any

from designer.formats.tables.machine_words import is_no, is_outer, shape_in, sides_in, wall_side_in
from designer.formats.tables.measures import is_measure
from designer.formats.tables.names import match_key
from designer.formats.tables.numbers import fault_in, is_number
from designer.formats.tables.rows.context import TableContext
from designer.formats.tables.rows.sizes import Sizes
from designer.formats.tables.table import SHAPE_ROLES, SIDE_ROLES
from designer.formats.tables.words import is_nothing
from solvers.formatting import listed
from solvers.model import AgainstWall, Outline, Point, Side, Zone

_QUARTER_CIRCLE = math.tan(math.pi / 8)  # as a bulge


class Machines:
    """Gives each row's values for the fields of `Facility`.

    `clearance` and `work_space` are given by side, as a column may speak of some sides only.
    """

    def __init__(self, context: TableContext, sizes: Sizes, zones: Sequence[Zone]) -> None:
        self._context, self._reading, self._sizes = context, context.reading, sizes
        self._zones = {match_key(zone.id): zone.id for zone in zones}
        self._side_roles = [role for role in SIDE_ROLES if role in context.reading.roles]
        self._remarks: list[str] = []
        self._unplaced_notches: list[str] = []

    def values(self, row: int, size: Point | None) -> dict[str, Any]:
        self._remarks = [self._text_at(row, column) for column in self._reading.columns("remarks")]
        self._remarks = [remark for remark in self._remarks if not is_nothing(remark)]
        values = self._widths(row) | self._wall(row) | self._forbidden(row) | self._shape(row, size)
        if height := self._length(row, "height") or self._sizes.height_in_size(row):
            values["height"] = height
        if not is_nothing(department := self._context.text(row, "department")):
            values["department"] = str(department)
        if self._remarks or "remarks" in self._reading.roles:
            values["remarks"] = "; ".join(self._remarks)
        return values

    def add_notes(self) -> None:
        if self._unplaced_notches:
            self._context.notes.append(
                "The table does not say where the notch is, so it is at the back (right), for "
                f"{listed(self._unplaced_notches)}."
            )

    def _widths(self, row: int) -> dict[str, Any]:
        """The roles go from the general to the particular, so a side's own column wins."""
        widths: dict[str, dict[Side, float]] = {}
        for role in self._side_roles:
            field, sides = SIDE_ROLES[role]
            # A clearance that is no number stops the import, as it always matters.
            width = (
                self._sizes.length(row, role) if role == "clearance" else self._length(row, role)
            )
            if width is not None:
                widths.setdefault(field, {}).update(dict.fromkeys(sides, width))
        return dict(widths)

    def _wall(self, row: int) -> dict[str, Any]:
        if not (text := self._context.text(row, "wall")):
            return {}
        if is_no(text):
            return {"against_wall": None}
        if not (side := wall_side_in(text)):
            return self._keep(row, "wall")
        heading = self._reading.heading(self._reading.roles.index("wall"))
        if not sides_in(text) and len(named := sides_in(heading)) == 1:
            (side,) = named
        return {"against_wall": AgainstWall(side, is_outer(text) or is_outer(heading))}

    def _forbidden(self, row: int) -> dict[str, Any]:
        if is_nothing(text := self._context.text(row, "not_in")):
            return {}
        names = [text] if match_key(text) in self._zones else re.split(r"[,;/|+&]", text)
        zones = [self._zones.get(match_key(name)) for name in names if name.strip()]
        if not all(zones):
            self._keep(row, "not_in")
        return {"not_in": tuple(dict.fromkeys(filter(None, zones)))} if any(zones) else {}

    def _shape(self, row: int, size: Point | None) -> dict[str, Any]:
        roles = [r for r in SHAPE_ROLES if not is_nothing(self._context.text(row, r))]
        text = self._reading.text(row, "shape")
        shape, notch = shape_in(text), self._notch(row)
        if not roles or (shape == "rectangle" and not notch):
            return {"footprint": None} if roles else {}
        outline = None
        if size and shape == "round" and size[0] == size[1] and not notch:
            outline = _circle(size[0] / 2)
        elif size and notch and (shape in ("L", "U") or is_nothing(text)):
            outline = self._notched(row, size, notch, shape)
        for role in () if outline else roles:
            self._keep(row, role)
        return {"footprint": outline} if outline else {}

    def _notch(self, row: int) -> Point | None:
        text = self._reading.text(row, "notch")
        if is_measure(text) and len(lengths := self._sizes.lengths(row, "notch")) == 2:
            return lengths[0], lengths[1]
        texts = (self._reading.text(row, role) for role in ("notch_width", "notch_depth"))
        if not all(map(_is_length, texts)):
            return None
        width, depth = (self._sizes.length(row, role) for role in ("notch_width", "notch_depth"))
        return (width, depth) if width and depth else None

    def _notched(self, row: int, size: Point, notch: Point, shape: str) -> Outline | None:
        """A notch in a corner makes an L, and one in the middle of a side a U."""
        place = self._reading.text(row, "notch_place")
        sides = sides_in(place)
        if is_nothing(place):
            sides = frozenset(("back",) if shape == "U" else ("back", "right"))
        across, along = (
            ("right" in sides) - ("left" in sides),
            ("back" in sides) - ("front" in sides),
        )
        is_clear = len(sides) == abs(across) + abs(along) > 0
        if not is_clear or shape not in ("", "UL"[len(sides) - 1]):
            return None
        if notch[0] >= size[0] or notch[1] >= size[1]:
            return None
        if is_nothing(place):
            self._unplaced_notches.append(self._reading.text(row, "name"))
        return _without_notch(size, notch, across, along)

    def _length(self, row: int, role: str) -> float | None:
        if is_nothing(text := self._context.text(row, role)):
            return None
        if _is_length(text):
            return self._sizes.length(row, role)
        self._keep(row, role)
        return None

    def _keep(self, row: int, role: str) -> dict[str, Any]:
        """Keeps the cell as a remark. It gives no values."""
        column = self._reading.roles.index(role)
        self._remarks.append(
            f"{self._reading.heading(column)}: {self._text_at(row, column)}".lstrip(": ")
        )
        return {}

    def _text_at(self, row: int, column: int) -> str:
        text = self._context.table.rows[row][column]
        return "" if fault_in(text) else str(text)


def _is_length(text: str) -> bool:
    return is_number(text) or (is_measure(text) and not re.search(r"[x×*]", text))


def _circle(radius: float) -> Outline:
    return tuple(
        (x * radius, y * radius, _QUARTER_CIRCLE) for x, y in ((1, 0), (0, 1), (-1, 0), (0, -1))
    )


def _without_notch(size: Point, notch: Point, across: int, along: int) -> Outline:
    """The box less the notch, which lies towards (`across`, `along`), each -1, 0 or 1."""
    from shapely import box, get_coordinates, orient_polygons  # slow to import

    x, y = (
        side * (whole - cut) / 2
        for side, whole, cut in zip((across, along), size, notch, strict=True)
    )
    # The notch reaches past the edges that it opens, so that rounding leaves no sliver.
    left, right = x - notch[0] / 2 - (across < 0), x + notch[0] / 2 + (across > 0)
    low, high = y - notch[1] / 2 - (along < 0), y + notch[1] / 2 + (along > 0)
    body = box(-size[0] / 2, -size[1] / 2, size[0] / 2, size[1] / 2) - box(left, low, right, high)
    corners = get_coordinates(orient_polygons(body))[:-1]
    return tuple((float(f"{x:.12g}"), float(f"{y:.12g}")) for x, y in corners)
