"""Rounds of swapping."""

import numpy as np

from solvers.compiled.random import generator
from solvers.engine.blocks.grid.modelling import _kernel_data
from solvers.engine.blocks.grid.swaps import anneal
from solvers.engine.blocks.population import resample, two_stage_schedule
from solvers.engine.blocks.problem import BlockProblem
from solvers.engine.blocks.shapes import Floats

# Temperatures, in multiples of the problem's `broadcast`.
HOT, WARM, COLD, FROZEN = 1.0, 0.4, 0.05, 0.002
PRICINGS_AN_ITERATION = 9000
SWEEPS_A_MEMBER = 400
MAX_MEMBERS = 48
# The last part of a round, in which it freezes.
FREEZING = 0.03


class GridAnnealer:
    is_exact, needs_polish = True, False

    def __init__(self, problem: BlockProblem, cells: Floats, rng: np.random.Generator) -> None:
        self.problem, self.cells, self.rng = problem, cells, rng
        self.data = _kernel_data(problem, cells)
        self.moves = PRICINGS_AN_ITERATION / len(self.data.keys)
        # In iterations: to price every swap once.
        self.sweep = problem.count * (len(cells) - problem.count / 2) / self.moves
        self.shortest = min(300 * self.sweep, 2000.0)
        self.longest = max(self.shortest, 10 * problem.count**2 * self.sweep)

    def begin(self, iterations: float, start: Floats | None) -> "GridRound":
        count = int(np.clip(iterations / self.sweep / SWEEPS_A_MEMBER, 1, MAX_MEMBERS))
        if start is None:
            members = [self.rng.permutation(len(self.cells)) for _ in range(count + 1)]
        else:
            members = [self._nearest_cells(start)] * (count + 1)
        return GridRound(self, np.array(members, np.uint32), HOT if start is None else WARM)

    def _nearest_cells(self, bodies: Floats) -> np.ndarray:
        free, chosen = np.ones(len(self.cells), bool), []
        for centre in bodies[:, :2]:
            away = np.abs(self.cells[:, :2] - centre).sum(1)
            chosen.append(np.where(free, away, np.inf).argmin())
            free[chosen[-1]] = False
        return np.r_[chosen, np.flatnonzero(free)]


class GridRound:
    def __init__(self, annealer: GridAnnealer, members: np.ndarray, hot: float) -> None:
        self._annealer, self._members, self._hot = annealer, members, hot
        self._costs = np.full(len(members), np.inf)
        self._bits = generator(int(annealer.rng.integers(2**63)))
        self._temperature = np.inf

    def step(self, phase: float, iterations: float) -> None:
        annealer, members, data = self._annealer, self._members, self._annealer.data
        cooled = two_stage_schedule((self._hot, COLD, FROZEN), FREEZING, phase)
        temperature = cooled * annealer.problem.cost_spread
        if np.isfinite(self._temperature):
            cooling = 1 / temperature - 1 / self._temperature
            members[:-1] = members[resample(self._costs[:-1], cooling, annealer.rng)]
        self._temperature = temperature
        work = int(iterations * annealer.moves / (len(members) - 1)) + 1
        swap_work = 8 + len(data.field) * (data.facilities + 32) // (70 * len(data.keys))
        anneal(data, members, self._costs, temperature, work, swap_work, self._bits)

    def current(self) -> tuple[Floats, float]:
        return self._bodies(0), float(self._costs[0])

    def results(self) -> list[Floats]:
        return [self._bodies(int(self._costs.argmin()))]

    def _bodies(self, member: int) -> Floats:
        return self._annealer.cells[self._members[member, : self._annealer.problem.count]]
