"""How a facility looks in the library and in the tray."""

from collections.abc import Callable
from functools import lru_cache

from PySide6.QtCore import QMimeData, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QDrag, QIcon, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from designer import theme
from designer.canvas.lengths import DECIMALS, number_text
from designer.canvas.paint.palette import body_colours
from designer.formats.reports.formatting import number
from designer.panels.widgets import plain_tip
from solvers.model import Facility, Units

SIDE = 20
# Drawn this much larger, to be sharp on any screen.
SHARPNESS = 3


class FacilityTree(QTreeWidget):
    """Facilities to drag from. `mime` says what the dragged ones carry."""

    def __init__(self, mime: Callable[[list[Facility]], QMimeData]) -> None:
        super().__init__(columnCount=2)
        self.setHeaderHidden(True)
        self.setIndentation(0)
        self.setUniformRowHeights(True)
        self.mime = mime
        self.setProperty("role", "flat")
        self.setIconSize(QSize(SIDE, SIDE))
        self.setDragDropMode(QTreeWidget.DragDropMode.DragOnly)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)

    @property
    def chosen(self) -> list[Facility]:
        return [item.facility for item in self.selectedItems() if isinstance(item, FacilityItem)]

    def startDrag(self, actions: Qt.DropAction) -> None:
        """Without the picture of the row, which would hide the plan's preview of the body."""
        if chosen := self.chosen:
            drag, nothing = QDrag(self), QPixmap(1, 1)
            nothing.fill(Qt.GlobalColor.transparent)
            drag.setMimeData(self.mime(chosen))
            drag.setPixmap(nothing)
            drag.exec(Qt.DropAction.CopyAction)


class FacilityItem(QTreeWidgetItem):
    def __init__(self, facility: Facility, units: Units) -> None:
        size = "×".join(number_text(side, DECIMALS[units]) for side in facility.size or ())
        super().__init__([facility.label, size or f"{number(facility.least_area)} {units}²"])
        self.facility = facility
        colours = theme.colours()
        width, depth = facility.default_size
        shape = round(width / depth, 1), not facility.size
        self.setIcon(0, _picture(facility.colour, facility.label, colours.dark, *shape))
        self.setForeground(1, QColor(colours.muted))
        self.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        what = f"{size} {units}" if size else f"{self.text(1)}, of flexible shape"
        self.setToolTip(0, plain_tip(f"{facility.label}\n{what}"))


@lru_cache(maxsize=1024)
def _picture(colour: str | None, name: str, dark: bool, aspect: float, flexible: bool) -> QIcon:
    fill, edge = body_colours(colour, name, dark)
    aspect, longer = min(max(aspect, 0.3), 3.3), SIDE - 4
    body = QRectF(0, 0, longer * min(1, aspect), longer / max(1, aspect))
    body.moveCenter(QRectF(0, 0, SIDE, SIDE).center())
    pixmap = QPixmap(SIDE * SHARPNESS, SIDE * SHARPNESS)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(SHARPNESS, SHARPNESS)
        painter.setPen(QPen(edge, 1, Qt.PenStyle.DashLine if flexible else Qt.PenStyle.SolidLine))
        painter.setBrush(fill)
        painter.drawRoundedRect(body, 1.5, 1.5)
    return QIcon(pixmap)
