"""Lettering on a plan, and placing it so that no two labels meet.

Lengths are in the site's units, and `millimetre` is the length of one millimetre on paper.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, product

import shapely
from shapely.geometry.base import BaseGeometry

from designer.drawing.elements import Element
from designer.drawing.text_fitting import ems
from solvers.model import Point, turn_vector

# The height of a capital letter as a share of the font's size, and the pitch of lines in heights.
CAP_HEIGHT, LINE_PITCH = 0.72, 1.55
# In millimetres on paper.
NAME_HEIGHT, CELL = 2.5, 15.0
# What it costs to meet another label. All that may be crossed costs much less.
COLLISION = 1000.0


@dataclass(frozen=True)
class PlanText:
    """Centred lines of text. `height` is that of a capital letter."""

    kind: str
    lines: tuple[str, ...]
    at: Point
    height: float
    turn: float = 0.0

    @property
    def size(self) -> Point:
        width = max(map(ems, self.lines), default=0.0) * self.height / CAP_HEIGHT
        return width, len(self.lines) * LINE_PITCH * self.height

    @cached_property
    def shape(self) -> shapely.Polygon:
        (x, y), along = self.size, complex(*turn_vector(self.turn))
        corners = (complex(*self.at) + along * complex(a * x, b * y) / 2 for a, b in _CORNERS)
        return shapely.Polygon([(z.real, z.imag) for z in corners])

    def placed_lines(self, sheet_turn: float = 0.0) -> Iterator[tuple[str, Point, float]]:
        """Each line with its middle and its turn, readable on a sheet that is turned so far."""
        turn = self.turn + 180 * is_upside_down(self.turn + sheet_turn)
        up = 1j * complex(*turn_vector(turn)) * LINE_PITCH * self.height
        for index, line in enumerate(self.lines):
            middle = complex(*self.at) + up * ((len(self.lines) - 1) / 2 - index)
            yield line, (middle.real, middle.imag), turn


_CORNERS = ((-1, -1), (1, -1), (1, 1), (-1, 1))


def square_at(at: Point, side: float) -> PlanText:
    """A letter about that wide, which stands in for a round mark while that is placed."""
    return PlanText("", ("m",), at, side * CAP_HEIGHT)


def is_upside_down(turn: float) -> bool:
    """Drawings are read from the bottom and from the right."""
    return 90 < round(turn, 6) % 360 <= 270


class LabelSpace:
    """What has been drawn so far and what it costs to cover it, in a spatial hash."""

    def __init__(self, millimetre: float) -> None:
        self.millimetre = millimetre
        self._cells: dict[tuple[int, int], list[int]] = defaultdict(list)
        self._shapes: list[tuple[BaseGeometry, float]] = []

    def add(self, shape: BaseGeometry, cost: float = COLLISION) -> None:
        if not shape.is_empty:
            for cell in self._cells_of(shape):
                self._cells[cell].append(len(self._shapes))
            self._shapes.append((shape, cost))

    def cost(self, shape: BaseGeometry) -> float:
        near = {index for cell in self._cells_of(shape) for index in self._cells.get(cell, ())}
        found = [self._shapes[index] for index in near]
        met = shapely.intersects(shape, [other for other, _ in found]) if found else ()
        return sum(cost for (_, cost), meets in zip(found, met, strict=True) if meets)

    def place(self, candidates: Iterable[PlanText]) -> PlanText:
        """The cheapest candidate, or the first of equals; moved aside if that meets a label."""
        best, least = None, math.inf
        for candidate in candidates:
            if (cost := self.cost(candidate.shape)) < least:
                best, least = candidate, cost
            if not least:
                break
        assert best is not None
        best = best if least < COLLISION else self.nearest_free(best)
        self.add(best.shape)
        return best

    def nearest_free(self, text: PlanText) -> PlanText:
        """Searches rings round its place."""
        for ring in count(1):
            radius, steps = 2 * ring * self.millimetre, min(6 * ring, 24)
            moves = (turn_vector(90 + 360 * step / steps) for step in range(steps))
            tried = [
                replace(text, at=(text.at[0] + radius * x, text.at[1] + radius * y))
                for x, y in moves
            ]
            cost, index = min((self.cost(each.shape), n) for n, each in enumerate(tried))
            if cost < COLLISION:
                break
        return tried[index]

    def _cells_of(self, shape: BaseGeometry) -> Iterator[tuple[int, int]]:
        x0, y0, x1, y1 = (math.floor(v / (CELL * self.millimetre)) for v in shape.bounds)
        return product(range(x0, x1 + 1), range(y0, y1 + 1))


def is_named(name: str) -> bool:
    """Whether somebody chose the name. One such as "obstacle-3" or "column B2" is not lettered."""
    return bool(name) and not re.fullmatch(r"obstacle(-\d+)*|column([- ]\S+)?", name)


def names(elements: Iterable[Element], space: LabelSpace) -> Iterator[PlanText]:
    """A zone's name stands along its top, and an obstacle's in its middle or else beside it."""
    height = NAME_HEIGHT * space.millimetre
    for element in elements:
        if element.kind == "door name" and element.name:
            yield space.place(_door_name_places(element, 0.85 * height))
        elif element.area and is_named(element.name):
            text = PlanText(f"{element.kind} name", (element.name[:80],), element.corner, height)
            yield space.place(_name_places(text, element.area, element.kind == "zone"))


def _door_name_places(element: Element, height: float) -> Iterator[PlanText]:
    """In line with the element, beyond one end or the other."""
    first, last = (complex(*point) for point in element.lines[0])
    along = (last - first) / (abs(last - first) or 1)
    turn = math.degrees(math.atan2(along.imag, along.real))
    text = PlanText("door name", (element.name[:40],), (0.0, 0.0), height, turn)
    for gap in (0.6, 3, 6):
        reach = along * (text.size[0] / 2 + gap * height)
        for at in (last + reach, first - reach):
            yield replace(text, at=(at.real, at.imag))


def _name_places(text: PlanText, area: BaseGeometry, at_corner: bool) -> Iterator[PlanText]:
    (width, depth), (x, y) = text.size, text.at
    if not at_corner:
        inner = area.centroid if area.contains(area.centroid) else area.representative_point()
        middle = replace(text, at=(inner.x, inner.y))
        if area.covers(middle.shape):
            yield middle
            return
    step = width / 4 + depth
    for index in range(max(1, min(40, int((area.bounds[2] - x - width) / step)))):
        for rise in (0.7 * depth, -0.7 * depth):
            yield replace(text, at=(x + (width + depth) / 2 + index * step, y + rise))
