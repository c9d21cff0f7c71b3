"""The parts of routes that go by lift, and the parts that stay on one level."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, permutations
from typing import NamedTuple

from solvers.evaluation.verdict import Route
from solvers.model import Lift


class Ride(NamedTuple):
    lift: Lift
    # These index its stops.
    boards: int
    alights: int


@dataclass(frozen=True)
class LiftTraffic:
    lift: Lift
    # The loaded trips of one period.
    up: float
    down: float
    # For each stop, the trips that board or alight there.
    at_stops: tuple[float, ...]
    # For each stop but the last, the trips between it and the next, both ways together.
    between_stops: tuple[float, ...]

    @property
    def trips(self) -> float:
        return self.up + self.down


class RideFinder:
    def __init__(self, lifts: Sequence[Lift]) -> None:
        # Of two lifts with the same stops, trips take the shorter.
        self._rides = {
            (lift.stops[boards], lift.stops[alights]): Ride(lift, boards, alights)
            for lift in sorted(lifts, key=lambda lift: -lift.length)
            for boards, alights in permutations(range(len(lift.stops)), 2)
        }

    def rides(self, route: Route) -> list[Ride]:
        """In order. Passing a stop is not a further ride."""
        found: list[Ride] = []
        previous = None
        for ride in map(self._rides.get, pairwise(route.points)):
            if ride and previous and previous.lift is ride.lift:
                found[-1] = found[-1]._replace(alights=ride.alights)
            elif ride:
                found.append(ride)
            previous = ride
        return found

    def on_levels(self, routes: Iterable[Route]) -> Iterator[Route]:
        """The routes in pieces, without their rides. Each piece keeps the whole trip's length."""
        for route in routes:
            cuts = [n for n, leg in enumerate(pairwise(route.points), 1) if leg in self._rides]
            if not cuts or not math.isfinite(route.length):
                yield route
                continue
            for start, end in pairwise((0, *cuts, len(route.points))):
                if end - start > 1:
                    yield replace(route, points=route.points[start:end])


def without_rides(lifts: Sequence[Lift], routes: Iterable[Route]) -> Iterable[Route]:
    """What can be drawn on the plan, where a ride would be a line across the sheet."""
    return tuple(RideFinder(lifts).on_levels(routes)) if lifts else routes


def lift_traffic(lifts: Sequence[Lift], routes: Iterable[Route]) -> tuple[LiftTraffic, ...]:
    """In the order of the lifts, the unused ones too."""
    finder, trips = RideFinder(lifts), defaultdict[str, list[tuple[int, int, float]]](list)
    for route in routes if lifts else ():
        for ride in finder.rides(route) if math.isfinite(route.length) else ():
            trips[ride.lift.id].append((ride.boards, ride.alights, route.flow.amount))
    return tuple(_added_up(lift, trips[lift.id]) for lift in lifts)


def _added_up(lift: Lift, rides: list[tuple[int, int, float]]) -> LiftTraffic:
    stops = range(len(lift.stops))
    return LiftTraffic(
        lift,
        sum(trips for boards, alights, trips in rides if alights > boards),
        sum(trips for boards, alights, trips in rides if alights < boards),
        tuple(sum(trips for *ends, trips in rides if stop in ends) for stop in stops),
        tuple(sum(n for *ends, n in rides if min(ends) <= stop < max(ends)) for stop in stops[:-1]),
    )
