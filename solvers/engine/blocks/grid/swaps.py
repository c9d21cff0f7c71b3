"""Simulated annealing by swaps, each of which is evaluated in constant time.

The cost is a sum of terms: a weight for each two facilities, times a distance between their cells.
The field holds what each facility would cost in each cell, term by term. Only an accepted swap
changes it. A term tells cells apart by a key, so that the rectilinear metric, as one term for the
columns and one for the rows, needs only a small field. Spare cells hold weightless facilities.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import inlined, kernel
from solvers.compiled.lanes import LANES, Singles, load, store
from solvers.compiled.random import Generator, exponential

Numbers = NDArray[np.uint32]

# A rise in cost of this many temperatures is refused without a random number.
HOPELESS = 9.0


class GridData(NamedTuple):
    facilities: int
    # By term, facility and other facility; then with the two facilities the other way round.
    weights: Singles
    reversed_weights: Singles
    # By term and cell, a row of `distances` and of `field`. Term `t` has the rows from
    # `first_rows[t]` to `first_rows[t + 1]`, and a column of `distances` for each of them.
    keys: Numbers
    first_rows: Numbers
    distances: Singles
    # By cell and facility: the cost of flows with locked facilities, and of leaving a zone.
    fixed: Singles
    has_fixed: bool
    # Working space.
    field: Singles
    change: Singles


@inlined
def _add_to_field(data: GridData, term: int, cell: int, former: int) -> None:
    """The weights in `change` move from the cell `former`, or from nowhere if -1, to `cell`."""
    first, step = int(data.first_rows[term]), data.field.shape[1]
    new, old = int(data.keys[term, cell]) - first, int(data.keys[term, max(former, 0)]) - first
    if former >= 0 and new == old:
        return
    for row in range(first, data.first_rows[term + 1]):
        longer = data.distances[row, new] - (data.distances[row, old] if former >= 0 else 0)
        for lane in range(0, data.facilities, LANES):
            at = row * step + lane
            store(data.field, at, load(data.field, at) + longer * load(data.change, lane))


@inlined
def _fill_field(data: GridData, cells: Numbers) -> float:
    """Returns the cost."""
    for row in range(len(data.field)):
        for facility in range(data.facilities):
            data.field[row, facility] = 0
    step, cost = data.weights.shape[2], 0.0
    for term in range(len(data.keys)):
        for facility in range(data.facilities):
            at = (term * step + facility) * step
            for lane in range(0, data.facilities, LANES):
                store(data.change, lane, load(data.reversed_weights, at + lane))
            _add_to_field(data, term, int(cells[facility]), -1)
        for facility in range(data.facilities):
            cost += data.field[data.keys[term, cells[facility]], facility] / 2
    for facility in range(data.facilities):
        cost += data.fixed[cells[facility], facility]
    return cost


@inlined
def _cost_rise(data: GridData, one: np.uint64, other: np.uint64, here: int, there: int) -> float:
    field, rise = data.field, np.float32(0)
    for term in range(len(data.keys)):
        near, far, first = data.keys[term, here], data.keys[term, there], data.first_rows[term]
        way = data.distances[near, np.uint64(far - first)]
        back = data.distances[far, np.uint64(near - first)]
        rise += field[far, one] - field[near, one] + field[near, other] - field[far, other]
        rise += data.weights[term, one, other] * (way + back)
    if data.has_fixed:
        fixed = data.fixed
        rise += fixed[there, one] - fixed[here, one] + fixed[here, other] - fixed[there, other]
    return float(rise)


@inlined
def _swap(data: GridData, cells: Numbers, one: int, other: int) -> None:
    weights, step = data.reversed_weights, data.weights.shape[2]
    for term in range(len(data.keys)):
        first, second = (term * step + one) * step, (term * step + other) * step
        for lane in range(0, data.facilities, LANES):
            store(data.change, lane, load(weights, first + lane) - load(weights, second + lane))
        _add_to_field(data, term, int(cells[other]), int(cells[one]))
    cells[one], cells[other] = cells[other], cells[one]


@kernel
def anneal(
    data: GridData,
    members: Numbers,
    costs: NDArray[np.float64],
    temperature: float,
    work: int,
    swap_work: int,
    rng: Generator,
) -> None:
    """Spend `work` on each member: 1 for evaluating a swap, and `swap_work` for making it.

    Swaps are swept in order (Connolly 1990) and accepted by the Metropolis criterion. A member is
    the cell of each facility. The last row is no member, but keeps the best seen.
    """
    best, size = len(members) - 1, members.shape[1]
    for member in range(best):
        cells, left = members[member], work
        cost, one = _fill_field(data, cells), int(exponential(rng) * 1e6) % data.facilities
        while left > 0:
            one = (one + 1) % data.facilities
            left -= size - one
            for other in range(one + 1, size):
                rise = _cost_rise(
                    data, np.uint64(one), np.uint64(other), cells[one], cells[np.uint64(other)]
                )
                if rise < HOPELESS * temperature and rise < temperature * exponential(rng):
                    _swap(data, cells, one, other)
                    cost, left = cost + rise, left - swap_work
                    if cost < costs[best]:
                        costs[best] = cost
                        for facility in range(size):
                            members[best, facility] = cells[facility]
        costs[member] = cost
