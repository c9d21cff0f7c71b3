"""Paints a projected model with Qt."""

from collections.abc import Iterable

from PySide6.QtCore import QPointF, QRect, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPolygonF

from designer.canvas.paint.painter import NO_BRUSH, NO_PEN, brush, font, metrics, pen
from designer.drawing.spatial.projection import Caption, Drawn, Face

TEXT_PIXELS = 11
# Beyond any screen, and within the 32 bits that Qt takes whole pixels in.
FAR_PIXELS = 1e6


def paint_picture(qt: QPainter, picture: Iterable[Drawn], is_smooth: bool) -> None:
    """Smooth edges take most of the time, so a picture that is moving does without them."""
    qt.setRenderHint(QPainter.RenderHint.Antialiasing, is_smooth)
    for drawn in picture:
        if isinstance(drawn, Face):
            rings, fill, edge, opacity, _ = drawn
            qt.setPen(pen(edge, 0, opacity) if edge else NO_PEN)
            qt.setBrush(brush(fill, opacity))
            if len(rings) == 1:
                qt.drawPolygon([QPointF(z.real, z.imag) for z in rings[0]])
            else:
                qt.drawPath(_path(drawn))
        elif isinstance(drawn, Caption):
            _paint_caption(qt, drawn)
        else:
            qt.setPen(pen(drawn.colour, round(drawn.width), round(drawn.opacity, 1)))
            qt.setBrush(NO_BRUSH)
            qt.drawPolyline([QPointF(z.real, z.imag) for z in drawn.points])


def _path(face: Face) -> QPainterPath:
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.OddEvenFill)
    for ring in face.rings:
        path.addPolygon(QPolygonF([QPointF(z.real, z.imag) for z in ring]))
        path.closeSubpath()
    return path


def _paint_caption(qt: QPainter, caption: Caption) -> None:
    size = TEXT_PIXELS + 2 * caption.is_title
    width = metrics(size).horizontalAdvance(caption.text)
    qt.setPen(pen(caption.colour))
    qt.setFont(font(size, caption.is_title))
    x, y = caption.middle.real - width / 2, caption.middle.imag + 0.35 * size
    if max(abs(x), abs(y)) > FAR_PIXELS:
        return
    if not caption.is_title:
        plate = QRect(round(x) - 2, round(y) - size + 1, round(width) + 4, size + 2)
        qt.fillRect(plate, brush("#ffffff", 0.62))
    qt.drawText(round(x), round(y), caption.text)
