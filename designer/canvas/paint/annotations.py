"""Grids, notes, dimensions and other lettering that keeps its size on the screen."""

from collections.abc import Iterable

from PySide6.QtCore import QPointF, QRectF

from designer.canvas.paint.painter import PlanPainter, metrics
from designer.canvas.paint.palette import qcolour
from designer.canvas.paint.site import paint_elements
from designer.drawing.annotations import Annotation
from designer.drawing.elements import Element
from designer.drawing.labels import CAP_HEIGHT, LabelSpace, PlanText, names
from designer.drawing.styles import TEXT_COLOURS
from solvers.geometry.boxes import extent

# Of what is named: the least width in pixels, as a share of its name's.
ROOM_FOR_NAME = 0.9
# In pixels.
MIN_NAMED_DOOR = 6


def paint_annotations(painter: PlanPainter, drawn: Iterable[Annotation], colour: str = "") -> None:
    """`colour` replaces their own."""
    for each in drawn:
        paint_elements(painter, each.elements, colour=colour)
        paint_texts(painter, each.texts, colour)


def paint_names(
    painter: PlanPainter, elements: Iterable[Element], grids: Iterable[Annotation]
) -> None:
    """Of the zones, obstacles and doors that are large enough on the screen."""
    camera, space = painter.camera, LabelSpace(painter.camera.millimetre)
    for bubble in (element.area for grid in grids for element in grid.elements if element.area):
        space.add(bubble)
    wide = (
        element
        for element in elements
        if element.name and camera.sees(element.box) and _has_room(element, camera.scale)
    )
    paint_texts(painter, names(wide, space))


def _has_room(element: Element, scale: float) -> bool:
    if element.kind == "door name":
        return max(extent(element.box)) * scale >= MIN_NAMED_DOOR
    return (
        ROOM_FOR_NAME * metrics(11).horizontalAdvance(element.name) < extent(element.box)[0] * scale
    )


def paint_texts(painter: PlanPainter, texts: Iterable[PlanText], colour: str = "") -> None:
    camera, qt = painter.camera, painter.qt
    for text in texts:
        if camera.sees((*text.at, *text.at), max(text.size)):
            own = colour or getattr(painter.palette, TEXT_COLOURS[text.kind][0])
            size = max(6, round(text.height * camera.scale / CAP_HEIGHT))
            for line, middle, turn in text.placed_lines():
                qt.save()
                qt.translate(camera.to_screen(middle))
                qt.rotate(-turn)
                if text.kind not in (
                    "axis name",
                    "zone name",
                    "door name",
                ):  # a plate keeps it legible
                    width = metrics(size).horizontalAdvance(line) + 4
                    plate = QRectF(-width / 2, -size / 2 - 0.5, width, size + 1)
                    qt.fillRect(plate, qcolour(painter.palette.floor, 0.8))
                painter.text(QPointF(), line, own, size)
                qt.restore()
