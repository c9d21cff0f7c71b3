"""The loop that every heuristic here runs in."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from itertools import count, islice
from typing import ClassVar, NamedTuple

import numpy as np

from solvers.classic.common.problem import ClassicProblem
from solvers.compiled.random import generator
from solvers.geometry.arrays import Floats, Indices
from solvers.geometry.boxes import rectangle
from solvers.model import Facility, Floor, Flow, Layout, Passage, Point, Project, Site
from solvers.search.method import Method
from solvers.search.objective import Objective
from solvers.search.options import Options
from solvers.search.results import Frame, View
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
    # The method whose default settings `warm_up` uses.
    method: ClassVar[Method]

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

    @classmethod
    def search(cls, worker: Worker) -> None:
        cls(worker)._repeat()

    @classmethod
    def warm_up(cls) -> None:
        """Compile the kernels, by two iterations on a tiny project."""
        floor, aisle = Floor(rectangle(0, 0, 12, 10)), Passage("aisle", ((0, 5), (12, 5)), 1)
        project = Project(
            metric="passages" if "passages" in cls.method.features else "rectilinear",
            site=Site(floor, passages=(aisle,)),
            facilities=tuple(Facility(name, area=4) for name in "abc"),
            flows=(Flow("a", "b", 1), Flow("b", "c", 1)),
        )
        objective = Objective(project, Options(method=cls.method.name))
        worker = Worker(SharedSearchState(objective, cls.method.settings({}), threads=1), 0)
        list(islice(filter(None, cls(worker).run()), 2))

    def _repeat(self) -> None:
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
        """Offer a layout if it has the fewest violations so far, or as few at less cost."""
        if (violations, cost * (1 + 1e-12)) < self._record:
            self._record = violations, cost
            self.worker.offer(layout())

    def caption(self, subject: str) -> str:
        return f"Run {self.run_number}, iteration {self.iteration}: {subject}"


class Generation(NamedTuple):
    """A row for each member: its order of the free facilities, and what that leads to."""

    orders: Indices
    layouts: Floats
    costs: Floats
    violations: Indices

    def part(self, first: int, end: int) -> "Generation":
        return Generation._make(rows[first:end] for rows in self)


class PopulationRuns(Runs):
    """For methods that lay out a whole generation in each iteration."""

    def _populate(self, size: int, start: Floats) -> None:
        orders, layouts = np.tile(self.problem.free, (size, 1)), np.tile(start, (size, 1, 1))
        self.generation = Generation(orders, layouts, np.zeros(size), np.zeros(size, np.int64))
        self.orders, self.layouts, self.costs, self.violations = self.generation
        self.leader = 0

    def layout_of(self, member: int) -> Layout:
        return self.problem.layout(self.layouts[member])

    def propose_member(self, member: int) -> None:
        self.propose(self.costs[member], lambda: self.layout_of(member), self.violations[member])

    def path(self) -> tuple[Point, ...]:
        """The leader's centres, in its order."""
        return self.problem.centres(self.layouts[self.leader][self.orders[self.leader]])

    def showing(self, view: View) -> Frame:
        return Frame(self.layout_of(self.leader), float(self.costs[self.leader]), view)

    def showing_places(self, facility: int, subject: str, *lines: tuple[Point, ...]) -> Frame:
        """The leader, with a dot wherever a member puts the facility."""
        active = self.problem.facilities[facility]
        caption = self.caption(f"{subject} puts {active.label}")
        dots = self.problem.centres(self.layouts[:, facility])
        return self.showing(View(caption, lines=lines, dots=dots, active=(active.id,)))


def slices(items: int, steps_each: float) -> list[tuple[int, int]]:
    """Ranges of items, each short enough for one call of a kernel."""
    size = max(1, int(STEPS_A_SLICE / max(1, steps_each)))
    return [(first, min(items, first + size)) for first in range(0, items, size)]
