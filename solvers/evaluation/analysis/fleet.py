"""The work of each type of vehicle, and how many of them it takes."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from solvers.evaluation.analysis.travel import Travel, total_travel
from solvers.evaluation.verdict import Route
from solvers.model import Project, Vehicle


@dataclass(frozen=True)
class Workload:
    vehicle: Vehicle
    travel: Travel
    # Its hours over those that one vehicle works. None if these are not known.
    load: float | None

    @property
    def needed(self) -> int | None:
        return None if self.load is None else math.ceil(self.load * (1 - 1e-9))

    @property
    def utilisation(self) -> float | None:
        return self.load / self.needed if self.load and self.needed else None


def workloads(project: Project, routes: Iterable[Route]) -> tuple[Workload, ...]:
    """In the order of the project's vehicles. Flows with no way are left out."""
    carried: dict[str | None, list[Route]] = defaultdict(list)
    for route in routes:
        carried[route.flow.vehicle].append(route)
    hours, found = project.economics.hours_a_vehicle, []
    for vehicle in project.vehicles:
        travel = total_travel(project, carried[vehicle.id] + carried.pop(None, []))
        found.append(Workload(vehicle, travel, travel.hours / hours if hours else None))
    return tuple(found)
