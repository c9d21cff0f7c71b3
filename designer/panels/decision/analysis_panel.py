"""The Analysis panel: the current layout's travel, traffic and floor use."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QCheckBox, QStackedWidget, QTabBar, QWidget

from designer.canvas.view import Canvas
from designer.document.document import Document
from designer.document.latest import LatestJob
from designer.formats.reports import formatting
from designer.panels.decision.analysis_pages import PAGES, Page, caution
from designer.panels.decision.figure_table import FigureTable
from designer.panels.document_panel import DocumentPanel
from designer.panels.forms.accessor import ROOT
from designer.panels.forms.editors import ChoiceEditor
from designer.panels.forms.fields import ProjectStore
from designer.panels.forms.form import Form
from designer.panels.forms.kinds import Option
from designer.panels.properties.project_sheet import TIME_AND_MONEY
from designer.panels.widgets import column, label, row, say
from designer.timers import timer
from solvers.evaluation.analysis import figures
from solvers.model import Project

if TYPE_CHECKING:
    from designer.panels.charts import PointChart

# The figures wait for a pause in a drag, which keeps the processor for the plan.
SETTLE_MILLISECONDS = 120


class AnalysisPanel(DocumentPanel):
    def __init__(self, document: Document, canvas: Canvas, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self._canvas = canvas
        self._page: Page | None = None
        self._shown = document.project
        self._job = LatestJob(self, "analysis")
        self._settle = timer(self, SETTLE_MILLISECONDS, self._work_out)
        self.tabs = QTabBar(expanding=False)
        self.tabs.setStyleSheet("QTabBar::tab { padding: 7px 4px; }")
        self.tables = {title: FigureTable(title) for title in PAGES if title != "Chart"}
        self.chart: PointChart | None = None
        self._views = QStackedWidget()
        for title in PAGES:
            self.tabs.addTab(title)
        for table in self.tables.values():
            self._views.addWidget(table)
            table.picked.connect(self._select)
        self.tables["Summary"].horizontalHeader().hide()
        self.tabs.currentChanged.connect(self._work_out)
        self._caution, self._note = label("", "bad", wrap=True), label("", "muted", wrap=True)
        self._caution.hide()
        self._economics = Form(ProjectStore(document), [TIME_AND_MONEY])
        self._economics.edit([ROOT])
        parts = (self._caution, self.tabs, self._views, self._note)
        self.setLayout(column(*parts, self._overlay_switches(), self._economics, margin=8))
        document.selection_changed.connect(self._follow_selection)
        document.changed.connect(self._offer_products)
        self._offer_products()

    @property
    def is_up_to_date(self) -> bool:
        return self._page is not None and not self._settle.isActive() and not self._job.busy

    def sizeHint(self) -> QSize:
        return QSize(420, 600)

    def refresh(self) -> None:
        self._economics.refresh()
        self.tabs.setTabVisible(list(PAGES).index("Vehicles"), bool(self.document.project.vehicles))
        self.tabs.setTabVisible(list(PAGES).index("Lifts"), bool(self.document.project.site.lifts))
        self._settle.start()

    def _overlay_switches(self) -> QWidget:
        layer = self._canvas.actions.layers["traffic"]
        self.traffic = QCheckBox("Traffic")
        self.traffic.setChecked(layer.isChecked())
        self.traffic.setToolTip("Show the trips on each passage and through each door on the plan")
        self.traffic.clicked.connect(lambda on: self._canvas.set_layer("traffic", on))
        layer.toggled.connect(self.traffic.setChecked)
        self.spaghetti = QCheckBox("Spaghetti")
        self.spaghetti.setToolTip("Draw each flow as a strand of its own, coloured by product")
        self.spaghetti.toggled.connect(self._show_spaghetti)
        self.product = ChoiceEditor()
        self.product.setAccessibleName("Product")
        self.product.entered.connect(self._choose_product)
        switches = QWidget()
        switches.setLayout(row(self.traffic, self.spaghetti, (self.product, 1), spacing=10))
        return switches

    def _offer_products(self) -> None:
        chosen = self.product.value if self.product.count() else None
        products = sorted({flow.product for flow in self.document.project.flows if flow.product})
        self.product.offer([Option(None, "All products"), *(Option(p, p) for p in products)])
        self.product.setEnabled(bool(products))
        self.product.display(chosen if chosen in products else None)
        if chosen != self.product.value:
            self._show_spaghetti()

    def _choose_product(self) -> None:
        self.spaghetti.setChecked(True)
        self._show_spaghetti()

    def _show_spaghetti(self) -> None:
        is_on = self.spaghetti.isChecked()
        self._canvas.set_display(spaghetti=is_on, product=self.product.value if is_on else None)

    def _work_out(self) -> None:
        project, title = self.document.project, self.tabs.tabText(self.tabs.currentIndex())

        def work() -> tuple[Page, str]:
            found = figures(project, routers=self.document.routers)
            return PAGES[title](found), caution(found)

        self._job.request(work, lambda outcome: self._show(project, title, *outcome))

    def _show(self, project: Project, title: str, page: Page, warning: str) -> None:
        self._page, self._shown = page, project
        say(self._caution, warning)
        self._note.setText(page.note)
        if title in self.tables:
            self.tables[title].show_table(page.table)
            self._views.setCurrentWidget(self.tables[title])
        else:
            self._show_chart(page)
        self._follow_selection()

    def _show_chart(self, page: Page) -> None:
        from designer.panels.charts import Dot, PointChart

        if self.chart is None:
            self.chart = PointChart("Distance and intensity")
            self.chart.picked.connect(lambda index: self._select([index]))
            self._views.addWidget(self.chart)
        _, length, trips = page.table.header
        dots = [
            Dot(x, y, f"{name}\n{length}: {formatting.number(x)}\n{trips}: {formatting.number(y)}")
            for name, x, y in page.table.rows
            if isinstance(x, int | float) and isinstance(y, int | float)
        ]
        self.chart.show_dots(dots, (length, trips))
        self._views.setCurrentWidget(self.chart)

    def _select(self, rows: list[int]) -> None:
        # Flows are named by their index, which means nothing once the project has changed.
        if self._page and self._page.refs and self._shown is self.document.project:
            self.document.select(ref for index in rows for ref in self._page.refs[index])

    def _follow_selection(self) -> None:
        view = self._views.currentWidget()
        if not self._page or not self._page.refs or not self.isVisible():
            return
        selection = self.document.selection
        rows = [index for index, refs in enumerate(self._page.refs) if refs & selection]
        if isinstance(view, FigureTable):
            # Several stretches select one passage: the one that the user clicked stays alone.
            if {ref for index in view.picked_rows for ref in self._page.refs[index]} != selection:
                view.pick(rows)
        elif self.chart:
            self.chart.pick(rows)
