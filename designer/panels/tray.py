"""The facilities that are not placed yet. The tray is hidden while there are none."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QTreeWidget, QWidget

from designer import theme
from designer.canvas.mime import tray_mime
from designer.document.document import Document
from designer.document.selection import Ref
from designer.drawing.departments import department_colours
from designer.panels.facility_items import FacilityItem, FacilityTree
from designer.panels.widgets import column, label
from solvers.model import Facility


class Tray(QWidget):
    # The user wants the facilities with these ids on the floor.
    chosen = Signal(list)

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self._shown: list[Facility] | None = None
        self._heading = label("", "heading")
        self.tree = FacilityTree(lambda facilities: tray_mime([f.id for f in facilities]))
        self.tree.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.tree.itemSelectionChanged.connect(self._select)
        self.tree.itemActivated.connect(self._choose)
        note = label("Drag them onto the floor, or let Optimise place them.", "muted", wrap=True)
        self.setLayout(column(self._heading, note, self.tree, margin=8))
        document.changed.connect(self._refresh)
        document.selection_changed.connect(self._follow_selection)
        theme.signals.changed.connect(self._repaint)
        self._refresh()

    def _refresh(self) -> None:
        project = self._document.project
        present, placed = project.facilities_in(project.layout), project.layout.placements
        colours = department_colours(project)
        unplaced = [
            replace(facility, colour=colours[facility.department])
            if facility.department
            else facility
            for facility in present
            if facility.id not in placed
        ]
        if unplaced == self._shown:
            return
        self._shown, scrolled = unplaced, self.tree.verticalScrollBar().value()
        with QSignalBlocker(self.tree):
            self.tree.clear()
            self.tree.addTopLevelItems([FacilityItem(each, project.units) for each in unplaced])
        self.tree.doItemsLayout()
        self.tree.verticalScrollBar().setValue(scrolled)
        self._follow_selection()
        self._heading.setText(f"Not placed yet ({len(unplaced)})")
        self.setVisible(bool(unplaced))

    def _repaint(self) -> None:
        self._shown = None
        self._refresh()

    def _follow_selection(self) -> None:
        with QSignalBlocker(self.tree):
            for index, facility in enumerate(self._shown or ()):
                is_selected = Ref("facility", facility.id) in self._document.selection
                if (item := self.tree.topLevelItem(index)) and item.isSelected() != is_selected:
                    item.setSelected(is_selected)

    def _select(self) -> None:
        self._document.select(Ref("facility", facility.id) for facility in self.tree.chosen)

    def _choose(self) -> None:
        self.chosen.emit([facility.id for facility in self.tree.chosen])
