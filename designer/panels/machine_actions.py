"""Commands on the selected machines: rigid groups, pools, and a footprint from a drawing."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from designer.canvas.tool_context import ToolContext
from designer.document import edits
from designer.document.edits.arranging import Tie
from designer.panels.questions import reporting
from designer.panels.widgets import action

# For each tie: the commands that make it and dissolve it, its icon, and what it does.
_TIES: dict[Tie, tuple[str, str, str, str]] = {
    "rigid_group": (
        "Make Rigid Group",
        "Dissolve Rigid Group",
        "lock",
        "They move and turn as one, by hand and in a search",
    ),
    "pool": (
        "Make Pool",
        "Dissolve Pool",
        "duplicate",
        "They share their work: each load goes to the best of them, within an even share",
    ),
}


class MachineActions(QObject):
    def __init__(self, context: ToolContext, parent: QWidget) -> None:
        super().__init__(parent)
        self._context, self._document, self._parent = context, context.document, parent
        self._ties: dict[Tie, tuple[QAction, QAction]] = {
            tie: (
                action(self, make, partial(self._make, tie), picture, tip=meaning),
                action(self, dissolve, partial(self._dissolve, tie), "ungroup"),
            )
            for tie, (make, dissolve, picture, meaning) in _TIES.items()
        }
        self._from_drawing = action(self, "Footprint from Drawing…", self._take_footprint, "import")
        self.all = [*(each for pair in self._ties.values() for each in pair), self._from_drawing]
        self._document.selection_changed.connect(self._refresh)
        self._document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        project = self._document.project
        chosen = [project.facility[name] for name in self._document.selected_facilities]
        placed = all(facility.id in project.layout.placements for facility in chosen)
        for tie, (make, dissolve) in self._ties.items():
            titles = {getattr(facility, tie) for facility in chosen}
            is_new = len(chosen) > 1 and (None in titles or len(titles) > 1)
            make.setEnabled(is_new and (placed or tie == "pool"))
            dissolve.setEnabled(any(titles))
        self._from_drawing.setEnabled(bool(chosen) and all(facility.size for facility in chosen))

    def _make(self, tie: Tie) -> None:
        names, (title, _, _, meaning) = self._document.selected_facilities, _TIES[tie]
        if self._context.commit(title, lambda project: edits.group(project, names, tie)):
            self._context.message.emit(f"{meaning}.")

    def _dissolve(self, tie: Tie) -> None:
        project = self._document.project
        titles = {getattr(project.facility[n], tie) for n in self._document.selected_facilities}
        names = [f.id for f in project.facilities if getattr(f, tie) in titles - {None}]
        self._context.commit(_TIES[tie][1], lambda project: edits.ungroup(project, names, tie))

    def _take_footprint(self) -> None:
        from designer.panels.plan_import.footprint_dialog import take_footprint  # needs ezdxf

        with reporting(self._parent):
            take_footprint(self._document, self._parent)
