"""Travel as trips, distance, hours and money in one period."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from typing import TypeVar

from solvers.evaluation.verdict import Route
from solvers.model import METRES, Flow, Project, Tariff

Key = TypeVar("Key")


@dataclass(frozen=True)
class Travel:
    trips: float = 0.0
    # Driven with a load.
    metres: float = 0.0
    # With the vehicles' empty runs and handling.
    hours: float = 0.0
    # The hours at the vehicles' rates, each flow's times its `unit_cost`.
    money: float = 0.0
    # Its part of the layout's cost.
    cost: float = 0.0
    # The part of `money` that is for handling, which no layout changes.
    handling: float = 0.0

    def __add__(self, other: "Travel") -> "Travel":
        return Travel(
            self.trips + other.trips,
            self.metres + other.metres,
            self.hours + other.hours,
            self.money + other.money,
            self.cost + other.cost,
            self.handling + other.handling,
        )

    @property
    def metres_a_trip(self) -> float:
        return self.metres / self.trips if self.trips else 0.0


def travel_by_flow(project: Project, routes: Iterable[Route]) -> dict[tuple[str, str], Travel]:
    """By source and target, all products together, costliest first. Flows with no way are left out.

    Each one's `metres_a_trip` and `trips` are its point on a distance-intensity chart.
    """
    totals: dict[tuple[str, str], Travel] = defaultdict(Travel)
    tariff = cache(partial(_tariff, project))
    for route in routes:
        if math.isfinite(length := route.length):
            flow = route.flow
            sums = flow.amount, flow.amount * length, flow.weight, flow.weight * length
            totals[flow.source, flow.target] += _priced(project, tariff(flow.vehicle), *sums)
    return _costliest_first(totals)


def total_travel(project: Project, routes: Iterable[Route]) -> Travel:
    """Of the flows that have a way."""
    # A drag asks for this with every frame, so each vehicle's flows are priced as one.
    sums: dict[str | None, list[float]] = defaultdict(lambda: [0.0] * 4)
    for route in routes:
        if (length := route.length) < math.inf:
            own, trips, weight = sums[route.flow.vehicle], route.flow.amount, route.flow.weight
            own[:] = (
                own[0] + trips,
                own[1] + trips * length,
                own[2] + weight,
                own[3] + weight * length,
            )
    return sum((_priced(project, _tariff(project, n), *own) for n, own in sums.items()), Travel())


def travel_by_facility(by_flow: Mapping[tuple[str, str], Travel]) -> dict[str, Travel]:
    """The travel to and from each facility, costliest first. A trip counts at both its ends."""
    totals: dict[str, Travel] = defaultdict(Travel)
    for ends, travel in by_flow.items():
        for name in dict.fromkeys(ends):
            totals[name] += travel
    return _costliest_first(totals)


def _tariff(project: Project, vehicle: str | None) -> Tariff:
    return project.tariff(project.vehicle_of(Flow("", "", 0.0, vehicle=vehicle)))


def _priced(
    project: Project, tariff: Tariff, trips: float, length: float, weight: float, cost: float
) -> Travel:
    """`weight` and `cost` are the trips and their length, times the unit cost."""
    metres, handling = length * METRES[project.units], weight * tariff.hours_per_trip * tariff.rate
    hours = metres / tariff.speed / 3600 + trips * tariff.hours_per_trip
    return Travel(trips, metres, hours, cost * tariff.money_per_length + handling, cost, handling)


def _costliest_first(totals: Mapping[Key, Travel]) -> dict[Key, Travel]:
    return dict(sorted(totals.items(), key=lambda item: (-item[1].money, -item[1].cost)))
