"""Any two layouts side by side, with their figures."""

from dataclasses import replace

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
from solvers.evaluation.analysis import Comparison, figures
from solvers.geometry.boxes import box_round
from solvers.model import Project

TABLE_HEIGHT = 212
TODAY = -1


def layout_choice(project: Project, name: str, index: int, today: bool = False) -> ChoiceEditor:
    """A box whose value is the index of one of the project's layouts, or else `TODAY`."""
    choice = ChoiceEditor()
    choice.setAccessibleName(name)
    choice.setMinimumContentsLength(16)
    options = [Option(number, layout.name) for number, layout in enumerate(project.layouts)]
    choice.offer([Option(TODAY, "Today’s hall")] * today + options)
    choice.display(index)
    return choice


class SideBySideDialog(QDialog):
    """Compares two layouts, at first the baseline and the current one."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        project = self._project = document.project
        if len(project.layouts) + bool(project.today) < 2:
            raise InputError("comparing needs two layouts; optimise, or duplicate this one first")
        super().__init__(parent, modal=True)
        self.setWindowTitle("Compare Layouts")
        self.comparison: Comparison | None = None
        self._routers = document.routers
        self._job = LatestJob(self, "comparison")
        first = TODAY if project.today else project.baseline
        others = [index for index in range(len(project.layouts)) if index != first]
        second = project.current if project.current in others else others[-1]
        self.before = layout_choice(project, "Before", first, bool(project.today))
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

    def _plant(self, box: ChoiceEditor) -> Project:
        project = self._project
        return (
            project.today
            if project.today and box.value == TODAY
            else replace(project, current=box.value)
        )

    def _compare(self) -> None:
        plants = self._plant(self.before), self._plant(self.after)

        def work() -> tuple[Comparison, tables.Table]:
            comparison = Comparison(*(figures(plant, routers=self._routers) for plant in plants))
            return comparison, tables.figures_table([comparison.before, comparison.after])

        self._show_plans()
        self._job.request(work, lambda outcome: self._show_figures(*outcome))

    def _show_plans(self) -> None:
        before, after = self._plant(self.before), self._plant(self.after)
        same_hall = self.before.value != TODAY
        self.arrows.setEnabled(same_hall)
        self.plans[0].show_project(before)
        self.plans[1].show_project(
            after, before.layout if same_hall and self.arrows.isChecked() else None
        )
        if not same_hall:
            for plan in self.plans:
                plan.show_box(box_round(each.scene.box for each in self.plans))

    def _show_figures(self, comparison: Comparison, table: tables.Table) -> None:
        self.comparison = comparison
        self.figures.show_table(table)
        self.moves.show_moves(comparison)
        words = (formatting.conclusion(comparison), *formatting.other_changes(comparison))
        self._conclusion.setText(" ".join(words))
        say(self._caution, f"{caution(comparison.before)} {caution(comparison.after)}".strip())
