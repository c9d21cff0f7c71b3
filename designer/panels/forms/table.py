"""An editable table of records, with buttons to add and remove rows."""

from functools import partial
from itertools import count, islice

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QHeaderView, QWidget

from designer.panels.forms.accessor import Accessor
from designer.panels.forms.cells import CellView, Index, clipboard_cells
from designer.panels.forms.fields import Store, TableSpec, attempt
from designer.panels.forms.rows import ChoiceDelegate, Rows
from designer.panels.widgets import action, column, label, row, say, tool_button

MAX_FITTED_ROWS = 8


class RecordTable(QWidget):
    """One that `fits` is as tall as its rows; any other takes the room that it is given."""

    # The clipboard holds a table with headings of its own, which is for the importer.
    headed_table_pasted = Signal()

    def __init__(
        self, store: Store, table: TableSpec, *, fits: bool = False, rows: type[Rows] = Rows
    ) -> None:
        super().__init__()
        self.setObjectName(table.noun)
        self._store, self._table, self._fits = store, table, fits
        self.model = rows(self, store, table)
        self.model.targets = self._selected_in_column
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
        self.view.pasted.connect(self._paste)
        self.buttons = row(None, spacing=2)
        if table.removable:
            self.buttons.insertWidget(0, tool_button(self._removal, text=True))
        if table.new:
            self.buttons.insertWidget(0, tool_button(add, text=True))
        self.setLayout(column(self._empty, self.view, self._refusal, self.buttons, spacing=3))
        self._refusal.hide()

    def edit(self, item: Accessor) -> None:
        """Show the rows of `item` as they are now."""
        with QSignalBlocker(self.view):
            self.model.follow(item)
        count = self.model.rowCount()
        for index, field in enumerate(self._table.columns):
            self.view.setColumnHidden(index, not field.in_use(self._store.root, item))
        self._refusal.hide()
        self._empty.setVisible(not count and bool(self._table.empty))
        self._note_selection()
        if self._fits:
            self.view.setVisible(count > 0)
            self.view.fit_rows(min(count, MAX_FITTED_ROWS))

    def _note_selection(self) -> None:
        self._removal.setEnabled(self._table.removable and bool(self.view.selected_rows))

    def _selected_in_column(self, index: Index) -> list[int]:
        spans = [s for s in self.view.spans if s.left() <= index.column() <= s.right()]
        rows = {row for span in spans for row in range(span.top(), span.bottom() + 1)}
        return sorted(rows) if index.row() in rows else [index.row()]

    def _add(self) -> None:
        self.view.setFocus()
        refusal = attempt(self._store, f"Add {self._table.noun}", self.model.with_new_row)
        say(self._refusal, refusal)
        if not refusal:
            self.view.setCurrentIndex(self.model.index(self.model.rowCount() - 1, 0))

    def _remove(self) -> None:
        self.view.setFocus()
        removed = partial(self.model.without_rows, gone=set(self.view.selected_rows))
        say(self._refusal, attempt(self._store, f"Remove {self._table.noun}", removed))

    def _paste(self) -> None:
        """A single value fills all selected cells, as in a spreadsheet."""
        lines, selected = clipboard_cells(), self.view.selected_cells
        if lines and self.model.is_heading(lines[0]):
            self.headed_table_pasted.emit()
        elif selected and [len(line) for line in lines] == [1]:
            self.model.paste(dict.fromkeys(selected, lines[0][0]))
        else:
            top, left = min(selected, default=(self.model.rowCount(), 0))
            rows, widest = enumerate(lines, top), max(map(len, lines), default=0)
            shown = (c for c in count(left) if not self.view.isColumnHidden(c))
            columns = list(islice(shown, widest))
            self.model.paste(
                {(r, c): text for r, line in rows for c, text in zip(columns, line, strict=False)}
            )
