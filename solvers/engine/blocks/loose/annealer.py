"""Rounds of annealing with free positions."""

import math

import numpy as np

from solvers.compiled.random import generator
from solvers.engine.blocks.lanes import LANES, aligned
from solvers.engine.blocks.loose.annealing import NOISE, Heat, anneal, survey
from solvers.engine.blocks.loose.energy import PRICE
from solvers.engine.blocks.loose.modelling import batches_of, bodies_in, model_of
from solvers.engine.blocks.problem import Problem
from solvers.engine.blocks.rounds import between, in_two_stages, survivors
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


class LooseAnnealer:
    is_exact, needs_polish = False, True

    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        self.problem, self.rng = problem, rng
        self.model = model = model_of(problem)
        ties = (len(model.link_ends) + 3 * len(model.bond_ends)) / problem.count
        self.moves = 150_000 / (25 + model.prices.shape[1] + ties)
        self.shortest = min(30_000 * problem.count / self.moves, 8000.0)
        self.longest = max(self.shortest, 3000 * problem.count**3 / self.moves)

    def begin(self, iterations: float, start: Floats | None) -> "LooseRound":
        problem = self.problem
        wanted = iterations * self.moves / (LANES * MOVES_A_MEMBER_AND_FACILITY * problem.count)
        members = LANES * int(np.clip(wanted, 1, MAX_BATCHES))
        if start is not None:
            return LooseRound(
                self, np.tile(start, (members, 1, 1)), between(*WARM, self.rng.random())
            )
        widths = problem.shapes.nearest_widths(np.sqrt(problem.shapes.area))
        bodies = np.empty((members, problem.count, 4))
        bodies[..., :2] = self.rng.random((members, problem.count, 2)) * problem.ground.size
        bodies[..., 2], bodies[..., 3] = widths, problem.shapes.area / widths
        hot = between(*HOT, self.rng.random()) * math.sqrt(problem.count / USUAL_COUNT)
        return LooseRound(self, bodies, hot)


class LooseRound:
    def __init__(self, annealer: LooseAnnealer, members: Floats, hot: float) -> None:
        problem, rng = annealer.problem, annealer.rng
        self._annealer, self.batches = annealer, batches_of(problem, members)
        cold, overlap, self._firmness, self._selection = (
            between(*limits, rng.random()) for limits in (COLD, FIRST_OVERLAP, FIRMNESS, SELECTION)
        )
        self._temperatures = hot, cold, FROZEN
        self._overlaps = min(overlap * hot, 1.0), LAST_OVERLAP * cold, HARD_OVERLAP
        self._usual_prices = problem.weights + problem.weights.mean() + 1e-3
        self._prices = 3 * self._usual_prices
        self.scores, self._noise = aligned(2, len(members)), aligned(2, NOISE)
        self._bits = generator(int(rng.integers(2**63)))
        self._temperature = math.inf

    def step(self, phase: float, iterations: float) -> None:
        annealer, model, rng = self._annealer, self._annealer.model, self._annealer.rng
        temperature = in_two_stages(self._temperatures, HARDENING, phase)
        if math.isfinite(self._temperature):
            self._select(self._selection * (1 / temperature - 1 / self._temperature))
        self._temperature = temperature
        self._set_prices()
        self._noise[0], self._noise[1] = rng.uniform(-1, 1, NOISE), rng.exponential(size=NOISE)
        stiffness = annealer.problem.weights + self._prices
        steps = np.minimum(STEP * np.sqrt(temperature / stiffness), 3).astype(np.float32)
        moves = int(iterations * annealer.moves / self.scores.shape[1]) + 1
        heat = Heat(temperature, self._firmness, steps, self._noise, self._bits)
        anneal(model, self.batches, heat, moves)
        self._adapt_prices(in_two_stages(self._overlaps, HARDENING, phase))

    def _select(self, cooling: float) -> None:
        chosen = survivors(self.scores.sum(0, float), cooling, self._annealer.rng)
        members = self.batches[chosen // LANES, :, :, chosen % LANES]
        self.batches[:] = members.reshape(-1, LANES, *members.shape[1:]).transpose(0, 2, 3, 1)

    def _set_prices(self) -> None:
        """The lighter of two facilities gives way; a hole never does."""
        model, prices = self._annealer.model, self._prices
        model.prices[:, : len(prices)] = np.minimum.outer(prices, prices)
        model.prices[:, len(prices) :] = 3 * prices[:, None]
        np.fill_diagonal(model.prices, 0)
        model.bonds[:, PRICE] = prices.mean()

    def _adapt_prices(self, allowed: float) -> None:
        model = self._annealer.model
        depths = np.zeros_like(model.prices)
        survey(model, self.batches, self._firmness, self.scores, depths)
        deep = (depths.sum(1) + depths.sum(0)[: model.facilities]) / self.scores.shape[1]
        excess = np.clip(np.log(deep / allowed + 1e-9), -1, 1)
        levels = np.log(self._prices / self._usual_prices) + 0.35 * (excess.mean() + 0.3 * excess)
        levels = np.clip(levels, levels.mean() - 1.4, levels.mean() + 1.4)
        self._prices = self._usual_prices * np.exp(np.clip(levels, -3, 10))

    def current(self) -> tuple[Floats, float]:
        return bodies_in(self._annealer.problem, self.batches, 0), float(self.scores[0, 0])

    def results(self) -> list[Floats]:
        ranked = np.argsort(self.scores[0] + 2 * self.scores[1], kind="stable")
        return [bodies_in(self._annealer.problem, self.batches, member) for member in ranked[:3]]
