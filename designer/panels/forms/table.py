"""An editable table of records, with buttons to add and remove rows."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from designer import theme
from designer.panels.forms.cells import CellView
from designer.panels.forms.editors import ChoiceEditor
from designer.panels.forms.fields import Store, Table, attempt, enter, reach
from designer.panels.forms.kinds import Choice, Number, Option, Text
from designer.panels.forms.lens import WHOLE, Lens
from designer.panels.widgets import action, column, label, plain_tip, row, say, tool_button

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
TOP = QModelIndex()
MOST_FITTED_ROWS = 8


class RecordTable(QWidget):
    """One that `fits` is as tall as its rows; any other takes the room that it is given."""

    # The user has selected other rows.
    picked = Signal()

    def __init__(self, store: Store, table: Table, *, fits: bool = False) -> None:
        super().__init__()
        self.setObjectName(table.noun)
        self._store, self._table, self._fits = store, table, fits
        self._is_following = False
        self._subject = WHOLE
        self.model = _Rows(self, store, table)
        self.view = CellView(self.model)
        self.view.setItemDelegate(_Delegate(self.view, self.model))
        self.view.verticalHeader().hide()
        self.view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.view.selectionModel().selectionChanged.connect(self._note_selection)
        self._empty = label(table.empty, "muted", wrap=True)
        self._refusal = label("", "bad", wrap=True)
        self.model.answered.connect(lambda refusal: say(self._refusal, refusal))
        add = action(self, f"Add {table.noun}", self._add, "add")
        self._removal = action(self, "Remove", self._remove, "remove", tip="Remove these rows")
        self.view.deleted.connect(self._removal.trigger)
        self.buttons = row(None, spacing=2)
        if table.removable:
            self.buttons.insertWidget(0, tool_button(self._removal, text=True))
        if table.new:
            self.buttons.insertWidget(0, tool_button(add, text=True))
        self.setLayout(column(self._empty, self.view, self._refusal, self.buttons, spacing=3))
        self._refusal.hide()

    @property
    def selected_rows(self) -> list[int]:
        spans = self.view.spans
        return sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})

    def edit(self, subject: Lens) -> None:
        """Show the rows of `subject` as they are now."""
        self._is_following = True
        self._subject = subject
        self.model.follow(reach(subject, self._table.place))
        self._is_following = False
        count = self.model.rowCount()
        self._refusal.hide()
        self._empty.setVisible(not count and bool(self._table.empty))
        self._removal.setEnabled(self._table.removable and bool(self.selected_rows))
        if self._fits:
            self.view.setVisible(count > 0)
            self.view.fit_rows(min(count, MOST_FITTED_ROWS))

    def select_rows(self, rows: Iterable[int]) -> None:
        if (wanted := sorted(rows)) == self.selected_rows:
            return
        spans, last = QItemSelection(), self.model.columnCount() - 1
        for index in wanted:
            spans.select(self.model.index(index, 0), self.model.index(index, last))
        self._is_following = True
        self.view.selectionModel().select(spans, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_following = False
        if wanted:
            self.view.scrollTo(self.model.index(wanted[0], 0))

    def _note_selection(self) -> None:
        self._removal.setEnabled(self._table.removable and bool(self.selected_rows))
        if not self._is_following:
            self.picked.emit()

    def _add(self) -> None:
        rows, new = self.model.rows, self._table.new
        assert new is not None

        def added(whole: Any) -> Any:
            return rows.put(whole, (*rows.get(whole), new(whole, self._subject, rows.get(whole))))

        self.view.setFocus()
        refusal = attempt(self._store, f"Add {self._table.noun}", added)
        say(self._refusal, refusal)
        if not refusal:
            self.view.setCurrentIndex(self.model.index(self.model.rowCount() - 1, 0))

    def _remove(self) -> None:
        self.view.setFocus()
        rows, gone = self.model.rows, set(self.selected_rows)

        def removed(whole: Any) -> Any:
            return rows.put(whole, tuple(r for n, r in enumerate(rows.get(whole)) if n not in gone))

        say(self._refusal, attempt(self._store, f"Remove {self._table.noun}", removed))


class _Rows(QAbstractTableModel):
    # Why an entry was refused; empty if it was taken.
    answered = Signal(str)

    def __init__(self, parent: QWidget, store: Store, table: Table) -> None:
        super().__init__(parent)
        self.rows = Lens(lambda whole: (), lambda whole, rows: whole)
        self._store, self._columns = store, table.columns
        # What is shown. The store may be ahead of it while the table is out of sight.
        self._whole, self._count = store.whole, 0

    def follow(self, rows: Lens) -> None:
        count = len(rows.get(self._store.whole))
        is_resized = count != self._count
        if is_resized:
            self.beginResetModel()
        self.rows, self._whole, self._count = rows, self._store.whole, count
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
        return reach(self.rows / index.row(), self._columns[index.column()].place).get(self._whole)

    def options(self, index: Index) -> list[Option] | None:
        kind = self._columns[index.column()].kind
        is_choice = isinstance(kind, Choice)
        return list(kind.options(self._whole, self.rows / index.row())) if is_choice else None  # type: ignore[union-attr]

    def data(self, index: Index, role: int = 0) -> Any:
        kind = self._columns[index.column()].kind
        if role in (Role.DisplayRole, Role.EditRole):
            value = self.value(index)
            if isinstance(kind, Text):
                return kind.show(value) or (kind.empty if role == Role.DisplayRole else "")
            return next((o.label for o in self.options(index) or () if o.value == value), "")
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
        return index.isValid() and field.applies(self._whole, self.rows / index.row())


class _Delegate(QStyledItemDelegate):
    def __init__(self, view: CellView, rows: _Rows) -> None:
        super().__init__(view)
        self._rows = rows

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        if (options := self._rows.options(index)) is None:
            return super().createEditor(parent, option, index)
        editor = ChoiceEditor(parent)
        editor.offer(options)
        editor.entered.connect(lambda: self._finish(editor))
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, ChoiceEditor):
            editor.display(self._rows.value(index))
        else:
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if not isinstance(editor, ChoiceEditor):
            super().setModelData(editor, model, index)
        elif editor.currentIndex() >= 0:
            self._rows.setData(index, editor.value)

    def _finish(self, editor: ChoiceEditor) -> None:
        self.commitData.emit(editor)
        self.closeEditor.emit(editor)
