"""For `around_walls`: the first and last corner on the way between any two samples."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from solvers.errors import InputError
from solvers.geometry.arrays import Floats, Indices, batches, lengths
from solvers.geometry.boxes import Box
from solvers.geometry.site import SiteShapes, site_shapes
from solvers.progress import task, tracked
from solvers.routing.graphs import Graph, roots
from solvers.routing.routers import RouterCache
from solvers.routing.tables.grid import LabelGrid
from solvers.routing.tables.lookup import DETOUR, FEATURE, IN_SIGHT, NEIGHBOURS
from solvers.routing.tables.samples import neighbours_of, samples_of
from solvers.routing.visibility_graph import VisiblePairs

SAMPLES, MIN_SAMPLES = 1000, 500
# Samples times corners.
MAX_WORK = 3_000_000
# A neighbour's way is a rival if it saves that neighbour this share of the step to it.
MIN_SAVING = 0.05


class Detours(NamedTuple):
    corners: NDArray[np.void]
    # Each vertex's sample.
    labels: Indices
    table: NDArray[np.void]
    neighbours: NDArray[np.int32]


def detours(shapes: SiteShapes, box: Box, grid: LabelGrid, routers: RouterCache) -> Detours:
    spacing = grid.pitch * math.sqrt(len(grid.open) / SAMPLES)
    free_space = routers.free_space(_without_columns(shapes, spacing), box)
    visibility = free_space.visibility
    affordable = max(MIN_SAMPLES, MAX_WORK // max(1, len(visibility.corners)))
    points, labels = samples_of(grid, min(SAMPLES, affordable), visibility)
    with task(start=0.05, end=0.2):
        graph = free_space.corner_graph.whole()
    sight = visibility.corners_seen(points)
    with task(start=0.3, end=0.8):
        corners, table = _table(graph, visibility.corners, points, sight)
    one, other, _ = visibility.pairs_among(points)
    table["first"][one, other] = table["first"][other, one] = IN_SIGHT
    np.fill_diagonal(table["first"], IN_SIGHT)
    neighbours = neighbours_of(grid, points, labels, table["first"] == IN_SIGHT)
    with task(start=0.85):
        _mark_rivals(table, corners, points, neighbours, sight)
    return Detours(corners, labels, table, neighbours)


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
    graph: Graph, places: Floats, points: Floats, sight: VisiblePairs
) -> tuple[NDArray[np.void], NDArray[np.void]]:
    """The corners that the points see, and the way by them from each point to each."""
    viewer, corner, step = sight
    seen, number = np.unique(corner, return_inverse=True)
    if len(seen) >= IN_SIGHT:
        raise InputError("the walls have too many corners to search with the around_walls metric")
    # There is always one feature, for the pairs that have no way.
    corners = np.zeros(max(1, len(seen)), FEATURE)
    corners["x"][: len(seen)], corners["y"][: len(seen)] = places[seen].T
    table = np.zeros((len(points), len(points)), DETOUR)
    table["between"] = np.inf
    limits = np.searchsorted(viewer, np.arange(len(points) + 1))
    for batch in tracked(batches(len(points), len(places) + len(graph.heads), 4_000_000)):
        own, count = slice(limits[batch.start], limits[batch.stop]), batch.stop - batch.start
        sources = viewer[own] - batch.start
        distance, before = graph.from_sources(count, sources, corner[own], step[own])
        reach, everyone = np.ascontiguousarray(distance[:, seen].T), np.arange(count)
        first = roots(before)[:, seen]
        # The way back is the same, so each pair is worked out once.
        for end in range(batch.start, len(points)):
            if (view := slice(limits[end], limits[end + 1])).start < view.stop:
                last = number[view][(reach[number[view]] + step[view, None]).argmin(axis=0)]
                via, column = first[everyone, last], table[batch, end]
                lead = lengths(places[via] - points[batch])
                column["first"], column["last"] = np.searchsorted(seen, via), last
                column["between"] = reach[last, everyone] - lead
        there, back = table[batch, batch.stop :].T, table[batch.stop :, batch]
        back[["first", "last", "between"]] = there[["last", "first", "between"]]
    return corners, table


def _mark_rivals(
    table: NDArray[np.void],
    corners: NDArray[np.void],
    points: Floats,
    neighbours: NDArray[np.int32],
    sight: VisiblePairs,
) -> None:
    """Between two samples, the shortest way may change from one side of a building to the other."""
    sees = np.zeros((len(points), len(corners)), bool)
    sees[sight.viewer, np.unique(sight.target, return_inverse=True)[1]] = True
    places, spots = corners["x"] + 1j * corners["y"], points[:, 0] + 1j * points[:, 1]
    first, rivals = np.ascontiguousarray(table["first"]), np.zeros(table.shape, np.uint16)
    is_bent = (first != IN_SIGHT) & np.isfinite(table["between"])

    def length(start: Indices, end: Indices, origin: Indices) -> Floats:
        way = table[start, end]
        ends = abs(spots[origin] - places[way["first"]]) + abs(spots[end] - places[way["last"]])
        return ends + way["between"]

    for bit, others in tracked(enumerate(neighbours.T)):
        start, end = np.nonzero((first != first[others]) & is_bent & is_bent[others])
        is_seen = sees[start, first[others[start], end]]
        start, end = start[is_seen], end[is_seen]
        other = others[start]
        saving = length(start, end, other) - length(other, end, other)
        rivals[start, end] |= (saving > MIN_SAVING * abs(spots[other] - spots[start])) * np.uint16(
            1 << bit
        )
    table["rivals"] = rivals | rivals.T << NEIGHBOURS
