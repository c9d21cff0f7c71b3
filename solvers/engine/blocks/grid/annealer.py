"""Rounds of population annealing by swaps, and the cost terms that its kernel reads."""

from collections.abc import Iterator

import numpy as np

from solvers.compiled.lanes import aligned, padded
from solvers.compiled.random import generator
from solvers.engine.blocks.free_floor import TOLERANCE
from solvers.engine.blocks.grid.swaps import GridData, anneal
from solvers.engine.blocks.parameters import GRID
from solvers.engine.blocks.population import resample, two_stage_schedule
from solvers.engine.blocks.problem import BlockProblem, boxes_of
from solvers.geometry.arrays import Floats
from solvers.routing.tables.building import distances


class GridAnnealer:
    is_exact, needs_polish = True, False

    def __init__(self, problem: BlockProblem, cells: Floats, rng: np.random.Generator) -> None:
        self.problem, self.cells, self.rng = problem, cells, rng
        self.data = _kernel_data(problem, cells)
        self.moves = GRID.swaps_per_iteration / len(self.data.keys)
        # In iterations: to evaluate every swap once.
        self.sweep = problem.count * (len(cells) - problem.count / 2) / self.moves
        self.shortest = min(300 * self.sweep, 2000.0)
        self.longest = max(self.shortest, 10 * problem.count**2 * self.sweep)

    def begin(self, iterations: float, start: Floats | None) -> "GridRound":
        count = int(np.clip(iterations / self.sweep / GRID.sweeps_per_member, 1, GRID.max_members))
        if start is None:
            members = [self.rng.permutation(len(self.cells)) for _ in range(count + 1)]
        else:
            members = [self._nearest_cells(start)] * (count + 1)
        return GridRound(
            self, np.array(members, np.uint32), GRID.hot if start is None else GRID.warm
        )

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
        cooled = two_stage_schedule((self._hot, GRID.cold, GRID.frozen), GRID.quench_share, phase)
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


# The weights between all points, and the distances between all cells and locked facilities.
Term = tuple[Floats, Floats]


def _kernel_data(problem: BlockProblem, cells: Floats) -> GridData:
    """Its working space is for one thread."""
    count, size = problem.count, padded(len(cells))
    # Breaking a rule costs more than any swap can save.
    penalty = 2 * (problem.weights.max() + 1) * float(np.ptp(cells[:, :2], axis=0).sum() + 1)
    fixed, boxes = aligned(len(cells), size), boxes_of(cells)[:, None]
    outside = (boxes[..., :2] < problem.zones[:, :2] - TOLERANCE) | (
        boxes[..., 2:] > problem.zones[:, 2:] + TOLERANCE
    )
    fixed[:, :count] = penalty * outside.any(2)
    terms = list(_terms(problem, np.vstack([cells, problem.locked_bodies]), penalty))
    weights, keys = aligned(len(terms), size, size), []
    tables: list[Floats] = []
    for term, (pair_weights, apart) in enumerate(terms):
        fixed[:, :count] += apart[: len(cells), len(cells) :] @ pair_weights[:count, count:].T
        weights[term, :count, :count] = pair_weights[:count, :count]
        key, table = _keyed(apart[: len(cells), : len(cells)])
        keys.append(key + sum(map(len, tables)))
        tables.append(table)
    widest = max(map(len, tables))
    rows = np.vstack([np.pad(table, ((0, 0), (0, widest - len(table)))) for table in tables])
    return GridData(
        count,
        weights,
        np.ascontiguousarray(weights.transpose(0, 2, 1)),
        np.array(keys, np.uint32),
        np.cumsum([0, *map(len, tables)]).astype(np.uint32),
        rows.astype(np.float32),
        fixed,
        bool(fixed.any()),
        aligned(len(rows), size),
        aligned(size),
    )


def _terms(problem: BlockProblem, places: Floats, penalty: float) -> Iterator[Term]:
    """Each pair is counted from both ends, so the cost is half the sum."""
    relations = problem.relations
    runs = np.abs(places[:, None, :2] - places[:, :2])
    straight = np.hypot(runs[..., 0], runs[..., 1])

    def between(pairs: np.ndarray, values: Floats | float) -> Floats:
        weights = np.zeros_like(relations.flows)
        np.add.at(weights, tuple(pairs.T), values)
        return weights + weights.T

    if problem.routed:
        routes = _routes(problem, places[:, :2])
        yield from ((relations.flows, routes), (relations.flows.T, routes.T))
    elif problem.straight:
        yield relations.links, straight
    else:
        on_site = np.abs((places[:, None, :2] - places[:, :2]) @ problem.frame.axes)
        yield from ((relations.links, on_site[..., axis]) for axis in (0, 1))
    attraction, repulsion, reach = relations.ratings.T
    if attraction.any():
        yield between(relations.rated, attraction), straight
    if repulsion.any():
        yield between(relations.rated, repulsion), np.maximum(reach[0] - straight, 0)
    gaps = runs - (places[:, None, 2:] + places[:, 2:]) / 2
    for rule in np.unique(relations.separations, axis=0):
        broken = (straight < rule[0] - TOLERANCE) | (gaps < rule[1:] - TOLERANCE).all(2)
        ruled = relations.separated[(relations.separations == rule).all(1)]
        yield between(ruled, penalty), broken.astype(float)


def _routes(problem: BlockProblem, points: Floats) -> Floats:
    points = problem.frame.to_site(points)
    starts, ends = np.repeat(points, len(points), 0), np.tile(points, (len(points), 1))
    return distances(problem.travel, starts, ends).reshape(len(points), -1) / problem.frame.scale


def _keyed(apart: Floats) -> tuple[np.ndarray, Floats]:
    """The same key for cells that the distances cannot tell apart, and the keys' distances."""
    apart = apart * (1 - np.eye(len(apart)))
    keys: dict[bytes, int] = {}
    rows = np.hstack([apart, apart.T]).round(7)
    key = np.array([keys.setdefault(row.tobytes(), len(keys)) for row in rows])
    first = np.unique(key, return_index=True)[1]
    return key, apart[np.ix_(first, first)]
