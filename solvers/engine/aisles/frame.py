"""The building's frame: the site turned so that its main directions are x and y."""

import cmath
import math
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.geometry.polygons import edges_of
from solvers.geometry.site import SiteShapes
from solvers.model import Placement, Point, Project, turn_vector


@dataclass(frozen=True)
class BuildingFrame:
    origin: Point
    turn: float

    @property
    def axis(self) -> complex:
        return complex(*turn_vector(self.turn))

    def point(self, point: Point) -> Point:
        turned = (complex(*point) - complex(*self.origin)) / self.axis
        return turned.real, turned.imag

    def site_point(self, x: float, y: float) -> Point:
        turned = complex(*self.origin) + complex(x, y) * self.axis
        return turned.real, turned.imag

    def placement(self, placement: Placement) -> Placement:
        turn = round((placement.turn - self.turn) % 360, 9)
        return replace(placement, centre=self.point(placement.centre), turn=turn)

    def shape(self, shape: BaseGeometry) -> BaseGeometry:
        cos, sin = turn_vector(self.turn)
        return shapely.transform(shape, lambda xy: (xy - self.origin) @ [(cos, -sin), (sin, cos)])


def frame_for(project: Project, shapes: SiteShapes, corner: Point, span: float) -> BuildingFrame:
    """Along the outline, walls and passages, as far as the facilities may be turned that way."""
    allowed = Counter(
        a
        for f in project.movable or project.facilities
        for a in {round(t % 90, 9) for t in f.turns}
    )
    most = max(allowed.values(), default=0)
    turns = sorted(turn for turn, count in allowed.items() if 2 * count > most) or [0.0]
    built = [
        shape for shape in (shapes.floor, *shapes.walls, *shapes.passages) if shape is not None
    ]
    starts, ends = edges_of(
        shapely.GeometryCollection([p for s in built for p in shapely.get_parts(s)])
    )
    edges = (ends - starts) @ [1, 1j]

    def length_along(turn: float) -> float:
        off = np.angle((edges / cmath.rect(1, math.radians(turn))) ** 4)
        return float(abs(edges)[abs(off) < 4 * math.radians(1)].sum())

    # A round origin keeps round figures round.
    step = 10.0 ** math.floor(math.log10(span))
    origin = round(corner[0] / step) * step, round(corner[1] / step) * step
    return BuildingFrame(origin, max(turns, key=length_along))
