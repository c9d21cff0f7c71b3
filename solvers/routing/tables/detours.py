"""For `around_walls`: the first and last corner on the way between any two samples."""

import math
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray

from solvers.errors import InputError
from solvers.geometry.arrays import Floats, Indices, batches, lengths
from solvers.geometry.boxes import Box
from solvers.geometry.site import SiteShapes, site_shapes
from solvers.routing.free_space import FreeSpaceRouter
from solvers.routing.graphs import roots
from solvers.routing.routers import RouterCache
from solvers.routing.tables.grid import LabelGrid
from solvers.routing.tables.lookup import DETOUR, FEATURE, IN_SIGHT, NOWHERE

SAMPLES, MIN_SAMPLES = 1000, 500
# Samples times corners.
MAX_WORK = 3_000_000


def detours(
    shapes: SiteShapes, box: Box, grid: LabelGrid, routers: RouterCache
) -> tuple[NDArray[np.void], Indices, NDArray[np.void]]:
    """The corners as features, each vertex's sample, and the table of detours."""
    spacing = grid.pitch * math.sqrt(len(grid.open) / SAMPLES)
    free_space = routers.free_space(_without_columns(shapes, spacing), box)
    affordable = max(MIN_SAMPLES, MAX_WORK // max(1, len(free_space.visibility.corners)))
    points, which = grid.samples(grid.open, min(SAMPLES, affordable), free_space.visibility)
    labels = np.full(len(grid.points), NOWHERE)
    labels[grid.open] = which
    corners, table = _table(free_space, points)
    one, other, _ = free_space.visibility.pairs_among(points)
    table["first"][one, other] = table["first"][other, one] = IN_SIGHT
    np.fill_diagonal(table["first"], IN_SIGHT)
    return corners, labels, table


def _without_columns(shapes: SiteShapes, spacing: float) -> SiteShapes:
    """Less the obstacles that stand alone and are smaller than the samples are apart.

    Whether one is between two samples says little of the points that they stand for.
    """
    obstacles = np.array(shapes.obstacles, object)
    if not len(obstacles):
        return shapes
    boxes = shapely.bounds(obstacles)
    others = [*obstacles, *shapes.walls, *([] if shapes.floor is None else [shapes.floor.boundary])]
    near, _ = shapely.STRtree(others).query(obstacles, "dwithin", 4 * shapes.tolerance)
    kept = (np.bincount(near) > 1) | (lengths(boxes[:, 2:] - boxes[:, :2]) > spacing)
    remaining = tuple(o for o, keep in zip(shapes.site.obstacles, kept, strict=True) if keep)
    return site_shapes(replace(shapes.site, obstacles=remaining))


def _table(
    free_space: FreeSpaceRouter, points: Floats
) -> tuple[NDArray[np.void], NDArray[np.void]]:
    """The corners that the points see, and the way by them from each point to each."""
    viewer, corner, step = free_space.visibility.corners_seen(points)
    seen, number = np.unique(corner, return_inverse=True)
    if len(seen) >= IN_SIGHT:
        raise InputError("the walls have too many corners to search with the around_walls metric")
    # There is always one feature, for the pairs that have no way.
    corners = np.zeros(max(1, len(seen)), FEATURE)
    corners["x"][: len(seen)], corners["y"][: len(seen)] = free_space.visibility.corners[seen].T
    table = np.zeros((len(points), len(points)), DETOUR)
    table["between"] = np.inf
    limits = np.searchsorted(viewer, np.arange(len(points) + 1))
    for batch in batches(len(points), len(free_space.visibility.corners), 2_000_000):
        own, count = slice(limits[batch.start], limits[batch.stop]), batch.stop - batch.start
        sources = viewer[own] - batch.start
        distance, before = free_space.graph.from_sources(count, sources, corner[own], step[own])
        reach, everyone = np.ascontiguousarray(distance[:, seen].T), np.arange(count)
        first = roots(before)[:, seen]
        # The way back is the same, so each pair is worked out once.
        for end in range(batch.start, len(points)):
            if (view := slice(limits[end], limits[end + 1])).start < view.stop:
                last = number[view][(reach[number[view]] + step[view, None]).argmin(axis=0)]
                via, column = first[everyone, last], table[batch, end]
                lead = lengths(free_space.visibility.corners[via] - points[batch])
                column["first"], column["last"] = np.searchsorted(seen, via), last
                column["between"] = reach[last, everyone] - lead
        there, back = table[batch, batch.stop :].T, table[batch.stop :, batch]
        back[["first", "last", "between"]] = there[["last", "first", "between"]]
    return corners, table
