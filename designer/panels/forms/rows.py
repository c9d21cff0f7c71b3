"""The model behind a table of records, and the drop-down lists in its cells."""

from collections.abc import Callable, Container, Mapping
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QPersistentModelIndex,
    QRect,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QColor, QMouseEvent, QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QWidget

from designer import theme
from designer.icons import icon
from designer.panels.forms.accessor import ROOT, Accessor, RowAccessor
from designer.panels.forms.cells import TOP, CellView, Index, Role
from designer.panels.forms.editors import ChoiceEditor
from designer.panels.forms.fields import Field, Store, TableSpec, attempt, enter, reach
from designer.panels.forms.kinds import Choice, Number, Option, Text
from designer.panels.widgets import plain_tip
from solvers.errors import InputError

ARROW_WIDTH = 16


class Rows(QAbstractTableModel):
    # Why an entry was refused; empty if it was taken.
    answered = Signal(str)

    def __init__(self, parent: QWidget, store: Store, table: TableSpec) -> None:
        super().__init__(parent)
        self.rows = Accessor(lambda root: (), lambda root, rows: root)
        # The item that holds the rows.
        self.owner = ROOT
        # The rows that an entry in a cell goes to: set by the view, for editing in bulk.
        self.targets: Callable[[Index], list[int]] = lambda index: [index.row()]
        self._store, self._table, self._columns = store, table, table.columns
        # What is shown. The store may be ahead of it while the table is out of sight.
        self._root, self._count = store.root, 0

    def follow(self, owner: Accessor) -> None:
        self.owner, self.rows = owner, reach(owner, self._table.place)
        self._show(len(self.rows.get(self._store.root)))

    def item(self, root: Any, row: int) -> Accessor:
        item = self.rows / row
        return RowAccessor(item.get, item.put, row)

    def with_new_row(self, root: Any) -> Any:
        if self._table.new is None:
            raise InputError("These cells do not fit into the table from here")
        rows = self.rows.get(root)
        return self.rows.put(root, (*rows, self._table.new(root, self.owner, rows)))

    def without_rows(self, root: Any, gone: Container[int]) -> Any:
        kept = (record for row, record in enumerate(self.rows.get(root)) if row not in gone)
        return self.rows.put(root, tuple(kept))

    def is_heading(self, line: list[str]) -> bool:
        """Whether a pasted line holds headings, and not values."""
        return False

    def paste(self, cells: Mapping[tuple[int, int], str], title: str = "Paste") -> None:
        """Texts by row and column, all or none. Rows beyond the last are added."""

        def change(root: Any) -> Any:
            if any(column >= len(self._columns) for _, column in cells):
                raise InputError("These cells do not fit into the table from here")
            for _ in range(self._count, max((row + 1 for row, _ in cells), default=0)):
                root = self.with_new_row(root)
            for (row, column), text in cells.items():
                try:
                    root = self._with_text(root, self.item(root, row), self._columns[column], text)
                except InputError as error:
                    raise InputError(f"row {row + 1}: {error}") from None
            return root

        self.answered.emit(attempt(self._store, title, change))

    def _with_text(self, root: Any, item: Accessor, field: Field, text: str) -> Any:
        if text.strip() == field.text(root, item):
            return root  # untouched: keep the decimals that are not shown
        if not field.applies(root, item):
            raise InputError(f"{field.label} cannot be set here")
        return reach(item, field.place).put(root, field.read(root, item, text))

    def _show(self, count: int) -> None:
        is_resized = count != self._count
        if is_resized:
            self.beginResetModel()
        self._root, self._count = self._store.root, count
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
        return reach(self._item(index), self._columns[index.column()].place).get(self._root)

    def options(self, index: Index) -> list[Option]:
        kind = self._columns[index.column()].kind
        assert isinstance(kind, Choice)
        return list(kind.options(self._root, self._item(index)))

    def offers_choice(self, index: Index) -> bool:
        return isinstance(self._columns[index.column()].kind, Choice) and self._is_editable(index)

    def data(self, index: Index, role: int = 0) -> Any:
        field = self._columns[index.column()]
        kind = field.kind
        if role in (Role.DisplayRole, Role.EditRole):
            text = field.text(self._root, self._item(index))
            if not text and role == Role.DisplayRole and isinstance(kind, Text):
                return kind.empty * self._is_editable(index)
            return text
        if role == Role.TextAlignmentRole and isinstance(kind, Number):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ForegroundRole and (
            not self._is_editable(index) or self.value(index) is None
        ):
            return QColor(theme.colours().muted)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        field = self._columns[index.column()]
        rows = [index.row()] if field.single else self.targets(index)
        items = [self.item(self._root, row) for row in rows]
        if (
            len(rows) == 1
            and isinstance(field.kind, Text)
            and value == self.data(index, Role.EditRole)
        ):
            return True  # untouched: keep the decimals that are not shown
        refusal = enter(
            self._store, field, [item for item in items if field.applies(self._root, item)], value
        )
        self.answered.emit(refusal)
        return not refusal

    def _item(self, index: Index) -> Accessor:
        return self.item(self._root, index.row())

    def _is_editable(self, index: Index) -> bool:
        field = self._columns[index.column()]
        return index.isValid() and field.applies(self._root, self._item(index))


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
        cell = QPersistentModelIndex(index)
        editor.entered.connect(lambda: self._finish(editor, cell))
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, ChoiceEditor):
            editor.display(self._rows.value(index))
        else:
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: Any, index: Index) -> None:
        if not isinstance(editor, ChoiceEditor):  # leaving a list enters nothing
            super().setModelData(editor, model, index)

    def _arrow(self, index: Index) -> QRect:
        cell = self._view.visualRect(index)
        return cell.adjusted(cell.width() - ARROW_WIDTH, 0, 0, 0)

    def _finish(self, editor: ChoiceEditor, index: Index) -> None:
        self._rows.setData(index, editor.value)
        self.closeEditor.emit(editor)
