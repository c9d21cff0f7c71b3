"""What a router has to go round."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.geometry.site import LENGTH_TOLERANCE, SiteShapes

# In tolerances: how far a trip may cut into a round column, which saves most of its corners.
ROUNDING = 30


@dataclass(frozen=True)
class Obstacles:
    # Travel stays inside this.
    ground: BaseGeometry
    # Arrays of shapes: the walls and obstacles of the site, and the facilities that count.
    solids: np.ndarray
    bodies: np.ndarray
    # Of the passages, which a way may have to reach behind a solid.
    centre_lines: Sequence[BaseGeometry]
    tolerance: float

    @classmethod
    def of(cls, shapes: SiteShapes, span: float, bodies: np.ndarray | None = None) -> "Obstacles":
        if (ground := shapes.floor) is None:
            x0, y0, x1, y1 = shapes.bounds or (0.0, 0.0, 0.0, 0.0)
            if bodies is not None and len(bodies):
                x0, y0, x1, y1 = shapely.total_bounds(bodies)
            ground = shapely.box(x0 - 8 * span, y0 - 8 * span, x1 + 8 * span, y1 + 8 * span)
        tolerance = LENGTH_TOLERANCE * span
        bodies = np.zeros(0, object) if bodies is None else bodies
        return cls(ground, _solids(shapes, tolerance), bodies, shapes.centre_lines, tolerance)


def _solids(shapes: SiteShapes, tolerance: float) -> np.ndarray:
    """Open walls and obstacles. Lone round columns are simplified."""
    solids = np.array([*shapes.open_walls, *shapes.obstacles], object)
    detailed = np.flatnonzero(shapely.get_num_coordinates(solids) > 64)
    if len(detailed):
        others = [*solids, *([] if shapes.floor is None else [shapes.floor.boundary])]
        near, _ = shapely.STRtree(others).query(solids[detailed], "dwithin", 4 * tolerance)
        alone = detailed[np.bincount(near, minlength=len(detailed)) == 1]
        hulls = shapely.area(shapely.convex_hull(solids[alone]))
        convex = alone[hulls <= shapely.area(solids[alone]) * (1 + 1e-9)]
        solids[convex] = shapely.simplify(solids[convex], ROUNDING * tolerance)
    return solids
