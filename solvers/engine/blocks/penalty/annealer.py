"""Rounds of annealing with free positions."""

import math

import numpy as np

from solvers.compiled.random import generator
from solvers.engine.blocks.lanes import LANES, aligned
from solvers.engine.blocks.penalty.annealing import NOISE, StepSettings, anneal, measure
from solvers.engine.blocks.penalty.energy import PENALTY_WEIGHT
from solvers.engine.blocks.penalty.modelling import _kernel_data, batches_of, bodies_in
from solvers.engine.blocks.population import geometric, resample, two_stage_schedule
from solvers.engine.blocks.problem import BlockProblem
from solvers.engine.blocks.shapes import Floats

# Each round draws its settings from these ranges, as no one setting suits all problems.
HOT, WARM, COLD = (0.15, 0.6), (0.03, 0.1), (0.006, 0.02)
# HOT is for this many facilities. More of them find their order at a higher temperature.
USUAL_COUNT = 30
# How deeply a facility may overlap others on average, in multiples of the temperature.
FIRST_OVERLAP, LAST_OVERLAP = (1.0, 2.2), 2.5
# Overlaps below this depth are charged by their depth, deeper ones rather by its square.
FIRMNESS = (0.03, 0.3)
SELECTION = (0.3, 1.0)
# The last part of a round, in which the overlaps are squeezed out.
HARDENING, FROZEN, HARD_OVERLAP = 0.12, 5e-4, 6e-4
STEP = 5.0
MOVES_A_MEMBER_AND_FACILITY = 15_000
MAX_BATCHES = 8


class PenaltyAnnealer:
    is_exact, needs_polish = False, True

    def __init__(self, problem: BlockProblem, rng: np.random.Generator) -> None:
        self.problem, self.rng = problem, rng
        self.data = data = _kernel_data(problem)
        ties = (len(data.link_ends) + 3 * len(data.rule_ends)) / problem.count
        self.moves = 150_000 / (25 + data.penalty_weights.shape[1] + ties)
        self.shortest = min(30_000 * problem.count / self.moves, 8000.0)
        self.longest = max(self.shortest, 3000 * problem.count**3 / self.moves)

    def begin(self, iterations: float, start: Floats | None) -> "PenaltyRound":
        problem = self.problem
        wanted = iterations * self.moves / (LANES * MOVES_A_MEMBER_AND_FACILITY * problem.count)
        members = LANES * int(np.clip(wanted, 1, MAX_BATCHES))
        if start is not None:
            return PenaltyRound(
                self, np.tile(start, (members, 1, 1)), geometric(*WARM, self.rng.random())
            )
        widths = problem.shapes.nearest_widths(np.sqrt(problem.shapes.area))
        bodies = np.empty((members, problem.count, 4))
        bodies[..., :2] = self.rng.random((members, problem.count, 2)) * problem.floor.size
        bodies[..., 2], bodies[..., 3] = widths, problem.shapes.area / widths
        hot = geometric(*HOT, self.rng.random()) * math.sqrt(problem.count / USUAL_COUNT)
        return PenaltyRound(self, bodies, hot)


class PenaltyRound:
    def __init__(self, annealer: PenaltyAnnealer, members: Floats, hot: float) -> None:
        problem, rng = annealer.problem, annealer.rng
        self._annealer, self.batches = annealer, batches_of(problem, members)
        cold, overlap, self._linear_depth, self._selection = (
            geometric(*limits, rng.random())
            for limits in (COLD, FIRST_OVERLAP, FIRMNESS, SELECTION)
        )
        self._temperatures = hot, cold, FROZEN
        self._overlaps = min(overlap * hot, 1.0), LAST_OVERLAP * cold, HARD_OVERLAP
        self._base_weights = problem.weights + problem.weights.mean() + 1e-3
        self._penalty_weights = 3 * self._base_weights
        self.scores, self._noise = aligned(2, len(members)), aligned(2, NOISE)
        self._bits = generator(int(rng.integers(2**63)))
        self._temperature = math.inf

    def step(self, phase: float, iterations: float) -> None:
        annealer, data, rng = self._annealer, self._annealer.data, self._annealer.rng
        temperature = two_stage_schedule(self._temperatures, HARDENING, phase)
        if math.isfinite(self._temperature):
            self._select(self._selection * (1 / temperature - 1 / self._temperature))
        self._temperature = temperature
        self._set_weights()
        self._noise[0], self._noise[1] = rng.uniform(-1, 1, NOISE), rng.exponential(size=NOISE)
        stiffness = annealer.problem.weights + self._penalty_weights
        steps = np.minimum(STEP * np.sqrt(temperature / stiffness), 3).astype(np.float32)
        moves = int(iterations * annealer.moves / self.scores.shape[1]) + 1
        settings = StepSettings(temperature, self._linear_depth, steps, self._noise, self._bits)
        anneal(data, self.batches, settings, moves)
        self._adapt_weights(two_stage_schedule(self._overlaps, HARDENING, phase))

    def _select(self, cooling: float) -> None:
        chosen = resample(self.scores.sum(0, float), cooling, self._annealer.rng)
        members = self.batches[chosen // LANES, :, :, chosen % LANES]
        self.batches[:] = members.reshape(-1, LANES, *members.shape[1:]).transpose(0, 2, 3, 1)

    def _set_weights(self) -> None:
        """The lighter of two facilities gives way; a hole never does."""
        data, penalty_weights = self._annealer.data, self._penalty_weights
        data.penalty_weights[:, : len(penalty_weights)] = np.minimum.outer(
            penalty_weights, penalty_weights
        )
        data.penalty_weights[:, len(penalty_weights) :] = 3 * penalty_weights[:, None]
        np.fill_diagonal(data.penalty_weights, 0)
        data.pair_rules[:, PENALTY_WEIGHT] = penalty_weights.mean()

    def _adapt_weights(self, allowed: float) -> None:
        data = self._annealer.data
        depths = np.zeros_like(data.penalty_weights)
        measure(data, self.batches, self._linear_depth, self.scores, depths)
        deep = (depths.sum(1) + depths.sum(0)[: data.facilities]) / self.scores.shape[1]
        excess = np.clip(np.log(deep / allowed + 1e-9), -1, 1)
        levels = np.log(self._penalty_weights / self._base_weights) + 0.35 * (
            excess.mean() + 0.3 * excess
        )
        levels = np.clip(levels, levels.mean() - 1.4, levels.mean() + 1.4)
        self._penalty_weights = self._base_weights * np.exp(np.clip(levels, -3, 10))

    def current(self) -> tuple[Floats, float]:
        return bodies_in(self._annealer.problem, self.batches, 0), float(self.scores[0, 0])

    def results(self) -> list[Floats]:
        ranked = np.argsort(self.scores[0] + 2 * self.scores[1], kind="stable")
        return [bodies_in(self._annealer.problem, self.batches, member) for member in ranked[:3]]
