"""The block engine's coordinates: along the building's main direction, and scaled to near 1."""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from solvers.geometry.arrays import Floats, lengths
from solvers.geometry.polygons import edges_of
from solvers.geometry.site import site_shapes
from solvers.model import Facility, Project, turn_vector

# In degrees: turns that are the same, and an edge that runs along a direction.
SAME_TURN, ALIGNED = 1e-9, 0.5


class BlockFrame(NamedTuple):
    # Of its x axis on the site, in degrees.
    turn: float = 0.0
    # The origin is given along the turned axes, in the site's units.
    left: float = 0.0
    bottom: float = 0.0
    scale: float = 1.0

    @property
    def axes(self) -> Floats:
        """Its x and y axes as rows. A vector times this is in the site's directions."""
        cos, sin = turn_vector(self.turn)
        return np.array([(cos, sin), (-sin, cos)])

    def to_site(self, points: Floats) -> Floats:
        return (points * self.scale + (self.left, self.bottom)) @ self.axes

    def from_site(self, points: Floats) -> Floats:
        return (points @ self.axes.T - (self.left, self.bottom)) / self.scale

    def shape(self, on_site: BaseGeometry) -> BaseGeometry:
        return shapely.transform(on_site, self.from_site)

    def turns(self, facility: Facility) -> dict[float, bool]:
        """Its turns that are square to the frame, and whether each swaps its width and depth."""
        square = (turn for turn in facility.turns if _skew(turn - self.turn) < SAME_TURN)
        return {turn: round((turn - self.turn) / 90) % 2 == 1 for turn in square}


def main_direction(project: Project) -> float | None:
    """Of the directions that all movable facilities may take, that of most of the site's edges."""
    first, *others = project.movable
    candidates = sorted({turn % 90 for turn in first.turns})
    shared = [turn for turn in candidates if all(map(BlockFrame(turn).turns, others))]
    site = site_shapes(project.site)
    areas = [area for area in (site.floor, *site.solids, *site.passages) if area]
    runs = np.subtract(*edges_of(shapely.GeometryCollection(areas)))
    angles = np.degrees(np.arctan2(runs[:, 1], runs[:, 0]))
    return max(shared, key=lambda t: lengths(runs)[_skew(angles - t) < ALIGNED].sum(), default=None)


def _skew(angle: ArrayLike) -> Floats:
    """The angle to the nearest quarter turn."""
    return np.abs(np.add(angle, 45) % 90 - 45)
