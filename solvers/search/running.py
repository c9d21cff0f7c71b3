"""A search in the background."""

import pkgutil
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

from solvers.errors import InputError
from solvers.model import Project
from solvers.routing.routers import RouterCache
from solvers.search.alternatives import distinct
from solvers.search.method import Method
from solvers.search.objective import Objective
from solvers.search.options import Options
from solvers.search.registry import method_named
from solvers.search.results import Candidate, Frame, Phase, Result, Snapshot
from solvers.search.shared_state import SharedSearchState
from solvers.search.warm_up import warm_up
from solvers.search.worker import Worker


class Search:
    """Start it, read `snapshot` as often as you like, and take the `result`.

    Raises `InputError` at once if the method cannot handle the project or the options.
    With the `routers` of an earlier search, it need not prepare the same site again.
    """

    def __init__(
        self, project: Project, options: Options, routers: RouterCache | None = None
    ) -> None:
        self.project, self.options = project, options
        self.method = method_named(options.method)
        _check(self.method, project, options)
        threads = min(options.thread_count, self.method.max_threads or options.thread_count)
        settings = self.method.settings(options.parameters)
        self._state = SharedSearchState(Objective(project, options, routers), settings, threads)
        self._compiled = 0.0
        self._outcome: Result | BaseException | None = None
        self._finished = threading.Event()

    def start(self) -> "Search":
        threading.Thread(target=self._run, name="search", daemon=True).start()
        return self

    def pause(self) -> None:
        self._state.clock.hold("paused")

    def resume(self) -> None:
        self._state.clock.release("paused")

    def stop(self) -> None:
        """End soon, keeping the best so far."""
        self._state.clock.stop()

    def slow_down(self, seconds_a_frame: float) -> None:
        """Dwell on each frame, at no cost to the budget. 0 is full speed."""
        self._state.delay = seconds_a_frame

    @property
    def frames(self) -> tuple[Frame, ...]:
        """An even sample of the frames so far, for a replay."""
        return tuple(self._state.frames)

    def snapshot(self) -> Snapshot:
        state, phase = self._state, self._phase()
        seconds = state.clock.seconds
        spent = seconds / self.options.time_limit
        if self.options.iterations:
            spent = max(spent, sum(state.iterations) / state.threads / self.options.iterations)
        progress = {"compiling": self._compiled, "finished": 1.0}.get(phase, min(1.0, spent))
        return Snapshot(phase, progress, seconds, state.frame, state.best(), tuple(state.history))

    def wait(self, seconds: float | None = None) -> bool:
        """Whether the search has finished, after waiting for at most that long."""
        return self._finished.wait(seconds)

    def result(self) -> Result:
        """Waits for the end. Raises whatever a thread raised."""
        self.wait()
        if isinstance(self._outcome, BaseException):
            raise self._outcome
        assert self._outcome is not None
        return self._outcome

    def _phase(self) -> Phase:
        if self._finished.is_set():
            return "finished"
        if self._state.clock.is_held("paused"):
            return "paused"
        return "compiling" if self._state.clock.is_held("unstarted") else "searching"

    def _run(self) -> None:
        try:
            self._outcome = self._search()
        except BaseException as error:
            self._outcome = error
        finally:
            self._state.clock.hold("finished")
            self._finished.set()

    def _search(self) -> Result:
        state = self._state
        if obstacles := state.objective.obstacles():
            return Result(None, obstacles=tuple(obstacles))
        if self.method.improves:
            start = state.objective.evaluate(self.project.layout)
            for thread in range(state.threads):
                state.post(thread, start)
        chosen = self.method.warm_ups_for
        warm_up(
            chosen(state.objective.problem) if chosen else self.method.warm_ups, self._note_compiled
        )
        if not state.clock.stopped:
            entry = pkgutil.resolve_name(self.method.entry)
            state.clock.release("unstarted")
            with ThreadPoolExecutor(state.threads, "search") as pool:
                list(pool.map(partial(self._work, entry), range(state.threads)))
        return self._summary()

    def _note_compiled(self, share: float) -> bool:
        self._compiled = share
        return not self._state.clock.stopped

    def _work(self, entry: Callable[[Worker], None], index: int) -> None:
        try:
            entry(Worker(self._state, index))
        except BaseException:
            self.stop()
            raise

    def _summary(self) -> Result:
        state = self._state
        candidates = state.candidates()
        result = Result(
            None,
            seconds=state.clock.seconds,
            iterations=sum(state.iterations),
            history=tuple(state.history),
            figures=dict(state.figures),
        )
        if valid := [candidate for candidate in candidates if candidate.verdict.valid]:
            best, *others = distinct(self.project, valid)
            title = "Repaired" if self.options.repair else "Optimised"
            name = title if self.method.improves else self.method.name
            alternatives = tuple(_named(other, "Alternative") for other in others)
            if regret := state.objective.regret:
                bests, least = regret.scenario_bests(valid), regret.least_costs(valid).tolist()
                own = {index: bests[index].layout for index in sorted(regret.searched)}
                result = replace(result, scenario_bests=own, least_costs=tuple(least))
            return replace(result, best=_named(best, name), alternatives=alternatives)
        if not candidates:
            return replace(result, obstacles=(state.reason,))
        messages = tuple(violation.message for violation in candidates[0].verdict.violations)
        return replace(result, nearest=_named(candidates[0], "Nearest miss"), obstacles=messages)


def solve(project: Project, options: Options) -> Result:
    """Search until the budget is spent."""
    search = Search(project, options).start()
    try:
        return search.result()
    finally:
        search.stop()


def _named(candidate: Candidate, name: str) -> Candidate:
    return replace(candidate, layout=replace(candidate.layout, name=name))


def _check(method: Method, project: Project, options: Options) -> None:
    if reason := method.objection(project):
        raise InputError(f"{method.name} cannot handle this project: {reason}")
    if options.keeps_places and not method.improves:
        raise InputError(f"{method.name} builds a new layout and cannot limit the moves; use auto")
