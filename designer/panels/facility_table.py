"""All facilities in one table, to sort, filter, edit in bulk and paste into."""

import re
from collections.abc import Container, Iterator
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHeaderView, QLineEdit, QWidget

from designer.document import edits
from designer.document.document import Document
from designer.document.edits.adding import next_name
from designer.document.edits.drivable import as_new
from designer.document.selection import Ref
from designer.icons import icon
from designer.panels.document_panel import DocumentPanel
from designer.panels.forms import kinds
from designer.panels.forms.accessor import ROOT, Accessor
from designer.panels.forms.editors import COLOURS
from designer.panels.forms.fields import (
    Field,
    ProjectStore,
    Section,
    Store,
    TableSpec,
    always,
    reach,
)
from designer.panels.forms.kinds import Option
from designer.panels.forms.rows import Rows
from designer.panels.forms.table import RecordTable
from designer.panels.properties.facility_sheet import FACILITY, colour_of
from designer.panels.properties.part_accessors import PartAccessor, part
from designer.panels.widgets import column, label
from designer.timers import timer
from solvers.model import METRES, Facility, Project

NEW_SIDE_METRES = 2.0
NAME_WIDTH, CHOICE_WIDTH, MIN_WIDTH = 180, 104, 64
# While a facility is dragged, the table follows only this often.
DEBOUNCE_MILLISECONDS = 200
HINT = "What you type or paste goes into all selected cells of the column."


def _columns(sections: tuple[Section, ...]) -> Iterator[Field]:
    """The fields of the Properties panel, with lists in place of tick boxes and swatches."""
    for section in sections:
        for field in section.fields:
            kind = field.kind
            if isinstance(kind, kinds.Flag):
                kind = kinds.one_of(Option(False, "No"), Option(True, "Yes"))
            elif isinstance(kind, kinds.Colour):
                kind = kinds.Choice(_colours)

            def applies(root: Any, item: Any, both: Any = (section, field)) -> bool:
                return all(each.applies(root, item) for each in both)

            yield replace(field, kind=kind, applies=applies, blank_unless_applies=True)


def _colours(project: Project, item: PartAccessor) -> list[Option]:
    own = colour_of(item).get(project)
    named = [Option(None, "Usual"), *(Option(colour, name) for name, colour in COLOURS.items())]
    return named if own in (None, *COLOURS.values()) else [*named, Option(own, own)]


def _new_facility(project: Project, item: Accessor, others: tuple[Facility, ...]) -> Facility:
    side = float(f"{NEW_SIDE_METRES / METRES[project.units]:.1g}")
    name = next_name("Facility 1", {facility.label for facility in others})
    return as_new(project, Facility(edits.free_id(project, "facility-1"), name, (side, side)))


FACILITIES = TableSpec("Facility", "facilities", tuple(_columns(FACILITY)), _new_facility)


class FacilityRows(Rows):
    """An edit never moves or hides a row. The order is renewed when it is asked for."""

    def __init__(self, parent: QWidget, store: Store, table: TableSpec) -> None:
        super().__init__(parent, store, table)
        # For each row, the index of its facility in the project.
        self.order: list[int] = []
        # How many facilities the project had when the rows were last renewed.
        self.known = 0
        self._words: list[str] = []
        # The column, and whether it descends.
        self.sorting: tuple[int, bool] | None = None

    def follow(self, owner: Accessor) -> None:
        self.rows, count = reach(owner, "facilities"), len(self._store.root.facilities)
        if count < self.known:
            self._arrange()
        self.order += range(min(self.known, count), count)
        self.known = count
        self._show(len(self.order))

    def arrange(self, sorting: tuple[int, bool] | None, wanted: str) -> None:
        """Shows the facilities whose cells hold all the words of `wanted`."""
        self.beginResetModel()
        self.sorting, self._words, self._root = sorting, wanted.casefold().split(), self._store.root
        self._arrange()
        self._count = len(self.order)
        self.endResetModel()

    def item(self, root: Project, row: int) -> Accessor:
        # A row beyond the last is one that a paste has just added.
        index = self.order[row] if row < len(self.order) else self.known + row - len(self.order)
        return part(Ref("facility", root.facilities[index].id))

    def without_rows(self, root: Project, gone: Container[int]) -> Project:
        names = (root.facilities[n].id for row, n in enumerate(self.order) if row in gone)
        return edits.delete(root, [Ref("facility", name) for name in names])

    def is_heading(self, line: list[str]) -> bool:
        """Several cells, without a number, of which one starts with the name of a column."""
        labels = tuple(f.label.casefold() for f in self._columns if len(f.label) > 2)
        has_number = any(re.fullmatch(r"[-+\d\s.,]+", text) for text in line)
        return (
            len(line) > 1 and not has_number and any(t.casefold().startswith(labels) for t in line)
        )

    def is_used(self, column: int) -> bool:
        project, field = self._store.root, self._columns[column]
        items = (part(Ref("facility", name)) for name in project.facility)
        if not project.facilities:
            return field.listed is always
        return any(field.applies(project, item) and field.listed(project, item) for item in items)

    def _arrange(self) -> None:
        project = self._store.root
        items = [part(Ref("facility", name)) for name in project.facility]
        self.known = len(items)
        self.order = [n for n, item in enumerate(items) if self._fits(project, item)]
        if self.sorting:
            field, descends = self._columns[self.sorting[0]], self.sorting[1]
            keys = {n: _sort_key(project, items[n], field) for n in self.order}
            filled = sorted((n for n in keys if keys[n]), key=keys.__getitem__, reverse=descends)
            self.order = filled + [n for n in keys if not keys[n]]

    def _fits(self, project: Project, item: Accessor) -> bool:
        if not self._words:
            return True
        worded = (field for field in self._columns if not isinstance(field.kind, kinds.Number))
        text = " ".join(field.text(project, item) for field in worded).casefold()
        return all(word in text for word in self._words)


def _sort_key(project: Project, item: Accessor, field: Field) -> list[Any]:
    """Empty for an empty cell. “Lathe 2” comes before “Lathe 10”."""
    if not (text := field.text(project, item)):
        return []
    if isinstance(field.kind, kinds.Number):
        return [reach(item, field.place).get(project)]
    pieces = re.split(r"(\d{1,18})", text.casefold())
    return [int(piece) if n % 2 else piece for n, piece in enumerate(pieces)]


class FacilityTable(DocumentPanel):
    """Its selection mirrors the document's."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table = RecordTable(ProjectStore(document), FACILITIES, rows=FacilityRows)
        assert isinstance(self.table.model, FacilityRows)
        self._rows, self.view = self.table.model, self.table.view
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setObjectName("Filter")
        self.filter.setFixedWidth(200)
        self.filter.addAction(icon("search", "muted"), QLineEdit.ActionPosition.LeadingPosition)
        self.filter.textChanged.connect(lambda: self._arrange(self._rows.sorting))
        self._note = label("", "muted")
        self._note.setMinimumWidth(1)
        self.table.buttons.addWidget(self._note)
        self.table.buttons.addSpacing(8)
        self.table.buttons.addWidget(self.filter)
        header = self.view.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        header.sectionClicked.connect(self._sort_by)
        # A click on a heading sorts, and must not select every facility.
        header.sectionPressed.disconnect()
        for index, field in enumerate(FACILITIES.columns):
            least = CHOICE_WIDTH if isinstance(field.kind, kinds.Choice) else MIN_WIDTH
            width = max(least, header.sectionSizeHint(index) + 16)
            header.resizeSection(index, width if index else NAME_WIDTH)
        # Delete empties cells here. Whole facilities go only by the Remove button.
        self.view.deleted.disconnect()
        self.view.deleted.connect(self._clear)
        self.view.rows_picked.connect(self._select_facilities)
        self._debounce = timer(self, DEBOUNCE_MILLISECONDS, self.refresh)
        self.setLayout(column(self.table, margin=6))
        document.selection_changed.connect(self._follow_selection)

    def refresh_if_seen(self) -> None:
        if not self.document.in_gesture or len(self.document.project.facilities) < self._rows.known:
            super().refresh_if_seen()
        elif self.isVisible() and not self._debounce.isActive():
            self._debounce.start()

    def refresh(self) -> None:
        self.table.edit(ROOT)
        for index in range(self._rows.columnCount()):
            self.view.setColumnHidden(index, not self._rows.is_used(index))
        shown, count = self._rows.rowCount(), len(self.document.project.facilities)
        self._note.setText(f"{shown} of {count} shown" if shown < count else HINT)
        self._follow_selection()

    def _arrange(self, sorting: tuple[int, bool] | None) -> None:
        with QSignalBlocker(self.view):
            self._rows.arrange(sorting, self.filter.text())
        self.refresh()

    def _sort_by(self, column: int) -> None:
        descends = self._rows.sorting == (column, False)
        header, orders = self.view.horizontalHeader(), Qt.SortOrder
        header.setSortIndicatorShown(True)
        header.setSortIndicator(
            column, orders.DescendingOrder if descends else orders.AscendingOrder
        )
        self._arrange((column, descends))

    def _clear(self) -> None:
        self._rows.paste(dict.fromkeys(self.view.selected_cells, ""), "Clear Cells")

    def _select_facilities(self) -> None:
        facilities, order = self.document.project.facilities, self._rows.order
        rows = self.view.selected_rows
        self.document.select(Ref("facility", facilities[order[row]].id) for row in rows)

    def _follow_selection(self) -> None:
        if self.isVisible():
            chosen = set(self.document.selected_facilities)
            indices = {n for n, name in enumerate(self.document.project.facility) if name in chosen}
            self.view.select_rows(row for row, n in enumerate(self._rows.order) if n in indices)
