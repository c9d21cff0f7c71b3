"""One table's cells, under headers that show and change what each column is taken for."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QPoint, Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QMenu

from designer import theme
from designer.formats.tables.table import ROLE_NAMES, ROLES, SHAPE_ROLES, SIDE_ROLES, Cell, Reading
from designer.formats.tables.words import tidy
from designer.panels.forms.cells import TOP, CellView, Index, Role
from designer.panels.widgets import plain_tip, sentence

_WIDEST_COLUMN = 340
_FITTED_COLUMNS = 40


class CellGrid(CellView):
    # The reading with the user's correction.
    corrected = Signal(object)

    def __init__(self, reading: Reading) -> None:
        cells = _Cells(reading)
        super().__init__(cells)
        self._cells = cells
        cells.setParent(self)
        cells.corrected.connect(self.corrected)
        self.deleted.connect(self._clear_selection)
        self.setTabKeyNavigation(False)
        header = self.horizontalHeader()
        header.setMaximumSectionSize(_WIDEST_COLUMN)
        header.setResizeContentsPrecision(30)
        header.setCursor(Qt.CursorShape.PointingHandCursor)
        header.sectionClicked.connect(self._offer_roles)
        self.verticalHeader().setCursor(Qt.CursorShape.PointingHandCursor)
        self.verticalHeader().sectionClicked.connect(self._toggle_row)
        self.menu = QMenu(self)

    def display(self, reading: Reading) -> None:
        if reading.table.label != self._cells.reading.table.label:
            self.horizontalScrollBar().setValue(0)
            self.scrollToTop()
        self._cells.follow(reading)
        for column in range(min(reading.table.width, _FITTED_COLUMNS)):
            self.resizeColumnToContents(column)

    def mark(self, fault: Cell | None) -> None:
        self._cells.fault = fault
        if fault:
            self.scrollTo(self._cells.index(*fault))
        self.viewport().update()

    def _offer_roles(self, column: int) -> None:
        reading, header = self._cells.reading, self.horizontalHeader()
        self.clearSelection()
        if reading.kind == "skip":
            return
        self.menu.clear()
        for submenu in self.menu.findChildren(QMenu):
            submenu.deleteLater()
        submenus: dict[str, QMenu] = {}
        for role in (*ROLES[reading.kind], ""):
            group = SIDE_ROLES[role][0] if role in SIDE_ROLES else "shape" * (role in SHAPE_ROLES)
            if group and group not in submenus:
                submenus[group] = self.menu.addMenu(group.replace("_", " ").capitalize())
            choice = submenus.get(group, self.menu).addAction(ROLE_NAMES[role].capitalize())
            choice.setCheckable(True)
            choice.setChecked(role == reading.roles[column])
            choice.triggered.connect(
                lambda *_, role=role: self.corrected.emit(reading.with_role(column, role))
            )
        corner = QPoint(header.sectionViewportPosition(column), header.height())
        self.menu.popup(header.mapToGlobal(corner))

    def _toggle_row(self, row: int) -> None:
        reading = self._cells.reading
        self.clearSelection()
        if reading.kind != "skip" and row >= reading.headed:
            self.corrected.emit(reading.with_row_toggled(row))

    def _clear_selection(self) -> None:
        reading = self._cells.reading
        table = reading.table.with_cells(
            {(i.row(), i.column()): "" for i in self.selectedIndexes()}
        )
        self.corrected.emit(replace(reading, table=table))


class _Cells(QAbstractTableModel):
    corrected = Signal(object)

    def __init__(self, reading: Reading) -> None:
        super().__init__()
        self.reading = reading
        self.fault: Cell | None = None

    def follow(self, reading: Reading) -> None:
        was, table = self.reading.table, reading.table
        if (len(was.rows), was.width) != (len(table.rows), table.width):
            self.beginResetModel()
            self.reading = reading
            self.endResetModel()
            return
        self.reading = reading
        self.dataChanged.emit(self.index(0, 0), self.index(len(table.rows) - 1, table.width - 1))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, table.width - 1)
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(table.rows) - 1)

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.reading.table.rows)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else self.reading.table.width

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        table = self.reading.table
        if orientation == Qt.Orientation.Vertical:
            return self._row_header(section, role)
        letters, use = table.column_label(section), self._use(section)
        if role == Role.DisplayRole:
            if self.reading.kind == "skip":
                return letters
            return (
                f"{letters} ▾" if use == "cells" else f"{letters}: {self.reading.role_name(use)} ▾"
            )
        if role == Role.ToolTipRole:
            return plain_tip(sentence("click to say what this column holds"))
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        row, column, look = index.row(), index.column(), theme.colours()
        if role in (Role.DisplayRole, Role.EditRole):
            return str(self.reading.table.rows[row][column])
        is_heading = row == 0 and self.reading.headed
        if role == Role.BackgroundRole and (row, column) == self.fault:
            colour = QColor(look.bad)
            colour.setAlpha(90)
            return colour
        if role == Role.BackgroundRole and is_heading and self._use(column):
            return QColor(look.accent_soft)
        is_left_out = row in self.reading.left_out
        if role == Role.ForegroundRole and (is_left_out or not self._use(column)):
            return QColor(look.faint)
        if role == Role.FontRole and (is_heading or is_left_out):
            font = QFont()
            font.setBold(is_heading)
            font.setStrikeOut(is_left_out)
            return font
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.data(index):
            table = self.reading.table.with_cells(
                {(index.row(), index.column()): tidy(value[:1000])}
            )
            self.corrected.emit(replace(self.reading, table=table))
        return True

    def _row_header(self, row: int, role: int) -> str | None:
        if role == Role.ToolTipRole and row >= self.reading.headed:
            why = self.reading.left_out.get(row)
            return plain_tip(
                f"Left out, {why}. Click to read it." if why else "Click to leave it out."
            )
        return self.reading.table.row_label(row) if role == Role.DisplayRole else None

    def _use(self, column: int) -> str:
        return "" if self.reading.kind == "skip" else self.reading.roles[column]
