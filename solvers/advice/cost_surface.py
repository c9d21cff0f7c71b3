"""The travel cost of one facility at each of many places, while all others stay."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import kernel
from solvers.geometry.arrays import Floats, Indices
from solvers.model import Site
from solvers.routing.tables.building import distance_tables
from solvers.routing.tables.lookup import POSITION, DistanceTables, distance, locate


class PortFlows(NamedTuple):
    """The port pairs of a facility's flows, with those of one flow next to each other."""

    # First the `own` ports, as offsets from the centre; then the others, where they are.
    ports: Floats
    own: int
    start: Indices
    end: Indices
    # A flow's weight stands at its last pair, and is negative at its other pairs.
    weight: Floats


def travel_at(tables: DistanceTables, flows: PortFlows, centres: Floats) -> Floats:
    """Infinite where a flow has no route."""
    costs, positions = np.empty(len(centres)), np.zeros(len(flows.ports), POSITION)
    _sweep(tables, flows, np.ascontiguousarray(centres), positions, costs)
    return costs


@kernel
def _sweep(
    tables: DistanceTables,
    flows: PortFlows,
    centres: Floats,
    positions: NDArray[np.void],
    costs: Floats,
) -> None:
    for place in range(len(centres)):
        for port in range(flows.own if place else len(positions)):
            x, y = flows.ports[port, 0], flows.ports[port, 1]
            if port < flows.own:
                x, y = x + centres[place, 0], y + centres[place, 1]
            locate(tables, x, y, positions[port])
        total, shortest = 0.0, math.inf
        for pair in range(len(flows.weight)):
            way = distance(tables, positions[flows.start[pair]], positions[flows.end[pair]])
            shortest = min(shortest, way)
            if flows.weight[pair] >= 0:
                total += flows.weight[pair] * shortest if shortest < tables.no_route else math.inf
                shortest = math.inf
        costs[place] = total


def warm_up() -> None:
    none = np.zeros(0, np.intp)
    flows = PortFlows(np.zeros((0, 2)), 0, none, none, np.zeros(0))
    travel_at(distance_tables(Site(), "euclidean", (0, 0, 1, 1)), flows, np.zeros((1, 2)))
