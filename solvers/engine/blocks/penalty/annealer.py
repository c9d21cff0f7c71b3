"""Rounds of population annealing with free positions, and the arrays that its kernel reads."""

import math

import numpy as np

from solvers.compiled.lanes import LANES, Singles, aligned
from solvers.compiled.random import generator
from solvers.engine.blocks.parameters import OVERLAP
from solvers.engine.blocks.penalty import annealing
from solvers.engine.blocks.penalty.annealing import CENTRES, GAP_X, NOISE, PENALTY_WEIGHT
from solvers.engine.blocks.population import drawn, resample, two_stage_schedule
from solvers.engine.blocks.problem import BlockProblem, bodies_of
from solvers.engine.blocks.relations import NO_GAP
from solvers.geometry.arrays import Floats
from solvers.model import turn_vector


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
        batch_moves = LANES * OVERLAP.moves_per_member_and_facility * problem.count
        wanted = iterations * self.moves / batch_moves
        members = LANES * int(np.clip(wanted, 1, OVERLAP.max_batches))
        if start is not None:
            return PenaltyRound(
                self, np.tile(start, (members, 1, 1)), drawn(OVERLAP.warm, self.rng)
            )
        widths = problem.shapes.nearest_widths(np.sqrt(problem.shapes.area))
        bodies = np.empty((members, problem.count, 4))
        bodies[..., :2] = self.rng.random((members, problem.count, 2)) * problem.floor.size
        bodies[..., 2], bodies[..., 3] = widths, problem.shapes.area / widths
        hot = drawn(OVERLAP.hot, self.rng) * math.sqrt(problem.count / OVERLAP.usual_count)
        return PenaltyRound(self, bodies, hot)


class PenaltyRound:
    def __init__(self, annealer: PenaltyAnnealer, members: Floats, hot: float) -> None:
        problem, rng = annealer.problem, annealer.rng
        self._annealer, self.batches = annealer, batches_of(problem, members)
        cold, overlap = drawn(OVERLAP.cold, rng), drawn(OVERLAP.hot_overlap, rng)
        self._linear_depth = drawn(OVERLAP.linear_depth, rng)
        self._selection = drawn(OVERLAP.selection, rng)
        self._temperatures = hot, cold, OVERLAP.frozen
        cold_overlap = OVERLAP.cold_overlap * cold
        self._overlaps = min(overlap * hot, 1.0), cold_overlap, OVERLAP.frozen_overlap
        self._base_weights = problem.weights + problem.weights.mean() + 1e-3
        self._weights = 3 * self._base_weights
        self.scores, self._noise = aligned(2, len(members)), aligned(2, NOISE)
        self._bits = generator(int(rng.integers(2**63)))
        self._temperature = math.inf

    def step(self, phase: float, iterations: float) -> None:
        annealer, data, rng = self._annealer, self._annealer.data, self._annealer.rng
        temperature = two_stage_schedule(self._temperatures, OVERLAP.quench_share, phase)
        if math.isfinite(self._temperature):
            self._select(self._selection * (1 / temperature - 1 / self._temperature))
        self._temperature = temperature
        self._set_weights()
        self._noise[0], self._noise[1] = rng.uniform(-1, 1, NOISE), rng.exponential(size=NOISE)
        stiffness = annealer.problem.weights + self._weights
        steps = np.minimum(OVERLAP.step_length * np.sqrt(temperature / stiffness), 3).astype(
            np.float32
        )
        moves = int(iterations * annealer.moves / self.scores.shape[1]) + 1
        settings = annealing.StepSettings(
            temperature, self._linear_depth, steps, self._noise, self._bits
        )
        annealing.anneal(data, self.batches, settings, moves)
        self._adapt_weights(two_stage_schedule(self._overlaps, OVERLAP.quench_share, phase))

    def _select(self, cooling: float) -> None:
        chosen = resample(self.scores.sum(0, float), cooling, self._annealer.rng)
        members = self.batches[chosen // LANES, :, :, chosen % LANES]
        self.batches[:] = members.reshape(-1, LANES, *members.shape[1:]).transpose(0, 2, 3, 1)

    def _set_weights(self) -> None:
        """A pair has the lesser of its two penalty weights, and a hole a multiple of the one."""
        data, weights = self._annealer.data, self._weights
        data.penalty_weights[:, : len(weights)] = np.minimum.outer(weights, weights)
        data.penalty_weights[:, len(weights) :] = 3 * weights[:, None]
        np.fill_diagonal(data.penalty_weights, 0)
        data.pair_rules[:, PENALTY_WEIGHT] = weights.mean()

    def _adapt_weights(self, allowed: float) -> None:
        """Raise the weights of facilities that overlap more than `allowed`, and lower the rest."""
        data = self._annealer.data
        depths = np.zeros_like(data.penalty_weights)
        annealing.measure(data, self.batches, self._linear_depth, self.scores, depths)
        deep = (depths.sum(1) + depths.sum(0)[: data.facilities]) / self.scores.shape[1]
        excess = np.clip(np.log(deep / allowed + 1e-9), -1, 1)
        levels = np.log(self._weights / self._base_weights) + 0.35 * (excess.mean() + 0.3 * excess)
        levels = np.clip(levels, levels.mean() - 1.4, levels.mean() + 1.4)
        self._weights = self._base_weights * np.exp(np.clip(levels, -3, 10))

    def current(self) -> tuple[Floats, float]:
        return bodies_in(self._annealer.problem, self.batches, 0), float(self.scores[0, 0])

    def results(self) -> list[Floats]:
        ranked = np.argsort(self.scores[0] + 2 * self.scores[1], kind="stable")
        return [bodies_in(self._annealer.problem, self.batches, member) for member in ranked[:3]]


def _kernel_data(problem: BlockProblem) -> annealing.PenaltyData:
    count, shapes, relations = problem.count, problem.shapes, problem.relations
    solids = count + len(problem.floor.holes)
    item = np.r_[np.arange(count), solids + np.arange(len(problem.locked_bodies))].astype(np.uint32)
    band = shapes.clearance[:, None]
    limits = [shapes.area / 4, shapes.narrowest / 2, shapes.widest / 2, shapes.long / 2, band]
    limits.append(np.maximum(problem.zones[:, :2] - band, 0))
    limits.append(np.minimum(problem.zones[:, 2:] + band, problem.floor.size))
    links = relations.links[:count]
    owners, ends = np.nonzero(links)
    pairs, pair_rules = _pair_rules(problem)
    return annealing.PenaltyData(
        count,
        problem.straight,
        *turn_vector(problem.frame.turn),
        np.column_stack(limits).astype(np.float32),
        np.zeros((count, solids), np.float32),
        np.searchsorted(owners, np.arange(count + 1)).astype(np.uint32),
        item[ends],
        links[owners, ends].astype(np.float32),
        np.searchsorted(pairs[:, 0], np.arange(count + 1)).astype(np.uint32),
        item[pairs[:, 1]],
        pair_rules.astype(np.float32),
    )


def _pair_rules(problem: BlockProblem) -> tuple[np.ndarray, Floats]:
    """Ratings and separations both ways round, in the order of their first points."""
    relations = problem.relations
    pairs = np.vstack([relations.rated, relations.separated])
    pair_rules = np.zeros((len(pairs), PENALTY_WEIGHT + 1))
    pair_rules[:, GAP_X:PENALTY_WEIGHT] = NO_GAP
    pair_rules[: len(relations.rated), :CENTRES] = relations.ratings
    pair_rules[len(relations.rated) :, CENTRES:PENALTY_WEIGHT] = relations.separations
    bands = np.r_[problem.shapes.clearance, np.zeros(len(problem.locked_bodies))]
    pair_rules[:, GAP_X:PENALTY_WEIGHT] -= bands[pairs].sum(1)[:, None]
    pairs, pair_rules = np.vstack([pairs, pairs[:, ::-1]]), np.vstack([pair_rules, pair_rules])
    order = np.argsort(pairs[:, 0], kind="stable")
    return pairs[order], pair_rules[order]


def batches_of(problem: BlockProblem, arrangements: Floats) -> Singles:
    """Of a multiple of `LANES` arrangements."""
    fixed = np.vstack([bodies_of(problem.floor.holes), problem.locked_bodies])
    items = np.hstack([arrangements, np.broadcast_to(fixed, (len(arrangements), *fixed.shape))])
    items[..., 2:] /= 2
    items[:, : problem.count, 2:] += problem.shapes.clearance[:, None]
    batches = aligned(len(items) // LANES, *items.shape[1:], LANES)
    batches[:] = items.reshape(-1, LANES, *items.shape[1:]).transpose(0, 2, 3, 1)
    return batches


def bodies_in(problem: BlockProblem, batches: Singles, member: int) -> Floats:
    bodies = batches[member // LANES, : problem.count, :, member % LANES].astype(float)
    bodies[:, 2:] = 2 * (bodies[:, 2:] - problem.shapes.clearance[:, None])
    return bodies
