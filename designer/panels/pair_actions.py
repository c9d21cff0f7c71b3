"""Commands that make a separation, a rating or a flow of two selected facilities."""

from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QWidget

from designer.document.document import Document
from designer.document.edits import relations, set_flow
from designer.document.edits.adding import entered_flows
from designer.icons import icon
from designer.panels.properties.pair_sheet import GRADES, KEEP_APART, TRIPS, selected_pair
from designer.panels.widgets import action
from solvers.model import Grade

USUAL_TRIPS = 10.0


class PairActions(QObject):
    # With the label of the field in Properties in which the new rule's figure can be typed over.
    field_requested = Signal(str)

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        grades = QMenu("Rate Closeness", parent)
        grades.setIcon(icon("rating"))
        for grade, (meaning, _) in GRADES.items():
            grades.addAction(action(self, f"&{grade}: {meaning}", partial(self._rate, grade)))
        self.all = [
            action(self, "&Keep Apart", self._keep_apart, "separation", "Ctrl+K"),
            grades.menuAction(),
            action(self, "Add Flow &Between", self._add_flow, "flow", "Ctrl+F"),
        ]
        document.selection_changed.connect(self._follow_selection)
        self._follow_selection()

    def _follow_selection(self) -> None:
        for each in self.all:
            each.setEnabled(selected_pair(self._document) is not None)

    def _keep_apart(self) -> None:
        project, pair = self._document.project, selected_pair(self._document)
        if pair and relations.separation_limit(project, pair, "min_gap") is None:
            gap = relations.usual_gap(project)
            self._document.edit("Keep Apart", relations.separated(project, pair, "min_gap", gap))
        self.field_requested.emit(KEEP_APART.label)

    def _rate(self, grade: Grade) -> None:
        if pair := selected_pair(self._document):
            rated = relations.rated(self._document.project, [pair], grade)
            self._document.edit("Rate Closeness", rated)

    def _add_flow(self) -> None:
        project, pair = self._document.project, selected_pair(self._document)
        if pair and not entered_flows(project, *pair):
            self._document.edit("Add Flow", set_flow(project, *pair, USUAL_TRIPS))
        self.field_requested.emit(TRIPS.label)
