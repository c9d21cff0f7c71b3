"""Annealers take turns. Whichever has the best result gets the most time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solvers.engine.blocks.pace import Pace
from solvers.engine.blocks.polish import polished
from solvers.engine.blocks.problem import Problem
from solvers.engine.blocks.rounds import Annealer
from solvers.engine.blocks.shapes import Floats
from solvers.engine.blocks.turning import with_best_turns
from solvers.search.alternatives import WORST_EXCESS
from solvers.search.worker import Worker

GROWTH = 5
# Shorter rounds spend much of their time in Python, where threads wait for each other.
LONG_ENOUGH = 5000.0
# A polish goes on while within this factor of the best cost, for at least this many iterations.
RIVAL, FREE_POLISH = 1.005, 1000.0
# In iterations: to set a round up or have a layout judged, and more for each facility.
WORK_A_CHORE, WORK_A_FACILITY = 25.0, 2.0
# For each facility, so that the frames of a large project take little of the time.
WORK_BETWEEN_FRAMES = 5.0
# How often a round sets out from the best layout, on a plain floor and on one with holes.
REVISITS = 0.25, 0.5


@dataclass
class _Entrant:
    annealer: Annealer
    # The iterations of its next round, and of all its rounds so far.
    length: float
    spent: float = 0.0
    score: float = math.inf


class Contest:
    def __init__(
        self,
        worker: Worker,
        problem: Problem,
        annealers: Sequence[Annealer],
        rng: np.random.Generator,
    ) -> None:
        self._worker, self._problem, self._rng = worker, problem, rng
        self._entrants = [_Entrant(annealer, annealer.shortest) for annealer in annealers]
        self._pace = Pace(worker)
        self._chore = WORK_A_CHORE + WORK_A_FACILITY * problem.count
        # The lowest `Problem.cost` of a valid layout, and about what one pass of polish takes.
        self._cost = math.inf
        self._polish_work = 150 + 20 * problem.count + 0.15 * problem.count**2
        if any(annealer.needs_polish for annealer in annealers):
            self._pace.reserve = 2 * self._polish_work

    def run(self) -> None:
        """The first round is short, and runs to its end whatever the budget."""
        first, pace = self._entrants[0], self._pace
        given = self._problem.bodies(self._worker.project.layout)
        self._round(first, first.length, given if len(self._problem.anchors) else None)
        while pace.left > 0:
            entrant = min(self._entrants, key=lambda e: (e.spent + e.length) / self._favour(e))
            if pace.left < 2 * entrant.length:
                entrant = max(self._entrants, key=self._favour)
            self._round(entrant, self._length(entrant), self._start(entrant, given))

    def _favour(self, entrant: _Entrant) -> float:
        leading = min(other.score for other in self._entrants)
        if entrant.score <= leading:
            return 1.0
        return 0.4 if entrant.score < 1.03 * leading else 0.15

    def _length(self, entrant: _Entrant) -> float:
        """Rounds grow until they are long enough. The last takes all that is left."""
        left, length = self._pace.left, entrant.length
        growing = length < entrant.annealer.longest and len(self._entrants) == 1
        return max(left, 1.0) if left < (3 if growing else 1.5) * length else length

    def _start(self, entrant: _Entrant, given: Floats | None) -> Floats | None:
        often = REVISITS[bool(len(self._problem.ground.holes))]
        is_main_chance = self._length(entrant) > self._pace.done and often == REVISITS[0]
        if self._rng.random() >= often or is_main_chance:
            return None
        best = self._worker.best()
        return self._problem.bodies(best.layout) if best else given

    def _round(self, entrant: _Entrant, iterations: float, start: Floats | None) -> None:
        worker, problem, pace = self._worker, self._problem, self._pace
        began = pace.done
        cooling = entrant.annealer.begin(iterations, start)
        pace.count(self._chore + WORK_A_CHORE * len(problem.ground.holes))
        cooled, next_frame = False, 0.0
        for phase, step in pace.steps(iterations, may_hurry=began > 0):
            cooling.step(phase, step)
            cooled = True
            if pace.done >= next_frame and worker.frame_is_due:
                next_frame = pace.done + WORK_BETWEEN_FRAMES * problem.count
                bodies, cost = cooling.current()
                worker.show(problem.layout(bodies), cost * problem.cost_unit)
        if cooled:
            self._finish(entrant, cooling.results(), iterations)
        entrant.spent += pace.done - began
        entrant.length = min(GROWTH * entrant.length, max(entrant.annealer.longest, LONG_ENOUGH))

    def _finish(self, entrant: _Entrant, results: list[Floats], iterations: float) -> None:
        annealer, cost = entrant.annealer, self._problem.cost(results[0])
        if not annealer.needs_polish:
            self._offer(entrant, results[0])
            return
        # Unpolished, a layout is good enough as the best so far, but not as an alternative.
        if annealer.is_exact and (cost < self._cost or self._problem.routed):
            self._offer(entrant, results[0])
        is_early = iterations < self._polish_work / 4 and self._pace.left > 5 * self._polish_work
        if cost <= (1 + WORST_EXCESS) * self._cost and not (is_early and self._cost < math.inf):
            for bodies in results:
                if (exact := self._polish(bodies, iterations)) is not None:
                    self._offer(entrant, exact)
                    return

    def _polish(self, bodies: Floats, iterations: float) -> Floats | None:
        """Further passes gain little, so only a rival of the best layout gets them."""
        exact, enough = None, self._pace.done + max(iterations / 4, FREE_POLISH)
        if self._may_polish(0):
            for exact in polished(self._problem, bodies, self._may_polish):
                if self._problem.cost(exact) > RIVAL * self._cost or self._pace.done > enough:
                    break
        return exact

    def _may_polish(self, iterations: float) -> bool:
        """Beyond the budget only for the sake of a first valid layout."""
        in_budget = self._pace.count(iterations)
        return in_budget or not (self._worker.stopped or self._worker.best())

    def _offer(self, entrant: _Entrant, bodies: Floats) -> None:
        candidate = self._worker.offer(with_best_turns(self._problem, bodies))
        self._pace.count(self._chore)
        if candidate.verdict.valid:
            entrant.score = min(entrant.score, candidate.score)
            self._cost = min(self._cost, self._problem.cost(bodies))
