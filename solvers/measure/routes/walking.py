"""The `around_walls` metric: shortest paths from corner to corner."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.measure.arrays import Floats, Indices, batches, distinct_points, lengths
from solvers.measure.routes.graphs import Graph, path_to
from solvers.measure.routes.sight import Sight
from solvers.model import Point

# The length of each trip, and a function from a trip's index to the points between its ends.
Measured = tuple[Floats, Callable[[int], list[Point]]]

MAX_REMEMBERED_DISTANCES = 2_000_000


class Reach(NamedTuple):
    """From one point to every corner: the distance, and the corner passed just before."""

    distance: Floats
    before: Indices


class Walking:
    def __init__(self, sight: Sight) -> None:
        self.sight = sight
        self._bends: list[Point] = [(x, y) for x, y in sight.corners.tolist()]
        self._known: dict[Point, Reach] = {}

    @cached_property
    def graph(self) -> Graph:
        """The corners, joined where a shortest path could go from one straight to the other."""
        one, other, distance = self.sight.corner_pairs()
        arcs = np.append(one, other), np.append(other, one), np.tile(distance, 2)
        return Graph(len(self._bends), *arcs)

    def reaches(self, points: Floats) -> list[Reach]:
        if len(self._known) * (len(self._bends) + 50) > MAX_REMEMBERED_DISTANCES:
            self._known = {}
        known, keys = self._known, [(x, y) for x, y in points.tolist()]
        if new := [key for key in keys if key not in known]:
            found = self.graph.spread(len(new), *self.sight.corners_seen(np.array(new)))
            known.update(zip(new, map(Reach, *found), strict=True))
        return [known[key] for key in keys]

    def bends_to(self, corner: int, reach: Reach) -> list[Point]:
        return [self._bends[node] for node in path_to(corner, reach.before)]

    def measure(self, starts: Floats, ends: Floats) -> Measured:
        distances = lengths(ends - starts)
        blocked = np.flatnonzero(~self.sight.clear(starts, ends))
        distances[blocked] = np.inf
        if not len(blocked) or not self._bends:
            return distances, lambda trip: []
        points, which = distinct_points(np.concatenate([starts[blocked], ends[blocked]]))
        reaches = self.reaches(points)
        table = np.array([reach.distance for reach in reaches])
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
            back = self.bends_to(corner, reaches[end])
            return self.bends_to(corner, reaches[start]) + back[-2::-1]

        return distances, bends
