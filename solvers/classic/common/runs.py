"""The loop that every heuristic here runs in."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from itertools import count, islice

import numpy as np

from solvers.classic.common.problem import ClassicProblem
from solvers.compiled.random import generator
from solvers.model import Facility, Floor, Flow, Layout, Passage, Project, Site
from solvers.search.method import Method
from solvers.search.objective import Objective
from solvers.search.options import Options
from solvers.search.results import Frame
from solvers.search.shared_state import SharedSearchState
from solvers.search.worker import Worker

# Roughly the elementary steps in one call of a kernel, so that pause and stop answer at once.
STEPS_A_SLICE = 2_000_000
# What `Runs.run` yields.
ITERATION, SLICE = 1, 0


class Runs(ABC):
    """Independent runs of a method, one after another, as the papers repeat theirs.

    A run does not know the budget, so a longer search goes exactly as a shorter one did.
    """

    # Whether there is something to show in the middle of an iteration.
    shows_slices = False

    def __init__(self, worker: Worker, problem: ClassicProblem | None = None) -> None:
        self.worker, self.settings = worker, worker.settings
        self.problem = problem or worker.shared(
            ClassicProblem, lambda: ClassicProblem(worker.project)
        )
        self.rng = generator(worker.seed)
        self.numpy_rng = np.random.default_rng(generator(worker.seed, 1))
        self.run_length = int(self.settings["run"])
        self.run_number = self.iteration = 0
        self._record = (math.inf, math.inf)

    @abstractmethod
    def run(self) -> Iterator[int]:
        """One run from scratch. Yields ITERATION after each iteration, and SLICE within one."""

    @abstractmethod
    def frame(self) -> Frame:
        """What to show now."""

    def search(self) -> None:
        for self.run_number in count(1):
            self.iteration = 0
            for finished in self.run():
                self.iteration += finished
                if self.worker.frame_is_due and (finished or self.shows_slices):
                    frame = self.frame()
                    self.worker.show(frame.layout, frame.cost, frame.view)
                if not self.worker.advance(finished):
                    return

    def propose(self, cost: float, layout: Callable[[], Layout], violations: float = 0) -> None:
        """Have a layout evaluated if it has the fewest faults so far, or as few at less cost."""
        if (violations, cost * (1 + 1e-12)) < self._record:
            self._record = violations, cost
            self.worker.offer(layout())

    def caption(self, subject: str) -> str:
        return f"Run {self.run_number}, iteration {self.iteration}: {subject}"


def slices(items: int, steps_each: float) -> list[tuple[int, int]]:
    """Ranges of items, each short enough for one call of a kernel."""
    size = max(1, int(STEPS_A_SLICE / max(1, steps_each)))
    return [(first, min(items, first + size)) for first in range(0, items, size)]


def tiny_project() -> Project:
    floor = Floor(((0, 0), (12, 0), (12, 10), (0, 10)))
    return Project(
        site=Site(floor, passages=(Passage("aisle", ((0, 5), (12, 5)), 1),)),
        facilities=tuple(Facility(name, area=4) for name in "abc"),
        flows=(Flow("a", "b", 1), Flow("b", "c", 1)),
    )


def warm_up_with(method: Method, runs: Callable[[Worker], Runs]) -> None:
    """Two iterations on a tiny project, which compile the method's kernels."""
    objective = Objective(tiny_project(), Options(method=method.name))
    worker = Worker(SharedSearchState(objective, method.settings({}), threads=1), 0)
    list(islice(filter(None, runs(worker).run()), 2))
