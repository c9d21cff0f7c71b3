"""The paper's eq. 22, by which the colonies and the genetic algorithm all rate a layout.

Where the paper is silent or wrong:
- the overlap term is taken for each pair, with the ordinary test, and also covers the distances
  to be kept, walls and obstacles; the overhang covers the margin and zones;
- λ1 is 2 if a machine overhangs and else 1, and λ2/ε is the cost of making every trip as long as
  the floor's diagonal;
- overhangs are measured in eighths of that diagonal, so that the unit of length is no matter;
- K is chosen anew in each iteration, so that its best layout rates 1.
"""

import math
from collections.abc import Iterator

import numpy as np

from solvers.classic.common.roads import add_routed_costs, roads_of
from solvers.classic.common.runs import SLICE, Runs, slices
from solvers.classic.common.tables import (
    Floats,
    Integers,
    Tables,
    clashes,
    cost,
    meets,
    overhang,
    put,
)
from solvers.compiled import kernel
from solvers.search.results import Frame, View
from solvers.search.worker import Worker

OVERHANG_UNITS = 8
OUTSIDE_FACTOR = 2.0


class ContinuousRuns(Runs):
    """Rates `layouts`, in which only the centres ever change."""

    def __init__(self, worker: Worker, size: int) -> None:
        super().__init__(worker)
        problem = self.problem
        self.corner, self.sides = (
            np.array(problem.box[:2]),
            np.subtract(problem.box[2:], problem.box[:2]),
        )
        self.diagonal = math.hypot(*self.sides)
        spots = problem.start.copy()
        for unit in problem.free:
            put(spots, unit, 0, 0, problem.poses[unit][0])
        self.layouts = np.tile(spots, (size, 1, 1))
        self.costs = np.zeros(size)
        self.faults = np.zeros(size, np.int64)
        self.fitness = np.ones(size)
        self.leader = 0
        self._roads = roads_of(problem)
        self._logarithms = np.zeros(size)
        self._price = (float(problem.tables.weights.sum()) or 1.0) * self.diagonal

    def rate(self) -> Iterator[int]:
        problem, tables = self.problem, self.problem.tables
        units = len(problem.start)
        steps = units * (units + len(tables.keep_outs)) + 20 * len(tables.links)
        unit_length = self.diagonal / OVERHANG_UNITS
        self.costs[:] = 0
        for first, end in slices(len(self.layouts), steps):
            add_routed_costs(tables, self._roads, self.layouts[first:end], self.costs[first:end])
            results = self.costs[first:end], self.faults[first:end], self._logarithms[first:end]
            _rate(tables, problem.free, self.layouts[first:end], unit_length, self._price, *results)
            yield SLICE
        self.leader = int(self._logarithms.argmin())
        self.fitness = np.exp(self._logarithms[self.leader] - self._logarithms)
        best = np.lexsort((self.costs, self.faults))[0]
        self.propose(
            self.costs[best], lambda: problem.layout(self.layouts[best]), self.faults[best]
        )

    def showing(self, view: View) -> Frame:
        layout = self.problem.layout(self.layouts[self.leader])
        return Frame(layout, float(self.costs[self.leader]), view)

    @property
    def watched(self) -> int:
        """The position in the chain of the machine on show, which changes now and then."""
        return self.iteration // 50 % len(self.problem.free)


@kernel
def _rate(
    tables: Tables,
    free: Integers,
    layouts: Floats,
    unit_length: float,
    price: float,
    costs: Floats,
    faults: Integers,
    logarithms: Floats,
) -> None:
    """Adds to `costs`. `logarithms` are of eq. 22's denominator, which itself would overflow."""
    for index in range(len(layouts)):
        spots = layouts[index]
        squares, outside, overlaps = 0.0, 0, 0
        for unit in free:
            for axis in range(2):
                beyond = overhang(tables.limits, spots, unit, axis)
                squares += (beyond / unit_length) ** 2
                outside += beyond > tables.hair
            for other in range(len(spots)):
                overlaps += clashes(tables, spots, unit, other)
            for box in range(len(tables.keep_outs)):
                overlaps += 2 * meets(tables, spots, unit, tables.keep_outs[box])
        costs[index] += cost(tables, spots)
        faults[index] = outside + overlaps
        # Both machines of a pair have counted it.
        rest = price * overlaps / 2 * math.exp(-squares)
        travel = costs[index] * (OUTSIDE_FACTOR if outside else 1.0) + 1e-9 * price
        logarithms[index] = squares + math.log(travel + rest)
