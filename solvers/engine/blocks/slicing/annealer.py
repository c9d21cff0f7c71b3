"""Rounds of population annealing on slicing trees, and the arrays that its kernel reads."""

import math

import numpy as np

from solvers.compiled.lanes import LANES, Singles, aligned, padded
from solvers.compiled.random import generator
from solvers.compiled.records import zeros
from solvers.engine.blocks.parameters import SLICING
from solvers.engine.blocks.population import drawn, geometric, resample, two_stage_schedule
from solvers.engine.blocks.problem import FAR, BlockProblem, bodies_of
from solvers.engine.blocks.slicing import construction
from solvers.engine.blocks.slicing.annealing import MemberScore, SlicingData, anneal
from solvers.engine.blocks.slicing.decoding import AREA, RATE, ForestShape
from solvers.engine.blocks.slicing.energy import X0, X1, Y1, DirectFlows, FitRules, RoutedFlows
from solvers.engine.blocks.slicing.trees import Genes
from solvers.geometry.arrays import Floats
from solvers.model import turn_vector
from solvers.routing.tables.lookup import POSITION


class SlicingAnnealer:
    is_exact = True

    def __init__(self, problem: BlockProblem, rng: np.random.Generator) -> None:
        self.problem, self.rng = problem, rng
        self.has_succeeded = False
        count, links = problem.count, np.count_nonzero(problem.relations.flows)
        self.needs_polish = problem.fill < 1 - 1e-6 or bool(len(problem.fronting))
        # What a move takes, beside that of one more facility.
        size = 6 + count + len(problem.fronting) * len(problem.passage_edges) / 8
        size = size + 2 * len(problem.floor.holes) ** 0.5 + len(problem.relations.rated) / 8
        self.moves = 4000 / (size + links * (0.5 if problem.routed else 0.004))
        self.shortest = min(1000 * count / self.moves, 4000.0)
        self.longest = max(self.shortest, 220 * count**3 / self.moves)

    def begin(self, iterations: float, start: Floats | None) -> "SlicingRound":
        problem, rng = self.problem, self.rng
        wanted = iterations * self.moves / (SLICING.moves_per_member_and_pair * problem.count**2)
        plans = 1
        if len(problem.floor.holes):
            plans = int(np.clip(iterations / self.shortest + 2, 1, SLICING.max_room_plans))
        members = int(np.clip(wanted, plans, SLICING.max_members))
        rooms = [construction.plan_rooms(problem, start, rng) for _ in range(plans)]
        return SlicingRound(self, rooms, members, start)


class SlicingRound:
    """Members may differ in their plan of rooms, so that selection chooses among those too."""

    def __init__(
        self,
        annealer: SlicingAnnealer,
        plans: list[Floats],
        count: int,
        start: Floats | None,
        min_violation: float = SLICING.min_violation,
    ) -> None:
        problem, rng = annealer.problem, annealer.rng
        rooms = max(map(len, plans))
        self._annealer, self._data = annealer, _kernel_data(problem, rooms, min_violation)
        boxes = np.array([np.pad(plan, ((0, rooms - len(plan)), (0, 0))) for plan in plans])
        self._rooms = np.concatenate([boxes[..., :2], boxes[..., 2:] - boxes[..., :2]], 2)
        shape = self._data.forest
        forests = [construction.initial_forest(problem, shape, plan, start, rng) for plan in boxes]
        plan_of = np.arange(count + 2) % len(plans)
        self._members = np.array(forests)[plan_of]
        self.scores = zeros(MemberScore, count + 2)
        self.scores["cost"], self.scores["plan"] = np.inf, plan_of
        warm = (SLICING.warm[0], SLICING.hot[1]) if rooms > 1 else SLICING.warm
        hot, cold = drawn(SLICING.hot if start is None else warm, rng), drawn(SLICING.cold, rng)
        self._valid_share = drawn(SLICING.feasible_share, rng)
        self._valid_share *= min(1, SLICING.usual_count / problem.count) ** 2
        self._temperatures = hot, cold, SLICING.frozen
        # On a full floor, facilities that fill each room exactly are hard to find again.
        self._keeps_fit = not self._data.forest.has_slack and (
            start is not None or rng.random() < 0.5
        )
        self._bits = generator(int(rng.integers(2**63)))
        self._temperature, self._penalty_weight = math.inf, 3 * problem.cost_spread * hot

    def step(self, phase: float, iterations: float) -> None:
        annealer, members, scores = self._annealer, self._members, self.scores
        cooled = two_stage_schedule(self._temperatures, SLICING.quench_share, phase)
        temperature = cooled * annealer.problem.cost_spread
        if math.isfinite(self._temperature):
            energies = scores["cost"][:-2] + self._penalty_weight * scores["infeasibility"][:-2]
            chosen = resample(energies, 1 / temperature - 1 / self._temperature, annealer.rng)
            members[:-2], scores[:-2] = members[chosen], scores[chosen]
        self._temperature = temperature
        moves = int(iterations * annealer.moves / (len(members) - 2)) + 1
        valid = self.run(temperature, self._penalty_weight, moves, not self._keeps_fit)
        if phase > 1 - SLICING.quench_share and not valid and math.isfinite(scores["cost"][-2]):
            # No member is feasible, so the quench goes on from the best feasible forest.
            members[:-2], scores[:-2] = members[-2], scores[-2]
        self._adapt_penalty(valid / (moves * (len(members) - 2)), phase)

    def run(self, temperature: float, penalty_weight: float, moves: int, may_overflow: bool) -> int:
        """That many moves on each member. Returns how many of them ended in a feasible forest."""
        rooms = self._rooms[self.scores["plan"]].astype(np.float32)
        state = self._data, self._members, rooms, self.scores
        return anneal(*state, temperature, penalty_weight, may_overflow, moves, self._bits)

    def _adapt_penalty(self, valid_share: float, phase: float) -> None:
        annealer, is_freezing = self._annealer, phase > 1 - SLICING.quench_share
        annealer.has_succeeded |= valid_share > 0 and phase == 1
        wanted = (
            self._valid_share if annealer.has_succeeded and not is_freezing else SLICING.safe_share
        )
        gain = 0.25 if wanted == SLICING.safe_share else 0.12
        self._penalty_weight *= math.exp(gain * max(1 - valid_share / wanted, -1.5))
        most = geometric(*SLICING.max_penalty_weight, phase) * annealer.problem.cost_spread
        self._penalty_weight = min(self._penalty_weight, most)

    def current(self) -> tuple[Floats, float]:
        return self._bodies(0), float(self.scores["cost"][0])

    def results(self) -> list[Floats]:
        found = np.isfinite(self.scores["cost"][-2])
        return [self._bodies(-2 if found else int(self.scores["infeasibility"][:-2].argmin()))]

    def _bodies(self, member: int) -> Floats:
        problem, shapes = self._annealer.problem, self._annealer.problem.shapes
        rooms = self._rooms[self.scores["plan"][member]]
        cells = construction.cells_of(self._data.forest, self._members[member], rooms, shapes.taken)
        bodies = bodies_of(problem.within_zones(cells))
        bodies[:, 2] = shapes.widths_within(bodies[:, 2:])
        bodies[:, 3] = shapes.area / bodies[:, 2]
        return bodies


# Rounding in 32 bits must not make a shape that is exactly at its limit infeasible.
LENIENCE = 1 - 2e-6
# With less spare area than this, it is shared out evenly and left to the polish.
MIN_SLACK = 0.002


def _kernel_data(problem: BlockProblem, rooms: int, min_violation: float) -> SlicingData:
    """Its working space is for one thread."""
    count, locked, relations = problem.count, len(problem.locked_bodies), problem.relations
    forest = _forest(problem, rooms)
    # Locked facilities come first here, so that storing whole lanes does not reach them.
    point = np.r_[locked + np.arange(count), np.arange(locked)].astype(np.uint32)
    points = aligned(4, padded(locked + count) + LANES)
    points[:, :locked] = problem.locked_bodies.T
    rules = FitRules(
        forest.cuts,
        locked,
        _needs(problem),
        min_violation,
        point[relations.separated],
        relations.separations.astype(np.float32),
        (forest.cuts + problem.fronting).astype(np.uint32),
        problem.passage_edges.astype(np.float32),
    )
    order = np.argsort(point)
    tiles = _tiles(relations.links[np.ix_(order, order)] * (not problem.routed))
    frame, ratings = problem.frame, relations.ratings.astype(np.float32)
    cos, sin = turn_vector(frame.turn)
    direct = DirectFlows(problem.straight, cos, sin, *tiles, point[relations.rated], ratings)
    pairs = np.argwhere(relations.flows * problem.routed)
    origin, step = frame.to_site(np.zeros(2)).tolist(), (frame.scale * cos, frame.scale * sin)
    weights = relations.flows[tuple(pairs.T)].astype(np.float32)
    positions = np.zeros(len(point), POSITION)
    routed_flows = RoutedFlows(
        np.ascontiguousarray(point[pairs]), weights, tuple(origin), step, positions
    )
    linked = np.argwhere(relations.pair_weights[:count, :count])
    partners = np.ascontiguousarray(forest.cuts + linked, np.uint32)
    return SlicingData(forest, rules, direct, routed_flows, problem.travel, partners, points)


def _forest(problem: BlockProblem, rooms: int) -> ForestShape:
    count, has_slack = problem.count, problem.fill < 1 - MIN_SLACK
    # With a spacer for each, any room can be without a facility.
    leaves = count + (has_slack or rooms > 1) * rooms + has_slack * (1 + min(count // 8, 4))
    cuts = leaves - rooms
    nodes = aligned(RATE + 1, padded(cuts + leaves + LANES))
    nodes[AREA, cuts:] = construction.SPACER_AREA
    nodes[AREA, cuts : cuts + count] = problem.shapes.taken
    return ForestShape(cuts, leaves, count, has_slack, nodes, np.zeros(cuts + 2, np.uint32))


def _needs(problem: BlockProblem) -> Singles:
    needs = aligned(Y1 + 1, padded(problem.count))
    needs[X0:X1], needs[X1:] = -FAR, FAR
    needs[:, : problem.count] = np.vstack([problem.shapes.cell_needs(LENIENCE), problem.zones.T])
    return needs


def _tiles(links: Floats) -> tuple[Genes, Singles]:
    count = len(links)
    lower = np.zeros((count, padded(count)))
    lower[:, :count] = np.tril(links)
    tiles = lower.reshape(count, -1, LANES)
    used = tiles.any(2)
    weights = aligned(int(used.sum()), LANES)
    weights[:] = tiles[used]
    return np.ascontiguousarray(np.argwhere(used) * [1, LANES], np.uint32), weights
