"""The arcs between the corners of a visibility graph, found as far as they are needed.

Among thousands of columns every corner sees hundreds of others, yet a link to a passage or a
trip within the plant needs only the few that are near it.
"""

import threading

import numpy as np
import shapely

from solvers.geometry.arrays import Floats, Indices, batches, lengths
from solvers.progress import cancellable_hold, tracked
from solvers.routing.graphs import Graph
from solvers.routing.visibility_graph import VisibilityGraph, VisiblePairs

# Up to this many corners, all arcs are found at once.
MAX_CORNERS_OF_SMALL = 1000
CORNERS_AT_A_TIME = 256


class CornerGraph:
    """The corners, joined where a shortest path could go from one straight to the other.

    It only grows, and keeps what it found before a cancellation. Threads may share one.
    """

    def __init__(self, visibility: VisibilityGraph) -> None:
        self._visibility, self._corners = visibility, visibility.corners
        self.is_small = len(self._corners) <= MAX_CORNERS_OF_SMALL
        # How far each corner has looked, and the arcs that were found from it.
        self._reach = np.zeros(len(self._corners))
        self._arcs: list[VisiblePairs] = []
        self._graph: Graph | None = None
        self._lock = threading.Lock()

    def whole(self) -> Graph:
        return self._reaching(np.full(len(self._corners), np.inf))

    def around(self, points: Floats, reach: Floats) -> Graph:
        """With every path from each point that is no longer than its `reach`."""
        if self.is_small or np.isinf(reach).any():
            return self.whole()
        needed, tree = (
            np.zeros(len(self._corners)),
            shapely.STRtree(np.asarray(shapely.points(self._corners))),
        )
        for batch in batches(len(points), len(self._corners), 2_000_000):
            low, high = points[batch] - reach[batch, None], points[batch] + reach[batch, None]
            point, corner = tree.query(shapely.box(*low.T, *high.T))
            np.maximum.at(needed, corner, reach[batch][point])
        return self._reaching(needed)

    def between(self, starts: Floats, ends: Floats, longest: Floats) -> Graph:
        """With every path from each start to its end that is no longer than `longest`."""
        if self.is_small:
            return self.whole()
        is_needed = np.zeros(len(self._corners), bool)
        for batch in batches(len(starts), len(self._corners)):
            there, on = (lengths(self._corners - each[batch, None]) for each in (starts, ends))
            is_needed |= (there + on <= longest[batch, None]).any(axis=0)
        return self._reaching(np.where(is_needed, np.inf, 0.0))

    def _reaching(self, needed: Floats) -> Graph:
        with cancellable_hold(self._lock):
            short = np.flatnonzero(needed > self._reach)
            for batch in tracked(batches(len(short), 1, CORNERS_AT_A_TIME)):
                self._extend(short[batch], needed[short[batch]])
            if self._graph is None:
                self._graph = self._joined()
            return self._graph

    def _extend(self, corners: Indices, needed: Floats) -> None:
        # At least twice as far as before, so that no corner has to look often.
        reach = np.maximum(needed, 2 * self._reach[corners])
        one, other, distance = self._visibility.corner_pairs(corners, reach)
        is_new = distance > self._reach[one]
        self._arcs.append(VisiblePairs(one[is_new], other[is_new], distance[is_new]))
        self._reach[corners], self._graph = reach, None

    def _joined(self) -> Graph:
        none = VisiblePairs(np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros(0))
        one, other, distance = map(np.concatenate, zip(none, *self._arcs, strict=True))
        self._arcs = [VisiblePairs(one, other, distance)]
        arcs = np.append(one, other), np.append(other, one), np.tile(distance, 2)
        return Graph(len(self._corners), *arcs)
