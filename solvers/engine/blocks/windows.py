"""Staying near the current layout of a tight floor, by large neighbourhood search (Shaw 1998).

Without free floor no facility can move by itself. A *window* is a set of facilities, at best one
that fills a rectangle, which is laid out again on its own floor while the rest are locked.
"""

from dataclasses import replace

import numpy as np

from solvers.engine.blocks.parameters import SCHEDULER, SUITABILITY, WINDOWS
from solvers.engine.blocks.polish import polished
from solvers.engine.blocks.ports import with_best_turns
from solvers.engine.blocks.problem import BlockProblem, boxes_of, free_region, problem_of
from solvers.engine.blocks.scheduler import IterationBudget, feasibility_search
from solvers.engine.blocks.slicing.annealer import SlicingAnnealer
from solvers.geometry.arrays import Flags, Floats
from solvers.model import Layout, Placement
from solvers.search.results import Candidate
from solvers.search.worker import Worker

# In the frame's units: boxes that overlap by less only touch.
TOUCH = 1e-5


class WindowSearch:
    """For a repair, a limit on moves, or moves that have a cost."""

    def __init__(self, worker: Worker, problem: BlockProblem, rng: np.random.Generator) -> None:
        self._worker, self._problem, self._rng = worker, problem, rng
        self._budget = IterationBudget(worker)
        self._names = np.array([facility.id for facility in problem.facilities], object)
        x, y = problem.frame.to_site(problem.floor.size / 2).tolist()
        given = worker.project.layout.placements
        self._is_new = np.array([name not in given for name in self._names])
        middle = {name: Placement((x, y)) for name in self._names[self._is_new]}
        self._start = worker.project.layout.placing(middle)
        self._initial = self._bodies(self._start)
        limit = worker.options.max_moves
        self._limit = problem.count if limit is None else min(limit, problem.count)

    def run(self) -> None:
        worker, laps = self._worker, 0
        start = worker.offer(worker.project.layout)
        while self._budget.count(SCHEDULER.overhead) and self._limit:
            best = worker.best()
            if start.verdict.valid and worker.options.repair:
                return
            if best and not worker.options.repair:
                self._improve(best.layout)
            else:
                laps += not best
                self._repair(start, min(laps, WINDOWS.max_laps) or 1)

    def _repair(self, start: Candidate, effort: int) -> None:
        """Widen a window round the violations until it can be laid out."""
        window = self._at_fault(start)
        while window.any() and self._budget.in_budget:
            found = self._rearranged(self._start, window, effort)
            if window.all() or (found and found.verdict.valid):
                return
            window = self._widened(window)

    def _at_fault(self, start: Candidate) -> Flags:
        """A few facilities that between them take part in every violation: a greedy hitting set."""
        window = self._is_new.copy()
        rows = [np.isin(self._names, v.facilities) for v in start.verdict.violations]
        involved = np.array(rows, bool).reshape(-1, len(window))
        while len(involved := involved[involved.any(1) & ~(involved & window).any(1)]):
            window[(involved.sum(0) * self._rng.uniform(0.4, 1, len(window))).argmax()] = True
        return window

    def _widened(self, window: Flags) -> Flags:
        """By the rectangle round it, or by facilities beside its members or beside unused floor."""
        boxes, rng = boxes_of(self._initial), self._rng
        closed = _closure(boxes, window)
        if window.sum() < closed.sum() <= 2 * window.sum() + 2 and rng.random() < 0.7:
            return closed
        gaps = np.maximum(boxes[:, None, :2] - boxes[:, 2:], boxes[:, :2] - boxes[:, None, 2:])
        # The length of edge that each shares with those that stay, as a share of its own.
        touching = np.where(gaps.max(2) < TOUCH, -gaps.min(2), 0.0)
        np.fill_diagonal(touching, 0.0)
        outline = np.hstack([boxes[:, :2], self._problem.floor.size - boxes[:, 2:]]) < TOUCH
        held = touching @ ~window + (outline * self._initial[:, [3, 2, 3, 2]]).sum(1)
        held = held / (2 * self._initial[:, 2:].sum(1))
        near = gaps.max(2)[:, window].min(1).clip(0, None)
        rank = np.where(window, -np.inf, held + 0.02 * near + rng.normal(0, 0.1, len(window)))
        return np.argsort(np.argsort(rank)) <= WINDOWS.growth * window.sum()

    def _improve(self, layout: Layout) -> None:
        """Take some moves back, and spend what that leaves of the limit on new windows."""
        size = round(max(self._limit, 2) ** self._rng.random() + 1)
        layout = self._taken_back(layout, self._limit - size)
        score = self._worker.objective.evaluate(layout).rank
        for _ in range(WINDOWS.per_trial):
            bodies = self._bodies(layout)
            moved = self._moved(bodies)
            window = self._window(boxes_of(bodies), moved, size)
            found = self._rearranged(layout, window) if window.any() else None
            if found and found.verdict.valid and found.rank < score:
                layout, score = found.layout, found.rank
            if not self._budget.in_budget:
                return

    def _taken_back(self, layout: Layout, most: int) -> Layout:
        """With at most that many moves. Those that took each other's floor go back together."""
        bodies = self._bodies(layout)
        moved = self._moved(bodies)
        meets = _overlap(boxes_of(bodies), boxes_of(self._initial))
        meets = (meets | meets.T) & moved & moved[:, None]
        back, seen = np.zeros_like(moved), ~moved
        for first in self._rng.permutation(len(moved)):
            if not seen[first]:
                group = np.arange(len(moved)) == first
                while (more := meets[group].any(0) & ~group).any():
                    group |= more
                seen |= group
                if (moved & ~back).sum() > most or self._rng.random() < WINDOWS.take_back:
                    back |= group
        return layout.placing({n: self._start.placements[n] for n in self._names[back]})

    def _window(self, boxes: Floats, moved: Flags, size: int) -> Flags:
        """Of about that size, and within the limit together with `moved`. It may be empty."""
        rng, centres = self._rng, (boxes[:, :2] + boxes[:, 2:]) / 2
        areas, is_full = self._problem.shapes.area, self._problem.fill > SUITABILITY.full
        for _ in range(WINDOWS.draws):
            self._budget.count(WINDOWS.draw_work)
            first, window = rng.integers(len(boxes)), np.zeros(len(boxes), bool)
            nearest = np.argsort(np.abs(centres - centres[first]) @ rng.uniform(0.2, 1, 2))
            twins = np.flatnonzero(np.abs(areas / areas[first] - 1) < (1e-6 if is_full else 0.1))
            if len(twins) > 1 and rng.random() < WINDOWS.swaps:
                window[rng.choice(twins, min(size, len(twins)), replace=False)] = True
            else:
                window[nearest[: rng.integers(2, size + 1)]] = True
                if is_full or rng.random() < 0.5:
                    window = _closure(boxes, window)
            if (window | moved).sum() <= self._limit:
                return window
        return np.zeros_like(moved)

    def _rearranged(self, layout: Layout, window: Flags, effort: int = 1) -> Candidate | None:
        """Offers `layout` with the window's facilities annealed again, if they have room."""
        budget, whole = self._budget, self._problem
        budget.count(WINDOWS.overhead + WINDOWS.overhead_per_facility * len(layout.placements))
        locks = {n: replace(layout.placements[n], locked=True) for n in self._names[~window]}
        project = whole.project.with_layout(layout.placing(locks))
        if free_region(project, whole.frame.turn).is_empty:
            return None
        part = replace(problem_of(project, whole.frame.turn), routers=whole.routers)
        if not len(part.floor.cells) or part.fill > SUITABILITY.overfull:
            return None
        start = part.bodies(layout)
        assert start is not None
        if self._worker.options.repair:
            part = _anchored(part, start, ~self._is_new[window])
        result = self._offer(layout, part, self._annealed(part, start, effort))
        if not result.verdict.valid and not self._worker.best():
            for bodies in budget.attempts(
                feasibility_search(part, self._rng), effort * WINDOWS.seek_work
            ):
                return self._offer(layout, part, self._polished(part, bodies))
        return result

    def _annealed(self, part: BlockProblem, start: Floats, effort: int) -> Floats:
        annealer = SlicingAnnealer(part, self._rng)
        iterations = effort * WINDOWS.rounds * annealer.shortest
        cooling = annealer.begin(iterations, start)
        for phase, step in self._budget.steps(iterations, may_hurry=True):
            cooling.step(phase, step)
        return self._polished(part, cooling.results()[0])

    def _polished(self, part: BlockProblem, bodies: Floats) -> Floats:
        if part.fill > 1 - 1e-6 and not len(part.fronting):
            return bodies
        return next(polished(part, bodies, self._budget.count), bodies)

    def _offer(self, layout: Layout, part: BlockProblem, bodies: Floats) -> Candidate:
        """A facility that has come back to its initial place, but for rounding, has not moved."""
        turned = with_best_turns(part, bodies).placements
        layout = layout.placing({facility.id: turned[facility.id] for facility in part.facilities})
        stayed = self._names[~self._moved(self._bodies(layout))]
        found = self._worker.offer(layout.placing({n: self._start.placements[n] for n in stayed}))
        if self._worker.frame_is_due:
            self._worker.show(found.layout, found.verdict.cost)
        return found

    def _moved(self, bodies: Floats) -> Flags:
        return (np.abs(bodies - self._initial) > TOUCH / 10).any(1) | self._is_new

    def _bodies(self, layout: Layout) -> Floats:
        bodies = self._problem.bodies(layout)
        assert bodies is not None
        return bodies


def _anchored(part: BlockProblem, places: Floats, has_place: Flags) -> BlockProblem:
    """With the distance from these places as its cost, in place of the flows and ratings."""
    relations, points = part.relations, part.count + len(part.locked_bodies)
    flows = np.zeros((points + part.count,) * 2)
    flows[: part.count, points:] = np.diag(has_place)
    return replace(
        part,
        project=replace(part.project, metric="euclidean"),
        locked_bodies=np.vstack([part.locked_bodies, places]),
        relations=relations._replace(flows=flows, ratings=0 * relations.ratings),
    )


def _overlap(boxes: Floats, others: Floats) -> Flags:
    """Of each box with each of the others."""
    shared = np.minimum(boxes[:, None, 2:], others[:, 2:])
    return (shared - np.maximum(boxes[:, None, :2], others[:, :2])).min(2) > TOUCH


def _closure(boxes: Floats, window: Flags) -> Flags:
    """The smallest window that holds this one, and that no other box reaches into."""
    while True:
        span = np.r_[boxes[window, :2].min(0), boxes[window, 2:].max(0)]
        wider = window | _overlap(boxes, span[None])[:, 0]
        if (wider == window).all():
            return window
        window = wider
