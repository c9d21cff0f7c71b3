"""An editable table of records, with buttons to add and remove rows."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import (
    QItemSelection,
    QItemSelectionModel,
    Signal,
)
from PySide6.QtWidgets import QHeaderView, QWidget

from designer.panels.forms.accessor import ROOT, Accessor
from designer.panels.forms.cells import CellView
from designer.panels.forms.fields import Store, TableSpec, attempt, reach
from designer.panels.forms.rows import ChoiceDelegate, Rows
from designer.panels.widgets import action, column, label, row, say, tool_button

MAX_FITTED_ROWS = 8


class RecordTable(QWidget):
    """One that `fits` is as tall as its rows; any other takes the room that it is given."""

    # The user has selected other rows.
    picked = Signal()

    def __init__(self, store: Store, table: TableSpec, *, fits: bool = False) -> None:
        super().__init__()
        self.setObjectName(table.noun)
        self._store, self._table, self._fits = store, table, fits
        self._is_following = False
        self._item = ROOT
        self.model = Rows(self, store, table)
        self.view = CellView(self.model)
        self.view.setItemDelegate(ChoiceDelegate(self.view, self.model))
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

    def edit(self, item: Accessor) -> None:
        """Show the rows of `item` as they are now."""
        self._is_following = True
        self._item = item
        self.model.follow(reach(item, self._table.place))
        self._is_following = False
        count = self.model.rowCount()
        self._refusal.hide()
        self._empty.setVisible(not count and bool(self._table.empty))
        self._removal.setEnabled(self._table.removable and bool(self.selected_rows))
        if self._fits:
            self.view.setVisible(count > 0)
            self.view.fit_rows(min(count, MAX_FITTED_ROWS))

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

        def added(root: Any) -> Any:
            return rows.put(root, (*rows.get(root), new(root, self._item, rows.get(root))))

        self.view.setFocus()
        refusal = attempt(self._store, f"Add {self._table.noun}", added)
        say(self._refusal, refusal)
        if not refusal:
            self.view.setCurrentIndex(self.model.index(self.model.rowCount() - 1, 0))

    def _remove(self) -> None:
        self.view.setFocus()
        rows, gone = self.model.rows, set(self.selected_rows)

        def removed(root: Any) -> Any:
            return rows.put(root, tuple(r for n, r in enumerate(rows.get(root)) if n not in gone))

        say(self._refusal, attempt(self._store, f"Remove {self._table.noun}", removed))
