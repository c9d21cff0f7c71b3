"""The paper's eq. 22, by which the colonies and the genetic algorithm all rate a layout.

Where the paper is silent or wrong:
- the overlap term is taken for each pair, with the ordinary test, and also covers the distances
  to be kept, walls and obstacles; the overhang covers the margin and zones;
- λ1 is 2 if a machine overhangs and else 1, and λ2/ε is the cost of making every trip as long as
  the floor's diagonal;
- overhangs are measured in eighths of that diagonal, so that the unit of length does not matter;
- K is chosen anew in each iteration, so that its best layout rates 1.
"""

import math
from collections.abc import Iterator

import numpy as np

from solvers.classic.common.data import ClassicData
from solvers.classic.common.routed import add_routed_costs, routed_distances
from solvers.classic.common.rules import clashes, cost, meets, overhang, put
from solvers.classic.common.runs import SLICE, Generation, PopulationRuns, slices
from solvers.compiled import kernel
from solvers.geometry.arrays import Floats
from solvers.search.worker import Worker

OVERHANG_UNITS = 8
OUTSIDE_FACTOR = 2.0


class ContinuousRuns(PopulationRuns):
    """Rates `layouts`, in which only the centres ever change."""

    def __init__(self, worker: Worker, size: int) -> None:
        super().__init__(worker)
        problem = self.problem
        self.corner = np.array(problem.box[:2])
        self.sides = problem.box[2:] - self.corner
        self.diagonal = math.hypot(*self.sides)
        places = problem.start.copy()
        for facility in problem.free:
            put(places, facility, 0, 0, problem.poses[facility][0])
        self._populate(size, places)
        self.fitness = np.ones(size)
        self._routed = routed_distances(problem, worker.routers)
        self._logarithms = np.zeros(size)
        self._penalty_weight = (float(problem.data.weights.sum()) or 1.0) * self.diagonal

    def rate(self) -> Iterator[int]:
        problem, data = self.problem, self.problem.data
        size = len(problem.start)
        steps = size * (size + len(data.keep_outs)) + 20 * len(data.links)
        unit_length = self.diagonal / OVERHANG_UNITS
        self.costs[:] = 0
        for first, end in slices(len(self.layouts), steps):
            part = self.generation.part(first, end)
            add_routed_costs(data, self._routed, part)
            _rate(data, part, unit_length, self._penalty_weight, self._logarithms[first:end])
            yield SLICE
        self.leader = int(self._logarithms.argmin())
        self.fitness = np.exp(self._logarithms[self.leader] - self._logarithms)
        self.propose_member(int(np.lexsort((self.costs, self.violations))[0]))

    @property
    def watched(self) -> int:
        """The position in the chain of the machine on show, which changes now and then."""
        return self.iteration // 50 % len(self.problem.free)


@kernel
def _rate(
    data: ClassicData,
    part: Generation,
    unit_length: float,
    penalty_weight: float,
    logarithms: Floats,
) -> None:
    """Adds to `costs`. `logarithms` are of eq. 22's denominator, which itself would overflow."""
    orders, layouts, costs, violations = part
    for index in range(len(layouts)):
        places = layouts[index]
        squares, outside, overlaps = 0.0, 0, 0
        for facility in orders[index]:
            for axis in range(2):
                beyond = overhang(data.limits, places, facility, axis)
                squares += (beyond / unit_length) ** 2
                outside += beyond > data.tolerance
            for other in range(len(places)):
                overlaps += clashes(data, places, facility, other)
            for box in range(len(data.keep_outs)):
                overlaps += 2 * meets(data, places, facility, data.keep_outs[box])
        costs[index] += cost(data, places)
        violations[index] = outside + overlaps
        # Both machines of a pair have counted it.
        rest = penalty_weight * overlaps / 2 * math.exp(-squares)
        travel = costs[index] * (OUTSIDE_FACTOR if outside else 1.0) + 1e-9 * penalty_weight
        logarithms[index] = squares + math.log(travel + rest)
