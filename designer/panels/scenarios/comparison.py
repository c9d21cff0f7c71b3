"""The dialog that shows every layout in every scenario, and finds each scenario's own best."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QDoubleSpinBox, QPushButton, QWidget

from designer.document.document import Document
from designer.document.latest import LatestJob
from designer.formats.reports import scenarios as words
from designer.panels.decision.figure_table import FigureTable
from designer.panels.decision.preview import Preview
from designer.panels.scenarios.chart import RegretChart
from designer.panels.series import SeriesDialog, Work
from designer.panels.widgets import column, label, row, say
from solvers.advice.scenario_bests import check_has_scenarios, search_each
from solvers.evaluation.analysis.scenario_costs import ScenarioCosts, scenario_costs
from solvers.model import Project
from solvers.search.options import DEFAULT_SECONDS, Options

MAX_FITTED_ROWS = 8


class ScenarioComparison(SeriesDialog):
    """The bests that it finds are added to the project's layouts, as one undo step."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        check_has_scenarios(document.project)
        super().__init__(document, parent, "Compare Scenarios", "Find Each Scenario’s Best")
        self.costs: ScenarioCosts | None = None
        self._chosen, self._searches = self._project.current, 0
        self.table = FigureTable("Layouts in scenarios", sortable=False)
        self.chart, self.plan = RegretChart(), Preview(document)
        self.conclusion, self.caveat = label("", wrap=True), label("", "warning", wrap=True)
        self.seconds = QDoubleSpinBox(minimum=0.1, maximum=3600, decimals=1, suffix=" s each")
        self.seconds.setAccessibleName("Time for each scenario")
        self.seconds.setValue(self._project.search.seconds or DEFAULT_SECONDS)
        self.open_button = QPushButton("Open This Layout", autoDefault=False)
        self.open_button.setEnabled(False)
        self.open_button.clicked.connect(self._open)
        self.table.picked.connect(self._pick)
        self.table.doubleClicked.connect(self._open)
        top = row(self.button, self.seconds, (self.caveat, 1), None, spacing=10)
        pictures = row((self.chart, 3), (column((self.plan, 1), self.conclusion), 2), spacing=10)
        parts = top, self.table, (pictures, 1), self._footer(self.open_button)
        self.setLayout(column(*parts, margin=12, spacing=10))
        self.resize(1120, 700)
        self._job = LatestJob(self, "scenario costs")
        self._work_out()

    def _work_out(self) -> None:
        work = partial(scenario_costs, self._project, self._document.routers)
        self._job.request(work, partial(self._show_costs, self._project))

    def _show_costs(self, project: Project, costs: ScenarioCosts) -> None:
        if project is not self._project:
            return
        self.costs = costs
        self.table.show_table(words.costs_table(costs))
        self.table.fit_rows(min(MAX_FITTED_ROWS, len(costs.layouts) + 1))
        charted = [costs.layouts[index] for index in words.charted_layouts(project, costs)]
        self.chart.show_regrets(costs.names, charted)
        say(self.caveat, words.caveat(costs))
        if costs.layouts:
            self.table.pick([self._chosen])
            self._pick([self._chosen])

    def _pick(self, rows: list[int]) -> None:
        if self.costs and rows and rows[0] < len(self.costs.layouts):
            self._chosen = rows[0]
            self.plan.show_layout(self._project.layouts[self._chosen])
            self.conclusion.setText(words.conclusion(self.costs, self._chosen))
            self.open_button.setEnabled(True)

    def _prepare(self) -> Work:
        self.seconds.setEnabled(False)
        self._searches += 1
        threads = self._project.search.threads
        options = Options(seconds=self.seconds.value(), seed=self._searches, threads=threads)
        return partial(search_each, self._project, options, routers=self._document.routers)

    def _show_results(self, results: list[Project]) -> None:
        text, step = "Find Each Scenario’s Best", (self, self._searches)
        if results and self._document.edit(text, results[-1], step):
            self._project = results[-1]
            self._work_out()

    def _finish(self, refusal: str) -> None:
        self.seconds.setEnabled(True)
        self.status.setText(refusal)

    def _open(self) -> None:
        if self.open_button.isEnabled():
            name = self._project.layouts[self._chosen].name
            self._document.edit(f"Open {name}", replace(self._project, current=self._chosen))
            self.accept()
