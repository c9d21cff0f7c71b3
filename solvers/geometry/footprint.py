"""A facility's shape: in its own frame as a `Footprint`, and on the site as a `Body`."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import shapely
from shapely import Polygon

from solvers.geometry.boxes import Box, rectangle
from solvers.geometry.polygons import grown, polygon, widened
from solvers.model import Facility, Outline, Placement, Point, Widths, four_widths, turn_vector

NO_WIDTHS: Widths = (0.0, 0.0, 0.0, 0.0)


class Approach(NamedTuple):
    """Where a traveller stands to serve a port, in the facility's own frame."""

    stand: Point
    # The port, or the centre of a facility without one.
    port: Point
    # Out of the body, square to the edge that it stands at.
    outwards: Point

    @property
    def leg(self) -> float:
        return math.dist(self.stand, self.port)


@dataclass(frozen=True)
class Footprint:
    """The floor that a facility takes, about its centre at turn 0, with its front towards −y."""

    size: Point
    clearances: Widths = NO_WIDTHS
    work_space: Widths = NO_WIDTHS
    # Of a machine that does not fill `size`.
    shape: Outline | None = None

    @classmethod
    def of(cls, facility: Facility, placement: Placement | None = None) -> "Footprint":
        """Without a placement, a flexible facility has its default shape."""
        widths = facility.clearances, four_widths(facility.work_space)
        return _shared(facility.size_at(placement), *widths, facility.footprint)

    @cached_property
    def box(self) -> Box:
        """Round the body, which is the machine with its work space."""
        x, y = self.size[0] / 2, self.size[1] / 2
        machine = polygon(self.shape).bounds if self.shape else (-x, -y, x, y)
        return _widened_box(machine, self.work_space)

    @cached_property
    def clearance_box(self) -> Box:
        return _widened_box(self.box, self.clearances)

    @cached_property
    def is_plain(self) -> bool:
        """Whether it is just its `size`, with one clearance all round."""
        return not self.shape and not any(self.work_space) and len(set(self.clearances)) == 1

    @cached_property
    def clearance_width(self) -> float:
        """Of the widest side."""
        return max(self.clearances)

    @property
    def outer_size(self) -> Point:
        """The size with work space and clearance."""
        left, front, right, back = map(sum, zip(self.work_space, self.clearances, strict=True))
        return self.size[0] + (left + right), self.size[1] + (front + back)

    def machine_outline(self) -> tuple[Point, ...]:
        """The corners of the machine alone, anticlockwise."""
        x, y = self.size[0] / 2, self.size[1] / 2
        return self._shape_corners if self.shape else rectangle(-x, -y, x, y)

    @cached_property
    def _shape_corners(self) -> tuple[Point, ...]:
        return _corners(polygon(self.shape or ()))

    def outline(self, grow: float = 0.0) -> tuple[Point, ...]:
        """The corners of the body, anticlockwise, with `grow` added on every side."""
        if self.shape:
            return _corners(self.polygon(grow))
        return rectangle(*_widened_box(self.box, (grow, grow, grow, grow)))

    def clearance_outline(self, grow: float = 0.0) -> tuple[Point, ...]:
        if self.shape:
            return _corners(self.polygon(grow, with_clearance=True))
        left, front, right, back = (width + grow for width in self.clearances)
        return rectangle(*_widened_box(self.box, (left, front, right, back)))

    def polygon(self, grow: float = 0.0, with_clearance: bool = False) -> Polygon:
        return _polygon(self, grow, with_clearance)

    def approaches(self, port: Point | None, width: float, tolerance: float) -> list[Approach]:
        """Outside each edge that is nearest to `port`; without a port, outside every edge."""
        if not width:
            return [Approach(port or (0.0, 0.0), port or (0.0, 0.0), (0.0, 0.0))]
        return _approaches(self, port, width, tolerance)


_shared = lru_cache(maxsize=4096)(Footprint)


def _widened_box(box: Box, by: Widths) -> Box:
    return box[0] - by[0], box[1] - by[1], box[2] + by[2], box[3] + by[3]


def _box_round(points: list[Point]) -> Box:
    x, y = zip(*points, strict=True)
    return min(x), min(y), max(x), max(y)


@lru_cache(maxsize=1024)
def _corners(shape: Polygon) -> tuple[Point, ...]:
    largest = max(shapely.get_parts(shapely.orient_polygons(shape)), key=shapely.area, default=None)
    return () if largest is None else tuple((x, y) for x, y in largest.exterior.coords[:-1])


@lru_cache(maxsize=1024)
def _polygon(footprint: Footprint, grow: float, with_clearance: bool) -> Polygon:
    if grow:
        return grown(_polygon(footprint, 0.0, with_clearance), grow)  # type: ignore[return-value]
    if not footprint.shape:
        return Polygon(footprint.clearance_outline() if with_clearance else footprint.outline())
    if with_clearance:
        return widened(_polygon(footprint, 0.0, False), footprint.clearances)
    return widened(polygon(footprint.shape), footprint.work_space)


@lru_cache(maxsize=8192)
def _approaches(
    footprint: Footprint, port: Point | None, width: float, tolerance: float
) -> list[Approach]:
    corners, served = [complex(*xy) for xy in footprint.outline()], complex(*port or (0.0, 0.0))
    found = []
    for start, end in pairwise([*corners, corners[0]]):
        if start != end:
            share = min(1.0, max(0.0, ((served - start) / (end - start)).real)) if port else 0.5
            foot, out = start + share * (end - start), -1j * (end - start) / abs(end - start)
            points = ((z.real, z.imag) for z in (foot + out * width / 2, served, out))
            found.append((abs(foot - served) if port else 0.0, Approach(*points)))
    nearest = min(distance for distance, _ in found)
    return [approach for distance, approach in found if distance <= nearest + tolerance]


class Body:
    """A facility where it stands."""

    __slots__ = ("box", "facility", "footprint", "placement", "size", "upright")

    def __init__(self, facility: Facility, placement: Placement) -> None:
        self.facility, self.placement = facility, placement
        self.footprint = Footprint.of(facility, placement)
        self.size = self.footprint.size
        self.upright = placement.turn % 90 == 0
        # The upright box round it.
        self.box = _box_round(self.corners())

    @property
    def is_box(self) -> bool:
        """Whether `box` is its very outline, and `clearance_box` that of its clearance."""
        return self.upright and not self.footprint.shape

    @property
    def clearance_box(self) -> Box:
        """The upright box round the body with its clearance."""
        return _box_round(self.clearance_corners())

    @property
    def machine_box(self) -> Box:
        """The upright box round the machine, without its work space."""
        return _box_round(self.machine_corners()) if any(self.footprint.work_space) else self.box

    def corners(self, grow: float = 0.0) -> list[Point]:
        """Of the body, which includes the work space."""
        return [self.placement.to_site(corner) for corner in self.footprint.outline(grow)]

    def machine_corners(self) -> list[Point]:
        return [self.placement.to_site(corner) for corner in self.footprint.machine_outline()]

    def clearance_corners(self, grow: float = 0.0) -> list[Point]:
        return [self.placement.to_site(corner) for corner in self.footprint.clearance_outline(grow)]

    def polygon(self) -> Polygon:
        return Polygon(self.corners())

    def machine_polygon(self) -> Polygon:
        return Polygon(self.machine_corners())

    def clearance_polygon(self, grow: float = 0.0) -> Polygon:
        """The body together with its clearance."""
        return Polygon(self.clearance_corners(grow))

    def to_own(self, point: Point) -> Point:
        """A point of the site in the facility's own frame."""
        cos, sin = turn_vector(self.placement.turn)
        x, y = point[0] - self.placement.centre[0], point[1] - self.placement.centre[1]
        return cos * x + sin * y, cos * y - sin * x

    def covers(self, point: Point, slack: float = 0.0) -> bool:
        if not self.box[0] - slack <= point[0] <= self.box[2] + slack:
            return False
        (x, y), (left, bottom, right, top) = self.to_own(point), self.footprint.box
        if not (left - slack <= x <= right + slack and bottom - slack <= y <= top + slack):
            return False
        is_box = not self.footprint.shape
        return is_box or self.footprint.polygon().distance(shapely.Point(x, y)) <= slack
