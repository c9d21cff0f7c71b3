"""Trips between levels."""

from collections.abc import Sequence

import numpy as np
import shapely

from solvers.geometry.arrays import Floats, Indices, distinct_points
from solvers.model import Lift, Point
from solvers.routing.free_space import Measured, Router
from solvers.routing.graphs import Graph, path_to


class OneLevelRouter:
    """A direct metric, which knows no walls, kept to the level that a trip starts on."""

    depends_on_placements = False

    def __init__(self, router: Router, levels: Sequence[shapely.Polygon]) -> None:
        self._router, self._levels = router, np.array(levels, object)

    def measure(self, starts: Floats, ends: Floats) -> Measured:
        distances, bends = self._router.measure(starts, ends)
        return np.where(self._level_of(starts) == self._level_of(ends), distances, np.inf), bends

    def _level_of(self, points: Floats) -> Indices:
        return shapely.distance(self._levels[:, None], shapely.points(points)).argmin(axis=0)


class LiftRouter:
    """Takes the shortest way by lifts, where that is shorter than what `router` finds."""

    def __init__(self, router: Router, lifts: Sequence[Lift]) -> None:
        self.router, self.depends_on_placements = router, router.depends_on_placements
        self.stops = np.array([stop for lift in lifts for stop in lift.stops], float)
        lift = np.repeat(np.arange(len(lifts)), [len(each.stops) for each in lifts])
        tails, heads = np.nonzero(~np.eye(len(lift), dtype=bool))
        ways, self._transfer_bends = router.measure(self.stops[tails], self.stops[heads])
        self._is_ride = lift[:, None] == lift
        rides = np.array([each.length for each in lifts])[lift[tails]] * abs(tails - heads)
        ways = np.where(self._is_ride[tails, heads], rides, ways)
        real = np.isfinite(ways)
        graph = Graph(len(lift), tails[real], heads[real], ways[real])
        self.between, self._before = graph.all_pairs

    def measure(self, starts: Floats, ends: Floats) -> Measured:
        count = len(self.stops)
        direct, direct_bends = self.router.measure(starts, ends)
        (sources, source), (targets, target) = distinct_points(starts), distinct_points(ends)
        there, there_bends = self.router.measure(*_all_pairs(sources, self.stops))
        back, back_bends = self.router.measure(*_all_pairs(self.stops, targets))
        boarding = there.reshape(-1, count, 1) + self.between
        ways = boarding.min(axis=1)[source] + back.reshape(count, -1).T[target]

        def bends(trip: int) -> list[Point]:
            last = int(ways[trip].argmin())
            if direct[trip] <= ways[trip, last]:
                return direct_bends(trip)
            first = int(boarding[source[trip], :, last].argmin())
            leaving = back_bends(last * len(targets) + target[trip])
            return there_bends(source[trip] * count + first) + self._by_lifts(first, last) + leaving

        return np.minimum(direct, ways.min(axis=1)), bends

    def _by_lifts(self, first: int, last: int) -> list[Point]:
        points, previous = list[Point](), first
        for stop in path_to(last, self._before[first]):
            if not self._is_ride[previous, stop]:
                pair = previous * (len(self.stops) - 1) + stop - (stop > previous)
                points += self._transfer_bends(pair)
            points.append((self.stops.item(stop, 0), self.stops.item(stop, 1)))
            previous = stop
        return points


def _all_pairs(starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    return starts.repeat(len(ends), axis=0), np.tile(ends, (len(starts), 1))
