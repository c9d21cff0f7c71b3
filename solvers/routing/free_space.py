"""The `around_walls` metric: shortest paths in the visibility graph."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from solvers.geometry.arrays import Floats, Indices, batches, distinct_points, lengths
from solvers.model import Point
from solvers.routing.graphs import Graph, path_to
from solvers.routing.visibility_graph import VisibilityGraph

# The length of each trip, and a function from a trip's index to the points between its ends.
Measured = tuple[Floats, Callable[[int], list[Point]]]

MAX_REMEMBERED_DISTANCES = 2_000_000


class Router(Protocol):
    # Whether facilities are among its obstacles, so that it holds for one set of placements only.
    depends_on_placements: bool

    def __hash__(self) -> int: ...

    def measure(self, starts: Floats, ends: Floats) -> Measured:
        """From each start to its end. The length is infinite where there is no way."""


class CornerDistances(NamedTuple):
    """From one point to every corner: the distance, and the corner passed just before."""

    distance: Floats
    before: Indices


class FreeSpaceRouter:
    def __init__(self, visibility: VisibilityGraph) -> None:
        self.visibility = visibility
        self.depends_on_placements = bool(len(visibility.obstacles.bodies))
        self._bends: list[Point] = [(x, y) for x, y in visibility.corners.tolist()]
        self._known: dict[Point, CornerDistances] = {}

    @cached_property
    def graph(self) -> Graph:
        """The corners, joined where a shortest path could go from one straight to the other."""
        one, other, distance = self.visibility.corner_pairs()
        arcs = np.append(one, other), np.append(other, one), np.tile(distance, 2)
        return Graph(len(self._bends), *arcs)

    def corner_distances(self, points: Floats) -> list[CornerDistances]:
        if len(self._known) * (len(self._bends) + 50) > MAX_REMEMBERED_DISTANCES:
            self._known = {}
        known, keys = self._known, [(x, y) for x, y in points.tolist()]
        if new := [key for key in keys if key not in known]:
            found = self.graph.from_sources(len(new), *self.visibility.corners_seen(np.array(new)))
            known.update(zip(new, map(CornerDistances, *found), strict=True))
        return [known[key] for key in keys]

    def bends_to(self, corner: int, reach: CornerDistances) -> list[Point]:
        return [self._bends[node] for node in path_to(corner, reach.before)]

    def measure(self, starts: Floats, ends: Floats) -> Measured:
        distances = lengths(ends - starts)
        blocked = np.flatnonzero(~self.visibility.clear(starts, ends))
        distances[blocked] = np.inf
        if not len(blocked) or not self._bends:
            return distances, lambda trip: []
        points, which = distinct_points(np.concatenate([starts[blocked], ends[blocked]]))
        corner_distances = self.corner_distances(points)
        table = np.array([reach.distance for reach in corner_distances])
        first, last = which.reshape(2, -1)
        # For each trip, a corner on its way and its two ends among `points`.
        detours = np.full((len(starts), 3), -1)
        for batch in batches(len(blocked), len(self._bends)):
            through = table[first[batch]] + table[last[batch]]
            distances[blocked[batch]] = through.min(axis=1)
            detours[blocked[batch]] = np.column_stack(
                [through.argmin(1), first[batch], last[batch]]
            )

        def bends(trip: int) -> list[Point]:
            corner, start, end = detours[trip].tolist()
            if corner < 0:
                return []
            back = self.bends_to(corner, corner_distances[end])
            return self.bends_to(corner, corner_distances[start]) + back[-2::-1]

        return distances, bends
