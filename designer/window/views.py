"""The middle of the window: the plan, and on request the 3D view beside it."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from designer.canvas.view import Canvas
from designer.panels.widgets import action
from solvers.search.results import Frame

if TYPE_CHECKING:
    from designer.panels.spatial_panel import SpatialPanel


class Views(QSplitter):
    """The 3D view is made, and imported, when it is first asked for."""

    def __init__(self, canvas: Canvas, plan: QWidget) -> None:
        """`plan` holds the canvas."""
        super().__init__(Qt.Orientation.Horizontal)
        self._canvas = canvas
        self.spatial: SpatialPanel | None = None
        self.addWidget(plan)
        tip = "Show the plant in three dimensions"
        self.spatial_action = action(self, "&3D View", self._follow_action, "3d", "F3", tip)
        self.spatial_action.setCheckable(True)
        self.spatial_action.setIconVisibleInMenu(False)

    def show_frame(self, frame: Frame | None) -> None:
        self._canvas.show_frame(frame)
        if self.spatial:
            self.spatial.view.show_frame(frame)

    def _follow_action(self) -> None:
        from designer.panels.spatial_panel import SpatialPanel

        if self.spatial is None:
            close = action(self, "Close", self.spatial_action.trigger, "close")
            self.spatial = SpatialPanel(self._canvas.document, close)
            self.spatial.view.show_frame(self._canvas.frame)
            self.addWidget(self.spatial)
            self.setCollapsible(1, False)
        is_on = self.spatial_action.isChecked()
        self.spatial.setVisible(is_on)
        width = self.width()
        self.setSizes([2 * width // 5, 3 * width // 5] if is_on else [width, 0])
        (self.spatial.view if is_on else self._canvas).setFocus()
