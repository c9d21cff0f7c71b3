"""Typical facilities and the user's own, to drag onto the floor."""

from collections.abc import Iterable

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QLineEdit, QMenu, QTreeWidgetItem, QWidget

import resources
from designer import theme
from designer.canvas.mime import library_mime
from designer.document import edits, own_library
from designer.document.document import Document
from designer.icons import icon
from designer.panels.facility_items import FacilityItem, FacilityTree
from designer.panels.questions import ask, reporting
from designer.panels.widgets import column, label, say
from solvers.errors import InputError
from solvers.model import METRES, Facility, Project

OWN = "My facilities"


class Library(QWidget):
    # With a Facility to put on the floor, and its units.
    chosen = Signal(object, str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.filter = QLineEdit(placeholderText="Find a facility", clearButtonEnabled=True)
        self.filter.addAction(icon("search", "muted"), QLineEdit.ActionPosition.LeadingPosition)
        self.filter.textChanged.connect(self._apply_filter)
        self.tree = FacilityTree(lambda chosen: library_mime(chosen[0], document.project.units))
        self.tree.setExpandsOnDoubleClick(False)
        self.tree.itemClicked.connect(self._fold)
        self.tree.itemActivated.connect(self._choose)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.tree.customContextMenuRequested.connect(self._offer_removal)
        self._note = label("", "muted", wrap=True)
        self._trouble = label("", "bad", wrap=True)
        parts = (label("Library", "heading"), self.filter, self._note, self._trouble, self.tree)
        self.setLayout(column(*parts, margin=8))
        document.changed.connect(self._follow_units)
        theme.signals.changed.connect(self._fill)
        self._fill()

    def keep_selection(self) -> None:
        """Add the selected facilities to the user's own."""
        project = self._document.project
        selected = [project.facility[name] for name in self._document.selected_facilities]
        with reporting(self):
            own_library.add(selected, project.units)
        self.filter.clear()
        self._fill()

    def _follow_units(self, before: Project) -> None:
        if before.units != self._document.project.units:
            self._fill()

    def _fill(self) -> None:
        units = self._document.project.units
        try:
            own, trouble = own_library.facilities(), ""
        except InputError as error:
            own, trouble = (), f"Your own facilities cannot be read. {error}"
        say(self._trouble, trouble)
        self.tree.clear()
        if own:
            self._add_category(OWN, (edits.scaled_facility(f, 1 / METRES[units]) for f in own))
        for name, facilities in resources.library(units).items():
            self._add_category(name, facilities)
        self._apply_filter()

    def _add_category(self, name: str, facilities: Iterable[Facility]) -> None:
        category = QTreeWidgetItem(self.tree, [name])
        category.setFlags(Qt.ItemFlag.ItemIsEnabled)
        category.setFirstColumnSpanned(True)
        font = category.font(0)
        font.setBold(True)
        category.setFont(0, font)
        category.addChildren([FacilityItem(f, self._document.project.units) for f in facilities])
        self._fold(category)

    def _fold(self, item: QTreeWidgetItem) -> None:
        if not isinstance(item, FacilityItem):
            item.setExpanded(not item.isExpanded())
            item.setIcon(0, icon("chevron-down" if item.isExpanded() else "chevron-right", "muted"))

    def _apply_filter(self) -> None:
        wanted, found = self.filter.text().strip().casefold(), False
        for category in _children(self.tree.invisibleRootItem()):
            for item in _children(category):
                item.setHidden(wanted not in f"{category.text(0)} {item.text(0)}".casefold())
            category.setHidden(all(item.isHidden() for item in _children(category)))
            found = found or not category.isHidden()
            if wanted and not category.isExpanded():
                self._fold(category)
        advice = "None has that name. Draw your own with the facility tool."
        say(self._note, "" if found else advice)

    def _choose(self, item: QTreeWidgetItem) -> None:
        if isinstance(item, FacilityItem):
            self.chosen.emit(item.facility, self._document.project.units)

    def _offer_removal(self, point: QPoint) -> None:
        item = self.tree.itemAt(point)
        category = item.parent() if item else None
        if isinstance(item, FacilityItem) and category and category.text(0) == OWN:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addAction("Remove from My Facilities…", lambda: self._remove(item.facility))
            menu.popup(self.tree.viewport().mapToGlobal(point))

    def _remove(self, facility: Facility) -> None:
        if ask(self, f"Remove “{facility.label}” from your library for good?", ["Remove"]):
            with reporting(self):
                own_library.remove(facility.id)
            self._fill()


def _children(item: QTreeWidgetItem) -> list[QTreeWidgetItem]:
    return [child for index in range(item.childCount()) if (child := item.child(index))]
