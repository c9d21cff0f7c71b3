"""An editable table of records, with buttons to add and remove rows."""

from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QHeaderView, QWidget

from designer.panels.forms.accessor import ROOT, Accessor
from designer.panels.forms.cells import CellView
from designer.panels.forms.fields import Store, TableSpec, attempt, reach
from designer.panels.forms.rows import ChoiceDelegate, Rows
from designer.panels.widgets import action, column, label, row, say, tool_button

MAX_FITTED_ROWS = 8


class RecordTable(QWidget):
    """One that `fits` is as tall as its rows; any other takes the room that it is given."""

    def __init__(self, store: Store, table: TableSpec, *, fits: bool = False) -> None:
        super().__init__()
        self.setObjectName(table.noun)
        self._store, self._table, self._fits = store, table, fits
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

    def edit(self, item: Accessor) -> None:
        """Show the rows of `item` as they are now."""
        self._item = item
        with QSignalBlocker(self.view):
            self.model.follow(reach(item, self._table.place))
        count = self.model.rowCount()
        self._refusal.hide()
        self._empty.setVisible(not count and bool(self._table.empty))
        self._note_selection()
        if self._fits:
            self.view.setVisible(count > 0)
            self.view.fit_rows(min(count, MAX_FITTED_ROWS))

    def _note_selection(self) -> None:
        self._removal.setEnabled(self._table.removable and bool(self.view.selected_rows))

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
        rows, gone = self.model.rows, set(self.view.selected_rows)

        def removed(root: Any) -> Any:
            return rows.put(root, tuple(r for n, r in enumerate(rows.get(root)) if n not in gone))

        say(self._refusal, attempt(self._store, f"Remove {self._table.noun}", removed))
