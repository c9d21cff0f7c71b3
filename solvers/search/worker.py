"""A method's whole contact with the search that runs it."""

import copy
import math
from collections.abc import Callable, Hashable

from solvers.model import Layout, Project
from solvers.search.results import Candidate, Frame, View
from solvers.search.shared_state import Shared, SharedSearchState

SECONDS_BETWEEN_FRAMES = 0.04
# After a stop, a method has this long to make a valid layout of what it was working on, or
# longer if the user would otherwise be left with none.
SECONDS_TO_SETTLE, SECONDS_TO_SETTLE_A_FIRST = 0.3, 3.0


class Worker:
    """One thread's share of a search.

    A method works in slices of a few milliseconds and calls `advance` after each. What it does
    must depend on `seed`, `progress` and `best` alone, never on the time, so that a budget of
    iterations gives the same layout again.
    """

    def __init__(self, state: SharedSearchState, index: int) -> None:
        self.index, self.threads = index, state.threads
        self.objective, self.settings = state.objective, state.settings
        self.options = state.objective.options
        self.seed = self.options.seed * 1009 + index
        # The problem to solve, without scenarios. Its locked placements are all that must stay.
        self.project: Project = state.objective.problem
        self.routers = state.objective.evaluator.routers
        self._state = state
        self._span = (0.0, 1.0)
        self._to_parent: Callable[[Layout], Layout] = lambda layout: layout

    @property
    def progress(self) -> float:
        """The share of this worker's budget that is spent, from 0 to 1."""
        start, end = self._span
        return min(1.0, (self._spent() - start) / (end - start)) if end > start else 1.0

    @property
    def stopped(self) -> bool:
        """Whether the user wants an end now, as opposed to the budget running out."""
        return self._state.clock.stopped

    @property
    def is_cut_off(self) -> bool:
        """Whether there is no time left even to finish a layout, by the budget or after a stop."""
        waited = self._state.clock.seconds_since_stop
        if waited > SECONDS_TO_SETTLE and (
            waited > SECONDS_TO_SETTLE_A_FIRST or self._state.best()
        ):
            return True
        return self.seconds_left <= 0

    @property
    def seconds_left(self) -> float:
        """Of this worker's budget; infinite when the budget is one of iterations alone."""
        share = 1.0 if self.options.iterations else self._span[1]
        return max(0.0, share * self._state.time_limit - self._state.clock.seconds)

    def advance(self, iterations: int = 1) -> bool:
        """Count finished iterations, wait out a pause, and say whether to go on."""
        self._state.iterations[self.index] += iterations
        self._state.preparing = None
        self._state.clock.wait_while_held()
        return not self.stopped and self.progress < 1 and self.seconds_left > 0

    def stage(
        self,
        until: float,
        project: Project | None = None,
        to_parent: Callable[[Layout], Layout] | None = None,
    ) -> "Worker":
        """A worker whose budget runs from now until this one's `progress` is `until`.

        It may work on a `project` of its own, whose layouts `to_parent` turns into this one's.
        """
        start, end = self._span
        part = copy.copy(self)
        part._span = (self._spent(), start + min(1.0, until) * (end - start))
        part.project = project or self.project
        if to_parent:
            part._to_parent = lambda layout: self._to_parent(to_parent(layout))
        return part

    def offer(self, layout: Layout) -> Candidate:
        """Evaluate a layout, and keep it if it is among the best. Slow beside a kernel's move."""
        made_at = self._state.clock.seconds
        candidate = self.objective.evaluate(self._to_parent(layout))
        self._state.note_offer(made_at)
        self._state.post(self.index, candidate)
        return candidate

    @property
    def report_is_due(self) -> bool:
        """Whether an offer that could wait is worth its time. On a large site it takes seconds."""
        return (
            bool(self.options.iterations) or self._state.clock.seconds >= self._state.next_report_at
        )

    def best(self) -> Candidate | None:
        """The best valid layout so far: of any thread, or of this one in a repeatable search."""
        return self._state.best(self.index if self.options.iterations else None)

    def candidates(self) -> list[Candidate]:
        """The layouts that are kept, best first, of the same threads as `best`."""
        return self._state.candidates(self.index if self.options.iterations else None)

    @property
    def frame_is_due(self) -> bool:
        """Whether to build a frame for `show`. Only the first thread is animated."""
        last = self._state.frame.seconds if self._state.frame else -math.inf
        overdue = self._state.clock.seconds - last >= SECONDS_BETWEEN_FRAMES
        return self.index == 0 and (overdue or self._state.delay > 0)

    def show(self, layout: Layout, cost: float, view: View | None = None) -> None:
        self._state.show(Frame(self._to_parent(layout), cost, view))

    def report(self, **figures: float) -> None:
        self._state.figures.update(figures)

    def give_up(self, reason: str) -> None:
        """Say why there is no layout."""
        self._state.reason = reason

    def shared(self, key: Hashable, make: Callable[[], Shared]) -> Shared:
        """What `make` returns, made once for all threads that work on this very project."""
        project = self.project  # kept with the value, so that its id is not used again
        return self._state.shared((id(project), key), lambda: (make(), project))[0]

    def _spent(self) -> float:
        if self.options.iterations:
            return self._state.iterations[self.index] / self.options.iterations
        return self._state.clock.seconds / self._state.time_limit
