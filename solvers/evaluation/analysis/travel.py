"""Travel as trips, distance, hours and money in one period."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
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
    for flow, travel in _priced(project, routes):
        totals[flow.source, flow.target] += travel
    return _costliest_first(totals)


def total_travel(project: Project, routes: Iterable[Route]) -> Travel:
    """Of the flows that have a way."""
    return sum((travel for _, travel in _priced(project, routes)), Travel())


def travel_by_facility(by_flow: Mapping[tuple[str, str], Travel]) -> dict[str, Travel]:
    """The travel to and from each facility, costliest first. A trip counts at both its ends."""
    totals: dict[str, Travel] = defaultdict(Travel)
    for ends, travel in by_flow.items():
        for name in dict.fromkeys(ends):
            totals[name] += travel
    return _costliest_first(totals)


def _priced(project: Project, routes: Iterable[Route]) -> Iterator[tuple[Flow, Travel]]:
    tariffs: dict[str | None, Tariff] = {}
    for route in (route for route in routes if math.isfinite(route.length)):
        flow, trips = route.flow, route.flow.amount
        if not (tariff := tariffs.get(flow.vehicle)):
            tariff = tariffs[flow.vehicle] = project.tariff(project.vehicle_of(flow))
        metres, cost = trips * route.length * METRES[project.units], flow.weight * route.length
        hours = metres / tariff.speed / 3600 + trips * tariff.hours_per_trip
        handling = flow.weight * tariff.hours_per_trip * tariff.rate
        money = cost * tariff.money_per_length + handling
        yield flow, Travel(trips, metres, hours, money, cost, handling)


def _costliest_first(totals: Mapping[Key, Travel]) -> dict[Key, Travel]:
    return dict(sorted(totals.items(), key=lambda item: (-item[1].money, -item[1].cost)))
