"""For `around_walls`: the first and last corner on the way between any two samples."""

import math
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray

from solvers.engine.travel.grid import Grid
from solvers.engine.travel.lookup import DETOUR, FEATURE, IN_SIGHT, NOWHERE
from solvers.measure.arrays import Floats, Indices, batches, lengths
from solvers.measure.geometry import Box, SiteShapes, site_shapes
from solvers.measure.routes.graphs import roots
from solvers.measure.routes.metrics import walking_on
from solvers.measure.routes.walking import Walking

SAMPLES = 1000


def detours(
    shapes: SiteShapes, box: Box, grid: Grid
) -> tuple[NDArray[np.void], Indices, NDArray[np.void]]:
    """The corners as features, each vertex's sample, and the table of detours."""
    spacing = grid.pitch * math.sqrt(len(grid.open) / SAMPLES)
    walking = walking_on(_without_columns(shapes, spacing), box)
    points, which = grid.samples(grid.open, SAMPLES, walking.sight)
    labels = np.full(len(grid.points), NOWHERE)
    labels[grid.open] = which
    table = _table(walking, points)
    # Only the corners in use are kept, so that their numbers fit the table.
    used = np.union1d(table[0], table[1])
    places = np.vstack([walking.sight.corners, np.zeros((1, 2))])[used]
    corners = np.zeros(len(used), FEATURE)
    corners["x"], corners["y"] = places.T
    number = np.zeros(len(walking.sight.corners) + 1, np.uint16)
    number[used] = np.arange(len(used))
    packed = np.zeros((len(points), len(points)), DETOUR)
    packed["first"], packed["last"], packed["between"] = (
        number[table[0]],
        number[table[1]],
        table[2],
    )
    packed["first"][_in_sight(walking, points)] = IN_SIGHT
    return corners, labels, packed


def _without_columns(shapes: SiteShapes, spacing: float) -> SiteShapes:
    """Less the obstacles that stand alone and are smaller than the samples are apart.

    Whether one is between two samples says little of the points that they stand for.
    """
    obstacles = np.array(shapes.obstacles, object)
    if not len(obstacles):
        return shapes
    boxes = shapely.bounds(obstacles)
    others = [*obstacles, *shapes.walls, *([] if shapes.floor is None else [shapes.floor.exterior])]
    near, _ = shapely.STRtree(others).query(obstacles, "dwithin", 4 * shapes.tolerance)
    kept = (np.bincount(near) > 1) | (lengths(boxes[:, 2:] - boxes[:, :2]) > spacing)
    remaining = tuple(o for o, keep in zip(shapes.site.obstacles, kept, strict=True) if keep)
    return site_shapes(replace(shapes.site, obstacles=remaining))


def _in_sight(walking: Walking, points: Floats) -> NDArray[np.bool_]:
    sight, seen = walking.sight, np.eye(len(points), dtype=bool)
    for batch in batches(len(points), len(points) + len(sight.edge_starts), 60_000):
        viewer, target = np.triu(np.ones_like(seen[batch]), batch.start + 1).nonzero()
        offsets = points[target] - points[batch][viewer]
        seen[batch.start + viewer, target] = sight.in_view(points[batch], viewer, offsets)
    return seen | seen.T


def _table(walking: Walking, points: Floats) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """From each point to each by way of corners: the first, the last, and the way between."""
    sight, count = walking.sight, len(points)
    first, last = np.zeros((2, count, count), np.int32)
    between = np.full((count, count), np.inf, np.float32)
    if not len(sight.corners):
        return first, last, between
    # By corner, then by point: the way from the point's first corner, and that corner.
    reach = np.empty((len(sight.corners), count), np.float32)
    via = np.empty(reach.shape, np.int32)
    views: list[tuple[Indices, Floats]] = []
    for batch in batches(count, len(sight.corners), 500_000):
        seen = sight.corners_seen(points[batch])
        distance, before = walking.graph.spread(seen)
        reach[:, batch], via[:, batch] = distance.T, roots(before).T
        views += [(np.flatnonzero(np.isfinite(row)), row[np.isfinite(row)]) for row in seen]
    everyone = np.arange(count)
    for end, (corners, steps) in enumerate(views):
        if len(corners):
            last[end] = corners[(reach[corners] + steps[:, None].astype(np.float32)).argmin(axis=0)]
            first[end] = via[last[end], everyone]
            between[end] = reach[last[end], everyone] - lengths(sight.corners[first[end]] - points)
    return first.T, last.T, between.T
