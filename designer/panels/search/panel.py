"""The panel beside the plan in which a search is set up and watched."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QProgressBar, QPushButton, QWidget

from designer.document.document import Document
from designer.icons import icon
from designer.panels.costs import change, counts_all_flows, figure
from designer.panels.questions import reporting
from designer.panels.search.outcome import Outcome, limits
from designer.panels.search.plot import CostPlot
from designer.panels.search.preparation import Preparation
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

    def __init__(self, document: Document, preparation: Preparation) -> None:
        super().__init__()
        self._document = document
        self.run = SearchRun(document, preparation)
        self.settings = SearchSettings(document)
        self.plot, self.replay = CostPlot(), Replay()
        self.outcome = INVITATION
        self._make_actions()
        self._headline, self._detail = label("", wrap=True), label("", "muted", wrap=True)
        self._headline.setStyleSheet("font-weight: 600")
        self._cost, self._change = label("", "figure"), label("", "good")
        self._bar = QProgressBar(maximum=1000, textVisible=False)
        self._offer = QPushButton()
        self._offer.clicked.connect(self.take_offer)
        self._watch = QWidget()
        figures = row(self._cost, self._change, None, spacing=8)
        self._watch.setLayout(column(figures, self.plot, self.replay))
        parts = (self._headline, self._bar, self._detail, self._offer, self._watch, self.settings)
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
        self.settings.changed.connect(self._follow_speed)
        self._document.changed.connect(self._drop_replay)
        self._document.selection_changed.connect(self._follow_state)

    def _optimise_selection(self) -> None:
        self._start(only=frozenset(self._document.selected_facilities))

    def _start(self, *, only: frozenset[str] | None = None, repair: bool = False) -> None:
        finish_typing()
        self.started.emit()
        options = self.settings.next_options(only=only, repair=repair)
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
        self._bar.setValue(round(1000 * snapshot.progress))
        best = snapshot.best.verdict.cost if snapshot.best else None
        difference = change(best, before) if best is not None and before else ""
        self._cost.setText(figure(best))
        self._change.setText("no valid layout yet" if best is None else difference)
        set_role(self._change, "good" if difference.startswith("−") else "muted")
        working = snapshot.frame.cost if snapshot.frame else None
        self.plot.extend(snapshot.seconds, before, snapshot.history, working)

    def _progress_words(self, snapshot: Snapshot) -> Outcome:
        if self.run.was_stopped:
            return Outcome("Stopping…")
        if snapshot.phase == "compiling" and snapshot.progress in (0, 1):
            return STARTING
        if snapshot.phase == "compiling":
            detail = "On first use it is compiled for this computer. You can go on working."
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

    def _show_outcome(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self._headline.setText(outcome.headline)
        set_role(self._headline, outcome.role)
        say(self._detail, outcome.detail)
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
    return project.site, project.facilities, project.clusters
