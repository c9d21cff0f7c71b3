"""How a facility looks in the library and in the tray."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from PySide6.QtCore import QMimeData, QPointF, QSize, Qt
from PySide6.QtGui import QColor, QDrag, QIcon, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from designer import theme
from designer.canvas.lengths import DECIMALS, number_text
from designer.canvas.paint.palette import body_colours
from designer.document.edits.outlines import own_outline
from designer.drawing.elements import Lines
from designer.formats.reports.formatting import number
from designer.panels.widgets import plain_tip
from solvers.geometry.boxes import extent
from solvers.geometry.polygons import polygon
from solvers.model import Facility, Outline, Units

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
        self.setIcon(0, QIcon(facility_picture(facility, SIDE)))
        self.setForeground(1, QColor(colours.muted))
        self.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        what = f"{size} {units}" if size else f"{self.text(1)}, of flexible shape"
        self.setToolTip(0, plain_tip(f"{facility.label}\n{what}"))


def facility_picture(facility: Facility, side: int) -> QPixmap:
    """The machine with its symbol, front down, in a square of so many pixels."""
    colours = body_colours(facility.colour, facility.label, theme.colours().dark)
    shape, names = own_outline(facility), (colours[0].name(), colours[1].name())
    return _picture(shape, facility.symbol, not facility.size, side, *names)


@lru_cache(maxsize=1024)
def _picture(
    outline: Outline, symbol: Lines, flexible: bool, side: int, fill: str, edge: str
) -> QPixmap:
    shape = polygon(outline)
    width, depth = extent(shape.bounds)
    # In an icon, a long machine is drawn stouter than it is.
    longer = max(width, depth)
    least = 0.3 * longer if side <= SIDE else 0.0
    by_x, by_y = ((side - 4) / longer * max(1.0, least / own) for own in (width, depth))

    def placed(line: Iterable[Sequence[float]]) -> list[QPointF]:
        return [QPointF(side / 2 + by_x * p[0], side / 2 - by_y * p[1]) for p in line]

    pixmap = QPixmap(side * SHARPNESS, side * SHARPNESS)
    pixmap.setDevicePixelRatio(SHARPNESS)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        dashes = Qt.PenStyle.DashLine if flexible else Qt.PenStyle.SolidLine
        painter.setPen(QPen(QColor(edge), 1, dashes))
        painter.setBrush(QColor(fill))
        painter.drawPolygon(placed(shape.exterior.coords))
        painter.setPen(QPen(QColor(edge), 0.4 if side <= SIDE else 0.8))
        for line in symbol:
            painter.drawPolyline(placed(line))
    return pixmap
