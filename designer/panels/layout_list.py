"""The project's layouts, with their costs and their savings against the baseline."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction, QColor, QIcon
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from designer import theme
from designer.document import layouts
from designer.document.document import Document
from designer.formats.reports.formatting import counted
from designer.icons import icon
from designer.panels.costs import LayoutCosts, figure
from designer.panels.document_panel import DocumentPanel
from designer.panels.forms.fields import ProjectStore, attempt
from designer.panels.widgets import action, column, label, plain_tip, row, say, tool_button

NAME, COST, CHANGE = range(3)


class LayoutList(DocumentPanel):
    def __init__(self, document: Document, costs: LayoutCosts, more: Sequence[QAction]) -> None:
        super().__init__(document)
        self._costs = costs
        self.tree = QTreeWidget()
        self.tree.setRootIsDecorated(False)
        self.tree.setHeaderLabels(["Layout", "Cost", "Change"])
        self.tree.setEditTriggers(QTreeWidget.EditTrigger.NoEditTriggers)
        self.tree.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        header = self.tree.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        self.tree.currentItemChanged.connect(self._show_current)
        self.tree.itemDoubleClicked.connect(self._start_renaming)
        self.tree.itemChanged.connect(self._rename)
        self._deletion = action(self, "Delete Layout", self._delete, "delete")
        tip = "Measure savings from this"
        self._baseline = action(self, "Set as Baseline", self._set_baseline, "baseline", tip=tip)
        own = (
            action(self, "Duplicate Layout", self._duplicate, "duplicate"),
            action(self, "Rename Layout", self._start_renaming, "edit"),
            self._baseline,
            self._deletion,
        )
        self.tree.addActions(own)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._refusal, self._note = label("", "bad", wrap=True), label("", "muted", wrap=True)
        buttons = row(*map(tool_button, own), None, *map(tool_button, more), spacing=2)
        self.setLayout(column(buttons, self.tree, self._refusal, self._note, margin=8))
        self._refusal.hide()
        costs.changed.connect(self.refresh_if_seen)
        theme.signals.changed.connect(self.refresh_if_seen)

    def refresh(self) -> None:
        project = self.document.project
        count = max(1, len(project.layouts))
        with QSignalBlocker(self.tree):
            while self.tree.topLevelItemCount() > count:
                self.tree.takeTopLevelItem(count)
            for index in range(count):
                self._fill(self.tree.topLevelItem(index) or _new_item(self.tree), index)
            if current := self.tree.topLevelItem(project.current):
                self.tree.setCurrentItem(current)
        self._deletion.setEnabled(count > 1)
        self._baseline.setEnabled(project.current != project.baseline)
        say(self._note, self._comparison())

    def _fill(self, item: QTreeWidgetItem, index: int) -> None:
        project, verdict = self.document.project, self._costs.verdict(index)
        name = (project.layouts or (project.layout,))[index].name
        is_baseline, is_invalid = index == project.baseline, bool(verdict and not verdict.valid)
        change = "baseline" if is_baseline else self._costs.against_baseline(verdict)
        item.setText(NAME, name)
        item.setText(COST, figure(verdict.cost) if verdict else "…")
        item.setText(CHANGE, change)
        look = ("warning", "bad") if is_invalid else ("valid", "good")
        item.setIcon(NAME, icon(*look) if verdict else QIcon())
        item.setToolTip(NAME, plain_tip(name + ("\nThis layout breaks a rule." * is_invalid)))
        saves = change.startswith("−") and not is_invalid
        item.setForeground(CHANGE, QColor(theme.colours().good if saves else theme.colours().muted))

    def _comparison(self) -> str:
        project = self.document.project
        if project.current == project.baseline:
            return "This is the baseline: savings are measured from it."
        baseline = project.layouts[project.baseline]
        moved = len(project.layout.moved_since(baseline))
        stand = counted(moved, "facility stands", "facilities stand")
        return f"{stand} elsewhere than in “{baseline.name}”."

    def _show_current(self, item: QTreeWidgetItem | None) -> None:
        if item is not None:
            show_layout(self.document, self.tree.indexOfTopLevelItem(item))

    def _start_renaming(self) -> None:
        if item := self.tree.currentItem():
            self.tree.editItem(item, NAME)

    def _rename(self, item: QTreeWidgetItem) -> None:
        index, name = self.tree.indexOfTopLevelItem(item), item.text(NAME)
        renamed = partial(layouts.rename, index=index, name=name)
        say(self._refusal, attempt(ProjectStore(self.document), "Rename Layout", renamed))
        self.refresh()

    def _duplicate(self) -> None:
        self.document.edit("Duplicate Layout", layouts.duplicate(self.document.project))

    def _delete(self) -> None:
        project = self.document.project
        self.document.edit("Delete Layout", layouts.delete(project, project.current))

    def _set_baseline(self) -> None:
        project = self.document.project
        self.document.edit("Set Baseline", replace(project, baseline=project.current))


def show_layout(document: Document, index: int) -> None:
    """Looking through several layouts in a row is one undo step."""
    document.edit("Switch Layout", replace(document.project, current=index), merge="switch layout")


def _new_item(tree: QTreeWidget) -> QTreeWidgetItem:
    item = QTreeWidgetItem(tree)
    item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
    for place in (COST, CHANGE):
        item.setTextAlignment(place, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    return item
