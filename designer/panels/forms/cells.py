"""A table view that behaves as a spreadsheet's user expects."""

from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QItemSelectionRange,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QTableView

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
TOP = QModelIndex()

_EDITS = QTableView.EditTrigger
_KEYS = QKeySequence.StandardKey
_OWN_KEYS = (_KEYS.SelectAll, _KEYS.Copy, _KEYS.Cut, _KEYS.Paste)


class CellView(QTableView):
    # The user pressed Delete on the selected cells.
    deleted = Signal()
    pasted = Signal()

    def __init__(self, model: QAbstractItemModel) -> None:
        super().__init__(wordWrap=False)
        self.setModel(model)
        self.setEditTriggers(_EDITS.DoubleClicked | _EDITS.EditKeyPressed | _EDITS.AnyKeyPressed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.horizontalHeader().setHighlightSections(False)

    @property
    def spans(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(index) for index in range(selection.count())]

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
        for span in self.spans[-1:]:
            columns = range(span.left(), span.right() + 1)
            lines = (
                "\t".join(self.model().index(row, column).data() for column in columns)
                for row in range(span.top(), span.bottom() + 1)
            )
            QApplication.clipboard().setText("\n".join(lines))


def _is_deleting(event: QKeyEvent) -> bool:
    return event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
