"""Trips round walls and along passages, for the methods whose papers know only straight ones."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.classic.common.data import ROUTED, ClassicData
from solvers.classic.common.problem import ClassicProblem
from solvers.classic.common.rules import is_placed, port_at
from solvers.classic.common.runs import Generation
from solvers.compiled import kernel, routine
from solvers.geometry.arrays import Floats
from solvers.routing.routers import RouterCache
from solvers.routing.tables.building import distance_tables
from solvers.routing.tables.lookup import POSITION, DistanceTables, distance, locate


class RoutedDistances(NamedTuple):
    travel: DistanceTables
    # Room for the two ends of a trip, so each thread needs its own.
    ends: NDArray[np.void]


def routed_distances(problem: ClassicProblem, routers: RouterCache) -> RoutedDistances:
    travel = distance_tables(problem.site, problem.project.metric, problem.box, routers)
    return RoutedDistances(travel, np.zeros(2, POSITION))


@routine
def routed_length(data: ClassicData, routed: RoutedDistances, places: Floats, index: int) -> float:
    """Of a routed link; nothing while one of its ends is absent."""
    link = data.links[index]
    if not (is_placed(places, link.source) and is_placed(places, link.target)):
        return 0.0
    length = math.inf
    for out in range(link.first_out, link.end_out):
        for into in range(link.first_in, link.end_in):
            for end in range(2):
                facility, port = (link.target, into) if end else (link.source, out)
                x = port_at(data.ports, places, facility, port, 0)
                y = port_at(data.ports, places, facility, port, 1)
                locate(routed.travel, x, y, routed.ends[end])
            length = min(length, distance(routed.travel, routed.ends[0], routed.ends[1]))
    return length


def add_routed_costs(data: ClassicData, routed: RoutedDistances, part: Generation) -> None:
    if ROUTED in data.links["kind"][:1]:  # flows come before ratings
        _add_routed_costs(data, routed, part)


@kernel
def _add_routed_costs(data: ClassicData, routed: RoutedDistances, part: Generation) -> None:
    for index in range(len(part.layouts)):
        for link in range(len(data.links) if part.costs[index] < math.inf else 0):
            if data.links[link].kind == ROUTED:
                length = routed_length(data, routed, part.layouts[index], link)
                part.costs[index] += data.weights[link] * length
