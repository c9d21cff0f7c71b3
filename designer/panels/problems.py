"""The list of all that is wrong, each line of which leads to its place."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from designer.document.document import Document
from designer.document.edits.drivable import pressing_faults
from designer.document.latest import LatestJob
from designer.icons import icon
from designer.panels.document_panel import DocumentPanel
from designer.panels.widgets import column, plain_tip, row
from designer.timers import timer
from solvers.evaluation import Violation
from solvers.evaluation.infeasibility import infeasibilities
from solvers.evaluation.warnings import site_warnings
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Project
from solvers.routing.routers import RouterCache

MAX_LINES = 300
DEBOUNCE_MILLISECONDS = 300
NO_AISLES = "There are no aisles to front or to drive on yet. Optimise draws them."

Line = tuple[str, str, Violation]
_LOOKS = {
    "impossible": ("error", "bad"),
    "broken": ("warning", "bad"),
    "warning": ("info", "warning"),
    "none": ("valid", "good"),
}


class ProblemList(DocumentPanel):
    # The user wants to see this Violation on the plan.
    chosen = Signal(object)
    # `warnings` or `infeasibilities` is new.
    checked = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.warnings: list[Violation] = []
        self.infeasibilities: list[Violation] = []
        self._lines: list[Line] = []
        self._checked: Project | None = None
        self.list = QListWidget()
        self.list.setUniformItemSizes(True)
        self.list.itemClicked.connect(self._choose)
        self.list.itemActivated.connect(self._choose)
        self.buttons = row(None)
        self.setLayout(column(self.list, self.buttons, margin=6, spacing=3))
        self._check_job = LatestJob(self, "problems")
        self._debounce = timer(self, DEBOUNCE_MILLISECONDS, self._check)
        self._debounce.start()
        document.changed.connect(lambda: self._debounce.start())
        document.evaluated.connect(self.refresh_if_seen)

    def refresh(self) -> None:
        if (lines := self._gathered()) == self._lines:
            return
        self._lines = lines
        self.list.clear()
        for look, text, _ in lines:
            item = QListWidgetItem(icon(*_LOOKS[look]), text, self.list)
            item.setToolTip(plain_tip(text))

    def _gathered(self) -> list[Line]:
        if (verdict := self.document.verdict) is None:
            return []
        # A locked facility's broken rule is among the infeasibilities too, with more words.
        certain = {(f.rule, f.facilities, f.where) for f in self.infeasibilities}
        project = self.document.project
        faults = pressing_faults(project, project.layout, verdict.violations)
        broken = (f for f in faults if (f.rule, f.facilities, f.where) not in certain)
        hopeless = "No search can succeed: "
        lines = [("impossible", hopeless + f.message, f) for f in self.infeasibilities]
        lines += [("broken", f.message, f) for f in broken]
        if len(faults) < len(verdict.violations):
            lines.append(("broken", NO_AISLES, Violation("", NO_AISLES)))
        lines += [("warning", f.message, f) for f in self.warnings]
        if len(lines) > MAX_LINES:
            rest = f"…and {len(lines) - MAX_LINES} more"
            return [*lines[:MAX_LINES], ("warning", rest, Violation("", rest))]
        return lines or [("none", "This layout breaks no rule.", Violation("", ""))]

    def _choose(self, item: QListWidgetItem) -> None:
        self.chosen.emit(self._lines[self.list.row(item)][2])

    def _check(self) -> None:
        # Only the locked placements bear on what is possible.
        project, layout = self.document.project, self.document.project.layout
        locked = {name: at for name, at in layout.placements.items() if at.locked}
        only = (replace(layout, placements=locked),)
        problem = replace(project, layouts=only, current=0, baseline=0)
        if problem != self._checked:
            self._checked = problem
            work = partial(_checked, problem, self.document.routers)
            self._check_job.request(work, self._receive)

    def _receive(self, found: tuple[list[Violation], list[Violation]]) -> None:
        self.infeasibilities, self.warnings = found
        self.refresh_if_seen()
        self.checked.emit()


def _checked(project: Project, routers: RouterCache) -> tuple[list[Violation], list[Violation]]:
    return list(infeasibilities(project.weighted, routers)), site_warnings(
        ResolvedLayout(project).site
    )
