"""The project's vehicles as a table, to which the library's are added."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QMenu, QToolButton

from designer.canvas.view import Canvas
from designer.document.document import Document
from designer.document.edits import vehicles
from designer.icons import icon
from designer.panels.document_panel import DocumentPanel
from designer.panels.forms.accessor import ROOT
from designer.panels.forms.fields import ProjectStore
from designer.panels.forms.table import RecordTable
from designer.panels.properties.vehicle_sheets import VEHICLES
from designer.panels.widgets import action, column, label, tool_button
from solvers.model import VEHICLE_LIBRARY

HINT = "The library’s figures are starting values: enter your own."


class VehiclesPanel(DocumentPanel):
    def __init__(self, document: Document, canvas: Canvas) -> None:
        super().__init__(document)
        self._canvas = canvas
        self.table = RecordTable(ProjectStore(document), VEHICLES)
        self.table.view.rows_picked.connect(self._follow_pick)
        tip = "The first vehicle carries the flows that name none"
        self._first = action(self, "Make Default", self._make_first, "arrow-up", tip=tip)
        layer = canvas.actions.layers["reach"]
        self.reach = QCheckBox("Show where it can go")
        self.reach.setChecked(layer.isChecked())
        self.reach.clicked.connect(lambda on: canvas.set_layer("reach", on))
        layer.toggled.connect(self.reach.setChecked)
        self._hint = label(HINT, "muted")
        self._hint.setMinimumWidth(1)
        buttons = self.table.buttons
        buttons.insertWidget(0, self._library_button())
        buttons.insertWidget(2, tool_button(self._first, text=True))
        buttons.insertSpacing(3, 10)
        buttons.insertWidget(4, self.reach)
        buttons.addWidget(self._hint)
        self.setLayout(column(self.table, margin=6))

    def refresh(self) -> None:
        if not self.document.in_gesture:
            self.table.edit(ROOT)
            self.reach.setVisible(bool(self.document.project.vehicles))
            self._hint.setVisible(bool(self.document.project.vehicles))
            self._first.setEnabled(self._picked() > 0)

    def _library_button(self) -> QToolButton:
        button = tool_button(action(self, "Add Vehicle", lambda: None, "add"), text=True)
        self.library = QMenu(button)
        for vehicle in VEHICLE_LIBRARY:
            self.library.addAction(icon("vehicle"), vehicle.name, partial(self._add, vehicle.id))
        button.setMenu(self.library)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return button

    def _picked(self) -> int:
        """The row of the one vehicle that is selected, or -1."""
        rows = self.table.view.selected_rows
        return rows[0] if len(rows) == 1 else -1

    def _follow_pick(self) -> None:
        row = self._picked()
        self._first.setEnabled(row > 0)
        if row >= 0:
            self._canvas.set_display(vehicle=self.document.project.vehicles[row].id)

    def _add(self, kind: str) -> None:
        self.document.edit("Add Vehicle", vehicles.add_from_library(self.document.project, kind))
        self._pick(len(self.document.project.vehicles) - 1)

    def _make_first(self) -> None:
        project = self.document.project
        first = vehicles.make_first(project, project.vehicles[self._picked()].id)
        self.document.edit("Make Default Vehicle", first)
        self._pick(0)

    def _pick(self, row: int) -> None:
        self.table.view.select_rows([row])
        self._follow_pick()
