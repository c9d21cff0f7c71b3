"""A table view that behaves as a spreadsheet's user expects."""

import csv
import io
from collections.abc import Iterable

from PySide6 import QtCore
from PySide6.QtCore import QAbstractTableModel, QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QTableView

from designer.panels.widgets import plain_tip
from solvers.model import Facility

Index = QtCore.QModelIndex | QtCore.QPersistentModelIndex
Role = Qt.ItemDataRole
TOP = QtCore.QModelIndex()

_EDITS = QTableView.EditTrigger
_KEYS = QKeySequence.StandardKey
_OWN_KEYS = (_KEYS.SelectAll, _KEYS.Copy, _KEYS.Cut, _KEYS.Paste)


class CellView(QTableView):
    # The user pressed Delete on the selected cells.
    deleted = Signal()
    pasted = Signal()
    rows_picked = Signal()

    def __init__(self, model: QtCore.QAbstractItemModel) -> None:
        super().__init__(wordWrap=False)
        self.setModel(model)
        self.selectionModel().selectionChanged.connect(self.rows_picked)
        self.setEditTriggers(_EDITS.DoubleClicked | _EDITS.EditKeyPressed | _EDITS.AnyKeyPressed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.horizontalHeader().setHighlightSections(False)

    @property
    def spans(self) -> list[QtCore.QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(index) for index in range(selection.count())]

    @property
    def selected_rows(self) -> list[int]:
        return sorted({row for span in self.spans for row in range(span.top(), span.bottom() + 1)})

    @property
    def selected_cells(self) -> list[tuple[int, int]]:
        return sorted((cell.row(), cell.column()) for cell in self.selectedIndexes())

    def select_rows(self, rows: Iterable[int]) -> None:
        """Selects them without `rows_picked`."""
        if (wanted := sorted(rows)) == self.selected_rows:
            return
        model, spans = self.model(), QtCore.QItemSelection()
        for row in wanted:
            spans.select(model.index(row, 0), model.index(row, model.columnCount() - 1))
        with QSignalBlocker(self):
            self.selectionModel().select(
                spans, QtCore.QItemSelectionModel.SelectionFlag.ClearAndSelect
            )
        if wanted:
            self.scrollTo(model.index(wanted[0], 0))

    def fit_rows(self, count: int) -> None:
        rows = count * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows + 2)

    def event(self, event: QEvent) -> bool:
        # The plan's one-key shortcuts and its Delete must not reach past a table.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            is_typing = bool(event.text()) and event.text().isprintable()
            is_command = event.modifiers() & Qt.KeyboardModifier.ControlModifier
            is_own = _is_deleting(event) or any(map(event.matches, _OWN_KEYS))
            if is_own or (is_typing and not is_command):
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if _is_deleting(event):
            self.deleted.emit()
        elif event.matches(_KEYS.Paste):
            self.pasted.emit()
        elif event.matches(_KEYS.Copy):
            self._copy()
        else:
            super().keyPressEvent(event)

    def _copy(self) -> None:
        cells, text = self.selected_cells, io.StringIO()
        rows, columns = (sorted({cell[axis] for cell in cells}) for axis in (0, 1))
        model, writer = self.model(), csv.writer(text, delimiter="\t", lineterminator="\n")
        for row in rows:
            writer.writerow(_copied(model.index(row, column)) for column in columns)
        if cells:
            QApplication.clipboard().setText(text.getvalue().removesuffix("\n"))


class FacilityMatrix(QAbstractTableModel):
    """A model with a row and a column for each facility."""

    facilities: tuple[Facility, ...] = ()

    def set_facilities(self, facilities: tuple[Facility, ...]) -> None:
        """Also announces that every cell may have changed."""
        is_resized, last = len(facilities) != len(self.facilities), len(facilities) - 1
        if is_resized:
            self.beginResetModel()
        self.facilities = facilities
        if is_resized:
            self.endResetModel()
        elif facilities:
            self.dataChanged.emit(self.index(0, 0), self.index(last, last))
            for orientation in Qt.Orientation:
                self.headerDataChanged.emit(orientation, 0, last)

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.facilities)

    def columnCount(self, parent: Index = TOP) -> int:
        return self.rowCount(parent)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> str | None:
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        name = self.facilities[section].label
        return name if role == Role.DisplayRole else plain_tip(name)


def clipboard_cells() -> list[list[str]]:
    """As spreadsheets copy them: parted by tabs, and in quotes where a cell holds a line break."""
    lines = io.StringIO(QApplication.clipboard().text(), newline="")
    try:
        return [line or [""] for line in csv.reader(lines, delimiter="\t")]
    except csv.Error:  # a cell beyond the reader's limit
        return []


def _copied(cell: Index) -> str:
    """Without the word that stands in for an empty value, which could not be pasted back."""
    text = cell.data(Role.EditRole)
    return cell.data() if text is None else text


def _is_deleting(event: QKeyEvent) -> bool:
    return event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
