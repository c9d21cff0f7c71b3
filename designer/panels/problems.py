"""The list of all that is wrong, each line of which leads to its place."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from designer.document.document import Document
from designer.document.latest import Latest
from designer.icons import icon
from designer.panels.following import FollowingPanel
from designer.panels.widgets import column, plain_tip, row
from solvers.evaluation import Violation
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Project
from solvers.routing.routers import RouterCache

MAX_LINES = 300
REST_MILLISECONDS = 300

Line = tuple[str, str, Violation]
_LOOKS = {
    "impossible": ("error", "bad"),
    "broken": ("warning", "bad"),
    "warning": ("info", "warning"),
    "none": ("valid", "good"),
}


class ProblemList(FollowingPanel):
    # The user wants to see this Violation on the plan.
    chosen = Signal(object)
    # `warnings` or `infeasibilities` is new.
    surveyed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.warnings: list[Violation] = []
        self.infeasibilities: list[Violation] = []
        self._lines: list[Line] = []
        self._surveyed: Project | None = None
        self.list = QListWidget()
        self.list.setUniformItemSizes(True)
        self.list.itemClicked.connect(self._choose)
        self.list.itemActivated.connect(self._choose)
        self.buttons = row(None)
        self.setLayout(column(self.list, self.buttons, margin=6, spacing=3))
        self._surveyor = Latest(self, "problems")
        self._rest = QTimer(self, interval=REST_MILLISECONDS, singleShot=True)
        self._rest.timeout.connect(self._survey)
        self._rest.start()
        document.changed.connect(lambda: self._rest.start())
        document.judged.connect(self.refresh_if_seen)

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
        broken = (f for f in verdict.violations if (f.rule, f.facilities, f.where) not in certain)
        lines = [
            *(
                ("impossible", f"No search can succeed: {f.message}", f)
                for f in self.infeasibilities
            ),
            *(("broken", f.message, f) for f in broken),
            *(("warning", f.message, f) for f in self.warnings),
        ]
        if len(lines) > MAX_LINES:
            rest = f"…and {len(lines) - MAX_LINES} more"
            return [*lines[:MAX_LINES], ("warning", rest, Violation("", rest))]
        return lines or [("none", "This layout breaks no rule.", Violation("", ""))]

    def _choose(self, item: QListWidgetItem) -> None:
        self.chosen.emit(self._lines[self.list.row(item)][2])

    def _survey(self) -> None:
        # Only the locked placements bear on what is possible.
        project, layout = self.document.project, self.document.project.layout
        locked = {name: at for name, at in layout.placements.items() if at.locked}
        only = (replace(layout, placements=locked),)
        problem = replace(project, layouts=only, current=0, baseline=0)
        if problem != self._surveyed:
            self._surveyed = problem
            self._surveyor.request(
                partial(_surveyed, problem, self.document.routers), self._receive
            )

    def _receive(self, found: tuple[list[Violation], list[Violation]]) -> None:
        self.infeasibilities, self.warnings = found
        self.refresh_if_seen()
        self.surveyed.emit()


def _surveyed(project: Project, routers: RouterCache) -> tuple[list[Violation], list[Violation]]:
    from solvers.evaluation.infeasibility import infeasibilities
    from solvers.evaluation.warnings import site_warnings

    return list(infeasibilities(project, routers)), site_warnings(ResolvedLayout(project).site)
