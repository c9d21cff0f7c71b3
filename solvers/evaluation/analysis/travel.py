"""Travel as trips, distance, hours and money in one period."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from solvers.evaluation.verdict import Route
from solvers.model import METRES, Project

Key = TypeVar("Key")


@dataclass(frozen=True)
class Travel:
    trips: float = 0.0
    metres: float = 0.0
    hours: float = 0.0
    # The hours at the project's rate, each flow's times its `unit_cost`.
    money: float = 0.0
    # Its part of the layout's cost.
    cost: float = 0.0

    def __add__(self, other: "Travel") -> "Travel":
        return Travel(
            self.trips + other.trips,
            self.metres + other.metres,
            self.hours + other.hours,
            self.money + other.money,
            self.cost + other.cost,
        )

    @property
    def metres_a_trip(self) -> float:
        return self.metres / self.trips if self.trips else 0.0


def travel_by_flow(project: Project, routes: Iterable[Route]) -> dict[tuple[str, str], Travel]:
    """By source and target, all products together, costliest first. Flows with no way are left out.

    Each one's `metres_a_trip` and `trips` are its point on a distance-intensity chart.
    """
    totals: dict[tuple[str, str], Travel] = defaultdict(Travel)
    for route in routes:
        if math.isfinite(route.length):
            totals[route.flow.source, route.flow.target] += _travel_on(project, route)
    return _costliest_first(totals)


def travel_by_facility(by_flow: Mapping[tuple[str, str], Travel]) -> dict[str, Travel]:
    """The travel to and from each facility, costliest first. A trip counts at both its ends."""
    totals: dict[str, Travel] = defaultdict(Travel)
    for ends, travel in by_flow.items():
        for name in dict.fromkeys(ends):
            totals[name] += travel
    return _costliest_first(totals)


def _travel_on(project: Project, route: Route) -> Travel:
    metres = route.flow.amount * route.length * METRES[project.units]
    cost = route.flow.weight * route.length
    hours = metres / project.economics.speed / 3600
    return Travel(route.flow.amount, metres, hours, cost * project.money_per_cost, cost)


def _costliest_first(totals: Mapping[Key, Travel]) -> dict[Key, Travel]:
    return dict(sorted(totals.items(), key=lambda item: -item[1].cost))
