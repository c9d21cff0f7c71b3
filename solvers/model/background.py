"""Drawings and pictures that lie under the plan, to trace and snap to. They carry no rule."""

from dataclasses import dataclass

from solvers.model.base import Point, Record
from solvers.model.layout import turn_vector


@dataclass(frozen=True)
class Tracing(Record):
    """The polylines of one layer of an imported drawing."""

    name: str
    lines: tuple[tuple[Point, ...], ...]


@dataclass(frozen=True)
class Picture(Record):
    """A PNG or JPEG file's bytes, with its lower left corner and its size on the site."""

    name: str
    data: bytes
    corner: Point
    size: Point
    # About the corner.
    turn: float = 0.0
    # How the stored image is turned or mirrored to stand upright, as EXIF numbers it from 1 to 8.
    orientation: int = 1

    @property
    def corners(self) -> tuple[Point, ...]:
        """Anticlockwise, from `corner`."""
        (x, y), (width, height), (cos, sin) = self.corner, self.size, turn_vector(self.turn)
        own = (0.0, 0.0), (width, 0.0), (width, height), (0.0, height)
        return tuple((x + cos * a - sin * b, y + sin * a + cos * b) for a, b in own)


@dataclass(frozen=True)
class Origin(Record):
    """The way back to the imported drawing: scale by `scale`, turn by `turn`, add `offset`."""

    offset: Point = (0.0, 0.0)
    turn: float = 0.0
    scale: float = 1.0
