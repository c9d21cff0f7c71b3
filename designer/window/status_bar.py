"""The keys that work now, the cursor's place, and the layout's travel and validity."""

import time

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QStatusBar, QToolButton

from designer.canvas.view import Canvas
from designer.document.edits.drivable import pressing_faults
from designer.formats.reports.formatting import counted, travel_summary
from designer.icons import icon
from designer.panels.costs import LayoutCosts, cost_in_words, counts_all_flows
from designer.panels.problems import ProblemList
from designer.panels.search.preparation import Preparation
from designer.panels.widgets import label, plain_tip, say, set_role
from designer.timers import timer
from solvers.evaluation import Verdict
from solvers.evaluation.analysis.travel import Travel, total_travel

MENTION_MILLISECONDS = 6000
FEW_ROUTES, PAUSE_FACTOR = 50, 50
# A verdict that is out of date for longer than this is no longer shown.
STALE_MILLISECONDS = 250


class StatusBar(QStatusBar):
    def __init__(
        self, canvas: Canvas, costs: LayoutCosts, problems: ProblemList, preparation: Preparation
    ) -> None:
        super().__init__(sizeGripEnabled=False)
        self._document, self._costs = canvas.document, costs
        self._problems, self._preparation = problems, preparation
        self._is_animated = False
        # The verdict that is to be shown, and the one whose travel is.
        self._verdict: Verdict | None = None
        self._summed: Verdict | None = None
        self._travel: Travel | None = None
        self._travel_pause = timer(self, 0, self._show_travel)
        self.hint, self.position = label(canvas.hint, "muted"), label("", "muted")
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._preparing, self.cost, self.change = label("", "muted"), label("", "heading"), label()
        self.validity = QToolButton()
        self.validity.setToolTip("Show the problem list")
        self.validity.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.validity.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.addWidget(self.hint, 1)
        for text in (self.hint, self._preparing, self.position, self.cost):
            text.setIndent(8)
        for part in (self._preparing, self.position, self.cost, self.change, self.validity):
            self.addPermanentWidget(part)
        self._stale_timer = timer(self, STALE_MILLISECONDS, self._show_verdict)
        self._watch = timer(self, 500, self._show_preparation, repeats=True)
        self._watch.start()
        canvas.hint_changed.connect(self.hint.setText)
        canvas.cursor_moved.connect(self.position.setText)
        self._document.changed.connect(self._start_stale_timer)
        self._costs.changed.connect(self._follow_verdict)
        self._problems.checked.connect(self._show_verdict)
        self._show_verdict()

    def mention(self, text: str) -> None:
        self.showMessage(text, MENTION_MILLISECONDS)

    def _show_preparation(self) -> None:
        share, is_running = self._preparation.share, self._preparation.is_running
        say(self._preparing, f"Preparing the optimiser… {share:.0%}" if is_running else "")

    def follow_animation(self, frame: object) -> None:
        if self._is_animated != (frame is not None):
            self._is_animated = frame is not None
            self._show_verdict()

    def _start_stale_timer(self) -> None:
        self.clearMessage()
        if not self._stale_timer.isActive():
            self._stale_timer.start()

    def _follow_verdict(self) -> None:
        self._stale_timer.stop()
        self._show(self._document.verdict)
        if not self._document.is_evaluated:
            self._stale_timer.start()

    def _show_verdict(self) -> None:
        self._show(self._document.verdict if self._document.is_evaluated else None)

    def _show(self, verdict: Verdict | None) -> None:
        # The figures would be taken for those of the layout that is moving on the plan.
        verdict = None if self._is_animated else verdict
        self.validity.setVisible(not self._is_animated)
        self._verdict = verdict
        self._show_travel()
        self._show_change()
        text, picture, colour = self._validity(verdict)
        self.validity.setText(text)
        self.validity.setIcon(icon(picture, colour))

    def _show_change(self) -> None:
        verdict = self._verdict
        say(self.change, change := self._costs.against_baseline(verdict, self._travel))
        if change and verdict:
            set_role(self.change, "good" if change.startswith("−") and verdict.valid else "muted")
            self.change.setToolTip(plain_tip(f"Against {self._costs.baseline_name}"))

    def _show_travel(self) -> None:
        """Adding up many trips would slow a drag, so it then pauses many times as long."""
        verdict, project = self._verdict, self._document.project
        if verdict is self._summed or (verdict and self._travel_pause.isActive()):
            return
        self._summed, self._travel, started = verdict, None, time.thread_time()
        if not (verdict and (verdict.routes or verdict.cost)):
            say(self.cost, "")
            return
        self._travel = total_travel(project, verdict.routes)
        text = travel_summary(project, self._travel) + " so far" * (not counts_all_flows(verdict))
        say(self.cost, text if self._travel.trips or counts_all_flows(verdict) else "")
        self._show_change()
        self.cost.setToolTip(cost_in_words(project, verdict.cost))
        if len(verdict.routes) > FEW_ROUTES:
            self._travel_pause.start(round(1000 * PAUSE_FACTOR * (time.thread_time() - started)))

    def _validity(self, verdict: Verdict | None) -> tuple[str, str, str]:
        if verdict is None:
            return "Checking…", "more", "muted"
        project = self._document.project
        faults = pressing_faults(project, project.layout, verdict.violations)
        if {fault.rule for fault in faults} == {"unplaced"}:
            return f"{len(faults)} not placed", "tray", "warning"
        if faults:
            return counted(len(faults), "problem"), "warning", "bad"
        if not verdict.valid:
            return "No aisles yet", "passage", "warning"
        if warnings := self._problems.warnings:
            return f"Valid, {counted(len(warnings), 'warning')}", "info", "warning"
        return "Valid", "valid", "good"
