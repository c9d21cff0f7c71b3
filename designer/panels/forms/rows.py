"""The model behind a table of records, and the drop-down lists in its cells."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QRect, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QWidget

from designer import theme
from designer.icons import icon
from designer.panels.forms.accessor import Accessor
from designer.panels.forms.cells import TOP, CellView, Index, Role
from designer.panels.forms.editors import ChoiceEditor
from designer.panels.forms.fields import Store, TableSpec, enter, reach
from designer.panels.forms.kinds import Choice, Number, Option, Text
from designer.panels.widgets import plain_tip

ARROW_WIDTH = 16


class Rows(QAbstractTableModel):
    # Why an entry was refused; empty if it was taken.
    answered = Signal(str)

    def __init__(self, parent: QWidget, store: Store, table: TableSpec) -> None:
        super().__init__(parent)
        self.rows = Accessor(lambda root: (), lambda root, rows: root)
        self._store, self._columns = store, table.columns
        # What is shown. The store may be ahead of it while the table is out of sight.
        self._root, self._count = store.root, 0

    def follow(self, rows: Accessor) -> None:
        count = len(rows.get(self._store.root))
        is_resized = count != self._count
        if is_resized:
            self.beginResetModel()
        self.rows, self._root, self._count = rows, self._store.root, count
        last = len(self._columns) - 1
        if is_resized:
            self.endResetModel()
        elif count:
            self.dataChanged.emit(self.index(0, 0), self.index(count - 1, last))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, last)

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else self._count

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self._columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        field = self._columns[section]
        if role == Role.DisplayRole:
            return field.label + (f" ({self._store.unit(field.unit)})" if field.unit else "")
        return plain_tip(field.tip) if role == Role.ToolTipRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if self._is_editable(index) else flags

    def value(self, index: Index) -> Any:
        return reach(self.rows / index.row(), self._columns[index.column()].place).get(self._root)

    def options(self, index: Index) -> list[Option]:
        kind = self._columns[index.column()].kind
        assert isinstance(kind, Choice)
        return list(kind.options(self._root, self.rows / index.row()))

    def offers_choice(self, index: Index) -> bool:
        return isinstance(self._columns[index.column()].kind, Choice) and self._is_editable(index)

    def data(self, index: Index, role: int = 0) -> Any:
        kind = self._columns[index.column()].kind
        if role in (Role.DisplayRole, Role.EditRole):
            value = self.value(index)
            if isinstance(kind, Text):
                return kind.show(value) or (kind.empty if role == Role.DisplayRole else "")
            return next((o.label for o in self.options(index) if o.value == value), "")
        if role == Role.TextAlignmentRole and isinstance(kind, Number):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ForegroundRole and (
            not self._is_editable(index) or self.value(index) is None
        ):
            return QColor(theme.colours().muted)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        field = self._columns[index.column()]
        if isinstance(field.kind, Text) and value == self.data(index, Role.EditRole):
            return True  # untouched: keep the decimals that are not shown
        refusal = enter(self._store, field, [self.rows / index.row()], value)
        self.answered.emit(refusal)
        return not refusal

    def _is_editable(self, index: Index) -> bool:
        field = self._columns[index.column()]
        return index.isValid() and field.applies(self._root, self.rows / index.row())


class ChoiceDelegate(QStyledItemDelegate):
    def __init__(self, view: CellView, rows: Rows) -> None:
        super().__init__(view)
        self._view, self._rows = view, rows

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if self._rows.offers_choice(index):
            icon("chevron-down", "faint").paint(painter, self._arrow(index))

    def editorEvent(
        self, event: QEvent, model: Any, option: QStyleOptionViewItem, index: Index
    ) -> bool:
        if isinstance(event, QMouseEvent) and event.type() == QEvent.Type.MouseButtonRelease:
            is_on_arrow = self._arrow(index).contains(event.position().toPoint())
            if is_on_arrow and self._rows.offers_choice(index):
                self._view.edit(index)
        return False

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        if not self._rows.offers_choice(index):
            return super().createEditor(parent, option, index)
        editor = ChoiceEditor(parent)
        editor.offer(self._rows.options(index))
        QTimer.singleShot(0, editor, editor.showPopup)
        editor.entered.connect(lambda: self._finish(editor))
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, ChoiceEditor):
            editor.display(self._rows.value(index))
        else:
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: Any, index: Index) -> None:
        if not isinstance(editor, ChoiceEditor):
            super().setModelData(editor, model, index)
        elif editor.currentIndex() >= 0:
            self._rows.setData(index, editor.value)

    def _arrow(self, index: Index) -> QRect:
        cell = self._view.visualRect(index)
        return cell.adjusted(cell.width() - ARROW_WIDTH, 0, 0, 0)

    def _finish(self, editor: ChoiceEditor) -> None:
        self.commitData.emit(editor)
        self.closeEditor.emit(editor)
