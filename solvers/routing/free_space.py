"""The `around_walls` metric: shortest paths in the visibility graph."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple, Protocol

import numpy as np

from solvers.geometry.arrays import Floats, Indices, batches, distinct_points, lengths
from solvers.model import Point
from solvers.routing.corner_graph import CornerGraph
from solvers.routing.graphs import Graph, path_to
from solvers.routing.visibility_graph import VisibilityGraph

# The length of each trip, and a function from a trip's index to the points between its ends.
Measured = tuple[Floats, Callable[[int], list[Point]]]

MAX_REMEMBERED_DISTANCES = 2_000_000
# On a large site a trip is first sought among the detours of at most this share of its length.
FIRST_DETOUR = 0.005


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
    # The corners that it sees within `reach`, and how far off they are.
    seen: Indices
    steps: Floats
    reach: float
    # How many arcs the graph had at that time. It may have grown since.
    arcs: int


_NO_FLOATS, _NO_INDICES = np.zeros(0), np.zeros(0, np.intp)
_UNKNOWN = CornerDistances(_NO_FLOATS, _NO_INDICES, _NO_INDICES, _NO_FLOATS, reach=-1.0, arcs=-1)


class FreeSpaceRouter:
    def __init__(self, visibility: VisibilityGraph) -> None:
        self.visibility = visibility
        self.depends_on_placements = bool(len(visibility.obstacles.bodies))
        self._bends: list[Point] = [(x, y) for x, y in visibility.corners.tolist()]
        self.corner_graph = CornerGraph(visibility)
        self._known: dict[Point, CornerDistances] = {}

    def corner_distances(self, points: Floats, reach: Floats) -> list[CornerDistances]:
        """Exact at least as far as each point's `reach`."""
        if self.corner_graph.is_small:
            reach = np.full(len(points), np.inf)
        return self._distances_in(self.corner_graph.around(points, reach), points, reach)

    def _distances_in(self, graph: Graph, points: Floats, reach: Floats) -> list[CornerDistances]:
        if len(self._known) * (graph.nodes + 50) > MAX_REMEMBERED_DISTANCES:
            self._known = {}
        known, keys = self._known, [(x, y) for x, y in points.tolist()]
        rows = [known.get(key, _UNKNOWN) for key in keys]
        unseen = [n for n, row in enumerate(rows) if row.reach < reach[n]]
        for n, row in zip(unseen, self._corners_seen(points[unseen], reach[unseen]), strict=True):
            rows[n] = row
        stale = [n for n, row in enumerate(rows) if row.arcs < len(graph.heads)]
        for batch in batches(len(stale), graph.nodes + len(graph.heads), 4_000_000):
            seen, steps = zip(*((rows[n].seen, rows[n].steps) for n in stale[batch]), strict=True)
            source = np.arange(len(seen)).repeat([len(each) for each in seen])
            found = graph.from_sources(len(seen), source, np.hstack(seen), np.hstack(steps))
            for n, distance, before in zip(stale[batch], *found, strict=True):
                rows[n] = rows[n]._replace(distance=distance, before=before, arcs=len(graph.heads))
                known[keys[n]] = rows[n]
        return rows

    def _corners_seen(self, points: Floats, reach: Floats) -> Iterator[CornerDistances]:
        if len(points):
            viewer, corner, step = self.visibility.corners_seen(points, reach)
            limits = np.searchsorted(viewer, np.arange(len(points) + 1)).tolist()
            for number, (first, end) in enumerate(pairwise(limits)):
                seen, steps = corner[first:end], step[first:end]
                yield _UNKNOWN._replace(seen=seen, steps=steps, reach=reach[number])

    def bends_to(self, corner: int, reach: CornerDistances) -> list[Point]:
        return [self._bends[node] for node in path_to(corner, reach.before)]

    def measure(self, starts: Floats, ends: Floats) -> Measured:
        distances = lengths(ends - starts)
        blocked = np.flatnonzero(~self.visibility.clear(starts, ends))
        distances[blocked] = np.inf
        if not len(blocked) or not self._bends:
            return distances, lambda trip: []
        points, which = distinct_points(np.concatenate([starts[blocked], ends[blocked]]))
        first, last = which.reshape(2, -1)
        distances[blocked], corners, corner_distances = self._detours(points, first, last)
        # For each trip, a corner on its way and its two ends among `points`.
        detours = np.full((len(starts), 3), -1)
        detours[blocked] = np.column_stack([corners, first, last])

        def bends(trip: int) -> list[Point]:
            corner, start, end = detours[trip].tolist()
            if corner < 0:
                return []
            back = self.bends_to(corner, corner_distances[end])
            return self.bends_to(corner, corner_distances[start]) + back[-2::-1]

        return distances, bends

    def _detours(
        self, points: Floats, first: Indices, last: Indices
    ) -> tuple[Floats, Indices, list[CornerDistances]]:
        """Between these of the points: each length, a corner on the way, and the points' tables."""
        starts, ends, everywhere = points[first], points[last], np.full(len(points), np.inf)
        straight, found = lengths(ends - starts), np.full(len(first), np.inf)
        longest, corners = (1 + FIRST_DETOUR) * straight, np.zeros(len(first), np.intp)
        doubtful = np.zeros(len(first), bool)
        if not self.corner_graph.is_small:
            part = self.visibility.room_part(points)
            doubtful = (part[first] == part[last]) & (part[first] >= 0)
        while True:
            graph = self.corner_graph.between(starts[doubtful], ends[doubtful], longest[doubtful])
            corner_distances = self._distances_in(graph, points, everywhere)
            table = np.array([each.distance for each in corner_distances])
            for batch in batches(len(first), len(self._bends)):
                through = table[first[batch]] + table[last[batch]]
                found[batch], corners[batch] = through.min(axis=1), through.argmin(axis=1)
            if not (doubtful := doubtful & (found > longest)).any():
                return found, corners, corner_distances
            wider = straight + 4 * (longest - straight)
            wider[wider > 8 * self.visibility.span] = np.inf
            longest = np.minimum(found + self.visibility.tolerance, wider)
