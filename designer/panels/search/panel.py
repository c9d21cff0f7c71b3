"""The panel beside the plan in which a search is set up and watched."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QProgressBar, QPushButton, QWidget

from designer.canvas.shapes import LastResult
from designer.document.document import Document
from designer.formats.reports.formatting import fleet_summary, money, travel_summary
from designer.icons import icon
from designer.panels.costs import change, cost_in_words, counts_all_flows
from designer.panels.questions import reporting
from designer.panels.search.free_search import FreeSearch
from designer.panels.search.live_travel import LiveTravel
from designer.panels.search.outcome import Outcome, held_back, limits
from designer.panels.search.plot import CostPlot
from designer.panels.search.replay import Replay
from designer.panels.search.run import SearchRun
from designer.panels.search.settings import SearchSettings
from designer.panels.widgets import (
    action,
    column,
    finish_typing,
    label,
    row,
    say,
    scrolling,
    set_role,
)
from solvers.advice.held_back import is_held_back
from solvers.evaluation.analysis import Comparison
from solvers.evaluation.analysis.travel import total_travel
from solvers.model import Project
from solvers.search.results import Frame, Snapshot

INVITATION = Outcome(
    "Find a better layout",
    "The result is added as a new layout, and yours is kept. Locked facilities stay in place.",
)
STARTING = Outcome("Starting the optimiser…")


class SearchPanel(QWidget):
    # The Frame of a running search or of a replay, or None.
    frame_changed = Signal(object)
    # A search is about to start.
    started = Signal()
    # With the Outcome of a search, and again if a free search has more to say.
    announced = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.run = SearchRun(document)
        self.settings = SearchSettings(document)
        self.plot, self.replay = CostPlot(), Replay()
        self.outcome = INVITATION
        self._free_search, self._travel = FreeSearch(self), LiveTravel(self, document.routers)
        self._travel_of = LastResult(total_travel)
        self._make_actions()
        self._headline, self._detail = label("", wrap=True), label("", "muted", wrap=True)
        self._headline.setStyleSheet("font-weight: 600")
        self._cost, self._change = label("", "figure"), label("", "good")
        self._travel_line, self._held = (
            label("", "muted", wrap=True),
            label("", "warning", wrap=True),
        )
        self._bar = QProgressBar(maximum=1000, textVisible=False)
        self._offer = QPushButton()
        self._offer.clicked.connect(self.take_offer)
        self._watch = QWidget()
        figures = row(self._cost, self._change, None, spacing=8)
        self._watch.setLayout(column(figures, self._travel_line, self.plot, self.replay))
        parts = (
            self._headline,
            self._bar,
            self._detail,
            self._held,
            self._offer,
            self._watch,
            self.settings,
        )
        self.setLayout(column(scrolling(column(*parts, None, margin=10, spacing=8))))
        self._watch.hide()
        self._show_outcome(INVITATION)
        self._follow_state()
        self._connect()

    def take_offer(self) -> None:
        if offer := self.outcome.offer:
            with reporting(self):
                offer[1]()
                name = self._document.project.layout.name
                self._show_outcome(Outcome(f"Added as “{name}”"))

    def close_down(self) -> None:
        self.run.abandon()
        self._free_search.cancel()

    def hideEvent(self, event: QHideEvent) -> None:
        self.replay.leave()

    def _make_actions(self) -> None:
        tip = "Search for a cheaper layout"
        self.optimise = action(self, "Optimise", self._start, "optimise", "F5", tip)
        self.optimise_selection = action(
            self, "Optimise Selection", self._optimise_selection, "optimise", "Shift+F5"
        )
        repair = partial(self._start, repair=True)
        tip = "Mend the broken rules with the least movement"
        self.make_valid = action(self, "Make Valid", repair, "repair", "F6", tip)
        self.pause = action(self, "Pause", self.run.toggle_pause, "pause", "F7")
        tip = "Stop, and keep the best so far"
        self.stop = action(self, "Stop", self.run.stop, "stop", "F8", tip)

    def _connect(self) -> None:
        self.run.state_changed.connect(self._follow_state)
        self.run.ticked.connect(self._follow_progress)
        self.run.frame_changed.connect(self.frame_changed)
        self.run.ended.connect(self._end)
        self.replay.frame_changed.connect(self._show_replay)
        self._free_search.ended.connect(self._show_free_search)
        self._travel.changed.connect(self._show_travel)
        self.settings.changed.connect(self._follow_speed)
        self._document.changed.connect(self._drop_replay)
        self._document.selection_changed.connect(self._follow_state)

    def _optimise_selection(self) -> None:
        self._start(only=frozenset(self._document.selected_facilities))

    def _start(self, *, only: frozenset[str] | None = None, repair: bool = False) -> None:
        finish_typing()
        self.started.emit()
        options = self.settings.next_options(only=only, repair=repair)
        self._free_search.cancel()
        self._travel.reset()
        self.replay.load(())
        self.plot.reset(options.time_limit)
        self._watch.hide()
        self._bar.reset()
        self._show_outcome(STARTING)
        self.run.start(options)

    def _follow_speed(self) -> None:
        self.run.set_slow(self.settings.root.slow)
        self.replay.set_slow(self.settings.root.slow)

    def _follow_state(self) -> None:
        is_running, is_paused = self.run.is_running, self.run.is_paused
        has_selection = any(ref.kind == "facility" for ref in self._document.selection)
        self.optimise.setEnabled(not is_running)
        self.make_valid.setEnabled(not is_running)
        self.optimise_selection.setEnabled(not is_running and has_selection)
        self.pause.setEnabled(is_running)
        self.stop.setEnabled(is_running)
        self.pause.setText("Resume" if is_paused else "Pause")
        self.pause.setIcon(icon("play" if is_paused else "pause"))
        self._bar.setVisible(is_running)

    def _follow_progress(self) -> None:
        snapshot, start = self.run.snapshot, self.run.start_verdict
        before = start.cost if start and counts_all_flows(start) else None
        self._show_outcome(self._progress_words(snapshot))
        self._watch.setVisible(bool(snapshot.seconds))
        self._bar.setValue(
            round(1000 * (snapshot.preparing.share if snapshot.preparing else snapshot.progress))
        )
        if snapshot.best:
            self._travel.follow(self.run.project, snapshot.best.layout)
        self._show_change()
        working = snapshot.frame.cost if snapshot.frame else None
        self.plot.extend(snapshot.seconds, before, snapshot.history, working)

    def _show_change(self) -> None:
        best, start, difference = self.run.snapshot.best, self.run.start_verdict, ""
        project, found = self.run.project, self._travel.figures
        if best and start and counts_all_flows(start):
            if not project.vehicles:
                difference = change(best.verdict.cost, start.cost)
            elif found:  # with vehicles, money need not follow the layout cost
                difference = change(
                    found.travel.money, self._travel_of(project, start.routes).money
                )
        self._change.setText(difference if best else "no valid layout yet")
        set_role(self._change, "good" if difference.startswith("−") else "muted")

    def _progress_words(self, snapshot: Snapshot) -> Outcome:
        if self.run.was_stopped:
            return Outcome("Stopping…")
        if snapshot.preparing and not self.run.is_paused:
            return Outcome(f"{snapshot.preparing.text}…")
        if snapshot.phase == "compiling" and snapshot.progress in (0, 1):
            return STARTING
        if snapshot.phase == "compiling":
            meanwhile = (
                "Meanwhile a simpler search runs." if snapshot.frame else "You can go on working."
            )
            detail = f"On first use it is compiled for this computer. {meanwhile}"
            return Outcome(f"Preparing the optimiser… {snapshot.progress:.0%}", detail)
        time = f"{snapshot.seconds:.0f} of {self.run.options.time_limit:g} s"
        edited = "You have edited the project, so the plan shows your work and not the search."
        doing = "Paused at" if self.run.is_paused else "Searching…"
        said = limits(self.run.project, self.run.options)
        if self.settings.root.slow:
            said.append("In slow motion the clock all but stands still. Switch it off to finish.")
        return Outcome(f"{doing} {time}", edited if self.run.is_outdated else " ".join(said))

    def _end(self, outcome: Outcome) -> None:
        self._show_outcome(outcome)
        self._watch.setVisible(bool(self.run.snapshot.seconds))
        if _problem(self.run.project) == _problem(self._document.project):
            self.replay.load(self.run.frames)
        run = self.run
        if found := run.comparison:
            self._travel.set(found.after)
            self._show_change()
            if not run.was_stopped and is_held_back(run.project, run.options, found.after.layout):
                self._free_search.start(
                    run.project, run.options, found.after.layout, self._document.routers
                )
                say(self._held, "Finding out what a search with free moves would save…")
        self.announced.emit(outcome)

    def _show_free_search(self, free: Comparison | None) -> None:
        if free is None:
            say(self._held, "")
            return
        add = partial(self.run.add, replace(free.after.layout, name="Free moves"), ())
        self._show_outcome(replace(self.outcome, offer=("Add the Free Layout", add)))
        say(self._held, held_back(self.run.project, free))
        self.announced.emit(Outcome("Counting the cost of moving held the search back"))

    def _show_travel(self) -> None:
        found, project = self._travel.figures, self.run.project
        has_travel = bool(found and found.travel.trips)
        self._cost.setText(money(project, found.travel.money) if found and has_travel else "–")
        lines = [travel_summary(project, found.travel)] * has_travel if found else []
        lines += [fleet_summary(found)] if found and has_travel and found.fleet else []
        lines += [cost_in_words(project, found.verdict.cost)] if found else []
        say(self._travel_line, "\n".join(lines))
        handling, cost = (found.travel.handling, found.verdict.cost) if found else (0.0, 0.0)
        self.plot.set_scale(
            project, (found.money - handling) / cost if found and cost else 0.0, handling
        )

    def _show_outcome(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self._headline.setText(outcome.headline)
        set_role(self._headline, outcome.role)
        say(self._detail, outcome.detail)
        self._held.hide()
        self._offer.setText(outcome.offer[0] if outcome.offer else "")
        self._offer.setVisible(bool(outcome.offer))

    def _show_replay(self, frame: Frame | None) -> None:
        self.plot.mark(frame.seconds if frame else None)
        self.frame_changed.emit(frame)

    def _drop_replay(self) -> None:
        """Drops the replay if the plant is no longer the one that was searched."""
        self.replay.leave()
        if _problem(self.run.project) != _problem(self._document.project):
            self.replay.load(())


def _problem(project: Project) -> tuple[object, ...]:
    return project.site, project.facilities, project.clusters, project.vehicles
