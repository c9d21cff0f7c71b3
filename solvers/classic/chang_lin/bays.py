"""The flexible bay structure: its space filling heuristic, its fitness and its local searches.

A solution is one array: row ORDER lists the facilities, and row BREAKS has 1 where a bay ends.

Where the paper is silent or wrong:
- eq. 6 would punish legal shapes, so its upper-bound terms are reversed; a least side or a
  least aspect ratio is a bound like the others;
- its B is taken as the number of bays, and drawn from 1 to the number of facilities;
- a local search keeps each gain as it finds it, and goes on until its neighbourhood has none.
"""

import math
from typing import NamedTuple

import numpy as np

from solvers.classic.common.problem import Problem
from solvers.classic.common.tables import HALF_X, Floats, Integers, Tables, X, cost
from solvers.compiled import inlined, kernel, routine
from solvers.compiled.random import Generator, below

ORDER, BREAKS = range(2)
# Columns of `Bays.shapes`. No side may lie between the last two, which keep a shape oblong.
AREA, SHORTEST, LONGEST, SQUARE_FROM, SQUARE_TO = range(5)
SWAP, INSERT, REVERSE = range(3)


class Bays(NamedTuple):
    shapes: Floats
    # The axis along which bay follows bay: 0 for upright bays.
    axis: int
    corner: Floats
    sides: Floats
    # Of a unit of length by which a side leaves its bounds.
    price: float


def bays_of(problem: Problem, axis: int) -> Bays:
    shapes = []
    for facility in problem.facilities:
        area = facility.least_area
        least, most = facility.aspect_bounds(area)
        sides = np.sqrt(area * np.array([1 / most, most, 1 / least, least]))
        shapes.append((area, *sides))
    corner, sides = np.array(problem.box[:2]), np.subtract(problem.box[2:], problem.box[:2])
    price = 10 * float(sides.prod()) * (float(problem.tables.weights.sum()) or 1.0)
    # The paper's price is an area, which on a tiny floor would be less than a trip is worth.
    return Bays(
        np.array(shapes, float), axis, corner, sides, max(price, price / float(sides.prod()))
    )


@routine
def fill(bays: Bays, solution: Integers, rng: Generator) -> None:
    """Section III.B: breaks for bays of about equal width."""
    units = solution.shape[1]
    count = 1 + below(rng, units)
    capacity = bays.sides[0] * bays.sides[1] / count
    bay, room = 1, capacity
    for position in range(units):
        area = bays.shapes[solution[ORDER, position], AREA]
        solution[BREAKS, position] = position == units - 1
        if position and bay < count and room <= area / 2:
            solution[BREAKS, position - 1] = 1
            bay, room = bay + 1, capacity
        room -= area


@routine
def stack(bays: Bays, solution: Integers, spots: Floats) -> float:
    """Lay a solution out. Returns the length by which sides leave their bounds."""
    across, along = bays.axis, 1 - bays.axis
    edge, first, area, excess = bays.corner[across], 0, 0.0, 0.0
    for last in range(solution.shape[1]):
        area += bays.shapes[solution[ORDER, last], AREA]
        if solution[BREAKS, last]:
            width, level = area / bays.sides[along], bays.corner[along]
            for position in range(first, last + 1):
                unit = solution[ORDER, position]
                height = bays.shapes[unit, AREA] / width
                spots[unit, X + across], spots[unit, HALF_X + across] = edge + width / 2, width / 2
                spots[unit, X + along], spots[unit, HALF_X + along] = level + height / 2, height / 2
                excess += _excess(bays.shapes, unit, width) + _excess(bays.shapes, unit, height)
                level += height
            edge, first, area = edge + width, last + 1, 0.0
    return excess


@inlined
def _excess(shapes: Floats, unit: int, side: float) -> float:
    too_square = min(side - shapes[unit, SQUARE_FROM], shapes[unit, SQUARE_TO] - side)
    excess = max(too_square, shapes[unit, SHORTEST] - side, side - shapes[unit, LONGEST])
    return excess if excess > 1e-9 * side else 0.0


@routine
def fitness(tables: Tables, bays: Bays, solution: Integers, spots: Floats, bar: float) -> float:
    """Eq. 7, or infinity if the penalty alone reaches `bar`."""
    penalty = bays.price * stack(bays, solution, spots)
    return math.inf if penalty >= bar else penalty + cost(tables, spots)


@kernel
def improve(
    tables: Tables,
    bays: Bays,
    solution: Integers,
    best: float,
    move: int,
    span: tuple[int, int],
    spots: Floats,
) -> tuple[float, float]:
    """Section III.F, for the pairs of positions numbered in `span`.

    Returns the fitness and the excess of the solution, and leaves it laid out in `spots`.
    """
    order, units = solution[ORDER], solution.shape[1]
    for pair in range(*span):
        first, second = pair // units, pair % units
        if first < second or (move == INSERT and first != second):
            _move(order, move, first, second)
            trial = fitness(tables, bays, solution, spots, best)
            if trial < best * (1 - 1e-12):
                best = trial
            else:
                _move(order, move, second, first)
    return best, stack(bays, solution, spots)


@routine
def _move(order: Integers, move: int, first: int, second: int) -> None:
    """The same move with the positions exchanged takes it back."""
    if move == INSERT:
        step = 1 if first < second else -1
        for at in range(first, second, step):
            order[at], order[at + step] = order[at + step], order[at]
        return
    low, high = min(first, second), max(first, second)
    for inward in range(1 if move == SWAP else (high - low + 1) // 2):
        order[low + inward], order[high - inward] = order[high - inward], order[low + inward]
