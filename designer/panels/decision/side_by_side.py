"""Any two layouts side by side, with their figures."""

from PySide6.QtWidgets import QCheckBox, QDialog, QPushButton, QWidget

from designer.document.document import Document
from designer.document.latest import LatestJob
from designer.formats.reports import formatting, tables
from designer.panels.decision.analysis_pages import caution
from designer.panels.decision.figure_table import FigureTable
from designer.panels.decision.preview import MovesList, Preview
from designer.panels.forms.editors import ChoiceEditor
from designer.panels.forms.kinds import Option
from designer.panels.widgets import column, label, row, say
from solvers.errors import InputError
from solvers.evaluation.analysis import Comparison, compare
from solvers.model import Project

TABLE_HEIGHT = 212


def layout_choice(project: Project, name: str, index: int) -> ChoiceEditor:
    """A box whose value is the index of one of the project's layouts."""
    choice = ChoiceEditor()
    choice.setAccessibleName(name)
    choice.setMinimumContentsLength(16)
    choice.offer([Option(number, layout.name) for number, layout in enumerate(project.layouts)])
    choice.display(index)
    return choice


class SideBySideDialog(QDialog):
    """Compares two layouts, at first the baseline and the current one."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        project = self._project = document.project
        if len(project.layouts) < 2:
            raise InputError("comparing needs two layouts; optimise, or duplicate this one first")
        super().__init__(parent, modal=True)
        self.setWindowTitle("Compare Layouts")
        self.comparison: Comparison | None = None
        self._routers = document.routers
        self._job = LatestJob(self, "comparison")
        others = [index for index in range(len(project.layouts)) if index != project.baseline]
        second = project.current if project.current in others else others[-1]
        self.before = layout_choice(project, "Before", project.baseline)
        self.after = layout_choice(project, "After", second)
        self.plans = Preview(document), Preview(document)
        self.plans[0].follow(self.plans[1])
        self.arrows = QCheckBox("Show the moves")
        self.figures = FigureTable("Figures", sortable=False)
        self.moves = MovesList(self.plans[1])
        self._conclusion = label("", "heading", wrap=True)
        self._caution = label("", "bad", wrap=True)
        self._arrange()
        self.before.entered.connect(self._compare)
        self.after.entered.connect(self._compare)
        self.arrows.toggled.connect(self._show_plans)
        self._compare()

    def _arrange(self) -> None:
        close = QPushButton("Close")
        close.clicked.connect(self.reject)
        left = column(row(label("Before", "muted"), self.before, None), self.plans[0])
        right = column(row(label("After", "muted"), self.after, None, self.arrows), self.plans[1])
        plans = row((left, 1), (right, 1), spacing=10)
        for table in (self.figures, self.moves):
            table.setFixedHeight(TABLE_HEIGHT)
        below = (self._caution, self._conclusion, row(self.figures, self.moves, spacing=10))
        self.setLayout(column((plans, 1), *below, row(None, close), margin=12, spacing=8))
        self.resize(1180, 690)

    def _compare(self) -> None:
        project = self._project
        before, after = project.layouts[self.before.value], project.layouts[self.after.value]

        def work() -> tuple[Comparison, tables.Table]:
            comparison = compare(project, before, after, self._routers)
            return comparison, tables.figures_table([comparison.before, comparison.after])

        self._show_plans()
        self._job.request(work, lambda outcome: self._show_figures(*outcome))

    def _show_plans(self) -> None:
        before, after = (self._project.layouts[box.value] for box in (self.before, self.after))
        self.plans[0].show_layout(before)
        self.plans[1].show_layout(after, before if self.arrows.isChecked() else None)

    def _show_figures(self, comparison: Comparison, table: tables.Table) -> None:
        self.comparison = comparison
        self.figures.show_table(table)
        self.moves.show_moves(comparison)
        words = (formatting.conclusion(comparison), *formatting.other_changes(comparison))
        self._conclusion.setText(" ".join(words))
        say(self._caution, f"{caution(comparison.before)} {caution(comparison.after)}".strip())
