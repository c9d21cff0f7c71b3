"""Trips round walls and along passages, for the methods whose papers know only straight ones."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.classic.common.problem import Problem
from solvers.classic.common.runs import tiny_project
from solvers.classic.common.tables import (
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
    Floats,
    Tables,
    port_at,
)
from solvers.compiled import kernel, routine
from solvers.routing.tables.building import distance_tables
from solvers.routing.tables.lookup import POSITION, DistanceTables, distance, locate


class Roads(NamedTuple):
    travel: DistanceTables
    # Room for the two ends of a trip, so each thread needs roads of its own.
    ends: NDArray[np.void]


def roads_of(problem: Problem) -> Roads:
    return Roads(
        distance_tables(problem.site, problem.project.metric, problem.box), np.zeros(2, POSITION)
    )


@routine
def routed_length(tables: Tables, roads: Roads, spots: Floats, index: int) -> float:
    """Of a routed link; nothing while one of its ends is absent."""
    link = tables.links[index]
    if min(spots[link[SOURCE], QUARTER], spots[link[TARGET], QUARTER]) == ABSENT:
        return 0.0
    length = math.inf
    for out in range(link[FIRST_OUT], link[END_OUT]):
        for into in range(link[FIRST_IN], link[END_IN]):
            for end in range(2):
                unit, port = link[SOURCE + end], into if end else out
                x = port_at(tables.ports, spots, unit, port, 0)
                y = port_at(tables.ports, spots, unit, port, 1)
                locate(roads.travel, x, y, roads.ends[end])
            length = min(length, distance(roads.travel, roads.ends[0], roads.ends[1]))
    return length


def add_routed_costs(tables: Tables, roads: Roads, layouts: Floats, costs: Floats) -> None:
    if ROUTED in tables.links[:1, KIND]:  # flows come before ratings
        _add_routed_costs(tables, roads, layouts, costs)


@kernel
def _add_routed_costs(tables: Tables, roads: Roads, layouts: Floats, costs: Floats) -> None:
    for index in range(len(layouts)):
        for link in range(len(tables.links) if costs[index] < math.inf else 0):
            if tables.links[link, KIND] == ROUTED:
                length = routed_length(tables, roads, layouts[index], link)
                costs[index] += tables.weights[link] * length


def warm_up() -> None:
    problem = Problem(tiny_project())
    _add_routed_costs(problem.tables, roads_of(problem), problem.start[None].copy(), np.zeros(1))
