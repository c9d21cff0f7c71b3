"""A read-only view of one of the analysis tables."""

from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QResizeEvent

from designer.formats.reports.tables import Table
from designer.panels.forms.cells import TOP, CellView, Index, Role
from designer.panels.widgets import plain_tip

SAMPLED_ROWS = 40
PADDING = 8
NARROWEST_NAMES = 110
WIDEST_TITLE = 130


class FigureTable(CellView):
    """Rows are named by their index in the table, however the user has sorted them."""

    # The user has selected these rows.
    picked = Signal(list)

    def __init__(self, name: str, *, sortable: bool = True) -> None:
        self._rows = _Rows()
        super().__init__(self._rows)
        self._rows.setParent(self)
        self.setObjectName(name)
        self.setAccessibleName(name)
        self.setSelectionBehavior(CellView.SelectionBehavior.SelectRows)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setShowGrid(False)
        self.setHorizontalScrollMode(CellView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        header = self.horizontalHeader()
        header.setResizeContentsPrecision(SAMPLED_ROWS)
        header.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        header.setSectionsClickable(sortable)
        header.sectionClicked.connect(self._sort_by)
        self.rows_picked.connect(lambda: self.picked.emit(self.picked_rows))

    @property
    def picked_rows(self) -> list[int]:
        return sorted(self._rows.order[row] for row in self.selected_rows)

    def show_table(self, table: Table) -> None:
        scrolled = self.verticalScrollBar().value()
        self._rows.hold(table, table.texts())
        for column in range(1, len(table.header)):
            content = self.sizeHintForColumn(column) + PADDING
            title = min(WIDEST_TITLE, self.horizontalHeader().sectionSizeHint(column))
            self.setColumnWidth(column, max(content, title))
        self._fit_names()
        self.verticalScrollBar().setValue(scrolled)

    def pick(self, rows: Iterable[int]) -> None:
        wanted = set(rows)
        self.select_rows(shown for shown, row in enumerate(self._rows.order) if row in wanted)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_names()

    def _fit_names(self) -> None:
        """The first column takes what the others leave."""
        others = self.horizontalHeader().length() - self.columnWidth(0)
        self.setColumnWidth(0, max(NARROWEST_NAMES, self.viewport().width() - others))

    def _sort_by(self, column: int) -> None:
        picked = self.picked_rows
        self._rows.sort_by(column)
        self.pick(picked)


class _Rows(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.order: list[int] = []
        self._table = Table("", (), [])
        self._texts: Sequence[Sequence[str]] = ()
        self._numeric: list[bool] = []
        # The column, and whether it descends.
        self._sorting: tuple[int, bool] | None = None

    def hold(self, table: Table, texts: Sequence[Sequence[str]]) -> None:
        self.beginResetModel()
        self._table, self._texts = table, texts
        self._numeric = [table.is_numeric(column) for column in range(len(table.header))]
        self.order = list(range(len(table.rows)))
        if self._sorting:
            column, descends = self._sorting
            self.order.sort(key=lambda row: self._sort_key(row, column), reverse=descends)
        self.endResetModel()

    def sort_by(self, column: int) -> None:
        """Numbers descend and names ascend, and a second click turns that round."""
        usual = (column, self._numeric[column])
        self._sorting = (column, not usual[1]) if self._sorting == usual else usual
        self.hold(self._table, self._texts)

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self._table.header)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        if role == Role.DisplayRole:
            return self._table.header[section]
        return self._alignment(section) if role == Role.TextAlignmentRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        if role == Role.TextAlignmentRole:
            return self._alignment(index.column())
        text = self._texts[self.order[index.row()]][index.column()]
        if role == Role.ToolTipRole and not self._numeric[index.column()]:
            return plain_tip(text)
        return text if role == Role.DisplayRole else None

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        flags = Qt.AlignmentFlag
        return (flags.AlignRight if self._numeric[column] else flags.AlignLeft) | flags.AlignVCenter

    def _sort_key(self, row: int, column: int) -> Any:
        cell = self._table.rows[row][column]
        return cell or 0.0 if self._numeric[column] else self._texts[row][column].casefold()
