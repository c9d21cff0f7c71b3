"""A facility's shape: in its own frame as a `Footprint`, and on the site as a `Body`."""

from dataclasses import dataclass

from shapely import Polygon

from solvers.geometry.boxes import Box, rectangle
from solvers.model import Facility, Placement, Point, turn_vector


@dataclass(frozen=True)
class Footprint:
    """The floor that a facility takes, about its centre at turn 0."""

    size: Point
    # The width of the band round it that stays free.
    clearance_width: float = 0.0

    @classmethod
    def of(cls, facility: Facility, placement: Placement | None = None) -> "Footprint":
        """Without a placement, a flexible facility has its default shape."""
        return cls(facility.size_at(placement), facility.clearance)

    @property
    def outer_size(self) -> Point:
        """The size with the clearance."""
        return self.size[0] + 2 * self.clearance_width, self.size[1] + 2 * self.clearance_width

    def outline(self, grow: float = 0.0) -> tuple[Point, ...]:
        """The corners, anticlockwise, with `grow` added on every side."""
        x, y = (side / 2 + grow for side in self.size)
        return rectangle(-x, -y, x, y)

    def clearance_outline(self, grow: float = 0.0) -> tuple[Point, ...]:
        return self.outline(self.clearance_width + grow)


class Body:
    """A facility where it stands."""

    __slots__ = ("box", "facility", "footprint", "placement", "size", "upright")

    def __init__(self, facility: Facility, placement: Placement) -> None:
        self.facility, self.placement = facility, placement
        self.footprint = Footprint.of(facility, placement)
        self.size = width, depth = self.footprint.size
        self.upright = placement.turn % 90 == 0
        (x, y), (cos, sin) = placement.centre, map(abs, turn_vector(placement.turn))
        half_x, half_y = (cos * width + sin * depth) / 2, (sin * width + cos * depth) / 2
        # The upright box round it.
        self.box: Box = (x - half_x, y - half_y, x + half_x, y + half_y)

    @property
    def is_box(self) -> bool:
        """Whether `box` is its very outline, and `clearance_box` that of its clearance."""
        return self.upright

    @property
    def clearance_box(self) -> Box:
        """The upright box round the body with its clearance."""
        (x0, y0, x1, y1), (cos, sin) = self.box, turn_vector(self.placement.turn)
        more = self.footprint.clearance_width * (abs(cos) + abs(sin))
        return x0 - more, y0 - more, x1 + more, y1 + more

    def corners(self, grow: float = 0.0) -> list[Point]:
        return [self.placement.to_site(corner) for corner in self.footprint.outline(grow)]

    def clearance_corners(self, grow: float = 0.0) -> list[Point]:
        return [self.placement.to_site(corner) for corner in self.footprint.clearance_outline(grow)]

    def polygon(self) -> Polygon:
        return Polygon(self.corners())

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
        x, y = self.to_own(point)
        return abs(x) <= self.size[0] / 2 + slack and abs(y) <= self.size[1] / 2 + slack
