"""The chart of A/E/I/O/U/X closeness ratings, and their weight in a search."""

from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QRect, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QPainter
from PySide6.QtWidgets import QDialog, QHeaderView, QPushButton, QWidget

from designer import theme
from designer.document.document import Document
from designer.document.edits.relations import rated
from designer.formats.reports.formatting import number
from designer.panels.forms.accessor import ROOT
from designer.panels.forms.cells import CellView, FacilityMatrix, Index, Role
from designer.panels.forms.fields import ProjectStore, Section
from designer.panels.forms.form import Form
from designer.panels.properties.pair_sheet import GRADES, RATING_WEIGHT
from designer.panels.widgets import action, column, label, plain_tip, row
from solvers.errors import InputError
from solvers.model import Grade, Project

CELL = 26
NAME_WIDTH = 130


class RatingsDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        if len(document.project.facilities) < 2:
            raise InputError("a closeness rating needs two facilities; add them first")
        super().__init__(parent, modal=True)
        self.setWindowTitle("Closeness Ratings")
        self._document = document
        self._model = _RatingsMatrix(self, document.project)
        self.view = CellView(self._model)
        self.view.setHorizontalHeader(_UprightHeader(self.view))
        self.view.verticalHeader().setMaximumWidth(NAME_WIDTH)
        self.view.verticalHeader().setHighlightSections(False)
        self.view.setTabKeyNavigation(False)
        self.view.setCurrentIndex(self._model.index(0, 1))
        self.view.deleted.connect(partial(self._rate, None))
        self.view.installEventFilter(self)
        self._weight = Form(ProjectStore(document), [Section("", RATING_WEIGHT)])
        self._weight.edit([ROOT])
        self._effect = label("", "muted", wrap=True)
        self.buttons = {grade: self._button(grade) for grade in (*GRADES, None)}
        self._arrange()
        keys, stack = QKeySequence.StandardKey, document.undo_stack
        self.addAction(action(self, "Undo", stack.undo, keys=keys.Undo))
        self.addAction(action(self, "Redo", stack.redo, keys=keys.Redo))
        document.changed.connect(self._refresh)
        document.evaluated.connect(self._show_effect)
        self._show_effect()
        self.view.setFocus()

    def eventFilter(self, watched: QObject, event: Any) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == event.Type.KeyPress:
            grade = next((grade for grade in GRADES if grade == event.text().upper()), None)
            if grade:
                self._rate(grade)
                return True
        return False

    def _button(self, grade: Grade | None) -> QPushButton:
        text = f"{grade}   {GRADES[grade][0]}" if grade else "Clear"
        button = QPushButton(text, autoDefault=False)
        edge = f"border-left: 5px solid {GRADES[grade][1]};" if grade else ""
        button.setStyleSheet(f"text-align: left; {edge}")
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        button.clicked.connect(lambda: self._rate(grade))
        return button

    def _arrange(self) -> None:
        close = QPushButton("Close", autoDefault=False)
        close.clicked.connect(self.accept)
        hint = label("Select pairs, then type a letter or press a button.", "muted", wrap=True)
        side = QWidget()
        side.setFixedWidth(230)
        parts = (hint, *self.buttons.values(), self._weight, self._effect, None, row(None, close))
        side.setLayout(column(*parts))
        self.setLayout(row(self.view, side, margin=12, spacing=12))
        chart = NAME_WIDTH + CELL * self._model.rowCount() + 40
        self.resize(min(1200, chart + 260), min(690, max(460, chart)))

    def _rate(self, grade: Grade | None) -> None:
        names = list(self._document.project.facility)
        cells = self.view.selectionModel().selectedIndexes()
        pairs = ((names[cell.row()], names[cell.column()]) for cell in cells)
        self._document.edit("Rate closeness", rated(self._document.project, pairs, grade))

    def _refresh(self) -> None:
        self._model.follow(self._document.project)
        self._weight.refresh()

    def _show_effect(self) -> None:
        verdict, text = self._document.verdict, ""
        if verdict and self._document.project.ratings:
            text = (
                f"In this layout the ratings weigh {number(verdict.closeness)} in a search,"
                f" beside a cost of {number(verdict.cost)}."
            )
        self._effect.setText(text)


class _RatingsMatrix(FacilityMatrix):
    def __init__(self, parent: QObject, project: Project) -> None:
        super().__init__(parent)
        self.follow(project)

    def follow(self, project: Project) -> None:
        self._grades = {frozenset(rating.between): rating.grade for rating in project.ratings}
        self.set_facilities(project.facilities)

    def data(self, index: Index, role: int = 0) -> Any:
        first, second = self.facilities[index.row()], self.facilities[index.column()]
        grade = self._grades.get(frozenset((first.id, second.id)))
        if role == Role.DisplayRole:
            return grade or ""
        if first is second:
            return QColor(theme.colours().hover) if role == Role.BackgroundRole else None
        if role == Role.ToolTipRole:
            meaning = GRADES[grade][0] if grade else "Not rated"
            return plain_tip(f"{first.label} and {second.label}\n{meaning}")
        if role == Role.BackgroundRole and grade:
            colour = QColor(GRADES[grade][1])
            colour.setAlpha(130)
            return colour
        return Qt.AlignmentFlag.AlignCenter if role == Role.TextAlignmentRole else None


class _UprightHeader(QHeaderView):
    """Names that run upwards, so that the columns can be as narrow as one letter."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.setSectionsClickable(True)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setMinimumSectionSize(CELL)
        self.setDefaultSectionSize(CELL)

    def sectionSizeFromContents(self, section: int) -> QSize:
        return QSize(CELL, NAME_WIDTH)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        colours, room = theme.colours(), rect.height() - 10
        name = self.model().headerData(section, self.orientation(), Role.DisplayRole)
        name = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, room)
        painter.fillRect(rect, QColor(colours.window))
        painter.setPen(QColor(colours.muted))
        painter.translate(rect.bottomLeft())
        painter.rotate(-90)
        painter.drawText(QRect(5, 0, room, rect.width()), Qt.AlignmentFlag.AlignVCenter, name)
