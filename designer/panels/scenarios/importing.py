"""Importing scenarios from a workbook, after a look at what would be read."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QPlainTextEdit, QWidget

from designer.document.document import Document
from designer.formats.reports.tables import Row, Table
from designer.formats.tables import SUFFIXES
from designer.formats.tables.importing import read_sheets
from designer.formats.tables.scenarios.importing import import_scenarios
from designer.formats.tables.table import TableError, TableOptions, Worksheet
from designer.panels.background_task import run_with_progress
from designer.panels.decision.figure_table import FigureTable
from designer.panels.file_dialogs import start_folder
from designer.panels.questions import reporting
from designer.panels.table_import.error_bar import ErrorBar, OptionChange
from designer.panels.widgets import column
from solvers.errors import InputError
from solvers.model import Project

TITLE = "Import Scenarios"


def choose_and_import(document: Document, parent: QWidget) -> None:
    patterns = " ".join(f"*{suffix} *{suffix.upper()}" for suffix in SUFFIXES)
    folder = str(document.last_import.parent if document.last_import else start_folder(document))
    names, _ = QFileDialog.getOpenFileNames(parent, TITLE, folder, f"Workbooks ({patterns})")
    if paths := [Path(name) for name in names]:
        document.last_import = paths[0].absolute()
        sheets = run_with_progress(parent, "Reading the tables", partial(read_sheets, paths))
        dialog = ScenarioImportDialog(document, sheets, parent)
        try:
            dialog.try_with(lambda options: options)
            dialog.exec()
        finally:
            dialog.deleteLater()


class ScenarioImportDialog(QDialog):
    def __init__(self, document: Document, sheets: Sequence[Worksheet], parent: QWidget) -> None:
        super().__init__(parent, modal=True)
        self.setWindowTitle(TITLE)
        self._document, self._sheets, self._options = document, sheets, TableOptions()
        self._imported: Project | None = None
        self.table, self.error_bar = FigureTable("Scenarios", sortable=False), ErrorBar()
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.confirm.setProperty("role", "primary")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.error_bar.answered.connect(self._answer)
        parts = self.table, self.notes, self.error_bar, buttons
        self.setLayout(column(*parts, margin=12, spacing=8))
        self.resize(760, 460)

    def accept(self) -> None:
        if self._imported:
            self._document.edit(TITLE, self._imported)
            super().accept()

    def try_with(self, change: OptionChange) -> None:
        options, error = change(self._options), None
        work = partial(import_scenarios, self._sheets, self._document.project, options)
        try:
            self._imported, notes = run_with_progress(self.parentWidget(), TITLE, work)
        except InputError as caught:
            error, self._imported = caught, None
            # The bar names only the cell, and no sheet is on show here.
            notes = [f"In {caught.table.source}:"] if isinstance(caught, TableError) else []
        self._options = options
        self.table.show_table(_summary(self._imported))
        self.notes.setPlainText("\n".join(notes))
        self.error_bar.display(error)
        self.confirm.setEnabled(error is None)
        self.confirm.setDefault(True)

    def _answer(self, change: OptionChange) -> None:
        with reporting(self):
            self.try_with(change)


def _summary(project: Project | None) -> Table:
    rows: list[Row] = [
        (each.name, each.weight, len(each.volumes), len(each.flows), sum(amounts))
        for each, amounts in (
            zip(project.scenarios, project.demand.amounts, strict=True) if project else ()
        )
    ]
    return Table("Scenarios", ("Scenario", "Weight", "Products", "Flows", "Trips"), rows)
