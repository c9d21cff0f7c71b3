"""The flexible bay structure: its space filling heuristic, its fitness and its local searches.

A solution is one array: row ORDER lists the facilities, and row BREAKS has 1 where a bay ends.

Where the paper is silent or wrong:
- eq. 6 would punish legal shapes, so its upper-bound terms are reversed; a least side or a
  least aspect ratio is a bound like the others;
- its B is taken as the number of bays, and drawn from 1 to the number of facilities;
- a local search keeps each gain as it finds it, and goes on until its neighbourhood has none;
- a rigid facility comes last, like the fixed department of M11a. It keeps its size, in the turn
  that makes its bay narrowest, and whatever then passes the floor's edge is penalised.
"""

import math
from typing import NamedTuple

import numpy as np

from solvers.classic.common.data import HALF_X, ClassicData, X
from solvers.classic.common.problem import ClassicProblem
from solvers.classic.common.rules import cost, put
from solvers.compiled import inlined, kernel, routine
from solvers.compiled.random import Generator, below
from solvers.compiled.records import KernelRecord, Records, records_of
from solvers.geometry.arrays import Floats, Indices

ORDER, BREAKS = range(2)
SWAP, INSERT, REVERSE = range(3)


class BayShape(KernelRecord):
    area: float
    shortest: float
    longest: float
    # No side may lie between these two, which keep a shape oblong.
    square_from: float
    square_to: float


class Bays(NamedTuple):
    shapes: Records[BayShape]
    # The axis along which bay follows bay: 0 for upright bays.
    axis: int
    corner: Floats
    sides: Floats
    # Of a unit of length by which a side leaves its bounds.
    penalty_weight: float
    # The positions that ants choose among, and the poses of the rigid facility that follows them.
    flexible: int
    rigid_poses: Floats


def bays_of(problem: ClassicProblem, axis: int) -> Bays:
    shapes = []
    for facility in problem.facilities:
        area = facility.least_area
        least, most = facility.aspect_bounds(area)
        sides = np.sqrt(area * np.array([1 / most, most, 1 / least, least]))
        shapes.append((area, *sides))
    corner, sides = np.array(problem.box[:2]), np.subtract(problem.box[2:], problem.box[:2])
    weight = 10 * float(sides.prod()) * (float(problem.data.weights.sum()) or 1.0)
    # The paper's weight is an area, which on a tiny floor would be less than a trip is worth.
    weight = max(weight, weight / float(sides.prod()))
    rigid = [own for f, own in zip(problem.facilities, problem.poses, strict=True) if f.size]
    last = len(shapes) - len(rigid), rigid[0] if rigid else np.zeros((0, 3))
    return Bays(records_of(BayShape, shapes), axis, corner, sides, weight, *last)


@routine
def fill(bays: Bays, solution: Indices, rng: Generator) -> None:
    """Section III.B: breaks for bays of about equal width."""
    size = solution.shape[1]
    count = 1 + below(rng, size)
    capacity = bays.sides[0] * bays.sides[1] / count
    bay, room = 1, capacity
    for position in range(size):
        area = bays.shapes[solution[ORDER, position]].area
        solution[BREAKS, position] = position == size - 1
        if position and bay < count and room <= area / 2:
            solution[BREAKS, position - 1] = 1
            bay, room = bay + 1, capacity
        room -= area


@routine
def stack(bays: Bays, solution: Indices, places: Floats) -> float:
    """Lay a solution out. Returns the length by which sides leave their bounds."""
    across, along = bays.axis, 1 - bays.axis
    edge, first, area, excess = bays.corner[across], 0, 0.0, 0.0
    for last in range(solution.shape[1]):
        area += bays.shapes[solution[ORDER, last]].area
        if solution[BREAKS, last]:
            width, level = area / bays.sides[along], bays.corner[along]
            if last == bays.flexible:
                facility = solution[ORDER, last]
                width = _end_bay(bays, places, facility, edge, area - bays.shapes[facility].area)
                excess += _overhang(bays, places, facility, edge + width)
            for position in range(first, min(last + 1, bays.flexible)):
                facility = solution[ORDER, position]
                shape, place = bays.shapes[facility], places[facility]
                height = shape.area / width
                place[X + across], place[HALF_X + across] = edge + width / 2, width / 2
                place[X + along], place[HALF_X + along] = level + height / 2, height / 2
                excess += _excess(shape, width) + _excess(shape, height)
                level += height
            edge, first, area = edge + width, last + 1, 0.0
    return excess


@routine
def _end_bay(bays: Bays, places: Floats, facility: int, edge: float, others: float) -> float:
    """Put the rigid facility after the area `others` in a bay. Returns the bay's width."""
    across, along, width, chosen = bays.axis, 1 - bays.axis, math.inf, 0
    for index in range(len(bays.rigid_poses)):
        pose = bays.rigid_poses[index]
        room = bays.sides[along] - pose[along]
        needed = max(pose[across], others / max(room, 1e-6 * bays.sides[along]))
        if room > -1e-9 * pose[along] and needed < width:
            width, chosen = needed, index
    pose = bays.rigid_poses[chosen]
    width = min(width, 1e6 * bays.sides[across])
    put(places, facility, 0.0, 0.0, pose)
    places[facility, X + across] = edge + pose[across] / 2
    places[facility, X + along] = bays.corner[along] + others / width + pose[along] / 2
    return width


@inlined
def _overhang(bays: Bays, places: Floats, facility: int, edge: float) -> float:
    across, along = bays.axis, 1 - bays.axis
    top = places[facility, X + along] + places[facility, HALF_X + along]
    beyond = max(edge - bays.corner[across] - bays.sides[across], 0.0)
    beyond += max(top - bays.corner[along] - bays.sides[along], 0.0)
    return beyond if beyond > 1e-9 * bays.sides[across] else 0.0


@inlined
def _excess(shape: BayShape, side: float) -> float:
    too_square = min(side - shape.square_from, shape.square_to - side)
    excess = max(too_square, shape.shortest - side, side - shape.longest)
    return excess if excess > 1e-9 * side else 0.0


@routine
def fitness(
    data: ClassicData, bays: Bays, solution: Indices, places: Floats, threshold: float
) -> float:
    """Eq. 7, or infinity if the penalty alone reaches `threshold`."""
    penalty = bays.penalty_weight * stack(bays, solution, places)
    return math.inf if penalty >= threshold else penalty + cost(data, places)


@kernel
def improve(
    data: ClassicData,
    bays: Bays,
    solution: Indices,
    best: float,
    move: int,
    span: tuple[int, int],
    places: Floats,
) -> tuple[float, float]:
    """Section III.F, for the pairs of positions numbered in `span`.

    Returns the fitness and the excess of the solution, and leaves it laid out in `places`.
    """
    order, size = solution[ORDER], max(bays.flexible, 1)
    for pair in range(*span):
        first, second = pair // size, pair % size
        if first < second or (move == INSERT and first != second):
            _move(order, move, first, second)
            trial = fitness(data, bays, solution, places, best)
            if trial < best * (1 - 1e-12):
                best = trial
            else:
                _move(order, move, second, first)
    return best, stack(bays, solution, places)


@routine
def _move(order: Indices, move: int, first: int, second: int) -> None:
    """The same move with the positions exchanged takes it back."""
    if move == INSERT:
        step = 1 if first < second else -1
        for at in range(first, second, step):
            order[at], order[at + step] = order[at + step], order[at]
        return
    low, high = min(first, second), max(first, second)
    for inward in range(1 if move == SWAP else (high - low + 1) // 2):
        order[low + inward], order[high - inward] = order[high - inward], order[low + inward]
