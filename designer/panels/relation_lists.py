"""The flows and the separations as lists."""

from dataclasses import replace

from designer.document.document import Document
from designer.document.selection import Ref
from designer.panels.document_panel import DocumentPanel
from designer.panels.forms.accessor import ROOT
from designer.panels.forms.fields import ProjectStore, TableSpec
from designer.panels.forms.table import RecordTable
from designer.panels.properties.relation_sheets import FLOWS, SEPARATIONS
from designer.panels.widgets import column
from solvers.model import Project


class _ListPanel(DocumentPanel):
    def __init__(self, document: Document, table: TableSpec) -> None:
        super().__init__(document)
        self.table = RecordTable(ProjectStore(document), table)
        self._shown: Project | None = None
        self.setLayout(column(self.table, margin=6))

    def refresh(self) -> None:
        # Not for each step of a drag.
        rules = replace(self.document.project, layouts=())
        if rules != self._shown:
            self._shown = rules
            self.table.edit(ROOT)


class FlowList(_ListPanel):
    """The flows as a table, whose selection mirrors the document's."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, FLOWS)
        self.table.view.rows_picked.connect(self._select_flows)
        document.selection_changed.connect(self.refresh_if_seen)

    def refresh(self) -> None:
        super().refresh()
        rows = (ref.index for ref in self.document.selection if ref.kind == "flow")
        self.table.view.select_rows(rows)

    def _select_flows(self) -> None:
        self.document.select(Ref("flow", index=row) for row in self.table.view.selected_rows)


class SeparationList(_ListPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document, SEPARATIONS)
        self.table.view.rows_picked.connect(self._select_facilities)

    def _select_facilities(self) -> None:
        rules = (self.document.project.separations[row] for row in self.table.view.selected_rows)
        self.document.select(Ref("facility", name) for rule in rules for name in rule.between)
