"""The similarity transform between a project's coordinates and a drawing's."""

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import shapely

from solvers.model import METRES, Origin, Point, Units, Vertex, turn_vector

Shape = TypeVar("Shape", bound=shapely.Geometry)


@dataclass(frozen=True)
class Transform:
    """Scale by `scale`, turn by `turn`, add `offset`."""

    scale: float = 1.0
    turn: float = 0.0
    offset: Point = (0.0, 0.0)

    @classmethod
    def of(cls, origin: Origin | None) -> "Transform":
        return cls(origin.scale, origin.turn, origin.offset) if origin else cls()

    @classmethod
    def fitting(cls, source: Sequence[Vertex], target: Sequence[Vertex]) -> "Transform | None":
        """The transform that takes each source point to its target, if there is one."""
        if len(source) != len(target) or len(source) < 3:
            return None
        here, there = ([complex(*point[:2]) for point in side] for side in (source, target))
        far = max(range(len(here)), key=lambda index: abs(here[index] - here[0]))
        if here[far] == here[0] or there[far] == there[0]:
            return None
        factor = (there[far] - there[0]) / (here[far] - here[0])
        offset = there[0] - factor * here[0]
        slack = 1e-6 * abs(there[far] - there[0])
        if any(abs(factor * a + offset - b) > slack for a, b in zip(here, there, strict=True)):
            return None
        return cls(abs(factor), math.degrees(cmath.phase(factor)), (offset.real, offset.imag))

    def point(self, point: Sequence[float]) -> Point:
        cos, sin = turn_vector(self.turn)
        x, y = point[0] * self.scale, point[1] * self.scale
        return self.offset[0] + cos * x - sin * y, self.offset[1] + sin * x + cos * y

    def points(self, points: Iterable[Sequence[float]]) -> list[Point]:
        return [self.point(point) for point in points]

    def shape(self, shape: Shape) -> Shape:
        return shapely.transform(shape, lambda points: np.reshape(self.points(points), (-1, 2)))

    def inverse(self) -> "Transform":
        x, y = Transform(1 / self.scale, -self.turn).point(self.offset)
        return Transform(1 / self.scale, -self.turn, (-x, -y))

    def then(self, after: "Transform") -> "Transform":
        return Transform(self.scale * after.scale, self.turn + after.turn, after.point(self.offset))


def units_of(metres: float) -> Units | None:
    """The unit that is this long, if it has a name."""
    return next((name for name, size in METRES.items() if math.isclose(size, metres)), None)
