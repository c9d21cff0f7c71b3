"""The travel of one facility at each of many places, while all others stay."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import kernel
from solvers.engine.travel.lookup import SPOT, Travel, distance, locate
from solvers.engine.travel.tables import travel_for
from solvers.measure.arrays import Floats, Indices
from solvers.model import Site


class Errands(NamedTuple):
    """The port pairs of a facility's flows, with those of one flow next to each other."""

    # First the `own` ports, as offsets from the centre; then the others, where they are.
    ports: Floats
    own: int
    start: Indices
    end: Indices
    # A flow's weight stands at its last pair, and is negative at its other pairs.
    weight: Floats


def travel_at(travel: Travel, errands: Errands, centres: Floats) -> Floats:
    """Infinite where a flow has no route."""
    costs = np.empty(len(centres))
    _sweep(
        travel, errands, np.ascontiguousarray(centres), np.zeros(len(errands.ports), SPOT), costs
    )
    return costs


@kernel
def _sweep(
    travel: Travel, errands: Errands, centres: Floats, spots: NDArray[np.void], costs: Floats
) -> None:
    for place in range(len(centres)):
        for port in range(errands.own if place else len(spots)):
            x, y = errands.ports[port, 0], errands.ports[port, 1]
            if port < errands.own:
                x, y = x + centres[place, 0], y + centres[place, 1]
            locate(travel, x, y, spots[port])
        total, shortest = 0.0, math.inf
        for pair in range(len(errands.weight)):
            way = distance(travel, spots[errands.start[pair]], spots[errands.end[pair]])
            shortest = min(shortest, way)
            if errands.weight[pair] >= 0:
                total += errands.weight[pair] * shortest if shortest < travel.no_route else math.inf
                shortest = math.inf
        costs[place] = total


def warm_up() -> None:
    none = np.zeros(0, np.intp)
    errands = Errands(np.zeros((0, 2)), 0, none, none, np.zeros(0))
    travel_at(travel_for(Site(), "euclidean", (0, 0, 1, 1)), errands, np.zeros((1, 2)))
