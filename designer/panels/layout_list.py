"""The project's layouts with their thumbnails and travel, and each search's alternatives."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QAction, QColor, QIcon
from PySide6.QtWidgets import QHeaderView, QPushButton, QTreeWidget, QTreeWidgetItem

from designer import theme
from designer.canvas.shapes import LastResult
from designer.canvas.thumbnails import thumbnail
from designer.document import layouts
from designer.document.document import Document
from designer.formats.reports import formatting
from designer.panels.costs import LayoutCosts, cost_in_words
from designer.panels.document_panel import DocumentPanel
from designer.panels.forms.fields import ProjectStore, attempt
from designer.panels.widgets import action, column, label, plain_tip, row, say, tool_button
from designer.timers import timer
from solvers.model import Project

NAME, CHANGE = range(2)
THUMBNAIL = QSize(72, 46)
# While a facility is dragged, the list follows only this often.
DEBOUNCE_MILLISECONDS = 200
Role = Qt.ItemDataRole


class LayoutItem(QTreeWidgetItem):
    """Its thumbnail is drawn only when it comes into view."""

    def __init__(self, index: int) -> None:
        super().__init__()
        self.layout_index, self.title, self.summary = index, "", ""
        self.project = Project()
        self._icon = LastResult(self._drawn)
        self.setFlags(self.flags() | Qt.ItemFlag.ItemIsEditable)
        self.setTextAlignment(CHANGE, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)

    def data(self, column: int, role: int) -> Any:
        if column == NAME and role == Role.DisplayRole:
            return f"{self.title}\n{self.summary}"
        if (
            column == NAME
            and role == Role.DecorationRole
            and self.layout_index < len(self.project.layouts)
        ):
            project = self.project
            shown = project.site, project.facilities, project.layouts[self.layout_index]
            return self._icon(*shown, theme.colours())
        return super().data(column, role)

    def _drawn(self, *_shown: object) -> QIcon:
        project = replace(self.project, current=self.layout_index)
        picture = thumbnail(project, THUMBNAIL, self.treeWidget().devicePixelRatioF())
        both = QIcon(picture)
        both.addPixmap(picture, QIcon.Mode.Selected)
        return both


class LayoutList(DocumentPanel):
    def __init__(self, document: Document, costs: LayoutCosts, more: Sequence[QAction]) -> None:
        super().__init__(document)
        self._costs = costs
        self.items: list[LayoutItem] = []
        self._parents: list[int | None] = []
        self.tree = QTreeWidget(columnCount=2)
        self.tree.setIconSize(THUMBNAIL)
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(12)
        self.tree.setUniformRowHeights(True)
        self.tree.setExpandsOnDoubleClick(False)
        self.tree.setEditTriggers(QTreeWidget.EditTrigger.NoEditTriggers)
        header = self.tree.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(CHANGE, self.fontMetrics().horizontalAdvance("not valid") + 12)
        self.tree.currentItemChanged.connect(self._show_current)
        self.tree.itemDoubleClicked.connect(self._start_renaming)
        self.tree.itemChanged.connect(self._rename)
        self._deletion = action(self, "Delete Layout", self._delete, "delete")
        self._baseline = action(
            self, "Set as Baseline", self._set_baseline, "baseline", tip="Measure savings from this"
        )
        own = (
            action(self, "Duplicate Layout", self._duplicate, "duplicate"),
            action(self, "Rename Layout", self._start_renaming, "edit"),
            self._baseline,
            self._deletion,
        )
        self._discarding = action(self, "Discard Alternatives", self._discard)
        self._adopt = QPushButton("Adopt This Alternative")
        self._adopt.setToolTip("Make it a layout of its own")
        self._adopt.clicked.connect(self._adopt_current)
        self.tree.addActions([*own, self._discarding])
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._refusal, self._note = label("", "bad", wrap=True), label("", "muted", wrap=True)
        buttons = row(*map(tool_button, own), None, *map(tool_button, more), spacing=2)
        self.setLayout(column(buttons, self.tree, self._adopt, self._refusal, self._note, margin=8))
        self._refusal.hide()
        self._debounce = timer(self, DEBOUNCE_MILLISECONDS, self.refresh)
        costs.changed.connect(self.refresh_if_seen)
        theme.signals.changed.connect(self.refresh_if_seen)

    def refresh_if_seen(self) -> None:
        project = self.document.project
        is_shown = (
            project.current < len(self.items)
            and self.tree.currentItem() is self.items[project.current]
        )
        if not (self.document.in_gesture and is_shown):
            super().refresh_if_seen()
        elif self.isVisible() and not self._debounce.isActive():
            self._debounce.start()

    def refresh(self) -> None:
        project = self.document.project
        parents = layouts.parents(project) or [None]
        with QSignalBlocker(self.tree):
            if parents != self._parents:
                self._rebuild(parents)
            for item in self.items:
                self._fill(item)
            self.tree.setCurrentItem(self.items[project.current])
        self.tree.viewport().update()
        self._deletion.setEnabled(parents[project.current] is not None or parents.count(None) > 1)
        self._baseline.setEnabled(project.current != project.baseline)
        self._discarding.setEnabled(any(parent is not None for parent in parents))
        self._adopt.setVisible(parents[project.current] is not None)
        say(self._note, self._comparison())

    def _rebuild(self, parents: list[int | None]) -> None:
        """Only the alternatives of the current layout's search are unfolded."""
        self.tree.clear()
        self._parents, self.items = parents, [LayoutItem(index) for index in range(len(parents))]
        for item, parent in zip(self.items, parents, strict=True):
            (self.tree.invisibleRootItem() if parent is None else self.items[parent]).addChild(item)
        self.items[self.document.project.current].setExpanded(True)

    def _fill(self, item: LayoutItem) -> None:
        project, index = self.document.project, item.layout_index
        name, totals = (project.layouts or (project.layout,))[index].name, self._costs.totals(index)
        verdict = totals.verdict if totals else None
        is_invalid = bool(verdict and not verdict.valid)
        is_baseline = index == project.baseline and not self._costs.today
        change = (
            "baseline"
            if is_baseline
            else self._costs.against_baseline(verdict, totals.travel if totals else None)
        )
        parent = self._parents[index]
        prefix = "" if parent is None else f"{project.layouts[parent].name}, "
        short = name.removeprefix(prefix)
        item.project, item.title = project, name if short == name else short.capitalize()
        item.summary = formatting.distance_and_money(project, totals.travel) if totals else "…"
        if verdict and (unplaced := sum(v.rule == "unplaced" for v in verdict.violations)):
            item.summary = f"{unplaced} not placed"
        item.setText(NAME, name)
        item.setText(CHANGE, "\n".join(filter(None, (change, "not valid" * is_invalid))))
        if totals:
            travel = formatting.travel_summary(project, totals.travel)
            tip = f"{name}\n{travel}\n{cost_in_words(project, totals.verdict.cost)}"
            item.setToolTip(NAME, plain_tip(tip))
        colours = theme.colours()
        colour = (
            colours.bad if is_invalid else colours.good if change.startswith("−") else colours.muted
        )
        item.setForeground(CHANGE, QColor(colour))

    def _comparison(self) -> str:
        project = self.document.project
        if today := self._costs.today:
            travel = formatting.travel_summary(project, today.travel)
            return f"Savings are measured from today’s hall: {travel}."
        if project.current == project.baseline:
            return "This is the baseline: savings are measured from it."
        baseline = project.layouts[project.baseline]
        if project.layout.placements.keys() - baseline.placements.keys():
            return f"The baseline, “{baseline.name}”, lacks facilities, so no saving is measured."
        moved = len(project.layout.moved_since(baseline))
        stand = formatting.counted(moved, "facility stands", "facilities stand")
        return f"{stand} elsewhere than in “{baseline.name}”."

    def _show_current(self, item: QTreeWidgetItem | None) -> None:
        if isinstance(item, LayoutItem):
            show_layout(self.document, item.layout_index)

    def _start_renaming(self) -> None:
        if item := self.tree.currentItem():
            self.tree.editItem(item, NAME)

    def _rename(self, item: LayoutItem) -> None:
        renamed = partial(
            layouts.rename, index=item.layout_index, name=item.data(NAME, Role.EditRole)
        )
        say(self._refusal, attempt(ProjectStore(self.document), "Rename Layout", renamed))
        self.refresh()

    def _duplicate(self) -> None:
        self.document.edit("Duplicate Layout", layouts.duplicate(self.document.project))

    def _delete(self) -> None:
        project = self.document.project
        self.document.edit("Delete Layout", layouts.delete(project, project.current))

    def _adopt_current(self) -> None:
        self.document.edit("Adopt Alternative", layouts.adopt(self.document.project))

    def _discard(self) -> None:
        self.document.edit(
            "Discard Alternatives", layouts.without_alternatives(self.document.project)
        )

    def _set_baseline(self) -> None:
        project = self.document.project
        self.document.edit("Set Baseline", replace(project, baseline=project.current))


def show_layout(document: Document, index: int) -> None:
    """Looking through several layouts in a row is one undo step."""
    document.edit("Switch Layout", replace(document.project, current=index), merge="switch layout")
