"""Annealing by swaps, each of which is priced in constant time.

The cost is a sum of terms: a weight for each two facilities, times a distance between their cells.
The field holds what each facility would cost in each cell, term by term. Only an accepted swap
changes it. A term tells cells apart by a key, so that the rectilinear metric, as one term for the
columns and one for the rows, needs only a small field. Spare cells hold weightless facilities.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import inlined, kernel
from solvers.compiled.random import Generator, exponential
from solvers.engine.blocks.lanes import LANES, Singles, load, store

Numbers = NDArray[np.uint32]

# A loss of this many temperatures is refused without a random number.
HOPELESS = 9.0


class Model(NamedTuple):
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
def _add_to_field(model: Model, term: int, cell: int, former: int) -> None:
    """The weights in `change` move from the cell `former`, or from nowhere if -1, to `cell`."""
    first, step = int(model.first_rows[term]), model.field.shape[1]
    new, old = int(model.keys[term, cell]) - first, int(model.keys[term, max(former, 0)]) - first
    if former >= 0 and new == old:
        return
    for row in range(first, model.first_rows[term + 1]):
        longer = model.distances[row, new] - (model.distances[row, old] if former >= 0 else 0)
        for lane in range(0, model.facilities, LANES):
            at = row * step + lane
            store(model.field, at, load(model.field, at) + longer * load(model.change, lane))


@inlined
def _fill_field(model: Model, cells: Numbers) -> float:
    """Returns the cost."""
    for row in range(len(model.field)):
        for facility in range(model.facilities):
            model.field[row, facility] = 0
    step, cost = model.weights.shape[2], 0.0
    for term in range(len(model.keys)):
        for facility in range(model.facilities):
            at = (term * step + facility) * step
            for lane in range(0, model.facilities, LANES):
                store(model.change, lane, load(model.reversed_weights, at + lane))
            _add_to_field(model, term, int(cells[facility]), -1)
        for facility in range(model.facilities):
            cost += model.field[model.keys[term, cells[facility]], facility] / 2
    for facility in range(model.facilities):
        cost += model.fixed[cells[facility], facility]
    return cost


@inlined
def _loss(model: Model, one: np.uint64, other: np.uint64, here: int, there: int) -> float:
    field, loss = model.field, np.float32(0)
    for term in range(len(model.keys)):
        near, far, first = model.keys[term, here], model.keys[term, there], model.first_rows[term]
        way = model.distances[near, np.uint64(far - first)]
        back = model.distances[far, np.uint64(near - first)]
        loss += field[far, one] - field[near, one] + field[near, other] - field[far, other]
        loss += model.weights[term, one, other] * (way + back)
    if model.has_fixed:
        fixed = model.fixed
        loss += fixed[there, one] - fixed[here, one] + fixed[here, other] - fixed[there, other]
    return float(loss)


@inlined
def _swap(model: Model, cells: Numbers, one: int, other: int) -> None:
    weights, step = model.reversed_weights, model.weights.shape[2]
    for term in range(len(model.keys)):
        first, second = (term * step + one) * step, (term * step + other) * step
        for lane in range(0, model.facilities, LANES):
            store(model.change, lane, load(weights, first + lane) - load(weights, second + lane))
        _add_to_field(model, term, int(cells[other]), int(cells[one]))
    cells[one], cells[other] = cells[other], cells[one]


@kernel
def anneal(
    model: Model,
    members: Numbers,
    costs: NDArray[np.float64],
    temperature: float,
    work: int,
    swap_work: int,
    rng: Generator,
) -> None:
    """Spend `work` on each member: 1 for pricing a swap, and `swap_work` for making it.

    A member is the cell of each facility. The last row is no member, but keeps the best seen.
    """
    best, size = len(members) - 1, members.shape[1]
    for member in range(best):
        cells, left = members[member], work
        cost, one = _fill_field(model, cells), int(exponential(rng) * 1e6) % model.facilities
        while left > 0:
            one = (one + 1) % model.facilities
            left -= size - one
            for other in range(one + 1, size):
                loss = _loss(
                    model, np.uint64(one), np.uint64(other), cells[one], cells[np.uint64(other)]
                )
                if loss < HOPELESS * temperature and loss < temperature * exponential(rng):
                    _swap(model, cells, one, other)
                    cost, left = cost + loss, left - swap_work
                    if cost < costs[best]:
                        costs[best] = cost
                        for facility in range(size):
                            members[best, facility] = cells[facility]
        costs[member] = cost
