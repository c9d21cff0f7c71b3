"""The two ways of choosing the order in which facilities are placed.

`aco-grid`: the colony of the paper's section 4.1.

Where the paper is silent or wrong:
- eq. 2 as printed wipes the pheromone, so it is multiplied by 1 − 1/N for a run of N iterations;
- the run's best order receives 1 on each of its steps;
- each term of eq. 4 is divided by its largest value, and the flow counts both directions;
- the first facility has no predecessor, and is drawn by its area alone.

`pso-grid`: the baseline of the paper's Table 11.

The paper says only that a "traditional" swarm shares its layout procedure. Here a particle has a
key for each facility, sorted into the order, and the constants are the customary ones.
"""

import math
from collections.abc import Iterator

import numpy as np

from solvers.classic.catalogue import ACO_GRID, PSO_GRID
from solvers.classic.common.operators import Swarm, order_of, roulette
from solvers.classic.common.problem import attractions
from solvers.classic.common.runs import ITERATION, SLICE, slices
from solvers.classic.zarali.placing import GridRuns
from solvers.compiled import kernel
from solvers.compiled.random import Generator
from solvers.geometry.arrays import Floats, Indices
from solvers.search.results import Frame, View
from solvers.search.worker import Worker


class GridColony(GridRuns):
    method = ACO_GRID

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker, int(worker.settings["ants"]))
        self.areas = _scaled(np.array([f.least_area for f in self.problem.facilities], float))
        flows = _scaled(attractions(self.problem.data))
        self.appeal = self.settings["beta"] * self.areas + self.settings["theta"] * flows
        self.pheromone = np.ones_like(flows)

    def run(self) -> Iterator[int]:
        self.pheromone[:] = 1
        self.orders[:] = self.numpy_rng.permuted(self.orders, axis=1)
        best_cost, best_order = math.inf, self.orders[0, :0]
        for _ in range(self.run_length):
            yield from self.lay_out()
            if self.costs[self.leader] < best_cost:
                best_cost, best_order = self.costs[self.leader], self.orders[self.leader].copy()
            self.pheromone *= 1 - 1 / self.run_length
            self.pheromone[best_order[:-1], best_order[1:]] += 1
            yield ITERATION
            weights = self.settings["alpha"] * _scaled(self.pheromone) + self.appeal
            for first, end in slices(len(self.orders), weights.size):
                _draw_orders(
                    self.orders[first:end], self.areas, weights, self.areas.copy(), self.rng
                )
                yield SLICE

    def frame(self) -> Frame:
        """Each facility's cells show the pheromone on the step that led to it."""
        order, places, grid = self.orders[self.leader], self.layouts[self.leader], self.grid
        heat = np.zeros(grid.taken.shape, np.float32)
        strengths = np.sqrt(_scaled(self.pheromone)[order[:-1], order[1:]])
        placed = len(order) - self.violations[self.leader]
        for place, strength in zip(places[order[1:placed]], strengths, strict=False):
            low = np.floor((place[:2] - place[2:4] - self.box[:2]) / grid.cell + 1e-6).astype(int)
            high = np.ceil((place[:2] + place[2:4] - self.box[:2]) / grid.cell - 1e-6).astype(int)
            heat[low[1] : high[1], low[0] : high[0]] = strength
        caption = self.caption("the best ant's order, and the pheromone on each step")
        view = View(caption, heat, self.box, lines=(self.path(),))
        return self.showing(view)


def _scaled(values: Floats) -> Floats:
    return values / (values.max() or 1)


@kernel
def _draw_orders(
    orders: Indices, first_weights: Floats, weights: Floats, wheel: Floats, rng: Generator
) -> None:
    for ant in range(len(orders)):
        order = orders[ant]
        for step in range(len(order)):
            row = weights[order[step - 1]] if step else first_weights
            for later in range(step, len(order)):
                wheel[later - step] = row[order[later]]
            chosen = step + roulette(rng, wheel, len(order) - step)
            order[step], order[chosen] = order[chosen], order[step]


class GridSwarm(GridRuns):
    method = PSO_GRID

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker, int(worker.settings["particles"]))

    def run(self) -> Iterator[int]:
        free = self.problem.free
        swarm = Swarm(self.settings, len(free), self.numpy_rng)
        for iteration in range(self.run_length):
            self.orders[:] = free[order_of(swarm.positions)]
            yield from self.lay_out()
            swarm.fly(self.costs, iteration / self.run_length, self.rng)
            yield ITERATION

    def frame(self) -> Frame:
        subject = "the best particle's order, and where the swarm"
        return self.showing_places(self.orders[self.leader, 0], subject, self.path())
