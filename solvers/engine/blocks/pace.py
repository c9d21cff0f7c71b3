"""Spending a worker's budget in rounds of annealing, each from hot to cold.

All work is counted in iterations, of about 60 µs each.
"""

import math
from collections.abc import Iterator

from solvers.search.worker import Worker

MIN_STEPS = 80
LONGEST_STEP = 150.0
WORK_A_STEP = 1.5
MAX_RESERVED = 0.3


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
        return max(0.0, left - min(self.reserve, MAX_RESERVED * (self.done + left)))

    def count(self, iterations: float) -> bool:
        """Note work done, and say whether to go on."""
        whole = int(self.done + iterations) - int(self.done)
        self.done += iterations
        self.in_budget = self.worker.advance(whole)
        return self.in_budget

    def steps(self, iterations: float, may_hurry: bool) -> Iterator[tuple[float, float]]:
        """The phase, from 0 to 1, and the iterations of each step of one round."""
        step, phase = min(LONGEST_STEP, iterations / MIN_STEPS), 0.0
        while phase < 1 and not self.worker.stopped:
            work = step + WORK_A_STEP
            hurried = (1 - phase) * work / max(self.left, work) if may_hurry else 0.0
            phase = min(1.0, phase + max(step / iterations, hurried) + 1e-12)
            yield phase, step
            self.count(step + WORK_A_STEP)
