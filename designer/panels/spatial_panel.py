"""The 3D view with its switches, beside the plan."""

from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy

from designer.canvas.spatial.view import SpatialView
from designer.document.document import Document
from designer.drawing.spatial.model import heights_remark
from designer.panels.document_panel import DocumentPanel
from designer.panels.widgets import action, column, label, row, tool_button

HINT = "Drag: orbit · right button or Shift: pan · wheel: zoom · click: select"


class SpatialPanel(DocumentPanel):
    def __init__(self, document: Document, close: QAction) -> None:
        super().__init__(document)
        self.view = SpatialView(document)
        reset = action(self, "Fit", self.view.reset, "fit", tip="Show it all, from the first side")
        self.flows = self._switch("Flows", "flow", "shows_flows")
        self.names = self._switch("Names", "label", "shows_names")
        self.spread = self._switch("Levels Apart", "levels", "spreads_levels")
        self.spread.toggled.connect(self.view.fit)
        buttons = [tool_button(each, text=True) for each in (reset, self.flows, self.names)]
        self._spread_button = tool_button(self.spread, text=True)
        self._hint = label(HINT, "muted", wrap=True)
        self._hint.setContentsMargins(6, 2, 6, 2)
        self._hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        bar = row(*buttons, self._spread_button, None, tool_button(close), margin=2, spacing=2)
        self.setLayout(column(bar, (self.view, 1), self._hint, spacing=0))

    def refresh(self) -> None:
        project = self.document.project
        self._spread_button.setVisible(bool(project.site.levels))
        self._hint.setText(f"{HINT}\n{heights_remark(project)}".strip())

    def _switch(self, text: str, picture: str, flag: str) -> QAction:
        switch = action(self, text, self.view.update, picture)
        switch.setCheckable(True)
        switch.setChecked(True)
        switch.toggled.connect(partial(setattr, self.view, flag))
        return switch
