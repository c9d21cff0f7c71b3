"""Rounds of annealing on slicing trees."""

import math

import numpy as np

from solvers.compiled.random import generator
from solvers.engine.blocks.population import geometric, resample, two_stage_schedule
from solvers.engine.blocks.problem import BlockProblem, bodies_of
from solvers.engine.blocks.shapes import Floats
from solvers.engine.blocks.slicing.annealing import COST, INFEASIBILITY, PLAN, anneal
from solvers.engine.blocks.slicing.modelling import _kernel_data
from solvers.engine.blocks.slicing.planting import cells_of
from solvers.engine.blocks.slicing.rooms import initial_forest, plan_rooms

# Temperatures, in multiples of the problem's `broadcast`. Each round draws its own from the ranges.
HOT, WARM, COLD, FROZEN = (0.28, 0.45), (0.12, 0.25), (0.04, 0.07), 0.008
# The last part of a round, in which it goes from cold to frozen.
FREEZING = 0.1
# The price of a fault follows the share of the time that members are valid. More facilities than
# USUAL_COUNT are seldom all valid at once, so their share is lower.
VALID_SHARE, USUAL_COUNT = (0.15, 0.5), 20
# The share while freezing, and until a first valid forest is found.
SAFE_SHARE = 0.6
MOVES_A_MEMBER_AND_PAIR = 200
MAX_MEMBERS = 32
MAX_PLANS = 8


class SlicingAnnealer:
    is_exact = True

    def __init__(self, problem: BlockProblem, rng: np.random.Generator) -> None:
        self.problem, self.rng = problem, rng
        self.has_succeeded = False
        count, links = problem.count, np.count_nonzero(problem.relations.flows)
        self.needs_polish = problem.fill < 1 - 1e-6 or bool(len(problem.fronting))
        size = (
            6
            + count
            + len(problem.fronting) * len(problem.passage_edges) / 8
            + 2 * len(problem.floor.holes) ** 0.5
            + len(problem.relations.rated) / 8
        )
        self.moves = 4000 / (size + links * (0.5 if problem.routed else 0.004))
        self.shortest = min(1000 * count / self.moves, 4000.0)
        self.longest = max(self.shortest, 220 * count**3 / self.moves)

    def begin(self, iterations: float, start: Floats | None) -> "SlicingRound":
        problem, rng = self.problem, self.rng
        wanted = iterations * self.moves / (MOVES_A_MEMBER_AND_PAIR * problem.count**2)
        plans = 1
        if len(problem.floor.holes):
            plans = int(np.clip(iterations / self.shortest + 2, 1, MAX_PLANS))
        members = int(np.clip(wanted, plans, MAX_MEMBERS))
        return SlicingRound(
            self, [plan_rooms(problem, start, rng) for _ in range(plans)], members, start
        )


class SlicingRound:
    """Members may differ in their plan of rooms, so that selection chooses among those too."""

    def __init__(
        self, annealer: SlicingAnnealer, plans: list[Floats], count: int, start: Floats | None
    ) -> None:
        problem, rng = annealer.problem, annealer.rng
        rooms = max(map(len, plans))
        self._annealer, self._data = annealer, _kernel_data(problem, rooms)
        boxes = np.array([np.pad(plan, ((0, rooms - len(plan)), (0, 0))) for plan in plans])
        self._rooms = np.concatenate([boxes[..., :2], boxes[..., 2:] - boxes[..., :2]], 2)
        forests = np.array(
            [initial_forest(problem, self._data.forest, plan, start, rng) for plan in boxes]
        )
        plan_of = np.arange(count + 2) % len(plans)
        self._members = forests[plan_of]
        self.scores = np.column_stack([np.full(count + 2, np.inf), np.zeros(count + 2), plan_of])
        first = HOT if start is None else (WARM[0], HOT[1]) if rooms > 1 else WARM
        hot, cold, self._valid_share = (
            geometric(*r, rng.random()) for r in (first, COLD, VALID_SHARE)
        )
        self._valid_share *= min(1, USUAL_COUNT / problem.count) ** 2
        self._temperatures = hot, cold, FROZEN
        # On a full floor, facilities that fill each room exactly are hard to find again.
        self._keeps_fit = not self._data.forest.has_slack and (
            start is not None or rng.random() < 0.5
        )
        self._bits = generator(int(rng.integers(2**63)))
        self._temperature, self._penalty_weight = math.inf, 3 * problem.cost_spread * hot

    def step(self, phase: float, iterations: float) -> None:
        annealer, members, scores = self._annealer, self._members, self.scores
        cooled = two_stage_schedule(self._temperatures, FREEZING, phase)
        temperature = cooled * annealer.problem.cost_spread
        if math.isfinite(self._temperature):
            energies = scores[:-2, COST] + self._penalty_weight * scores[:-2, INFEASIBILITY]
            chosen = resample(energies, 1 / temperature - 1 / self._temperature, annealer.rng)
            members[:-2], scores[:-2] = members[chosen], scores[chosen]
        self._temperature = temperature
        moves = int(iterations * annealer.moves / (len(members) - 2)) + 1
        rooms = self._rooms[scores[:, PLAN].astype(np.intp)].astype(np.float32)
        valid = anneal(
            self._data, members, rooms, scores, temperature, self._penalty_weight,
            not self._keeps_fit, moves, self._bits,
        )  # fmt: skip
        if phase > 1 - FREEZING and not valid and math.isfinite(scores[-2, COST]):
            # All are stuck with a fault, so the best valid forest is the one to finish.
            members[:-2], scores[:-2] = members[-2], scores[-2]
        self._adapt_penalty(valid / (moves * (len(members) - 2)), phase)

    def _adapt_penalty(self, valid_share: float, phase: float) -> None:
        annealer, is_freezing = self._annealer, phase > 1 - FREEZING
        annealer.has_succeeded |= valid_share > 0 and phase == 1
        wanted = self._valid_share if annealer.has_succeeded and not is_freezing else SAFE_SHARE
        gain = 0.25 if wanted == SAFE_SHARE else 0.12
        self._penalty_weight *= math.exp(gain * max(1 - valid_share / wanted, -1.5))
        # While it is hot, faults must stay cheap enough for the members to get about.
        self._penalty_weight = min(
            self._penalty_weight, geometric(10, 300, phase) * annealer.problem.cost_spread
        )

    def current(self) -> tuple[Floats, float]:
        return self._bodies(0), float(self.scores[0, COST])

    def results(self) -> list[Floats]:
        found = np.isfinite(self.scores[-2, COST])
        return [self._bodies(-2 if found else int(self.scores[:-2, INFEASIBILITY].argmin()))]

    def _bodies(self, member: int) -> Floats:
        problem, shapes = self._annealer.problem, self._annealer.problem.shapes
        rooms = self._rooms[int(self.scores[member, PLAN])]
        cells = cells_of(self._data.forest, self._members[member], rooms, shapes.taken)
        band = shapes.clearance[:, None]
        low = np.maximum(cells[:, :2] + band, problem.zones[:, :2])
        bodies = bodies_of(np.hstack([low, np.minimum(cells[:, 2:] - band, problem.zones[:, 2:])]))
        bodies[:, 2] = shapes.widths_within(bodies[:, 2:])
        bodies[:, 3] = shapes.area / bodies[:, 2]
        return bodies
