"""The from-to chart: a row for each source, a column for each target."""

from collections import defaultdict
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemDelegate, QWidget

from designer import theme
from designer.document import edits
from designer.document.document import Document
from designer.document.selection import Ref
from designer.panels.costs import scenarios_remark
from designer.panels.document_panel import DocumentPanel
from designer.panels.forms.cells import CellView, FacilityMatrix, Index, Role, clipboard_cells
from designer.panels.forms.fields import Field, ProjectStore, attempt
from designer.panels.forms.kinds import Number
from designer.panels.forms.numbers import typed
from designer.panels.properties.relation_sheets import is_routed
from designer.panels.widgets import column, label, plain_tip, say, set_role
from solvers.errors import InputError
from solvers.model import Project

Cell = tuple[int, int]

HINT = (
    "Type the trips from each row’s facility to each column’s, or paste cells from a spreadsheet."
)
MIN_COLUMN_WIDTH, MAX_HEADER_WIDTH = 60, 150
_AMOUNT = Field("An amount", Number(optional=True, least=0), "amount")


class FlowChart(DocumentPanel):
    # The clipboard holds more than numbers: a table with its own headings.
    table_pasted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._model = _Amounts(self, document)
        self.view = CellView(self._model)
        self.view.verticalHeader().setMaximumWidth(MAX_HEADER_WIDTH)
        for header in (self.view.horizontalHeader(), self.view.verticalHeader()):
            header.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self._hint = label(HINT, "muted", wrap=True)
        self._scenarios = label("", "muted", wrap=True)
        self.setLayout(column(self.view, self._hint, self._scenarios, margin=6, spacing=4))
        self._model.answered.connect(self._show_refusal)
        self.view.itemDelegate().closeEditor.connect(self._step_down)
        self.view.deleted.connect(self._clear)
        self.view.pasted.connect(self._paste)
        self.view.selectionModel().currentChanged.connect(self._select_flows)

    def refresh(self) -> None:
        say(self._scenarios, scenarios_remark(self.document.project))
        if self._model.follow():
            width_of = self.view.fontMetrics().horizontalAdvance
            for index, facility in enumerate(self.document.project.facilities):
                width = max(MIN_COLUMN_WIDTH, width_of(facility.label) + 22)
                self.view.setColumnWidth(index, min(width, MAX_HEADER_WIDTH))

    def _show_refusal(self, refusal: str) -> None:
        self._hint.setText(refusal or HINT)
        set_role(self._hint, "bad" if refusal else "muted")

    def _step_down(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """After Enter, as in a spreadsheet."""
        here = self.view.currentIndex()
        below = here.siblingAtRow(here.row() + 1)
        is_taken = hint == hint.SubmitModelCache and self._hint.text() == HINT
        if is_taken and below.isValid():
            self.view.setCurrentIndex(below)

    def _select_flows(self, index: Index) -> None:
        if index.isValid():
            pair = self._model.pair((index.row(), index.column()))
            flows = enumerate(self.document.project.flows)
            rows = (row for row, flow in flows if (flow.source, flow.target) == pair)
            self.document.select(Ref("flow", index=row) for row in rows)

    def _clear(self) -> None:
        selection = self.view.selectionModel().selection()
        cells = (c for c in self._model.totals if selection.contains(self._model.index(*c)))
        self._model.enter(dict.fromkeys(cells, ""))

    def _paste(self) -> None:
        lines = clipboard_cells()
        corner = self.view.currentIndex()
        if any(letter.isalpha() for line in lines for text in line for letter in text):
            self.table_pasted.emit()
            return
        top, left = max(0, corner.row()), max(0, corner.column())
        rows = enumerate(lines, top)
        self._model.enter({(r, c): text for r, line in rows for c, text in enumerate(line, left)})


class _Amounts(FacilityMatrix):
    # Why an entry was refused; empty if it was taken.
    answered = Signal(str)

    def __init__(self, parent: FlowChart, document: Document) -> None:
        super().__init__(parent)
        self._store = ProjectStore(document)
        self._project = Project()
        self.totals: dict[Cell, float] = {}
        self._routed: dict[Cell, float] = {}
        self._greatest = 0.0

    def follow(self) -> bool:
        """Updates from the document. Returns whether the facilities have changed."""
        was, project = self._project, self._store.root
        if was.facilities is project.facilities and was.flows is project.flows:
            return False
        self._project = project
        self._add_up()
        self.set_facilities(project.facilities)
        return was.facilities != project.facilities

    def pair(self, cell: Cell) -> tuple[str, str]:
        return self._project.facilities[cell[0]].id, self._project.facilities[cell[1]].id

    def enter(self, texts: dict[Cell, str]) -> bool:
        def change(project: Project) -> Project:
            for cell, text in texts.items():
                if max(cell) >= self.rowCount():
                    raise InputError("These cells do not fit into the chart from here")
                if text != self._text(cell):
                    project = edits.set_flow(project, *self.pair(cell), self._entered(cell, text))
            return project

        refusal = attempt(self._store, "Change Flows", change)
        self.answered.emit(refusal)
        return not refusal

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = 0) -> Any:
        cell = index.row(), index.column()
        if role in (Role.DisplayRole, Role.EditRole):
            return self._text(cell)
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.BackgroundRole:
            return self._shade(cell)
        if role == Role.ToolTipRole:
            source, target = (self._project.facilities[end].label for end in cell)
            routed = f"\n{typed(self._routed[cell])} from routings" if cell in self._routed else ""
            return plain_tip(f"From {source} to {target}{routed}")
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        return self.enter({(index.row(), index.column()): value})

    def _add_up(self) -> None:
        order = {name: place for place, name in enumerate(self._project.facility)}
        totals, routed = defaultdict[Cell, float](float), defaultdict[Cell, float](float)
        for flow in self._project.flows:
            cell = order[flow.source], order[flow.target]
            totals[cell] += flow.amount
            if is_routed(self._project, flow):
                routed[cell] += flow.amount
        self.totals, self._routed = dict(totals), dict(routed)
        self._greatest = max(totals.values(), default=0.0)

    def _text(self, cell: Cell) -> str:
        return typed(self.totals[cell]) if cell in self.totals else ""

    def _entered(self, cell: Cell, text: str) -> float:
        """The cell shows the total, of which the routings' share cannot be changed here."""
        total, routed = _AMOUNT.parse(text), self._routed.get(cell, 0.0)
        if total is not None and total < routed:
            raise InputError(
                f"{typed(routed)} trips here follow from routings: see Plant ▸ Routings"
            )
        return 0.0 if total is None else total - routed

    def _shade(self, cell: Cell) -> QColor | None:
        if amount := self.totals.get(cell):
            shade = QColor(theme.colours().accent)
            shade.setAlphaF(0.08 + 0.35 * amount / self._greatest)
            return shade
        return QColor(theme.colours().window) if cell[0] == cell[1] else None
