"""One search at a time on a document: starting it, following it, and taking its result."""

from collections.abc import Mapping
from concurrent.futures import Future
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication

from designer.document import layouts
from designer.document.document import Document
from designer.document.latest import LatestJob
from designer.formats.project_file.capacity import check_room_for_layouts
from designer.panels.search import outcome as words
from designer.panels.search.outcome import Outcome
from designer.panels.widgets import sentence
from designer.timers import timer
from solvers.advice.scenario_bests import layouts_added, with_bests
from solvers.errors import InputError
from solvers.evaluation import Evaluator, Verdict
from solvers.evaluation.analysis import Comparison, compare
from solvers.model import Layout, Project
from solvers.routing.routers import RouterCache
from solvers.search.options import Options
from solvers.search.results import Frame, Result, Snapshot
from solvers.search.running import Search
from solvers.threads import in_thread

TICK_MILLISECONDS = 33
SLOW_MOTION_SECONDS = 0.35
_WAITING = Snapshot("compiling", 0.0, 0.0, None, None, ())
_NOT_BEGUN = Outcome("Stopped before the search began", "Nothing has changed.")


class SearchRun(QObject):
    """The result becomes a new layout. If the project was edited meanwhile, it is only offered."""

    # It has started, paused, resumed or ended.
    state_changed = Signal()
    # `snapshot` is new.
    ticked = Signal()
    # The Frame to draw in place of the document's layout, or None for that layout again.
    frame_changed = Signal(object)
    # With an Outcome.
    ended = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.is_running = self.is_paused = False
        # What the latest search started from, and what it went through.
        self.project, self.options = document.project, Options()
        self.start_verdict: Verdict | None = None
        self.snapshot = _WAITING
        self.frames: tuple[Frame, ...] = ()
        # From the start to the best layout, once a search has found one.
        self.comparison: Comparison | None = None
        self._summary: Future[tuple[Result, Comparison | None]] | None = None
        self._search: Search | None = None
        self.was_stopped = self._is_slow = self._is_compiling = False
        self._set_ups = 0
        # Whether the document differs from what the search started with.
        self.is_outdated = False
        self._frame: Frame | None = None
        self._setup_job = LatestJob(self, "search set-up")
        self._timer = timer(self, TICK_MILLISECONDS, self._tick, repeats=True)
        document.changed.connect(self._note_edit)

    def start(self, options: Options) -> None:
        if self.is_running:
            return
        self.is_paused = False
        self._set_up(options)

    def toggle_pause(self) -> None:
        self.is_paused = self.is_running and not self.is_paused
        self._apply_controls()
        self.state_changed.emit()

    def set_slow(self, slow: bool) -> None:
        self._is_slow = slow
        self._apply_controls()

    def stop(self) -> None:
        """End soon, and keep the best so far."""
        self.was_stopped, self.is_paused = True, False
        self._apply_controls()
        self.state_changed.emit()
        if self.is_running and not self._search:
            self._end(_NOT_BEGUN)

    def abandon(self) -> None:
        """End without a result, because the document is closing."""
        self._timer.stop()
        self.is_running = False
        if self._search:
            self._search.stop()
            self._search.wait(0.2)

    def _set_up(self, options: Options) -> None:
        self.project, self.options = self._document.project, options
        self.start_verdict, self.snapshot, self.frames = None, _WAITING, ()
        self.comparison = self._summary = None
        self.is_running = True
        self._search, self._set_ups = None, self._set_ups + 1
        self.was_stopped = self.is_outdated = self._is_compiling = False
        make = partial(_prepared, self.project, options, self._document.routers)
        self._setup_job.request(make, partial(self._receive, self._set_ups))
        self.state_changed.emit()

    def _receive(self, set_up: int, made: tuple[Search, Verdict] | Exception) -> None:
        if not self.is_running or set_up != self._set_ups:
            return
        if isinstance(made, Exception):
            self._fail(made)
            return
        self._search, self.start_verdict = made
        if refusal := _needless(self.project, self.start_verdict, self.options):
            self._end(refusal)
            return
        self._apply_controls()
        self._search.start(is_watched=True)
        self._timer.start()
        self._tick()

    def _apply_controls(self) -> None:
        if search := self._search:
            search.pause() if self.is_paused else search.resume()
            search.slow_down(SLOW_MOTION_SECONDS * self._is_slow)
            if self.was_stopped:
                search.stop()

    def _tick(self) -> None:
        assert self._search
        self.snapshot = self._search.snapshot()
        if self.snapshot.phase == "compiling":
            self._is_compiling = self.snapshot.progress > 0
        elif self._is_compiling and self.snapshot.seconds:
            self._is_compiling = False
            if self.is_outdated and not self.was_stopped:
                # The user went on working while it was compiled, and means the plant as it is now.
                self._timer.stop()
                self._search.stop()
                self._set_up(self.options)
                return
        self._show(None if self.is_outdated else self.snapshot.frame)
        self.ticked.emit()
        if self.snapshot.phase == "finished" and self._summary is None:
            work = partial(_summarised, self._search, self._document.routers)
            self._summary = in_thread("search summary", work)
        # A dialog may be about to make an edit from the project as it last saw it.
        if self._summary and self._summary.done() and not QApplication.activeModalWidget():
            self._finish(self._search, self._summary)

    def _show(self, frame: Frame | None) -> None:
        if frame is not self._frame:
            self._frame = frame
            self.frame_changed.emit(frame)

    def _note_edit(self) -> None:
        now, then = map(layouts.problem_of, (self._document.project, self.project))
        self.is_outdated = now != then
        if self.is_outdated:
            self._show(None)

    def _finish(self, search: Search, summary: Future[tuple[Result, Comparison | None]]) -> None:
        self._timer.stop()
        try:
            result, self.comparison = summary.result()
        except Exception as error:
            self._fail(error)
            return
        self.frames = search.frames
        self._end(self._take(result))

    def _take(self, result: Result) -> Outcome:
        is_same = result.best is None or words.is_same(result.best.layout, self.project)
        if self.was_stopped and is_same and not (result.iterations or self.snapshot.frame):
            return _NOT_BEGUN
        if result.best is None:
            outcome = words.failure(result, self.was_stopped)
            if result.nearest and not self.was_stopped:
                add = partial(self.add, result.nearest.layout, ())
                outcome = replace(outcome, offer=("Show the Nearest Miss", add))
            return outcome
        if is_same:
            return words.nothing_better(self.project, self.options, result, self.was_stopped)
        add = partial(self.add, result.best.layout, tuple(c.layout for c in result.alternatives))
        if self.is_outdated:
            detail = "You edited the project meanwhile, so the result does not know of that."
            return Outcome("The result was not added", detail, "warning", ("Add It Anyway", add))
        add(scenario_bests=result.scenario_bests)
        assert self.comparison
        name = self._document.project.layout.name
        return words.success(self.comparison, self.options, result, name)

    def add(
        self,
        best: Layout,
        alternatives: tuple[Layout, ...],
        scenario_bests: Mapping[int, Layout] | None = None,
    ) -> None:
        project = self._document.project
        if project.units != self.project.units:
            raise InputError("the units have changed since that search; please search again")
        text = "Make Valid" if self.options.repair else "Optimise"
        project = layouts.with_found(project, best, alternatives)
        self._document.edit(text, with_bests(project, scenario_bests or {}, self._document.routers))

    def _fail(self, error: Exception) -> None:
        if isinstance(error, InputError):
            self._end(Outcome("The search cannot run", sentence(str(error)), "bad"))
        else:
            self._end(Outcome("The search failed", "Your project has not changed.", "bad"))
            raise error

    def _end(self, outcome: Outcome) -> None:
        self._search, self.is_running, self.is_paused = None, False, False
        self._show(None)
        self.state_changed.emit()
        self.ended.emit(outcome)


def _prepared(
    project: Project, options: Options, routers: RouterCache
) -> tuple[Search, Verdict] | Exception:
    try:
        search = Search(project, options, routers)
        return search, Evaluator(routers)(project, routes=bool(project.vehicles))
    except Exception as error:
        return error


def _summarised(search: "Search", routers: RouterCache) -> tuple[Result, Comparison | None]:
    result, project = search.result(), search.project
    best = result.best
    return result, compare(project, project.layout, best.layout, routers) if best else None


def _needless(project: Project, start: Verdict, options: Options) -> Outcome | None:
    """Why there is no point in searching, if so."""
    if not project.facilities:
        return Outcome("There is nothing to place yet", "Drag facilities in from the library.")
    try:
        check_room_for_layouts(project, layouts_added(project, options))
    except InputError as error:
        return Outcome("The result could not be saved", sentence(str(error)), "bad")
    if not start.valid:
        return None
    if options.repair:
        return Outcome("This layout is valid already", role="good")
    if not (project.weighted.flows or project.ratings or project.clusters):
        detail = "Enter flows first: the search shortens the trips between facilities."
        return Outcome("There is no travel to save yet", detail)
    placed = project.layout.placements
    slides = any(passage.slide for passage in project.site.passages)
    has_choices = project.clusters or project.draw_passages or slides
    names = placed.keys() if options.only is None else options.only & placed.keys()
    if all(placed[name].locked for name in names) and not has_choices:
        return Outcome("Nothing may move", "Unlock the facilities that the search may move.")
    return None
