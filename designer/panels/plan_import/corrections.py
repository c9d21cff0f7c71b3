"""The tools that correct a recognised plan with one click, and the list of places to check."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject, QRect, QSize, Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QHeaderView, QPushButton, QTreeWidget, QTreeWidgetItem

from designer.formats.dxf.audit import Finding
from designer.formats.dxf.options import Correction, CorrectionAction
from designer.icons import icon
from designer.panels.plan_import.preview import DrawingPreview
from designer.panels.widgets import plain_tip
from solvers.model import Point

_TEXT_WIDTH = 230
# The title, the icon and the tooltip of each tool.
_TOOLS: dict[CorrectionAction, tuple[str, str, str]] = {
    "add-room": ("Add room", "add", "Click a room outside the floor"),
    "remove-room": ("Remove room", "remove", "Click a room that is not part of the floor"),
    "open-door": ("Open door", "door", "Click the wall where a door is missing"),
    "outline": ("Pick outline", "outline", "Click the line that is the edge of the floor"),
}


class CorrectionTools(QObject):
    """A button for each kind of correction, one to undo the last, and the corrections so far."""

    changed = Signal()

    def __init__(self, preview: DrawingPreview) -> None:
        super().__init__(preview)
        self._preview = preview
        self._action: CorrectionAction | None = None
        self.corrections: list[Correction] = []
        self.buttons: dict[CorrectionAction, QPushButton] = {}
        for action, (title, picture, tip) in _TOOLS.items():
            button = self.buttons[action] = QPushButton(icon(picture), title, autoDefault=False)
            button.setCheckable(True)
            button.setToolTip(tip)
            button.clicked.connect(partial(self._choose, action))
        self.undo = QPushButton(icon("undo"), "Undo", autoDefault=False)
        self.undo.setShortcut(QKeySequence.StandardKey.Undo)
        self.undo.setToolTip("Take back the last correction")
        self.undo.clicked.connect(self._take_back)
        preview.picked.connect(self._apply_at)
        preview.mode_changed.connect(self._refresh)
        self._refresh()

    def add(self, correction: Correction) -> None:
        self.corrections.append(correction)
        self._refresh()
        self.changed.emit()

    def _choose(self, action: CorrectionAction, *_: object) -> None:
        self._action = action
        self._preview.set_mode("pick" if self.buttons[action].isChecked() else "pan")

    def _apply_at(self, point: Point) -> None:
        if self._action:
            self.add(Correction(self._action, point))

    def _take_back(self) -> None:
        self.corrections.pop()
        self._refresh()
        self.changed.emit()

    def _refresh(self) -> None:
        for action, button in self.buttons.items():
            button.setChecked(self._preview.mode == "pick" and action == self._action)
        self.undo.setEnabled(bool(self.corrections))


class FindingList(QTreeWidget):
    """Each row is a place to check, numbered as in the preview, with a button for its fix."""

    fix_requested = Signal(Correction)

    def __init__(self) -> None:
        super().__init__()
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setWordWrap(True)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(1, 104)
        self.findings: Sequence[Finding] = ()
        # By row.
        self.fix_buttons: dict[int, QPushButton] = {}

    @property
    def selected(self) -> Finding | None:
        rows = [index.row() for index in self.selectedIndexes()]
        return self.findings[rows[0]] if rows else None

    def show_findings(self, findings: Sequence[Finding]) -> None:
        self.clear()
        self.findings, self.fix_buttons = findings, {}
        for number, finding in enumerate(findings):
            item = QTreeWidgetItem(self, [f"{number + 1}. {finding.text}"])
            item.setToolTip(0, plain_tip(finding.text))
            # A tree view does not make its rows high enough for wrapped text.
            room = QRect(0, 0, _TEXT_WIDTH, 0)
            text = self.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, item.text(0))
            item.setSizeHint(0, QSize(0, max(34, text.height() + 10)))
            if finding.fix:
                button = QPushButton(_TOOLS[finding.fix.action][0], autoDefault=False)
                button.clicked.connect(partial(self._request, finding.fix))
                self.fix_buttons[number] = button
                self.setItemWidget(item, 1, button)

    def _request(self, fix: Correction, *_: object) -> None:
        self.fix_requested.emit(fix)
