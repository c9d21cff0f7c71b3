"""Trips round walls and along passages, for the methods whose papers know only straight ones."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.classic.common.data import (
    ABSENT,
    END_IN,
    END_OUT,
    FIRST_IN,
    FIRST_OUT,
    KIND,
    QUARTER,
    ROUTED,
    SOURCE,
    TARGET,
    ClassicData,
    Floats,
    port_at,
)
from solvers.classic.common.problem import ClassicProblem
from solvers.classic.common.runs import tiny_project
from solvers.compiled import kernel, routine
from solvers.routing.tables.building import distance_tables
from solvers.routing.tables.lookup import POSITION, DistanceTables, distance, locate


class RoutedDistances(NamedTuple):
    travel: DistanceTables
    # Room for the two ends of a trip, so each thread needs roads of its own.
    ends: NDArray[np.void]


def routed_distances(problem: ClassicProblem) -> RoutedDistances:
    return RoutedDistances(
        distance_tables(problem.site, problem.project.metric, problem.box), np.zeros(2, POSITION)
    )


@routine
def routed_length(data: ClassicData, routed: RoutedDistances, places: Floats, index: int) -> float:
    """Of a routed link; nothing while one of its ends is absent."""
    link = data.links[index]
    if min(places[link[SOURCE], QUARTER], places[link[TARGET], QUARTER]) == ABSENT:
        return 0.0
    length = math.inf
    for out in range(link[FIRST_OUT], link[END_OUT]):
        for into in range(link[FIRST_IN], link[END_IN]):
            for end in range(2):
                facility, port = link[SOURCE + end], into if end else out
                x = port_at(data.ports, places, facility, port, 0)
                y = port_at(data.ports, places, facility, port, 1)
                locate(routed.travel, x, y, routed.ends[end])
            length = min(length, distance(routed.travel, routed.ends[0], routed.ends[1]))
    return length


def add_routed_costs(
    data: ClassicData, routed: RoutedDistances, layouts: Floats, costs: Floats
) -> None:
    if ROUTED in data.links[:1, KIND]:  # flows come before ratings
        _add_routed_costs(data, routed, layouts, costs)


@kernel
def _add_routed_costs(
    data: ClassicData, routed: RoutedDistances, layouts: Floats, costs: Floats
) -> None:
    for index in range(len(layouts)):
        for link in range(len(data.links) if costs[index] < math.inf else 0):
            if data.links[link, KIND] == ROUTED:
                length = routed_length(data, routed, layouts[index], link)
                costs[index] += data.weights[link] * length


def warm_up() -> None:
    problem = ClassicProblem(tiny_project())
    _add_routed_costs(
        problem.data, routed_distances(problem), problem.start[None].copy(), np.zeros(1)
    )
