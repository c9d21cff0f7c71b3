"""Best-first local search on the worst regret itself, by the evaluator.

Blends of the scenarios lead only to layouts on the convex hull of the costs. The least worst regret
often lies just inside it, between two of those.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from solvers.geometry.arrays import Floats
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Layout, Placement
from solvers.search.regret import RegretRanking
from solvers.search.results import Candidate
from solvers.search.worker import Worker

# What one evaluation counts as, so that a budget of iterations is spent on them too.
ITERATIONS_A_FACILITY = 0.5
MAX_EXCHANGES = 15
MAX_WAITING = 100
# Beyond this ratio of areas, two facilities seldom fit into each other's places.
MAX_AREA_RATIO = 1.5
BETWEEN = (0.5, 0.2, 0.05)


class ExchangeSearch:
    """Tries the neighbours of one layout after another, and never the same layout's twice."""

    def __init__(self, ranking: RegretRanking) -> None:
        self._ranking = ranking
        self._waiting: list[Candidate] = []
        self._tried: set[tuple[str, ...]] = set()

    def run(self, worker: Worker) -> None:
        """Offers each improvement, until the budget is spent or no layout is left to try."""
        known = [candidate for candidate in worker.candidates() if candidate.verdict.valid]
        factors = self._ranking.factors(self._ranking.least_costs(known))
        partners = [*known[1:2], *self._ranking.scenario_bests(known)]
        work = max(1, round(ITERATIONS_A_FACILITY * len(worker.project.facilities)))
        to_beat = min((self._ranking.score(each, factors) for each in known), default=0.0)
        self._waiting += known
        # The first layout's neighbours are tried even if the engines have spent all iterations.
        while (worker.advance(0) or not self._tried) and (start := self._next(factors)):
            for layout in _neighbours(worker, start, factors, partners if start in known else ()):
                worker.advance(work)
                if worker.stopped or not worker.seconds_left:
                    break
                if (found := worker.objective.evaluate(layout)).verdict.valid:
                    self._waiting.append(found)
                    if (score := self._ranking.score(found, factors)) < to_beat * (1 - 1e-7):
                        to_beat = score
                        worker.offer(layout)

    def _next(self, factors: Floats) -> Candidate | None:
        fresh = {key: c for c in self._waiting if (key := _costs(c)) not in self._tried}
        ranked = sorted(fresh.values(), key=lambda each: self._ranking.score(each, factors))
        self._waiting = ranked[1:MAX_WAITING]
        self._tried.update(map(_costs, ranked[:1]))
        return next(iter(ranked), None)


def _costs(candidate: Candidate) -> tuple[str, ...]:
    """The same for a layout's mirror images and near copies."""
    return tuple(f"{cost:.4e}" for cost in candidate.verdict.scenario_costs)


def _neighbours(
    worker: Worker, start: Candidate, factors: Floats, partners: Sequence[Candidate]
) -> Iterator[Layout]:
    layout = ResolvedLayout(worker.objective.project, start.layout)
    movable = {facility.id for facility in worker.project.movable}
    is_free = np.array([facility.id in movable for facility in layout.arrays.facilities])
    areas = np.array([facility.least_area for facility in layout.arrays.facilities])
    boxes = np.array([body.box for body in layout.placed.values()])
    # For each axis, whether two facilities stand in one row along it.
    in_line = [_overlap(boxes[:, 1 - axis], boxes[:, 3 - axis]) for axis in (0, 1)]
    is_alike = np.abs(np.log(areas[:, None] / areas)) <= np.log(MAX_AREA_RATIO)
    pairs = np.argwhere(
        np.triu((is_alike | in_line[0] | in_line[1]) & is_free & is_free[:, None], 1)
    )
    estimates = _worst_after_exchange(layout, start, factors)[tuple(pairs.T)]
    for one, other in pairs[np.argsort(estimates, kind="stable")[:MAX_EXCHANGES]].tolist():
        axis = next((axis for axis in (0, 1) if in_line[axis][one, other]), None)
        if axis is None:
            yield _exchanged(layout, one, other)
        else:
            row = in_line[axis][one] & in_line[axis][other] & is_free
            yield _exchanged_in_row(layout, one, other, boxes[:, axis::2], row, axis)
    for partner in partners:
        yield from _between(start.layout, partner.layout)


def _overlap(lows: Floats, highs: Floats) -> np.ndarray:
    """Whether two intervals share more than half of the shorter."""
    shared = np.minimum.outer(highs, highs) - np.maximum.outer(lows, lows)
    return shared > np.minimum.outer(highs - lows, highs - lows) / 2


def _worst_after_exchange(layout: ResolvedLayout, start: Candidate, factors: Floats) -> Floats:
    """For each pair: estimated between centres, as in the quadratic assignment problem."""
    arrays, centres = layout.arrays, layout.bodies.centre
    runs = np.abs(centres[:, None] - centres)
    apart = np.hypot(*runs.T) if layout.project.metric == "euclidean" else runs.sum(axis=2)
    ends = [(arrays.index[flow.source], arrays.index[flow.target]) for flow in arrays.flows]
    worst = np.zeros_like(apart)
    scenarios = zip(arrays.scenario_weights, start.verdict.scenario_costs, factors, strict=True)
    for weights, cost, factor in scenarios:
        flows = np.zeros_like(apart)
        np.add.at(flows, tuple(np.array(ends, np.intp).reshape(-1, 2).T), weights)
        flows = flows + flows.T
        np.fill_diagonal(flows, 0.0)
        elsewhere = flows @ apart
        own = np.diag(elsewhere)
        change = elsewhere + elsewhere.T - own[:, None] - own + 2 * flows * apart
        worst = np.maximum(worst, factor * (cost + change))
    return worst


def _exchanged(layout: ResolvedLayout, one: int, other: int) -> Layout:
    first, second = (layout.placed[name] for name in layout.arrays.ids(one, other))
    placements = {}
    for own, partner in ((first, second), (second, first)):
        was, place = own.placement, partner.placement
        turn = place.turn if place.turn in own.facility.turns else was.turn
        size = place.size if own.facility.area == partner.facility.area else was.size
        placements[own.facility.id] = replace(was, centre=place.centre, turn=turn, size=size)
    return layout.layout.placing(placements)


def _exchanged_in_row(
    layout: ResolvedLayout, one: int, other: int, spans: Floats, row: np.ndarray, axis: int
) -> Layout:
    """The two keep the outer ends of their stretch of the row, and those between them make way."""
    first, last = sorted((one, other), key=lambda each: spans[each, 0])
    (start, first_end), (last_start, end) = spans[first].tolist(), spans[last].tolist()
    inner = np.flatnonzero(row & (spans[:, 0] > start) & (spans[:, 0] < last_start)).tolist()
    shifts = dict.fromkeys(inner, (end - last_start) - (first_end - start))
    shifts |= {first: end - first_end, last: start - last_start}
    placements = {}
    for name, shift in zip(layout.arrays.ids(*shifts), shifts.values(), strict=True):
        placements[name] = _moved(layout.layout.placements[name], shift * (1 - axis), shift * axis)
    return layout.layout.placing(placements)


def _between(layout: Layout, other: Layout) -> Iterator[Layout]:
    """With each facility part of the way to its place in `other`."""
    if other is layout or layout.placements.keys() != other.placements.keys():
        return
    for share in BETWEEN:
        moved = {}
        for name, at in layout.placements.items():
            (x, y), (far_x, far_y) = at.centre, other.placements[name].centre
            moved[name] = _moved(at, share * (far_x - x), share * (far_y - y))
        yield layout.placing(moved)


def _moved(at: Placement, dx: float, dy: float) -> Placement:
    return replace(at, centre=(at.centre[0] + dx, at.centre[1] + dy))
