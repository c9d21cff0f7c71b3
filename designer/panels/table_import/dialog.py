"""Importing tables, from files or from the clipboard, as one undo step."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QPlainTextEdit, QTabBar, QWidget

from designer.document.document import Document
from designer.document.edits.drivable import after_import
from designer.document.latest import LatestJob
from designer.formats.tables.applying import apply
from designer.formats.tables.choices import remembered
from designer.formats.tables.files.hidden import hidden_lines
from designer.formats.tables.flow_sources import RivalTables
from designer.formats.tables.importing import pasted_sheet, read_sheets, sheet_notes, shown
from designer.formats.tables.recognition.cross_checks import cross_checked
from designer.formats.tables.recognition.recognising import directory_of, reading_as, recognise
from designer.formats.tables.table import (
    KIND_NAMES,
    Kind,
    Reading,
    TableError,
    TableOptions,
    Worksheet,
)
from designer.icons import icon
from designer.panels.background_task import run_with_progress
from designer.panels.forms.editors import ChoiceEditor
from designer.panels.forms.kinds import Option
from designer.panels.questions import reporting
from designer.panels.table_import.error_bar import ErrorBar, OptionChange
from designer.panels.table_import.grid import CellGrid
from designer.panels.widgets import column, label, menu_text, plain_tip, row
from solvers.errors import InputError
from solvers.model import METRES, Project
from solvers.progress import Progress

Outcome = tuple[Project, list[str]] | InputError
_REMEMBERED = ("kind", "roles", "headed", "transposed")
# The tables, and the notes on their files.
_Recognised = tuple[list[Reading], list[str]]


def import_table_files(document: Document, parent: QWidget | None, paths: Sequence[Path]) -> bool:
    """Whether the user went through with it."""
    return _import(document, parent, partial(read_sheets, paths))


def import_pasted_cells(document: Document, parent: QWidget | None, text: str) -> bool:
    return _import(document, parent, lambda progress: [pasted_sheet(text)])


def _import(
    document: Document, parent: QWidget | None, read: Callable[[Progress], list[Worksheet]]
) -> bool:
    project = document.project

    def prepare(progress: Progress) -> tuple[list[Worksheet], _Recognised]:
        sheets = read(progress)
        return sheets, _recognised(sheets, project, TableOptions(), progress)

    sheets, (readings, notes) = run_with_progress(parent, "Reading the tables", prepare)
    dialog = TableImportDialog(document, readings, notes, parent, sheets)
    try:
        return bool(dialog.exec())
    finally:
        dialog.deleteLater()


def _recognised(
    sheets: Sequence[Worksheet], project: Project, options: TableOptions, progress: Progress
) -> _Recognised:
    sheets = shown(sheets, options)
    if not (readings := recognise(sheets, project, progress)):
        raise InputError(f"{sheets[0].file}: there is no table with two or more columns")
    return readings, sheet_notes(sheets)


class TableImportDialog(QDialog):
    """Every correction is tried at once on a copy of the project, so Import holds no surprise."""

    def __init__(
        self,
        document: Document,
        readings: Sequence[Reading],
        notes: Sequence[str] = (),
        parent: QWidget | None = None,
        sheets: Sequence[Worksheet] = (),
    ) -> None:
        """`sheets` are the whole sheets, with whatever is hidden in them."""
        super().__init__(parent, modal=True)
        self.setWindowTitle("Import Tables")
        self._document, self._sheets = document, sheets
        self._readings, self._file_notes = list(readings), list(notes)
        self._options = TableOptions(vehicles=True)
        self._imported: Project | None = None
        self._error: InputError | None = None
        self._trials = LatestJob(self, "table import")
        self._make_widgets()
        self._arrange()
        self._connect()
        self._show_tables()
        self.grid.setFocus()

    def accept(self) -> None:
        if self._imported:
            self._document.edit(
                "Import tables", after_import(self._document.project, self._imported)
            )
            super().accept()

    def _make_widgets(self) -> None:
        self.tabs = QTabBar(expanding=False, drawBase=False)
        self.kind = _choice(*(Option(kind, name.capitalize()) for kind, name in KIND_NAMES.items()))
        self.headed = QCheckBox("First row is headings")
        self.transposed = QCheckBox("From columns to rows")
        self.hidden = QCheckBox("Read hidden rows and columns")
        self.units = _choice(Option(None, "Automatic"), *(Option(unit, unit) for unit in METRES))
        self.units.setToolTip("The unit of sizes that name none")
        self.decimal = _choice(
            Option(None, "Automatic"), Option("point", "Point"), Option("comma", "Comma")
        )
        self.decimal.setToolTip("For numbers such as 1,200, where the table does not show it")
        self.grid = CellGrid(self._readings[0])
        self.error_bar = ErrorBar()
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setFixedHeight(7 * self.fontMetrics().lineSpacing() + 14)
        self.buttons = QDialogButtonBox()
        self.buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole)
        self.confirm = self.buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.confirm.setProperty("role", "primary")

    def _arrange(self) -> None:
        hint = "Click a column's header to say what it holds, or a row's to leave it out."
        self.setLayout(
            column(
                self.tabs,
                row(
                    label("Read as"),
                    self.kind,
                    self.headed,
                    self.transposed,
                    None,
                    self.hidden,
                    spacing=10,
                ),
                self.grid,
                label(
                    f"{hint} Type in a cell to correct it; your file is not changed.",
                    "muted",
                    wrap=True,
                ),
                self.error_bar,
                self.notes,
                row(
                    label("Units"),
                    self.units,
                    label("Decimal mark"),
                    self.decimal,
                    None,
                    self.buttons,
                ),
                margin=12,
                spacing=8,
            )
        )
        self.hidden.setVisible(any(any(hidden_lines(sheet)) for sheet in self._sheets))
        self.resize(900, 620)

    def _connect(self) -> None:
        self.tabs.currentChanged.connect(self._show_reading)
        self.kind.entered.connect(lambda kind: self._read_as(kind, None))
        self.headed.clicked.connect(self._set_headed)
        self.transposed.clicked.connect(
            lambda checked: self._correct(replace(self._reading, transposed=checked))
        )
        self.units.entered.connect(lambda units: self._answer(partial(replace, units=units)))
        self.decimal.entered.connect(lambda mark: self._answer(partial(replace, decimal=mark)))
        self.hidden.clicked.connect(self._set_hidden)
        self.grid.corrected.connect(self._correct)
        self.error_bar.answered.connect(self._answer)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    @property
    def _reading(self) -> Reading:
        return self._readings[self.tabs.currentIndex()]

    def _show_tables(self) -> None:
        with QSignalBlocker(self.tabs):
            while self.tabs.count():
                self.tabs.removeTab(0)
            for table in (reading.table for reading in self._readings):
                own = next((t for t in table.titles[-1:] if len(t) <= 24), table.span)
                twins = sum(other.table.sheet is table.sheet for other in self._readings) > 1
                title = (table.sheet.name or table.sheet.file) + twins * f", {own}"
                self.tabs.setTabToolTip(self.tabs.addTab(menu_text(title)), plain_tip(table.label))
            understood = (i for i, reading in enumerate(self._readings) if reading.kind != "skip")
            self.tabs.setCurrentIndex(next(understood, 0))
        self._try()

    def _set_hidden(self, read_hidden: bool) -> None:
        """The tables may now be others, so they are looked for again, with the choices so far."""
        options = replace(self._options, read_hidden=read_hidden)
        project = remembered(self._document.project, self._readings, None)
        with reporting(self):
            work = partial(_recognised, self._sheets, project, options)
            self._readings, self._file_notes = run_with_progress(self, "Reading the tables", work)
            self._options = options
            self._show_tables()
        self.hidden.setChecked(self._options.read_hidden)

    def _set_headed(self, headed: bool) -> None:
        if self._reading.guessed:
            self._read_as(self._reading.kind, headed)
        else:
            self._correct(replace(self._reading, headed=headed))

    def _read_as(self, kind: Kind, headed: bool | None) -> None:
        others = [reading for reading in self._readings if reading is not self._reading]
        directory = directory_of(self._document.project, others)
        reading = replace(reading_as(self._reading.table, kind, directory, headed), chosen=True)
        self._correct(cross_checked([reading], self._document.project)[0])

    def _correct(self, reading: Reading) -> None:
        was = self._reading
        # What is typed or left out belongs to this version of the file, and is not remembered.
        is_choice = any(getattr(was, name) != getattr(reading, name) for name in _REMEMBERED)
        self._readings[self.tabs.currentIndex()] = replace(reading, chosen=was.chosen or is_choice)
        self._try()

    def _answer(self, remedy: OptionChange) -> None:
        self._options = remedy(self._options)
        self._try()

    def _try(self) -> None:
        self._imported = None
        self.confirm.setEnabled(False)
        self._show_reading()
        asked = tuple(self._readings), self._options
        work = partial(_outcome, self._document.project, *asked)
        self._trials.request(work, self._show_outcome)

    def _show_outcome(self, outcome: Outcome) -> None:
        if self._trials.busy:
            return  # a later correction is being tried
        self._error = error = outcome if isinstance(outcome, InputError) else None
        self._imported, notes = (None, []) if isinstance(outcome, InputError) else outcome
        self.notes.setPlainText("\n".join([*self._file_notes, *notes]))
        self.notes.setVisible(error is None)
        self.error_bar.display(error)
        self.confirm.setEnabled(error is None)
        self.confirm.setDefault(True)
        for index, reading in enumerate(self._readings):
            is_at_fault = isinstance(error, TableError) and error.table is reading.table
            state = ("close", "faint") if reading.kind == "skip" else ("table", "text")
            self.tabs.setTabIcon(index, icon(*(("error", "bad") if is_at_fault else state)))
            if is_at_fault and not isinstance(error, RivalTables):
                self.tabs.setCurrentIndex(index)
        self._mark_fault()

    def _show_reading(self) -> None:
        reading = self._reading
        self.kind.display(reading.kind)
        self.headed.setChecked(reading.headed)
        self.headed.setEnabled(reading.kind != "skip")
        self.transposed.setChecked(reading.transposed)
        self.transposed.setVisible(reading.kind in ("chart", "costs", "vehicle_chart"))
        self.units.display(self._options.units)
        self.decimal.display(self._options.decimal)
        self.grid.display(reading)
        self._mark_fault()

    def _mark_fault(self) -> None:
        error = self._error
        is_here = isinstance(error, TableError) and error.table is self._reading.table
        self.grid.mark(error.cell if isinstance(error, TableError) and is_here else None)


def _choice(*options: Option) -> ChoiceEditor:
    editor = ChoiceEditor()
    editor.offer(options)
    editor.setSizeAdjustPolicy(ChoiceEditor.SizeAdjustPolicy.AdjustToContents)
    return editor


def _outcome(project: Project, readings: Sequence[Reading], options: TableOptions) -> Outcome:
    if all(reading.kind == "skip" for reading in readings):
        return InputError("nothing would be imported; choose under “Read as” what the table is")
    try:
        project, notes = apply(readings, project, options)
    except InputError as error:
        return error
    return remembered(project, readings, options.units), notes
