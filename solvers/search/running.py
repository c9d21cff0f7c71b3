"""A search in the background."""

import pkgutil
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TypeVar

from solvers.errors import Cancelled, InputError
from solvers.evaluation.infeasibility.suspects import likely_causes
from solvers.model import Project
from solvers.progress import no_progress, task, watched_by
from solvers.routing.routers import RouterCache
from solvers.search.alternatives import distinct
from solvers.search.interim import InterimSearch
from solvers.search.limits import check_searchable
from solvers.search.method import Method
from solvers.search.objective import Objective
from solvers.search.options import Options
from solvers.search.registry import method_named
from solvers.search.results import Candidate, Frame, Phase, Preparing, Result, Snapshot
from solvers.search.shared_state import SharedSearchState
from solvers.search.warm_up import warm_up
from solvers.search.worker import Worker
from solvers.threads import in_thread

Outcome = TypeVar("Outcome")

# A budget that is shorter than this still allows this long to prepare.
MIN_SECONDS_TO_PREPARE = 1.0
# After a stop, threads are left behind once they have been this long at preparing, or at all.
PATIENCE_WHEN_PREPARING, PATIENCE = 0.2, 4.0
POLL_SECONDS = 0.02
# A first layout that comes after this share of the time was cut short.
LATE = 0.9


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
        self._interim = InterimSearch(self._state.objective)
        self._start: Candidate | None = None
        self._compiled = 0.0
        self._outcome: Result | BaseException | None = None
        self._finished = threading.Event()

    def start(self, is_watched: bool = False) -> "Search":
        """If its frames are watched, an interim search fills the time of a first compilation."""
        if is_watched:
            self._interim.entry = self.method.interim
        threading.Thread(target=self._run, name="search", daemon=True).start()
        return self

    def pause(self) -> None:
        for state in (self._state, self._interim.state):
            state.clock.hold("paused")

    def resume(self) -> None:
        for state in (self._state, self._interim.state):
            state.clock.release("paused")

    def stop(self) -> None:
        """End soon, keeping the best so far or the best that the current layout settles into."""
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
        found = filter(None, (state.best(), self._interim_best()))
        best = min(found, key=lambda candidate: candidate.score, default=None)
        frame, history = state.frame or self._interim.state.frame, tuple(state.history)
        return Snapshot(phase, progress, seconds, frame, best, history, state.preparing)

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
            self._state.preparing = None
            self._state.clock.hold("finished")
            self._finished.set()

    def _search(self) -> Result:
        state = self._state
        obstacles = self._in_threads(self._check_and_compile)
        self._interim.stop()
        if obstacles and obstacles[0]:
            return Result(None, obstacles=tuple(obstacles[0]))
        if not state.clock.stopped:
            entry = pkgutil.resolve_name(self.method.entry)
            state.clock.release("unstarted")
            self._in_threads(*(partial(entry, Worker(state, n)) for n in range(state.threads)))
        if interim := self._interim_best():
            state.post(0, interim)
        return self._summary()

    def _check_and_compile(self) -> list[str]:
        """Returns why no search can succeed, if that is plain."""
        state, chosen = self._state, self.method.warm_ups_for
        with task("Checking the project"):
            if obstacles := state.objective.obstacles():
                return obstacles
            if self.method.improves:
                self._start = state.objective.evaluate(self.project.layout)
                for thread in range(state.threads):
                    state.post(thread, self._start)
        steps = chosen(state.objective.problem) if chosen else self.method.warm_ups
        state.preparing = None
        with watched_by(no_progress):  # the steps prepare toy projects
            warm_up(steps, self._note_compiled)
        return []

    def _note_compiled(self, share: float) -> bool:
        self._compiled = share
        self._interim.start()
        return not self._state.clock.stopped

    def _interim_best(self) -> Candidate | None:
        """It depends on the time, so a repeatable search that runs its course must forget it."""
        clock = self._state.clock
        counts = not self.options.iterations or clock.stopped or clock.is_held("unstarted")
        return self._interim.state.best() if counts else None

    def _in_threads(self, *works: Callable[[], Outcome]) -> list[Outcome | None]:
        """The outcomes of those that ended. One library call can outlast all patience."""
        jobs: list[Future[Outcome | None]] = [
            in_thread("search", partial(self._watched, work)) for work in works
        ]
        while wait(jobs, POLL_SECONDS).not_done and not self._is_out_of_patience():
            pass
        return [job.result() for job in jobs if job.done()]

    def _is_out_of_patience(self) -> bool:
        clock = self._state.clock
        if self._state.preparing or clock.is_held("unstarted"):
            overdue = clock.seconds - self._seconds_to_prepare
            return max(clock.seconds_since_stop, overdue) > PATIENCE_WHEN_PREPARING
        return clock.seconds_since_stop > PATIENCE

    @property
    def _seconds_to_prepare(self) -> float:
        return max(self.options.time_limit, MIN_SECONDS_TO_PREPARE)

    def _watched(self, work: Callable[[], Outcome]) -> Outcome | None:
        try:
            with suppress(Cancelled), watched_by(self._note_preparing):
                return work()
        except BaseException:
            self.stop()
            raise
        return None

    def _note_preparing(self, share: float, text: str) -> None:
        state, seconds = self._state, self._state.clock.seconds
        # A thread that waits for another's work knows nothing of its progress.
        if not (former := state.preparing) or former.text != text or former.share < share:
            state.preparing = Preparing(share, text)
        if not any(state.iterations):
            state.prepared_at = seconds
        if state.clock.stopped or seconds > self._seconds_to_prepare:
            raise Cancelled

    def _shortfall(self) -> str:
        state, limit = self._state, self.options.time_limit
        if (
            state.clock.stopped
            or min(state.first_offer_at, state.clock.seconds) < LATE * state.time_limit
        ):
            return ""
        if state.preparing and not any(state.iterations):
            return f"the {limit:g} s ran out while the site was being prepared; allow more time"
        spent = f", as preparing the site took {state.prepared_at:.1f} s" * (
            state.prepared_at > limit / 4
        )
        return f"the {limit:g} s ran out before a first layout was finished{spent}; allow more time"

    def _summary(self) -> Result:
        state = self._state
        candidates = state.candidates()
        result = Result(
            None,
            seconds=state.clock.seconds,
            iterations=sum(state.iterations),
            history=tuple(state.history),
            figures=dict(state.figures),
            shortfall=self._shortfall(),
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
        # A start that is only partly placed says nothing of what is in the way.
        if self._start and any(v.rule == "unplaced" for v in self._start.verdict.violations):
            candidates = [each for each in candidates if each is not self._start]
        if not candidates:
            return replace(result, obstacles=(result.shortfall or state.reason,))
        messages = [violation.message for violation in candidates[0].verdict.violations]
        obstacles = tuple(filter(None, (result.shortfall, *likely_causes(self.project), *messages)))
        return replace(result, nearest=_named(candidates[0], "Nearest miss"), obstacles=obstacles)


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
    check_searchable(project)
    if reason := method.objection(project):
        raise InputError(f"{method.name} cannot handle this project: {reason}")
    if options.keeps_places and not method.improves:
        raise InputError(f"{method.name} builds a new layout and cannot limit the moves; use auto")
