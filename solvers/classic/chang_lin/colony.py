"""`acs-bays`: the ant colony system of the paper's section III.

Where the paper is silent or wrong:
- runs take turns at upright and level bays, since some of its own results need level ones;
- facilities choose their positions in a random order;
- eq. 2 pairs x with the floor's width, and takes the centres of the ant before;
- τ0 is 1/(n·z) for the fitness z of the run's first ant, and Δτ is one over the best fitness.
  The pheromone is stored in units of τ0.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.classic.catalogue import ACS_BAYS
from solvers.classic.chang_lin.bays import BREAKS, ORDER, Bays, bays_of, fill, fitness, improve
from solvers.classic.common.data import HALF_X, QUARTER, ClassicData, X
from solvers.classic.common.operators import roulette, shuffle
from solvers.classic.common.runs import ITERATION, SLICE, Runs, slices
from solvers.compiled import kernel, routine
from solvers.compiled.random import Generator, below, uniform
from solvers.geometry.arrays import Floats, Indices
from solvers.search.results import Frame, View
from solvers.search.worker import Worker

# Section IV.B, for fewer than ten facilities and for more.
SMALL = {"ants": 100, "alpha": 3, "beta": 1}
LARGE = {"ants": 150, "alpha": 5, "beta": 5}


class Pheromones(NamedTuple):
    # By facility and position: τ, and τ to the power of alpha.
    pheromone: Floats
    powers: Floats
    # By position: η to the power of beta. A facility's own flow cancels out of its choice.
    centrality: Floats
    alpha: float
    beta: float
    rho: float
    q0: float
    # Room to work in: the facilities' turn to choose, the free positions and their weights.
    queue: Indices
    vacant: Indices
    wheel: Floats


class BayColony(Runs):
    method = ACS_BAYS

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        self.size = size = len(self.problem.start)
        usual = SMALL if size < 10 else LARGE
        self.settings = {**self.settings, **{k: self.settings[k] or v for k, v in usual.items()}}
        self.solutions = np.zeros((int(self.settings["ants"]), 2, size), np.int64)
        self.scores = np.zeros(len(self.solutions))
        is_rigid = np.array([facility.size is not None for facility in self.problem.facilities])
        self.flexible = np.flatnonzero(~is_rigid)
        self.solutions[:, ORDER, -1] = is_rigid.argmax()
        self.places = self.problem.start.copy()
        self.places[:, QUARTER] = [poses[0, 2] for poses in self.problem.poses]
        self.directions = bays_of(self.problem, 0), bays_of(self.problem, 1)
        self.bays, self.leader, self.cost = self.directions[0], self.solutions[0], math.inf

    def run(self) -> Iterator[int]:
        self.bays = self.directions[(self.run_number + self.worker.index + 1) % 2]
        trails, everyone = self._fresh_trails(), np.arange(self.size)
        best, best_order, first_fitness = math.inf, everyone, 0.0
        for _ in range(self.run_length):
            yield from self._send_ants(trails)
            first_fitness = first_fitness or float(self.scores[0])
            yield from self._search_locally()
            if self.cost < best:
                best, best_order = self.cost, self.leader[ORDER].copy()
            deposit = self.size * first_fitness / best if best else 1.0
            trail = best_order, everyone
            trails.pheromone[trail] += trails.rho * (deposit - trails.pheromone[trail])
            trails.powers[trail] = trails.pheromone[trail] ** trails.alpha
            yield ITERATION

    def frame(self) -> Frame:
        axis, (x0, y0, x1, y1) = self.bays.axis, self.problem.box
        last = self.places[self.leader[ORDER][self.leader[BREAKS] == 1]]
        edges = (last[:, X + axis] + last[:, HALF_X + axis]).tolist()
        lines = tuple(((x0, at), (x1, at)) if axis else ((at, y0), (at, y1)) for at in edges)
        view = View(self.caption(f"the best ant's {len(edges)} bays"), lines=lines)
        return Frame(self.problem.layout(self.places), self.cost, view)

    def _fresh_trails(self) -> Pheromones:
        size = self.size
        constants = (float(self.settings[name]) for name in ("alpha", "beta", "rho", "q0"))
        memory = np.ones((size, size)), np.ones((size, size)), np.ones(size)
        room = self.flexible.copy(), np.zeros(size, np.int64), np.zeros(size)
        return Pheromones._make((*memory, *constants, *room))

    def _send_ants(self, trails: Pheromones) -> Iterator[int]:
        data = self.problem.data
        for first, end in slices(len(self.scores), self.size**2 + 4 * len(data.links)):
            results = self.solutions[first:end], self.scores[first:end]
            _send_ants(data, self.bays, trails, *results, self.places, self.rng)
            yield SLICE

    def _search_locally(self) -> Iterator[int]:
        data, bays, ant = self.problem.data, self.bays, self.scores.argmin()
        self.leader, self.cost = self.solutions[ant], float(self.scores[ant])
        move, before = int(self.numpy_rng.integers(3)), math.inf
        while self.cost < before:
            before = self.cost
            for span in slices(bays.flexible**2 or 1, 10 * self.size + 4 * len(data.links)):
                solution = self.leader, self.cost
                self.cost, excess = improve(data, bays, *solution, move, span, self.places)
                self.propose(self.cost, lambda: self.problem.layout(self.places), excess > 0)
                yield SLICE


@kernel
def _send_ants(
    data: ClassicData,
    bays: Bays,
    trails: Pheromones,
    solutions: Indices,
    scores: Floats,
    places: Floats,
    rng: Generator,
) -> None:
    for ant in range(len(solutions)):
        solution = solutions[ant]
        _choose_positions(trails, solution[ORDER, : bays.flexible], rng)
        fill(bays, solution, rng)
        scores[ant] = fitness(data, bays, solution, places, math.inf)
        for position in range(solution.shape[1]):
            facility = solution[ORDER, position]
            level = trails.pheromone[facility, position]
            if level != 1:  # eq. 4
                trails.pheromone[facility, position] = level = level + trails.rho * (1 - level)
                trails.powers[facility, position] = level**trails.alpha
            inside = 0.0
            for axis in range(2):
                offset = places[facility, X + axis] - bays.corner[axis]
                inside += max(0.0, min(offset, bays.sides[axis] - offset))
            trails.centrality[position] = (inside / (bays.sides[0] + bays.sides[1])) ** trails.beta


@routine
def _choose_positions(trails: Pheromones, order: Indices, rng: Generator) -> None:
    """Eqs. 1 and 3."""
    vacant, wheel, left = trails.vacant, trails.wheel, len(order)
    for position in range(left):
        vacant[position] = position
    shuffle(rng, trails.queue)
    for facility in trails.queue:
        chosen = below(rng, left)
        for index in range(left):
            wheel[index] = trails.powers[facility, vacant[index]] * trails.centrality[vacant[index]]
        if uniform(rng) <= trails.q0:
            for index in range(left):
                chosen = index if wheel[index] > wheel[chosen] else chosen
        else:
            chosen = roulette(rng, wheel, left)
        left -= 1
        order[vacant[chosen]], vacant[chosen] = facility, vacant[left]
