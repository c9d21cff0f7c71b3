"""Sharing a budget among annealers, which take turns in rounds from hot to cold."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solvers.engine.blocks.parameters import SCHEDULER, SUITABILITY, TILING
from solvers.engine.blocks.polish import polished
from solvers.engine.blocks.population import Annealer, Attempt
from solvers.engine.blocks.ports import travel_cost, with_best_turns
from solvers.engine.blocks.problem import BlockProblem
from solvers.engine.blocks.slicing.room_search import search_rooms
from solvers.engine.blocks.tiling.backtracking import MAX_FACILITIES, search_tilings
from solvers.geometry.arrays import Floats
from solvers.search.alternatives import WORST_EXCESS
from solvers.search.worker import Worker


class IterationBudget:
    """Measures how fast the budget goes, so that no round is cut off while it is hot."""

    def __init__(self, worker: Worker) -> None:
        self.worker = worker
        self.in_budget = worker.advance(0)
        self.done = 0.0
        # What must be left when the last round has cooled, for its polish.
        self.reserve = 0.0
        self._began = worker.progress

    @property
    def left(self) -> float:
        """The iterations that are likely to be left for annealing."""
        if not self.in_budget:
            return 0.0
        progress = self.worker.progress
        if progress <= self._began:
            return math.inf
        left = self.done * (1 - progress) / (progress - self._began)
        return max(0.0, left - min(self.reserve, SCHEDULER.max_reserve * (self.done + left)))

    def count(self, iterations: float) -> bool:
        """Note work done, and say whether to go on."""
        whole = int(self.done + iterations) - int(self.done)
        self.done += iterations
        self.in_budget = self.worker.advance(whole)
        return self.in_budget

    def steps(self, iterations: float, may_hurry: bool) -> Iterator[tuple[float, float]]:
        """The phase, from 0 to 1, and the iterations of each step of one round."""
        step, phase = min(SCHEDULER.longest_step, iterations / SCHEDULER.min_steps), 0.0
        while phase < 1 and not self.worker.stopped:
            work = step + SCHEDULER.step_overhead
            hurried = (1 - phase) * work / max(self.left, work) if may_hurry else 0.0
            phase = min(1.0, phase + max(step / iterations, hurried) + 1e-12)
            yield phase, step
            self.count(step + SCHEDULER.step_overhead)
        # After a stop, the rest of the round in a moment.
        for rest in np.linspace(phase, 1, SCHEDULER.steps_after_stop) if 0 < phase < 1 else ():
            if not self.worker.is_cut_off:
                yield float(rest), step

    def attempts(self, search: Iterator[Attempt], iterations: float) -> Iterator[Floats]:
        """What `search` finds within that much work, or until another thread has a layout."""
        until, uncounted = self.done + iterations, 0.0
        for work, bodies in search:
            uncounted += work
            if bodies is not None:
                yield bodies
            if uncounted > SCHEDULER.overhead:
                if not self.count(uncounted) or self.done > until or self.worker.best():
                    return
                uncounted = 0.0


def feasibility_search(problem: BlockProblem, rng: np.random.Generator) -> Iterator[Attempt]:
    """A search for any valid layout at all. It goes on for ever."""
    shapes, has_holes = problem.shapes, len(problem.floor.holes)
    is_exactly_full = shapes.area.sum() > problem.floor.area * (1 - TILING.lenient)
    if is_exactly_full and problem.count <= MAX_FACILITIES and (has_holes or shapes.rigid.any()):
        return search_tilings(problem, rng)
    return search_rooms(problem, rng)


@dataclass
class _AnnealerRecord:
    annealer: Annealer
    # The iterations of its next round, and of all its rounds so far.
    length: float
    spent: float = 0.0
    score: float = math.inf


class AnnealerScheduler:
    """The annealer with the best result gets the most time."""

    def __init__(
        self,
        worker: Worker,
        problem: BlockProblem,
        annealers: list[Annealer],
        rng: np.random.Generator,
    ) -> None:
        self._worker, self._problem, self._rng = worker, problem, rng
        self._records = [_AnnealerRecord(annealer, annealer.shortest) for annealer in annealers]
        self._budget = IterationBudget(worker)
        self._overhead = SCHEDULER.overhead + SCHEDULER.overhead_per_facility * problem.count
        self._reheat_chance = SCHEDULER.reheat_chance[bool(len(problem.floor.holes))]
        # The lowest `BlockProblem.cost` of a valid layout, and about what one pass of polish takes.
        self._cost = math.inf
        self._polish_work = 150 + 20 * problem.count + 0.15 * problem.count**2
        if any(annealer.needs_polish for annealer in annealers):
            self._budget.reserve = 2 * self._polish_work

    def run(self) -> None:
        """The first round is short, and runs to its end whatever the budget."""
        first, budget = self._records[0], self._budget
        given = self._problem.bodies(self._worker.project.layout)
        self._round(first, first.length, given if len(self._problem.locked_bodies) else None)
        search = feasibility_search(self._problem, self._rng)
        while budget.left > 0:
            if self._problem.fill > SUITABILITY.crowded and not self._worker.best():
                self._seek(search, first)
            record = min(self._records, key=lambda e: (e.spent + e.length) / self._priority(e))
            if budget.left < 2 * record.length:
                record = max(self._records, key=self._priority)
            self._round(record, self._length(record), self._start(record, given))

    def _seek(self, search: Iterator[Attempt], record: _AnnealerRecord) -> None:
        for bodies in self._budget.attempts(search, SCHEDULER.feasibility_share * record.length):
            self._finish(record, [bodies], record.length)
            if self._worker.best():
                self._reheat_chance = SCHEDULER.tight_reheat_chance
                return

    def _priority(self, record: _AnnealerRecord) -> float:
        leading = min(other.score for other in self._records)
        if record.score <= leading:
            return 1.0
        return SCHEDULER.shares[record.score >= SCHEDULER.close * leading]

    def _length(self, record: _AnnealerRecord) -> float:
        """Rounds grow until they are long enough. The last takes all that is left."""
        left, length = self._budget.left, record.length
        growing = length < record.annealer.longest and len(self._records) == 1
        return max(left, 1.0) if left < (3 if growing else 1.5) * length else length

    def _start(self, record: _AnnealerRecord, given: Floats | None) -> Floats | None:
        chance = self._reheat_chance
        is_longest_yet = (
            self._length(record) > self._budget.done and chance == SCHEDULER.reheat_chance[0]
        )
        if self._rng.random() >= chance or is_longest_yet:
            return None
        best = self._worker.best()
        return self._problem.bodies(best.layout) if best else given

    def _round(self, record: _AnnealerRecord, iterations: float, start: Floats | None) -> None:
        worker, problem, budget = self._worker, self._problem, self._budget
        began = budget.done
        cooling = record.annealer.begin(iterations, start)
        budget.count(self._overhead + SCHEDULER.overhead * len(problem.floor.holes))
        cooled, next_frame = False, 0.0
        for phase, step in budget.steps(iterations, may_hurry=began > 0):
            cooling.step(phase, step)
            cooled = True
            if budget.done >= next_frame and worker.frame_is_due:
                next_frame = budget.done + SCHEDULER.frame_interval_per_facility * problem.count
                layout = problem.layout(cooling.current()[0])
                worker.show(layout, travel_cost(problem, layout))
        if cooled:
            self._finish(record, cooling.results(), iterations)
        record.spent += budget.done - began
        record.length = min(
            SCHEDULER.growth * record.length, max(record.annealer.longest, SCHEDULER.long_enough)
        )

    def _finish(self, record: _AnnealerRecord, results: list[Floats], iterations: float) -> None:
        annealer, cost = record.annealer, self._problem.cost(results[0])
        if not annealer.needs_polish:
            self._offer(record, results[0])
            return
        # Unpolished, a layout is good enough as the best so far, but not as an alternative.
        if annealer.is_exact and (cost < self._cost or self._problem.routed):
            self._offer(record, results[0])
        is_early = iterations < self._polish_work / 4 and self._budget.left > 5 * self._polish_work
        if cost <= (1 + WORST_EXCESS) * self._cost and not (is_early and self._cost < math.inf):
            for bodies in results:
                if (exact := self._polish(bodies, iterations)) is not None:
                    self._offer(record, exact)
                    return

    def _polish(self, bodies: Floats, iterations: float) -> Floats | None:
        """Further passes gain little, so only a layout that is nearly the best gets them."""
        exact, enough = None, self._budget.done + max(iterations / 4, SCHEDULER.min_polish)
        if self._may_polish(0):
            for exact in polished(self._problem, bodies, self._may_polish):
                is_behind = self._problem.cost(exact) > SCHEDULER.polish_within * self._cost
                if is_behind or self._budget.done > enough:
                    break
        return exact

    def _may_polish(self, iterations: float) -> bool:
        """Count the work. A polish may go on only for a first valid layout, or after a stop."""
        in_budget = self._budget.count(iterations)
        if self._worker.stopped:
            return not self._worker.is_cut_off
        return in_budget or not self._worker.best()

    def _offer(self, record: _AnnealerRecord, bodies: Floats) -> None:
        candidate = self._worker.offer(with_best_turns(self._problem, bodies))
        self._budget.count(self._overhead)
        if candidate.verdict.valid:
            record.score = min(record.score, candidate.score)
            self._cost = min(self._cost, self._problem.cost(bodies))
