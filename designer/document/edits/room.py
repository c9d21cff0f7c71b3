"""Finding a free place on a level for facilities that arrive from another."""

from collections.abc import Sequence

import numpy as np
import shapely

from solvers.geometry.boxes import extent
from solvers.geometry.footprint import Body
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import METRES, Point

# In metres: the least distance between the places that are tried.
FINEST_STEP = 0.5
# Along the level's longer side, in each direction.
MAX_STEPS = 60
# Places that are tested at a time, the nearest first.
BATCH = 500


def step_to_room(
    layout: ResolvedLayout, bodies: Sequence[Body], wanted: Point, level: shapely.Polygon
) -> Point:
    """The step nearest to `wanted` that takes them to a free place on that level, if any."""
    shapes, slack = layout.shapes, -100 * layout.tolerance
    moving = {body.facility.id for body in bodies}
    others = [body for name, body in layout.placed.items() if name not in moving]
    # A little smaller, so that touching does not count.
    solid = shapely.union_all([body.polygon() for body in bodies]).buffer(slack)
    band = shapely.union_all([body.clearance_polygon() for body in bodies]).buffer(slack)
    bars_solid = shapely.STRtree([*shapes.clear_areas, *(b.clearance_polygon() for b in others)])
    bars_band = shapely.STRtree([*shapes.solids, *(body.polygon() for body in others)])
    inside = level.intersection(shapes.inside)
    steps = _steps(wanted, max(extent(level.bounds)), FINEST_STEP / METRES[layout.project.units])
    for batch in np.array_split(steps, 1 + len(steps) // BATCH):
        solids, bands = _shifted(solid, batch), _shifted(band, batch)
        free = shapely.covers(inside, solids) & shapely.covers(level, bands)
        free[bars_solid.query(solids, "intersects")[0]] = False
        free[bars_band.query(bands, "intersects")[0]] = False
        if free.any():
            x, y = batch[free.argmax()].tolist()
            return x, y
    return wanted


def _steps(wanted: Point, reach: float, finest: float) -> np.ndarray:
    pitch = finest * np.ceil(reach / MAX_STEPS / finest)
    counts = np.arange(-MAX_STEPS, MAX_STEPS + 1)
    grid = pitch * np.stack(np.meshgrid(counts, counts), axis=-1).reshape(-1, 2)
    return wanted + grid[np.argsort(np.hypot(*grid.T), kind="stable")]


def _shifted(shape: shapely.Geometry, steps: np.ndarray) -> np.ndarray:
    each = steps.repeat(shapely.get_num_coordinates(shape), axis=0)
    return shapely.transform(np.full(len(steps), shape, object), lambda points: points + each)
