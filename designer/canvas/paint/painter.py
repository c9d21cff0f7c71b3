"""A painter that takes places in site coordinates and widths in pixels."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QBrush, QFont, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF

from designer.canvas.camera import Camera
from designer.canvas.paint.palette import Palette, qcolour
from designer.drawing.styles import Style
from solvers.model import Point, Units

NO_PEN = QPen(Qt.PenStyle.NoPen)
NO_BRUSH = QBrush()
_PLAIN_TEXT = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine


@lru_cache(maxsize=1024)
def pen(name: str, width: float = 1.0, alpha: float = 1.0, dashes: tuple[float, ...] = ()) -> QPen:
    """Width 0 is one real pixel. Qt draws round caps twenty times slower than flat ones."""
    result = QPen(qcolour(name, alpha), width)
    result.setCapStyle(Qt.PenCapStyle.FlatCap)
    result.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
    if dashes:
        result.setDashPattern([length / (width or 1.0) for length in dashes])
    return result


@lru_cache(maxsize=256)
def brush(name: str, alpha: float = 1.0, hatched: bool = False) -> QBrush:
    style = Qt.BrushStyle.BDiagPattern if hatched else Qt.BrushStyle.SolidPattern
    return QBrush(qcolour(name, alpha), style)


@lru_cache(maxsize=64)
def font(pixels: int, bold: bool = False) -> QFont:
    result = QFont()
    result.setPixelSize(pixels)
    result.setBold(bold)
    return result


@lru_cache(maxsize=64)
def metrics(pixels: int) -> QFontMetricsF:
    return QFontMetricsF(font(pixels))


class PlanPainter:
    def __init__(
        self, qt: QPainter, camera: Camera, palette: Palette, units: Units, is_moving: bool = False
    ) -> None:
        """While the view is moving, slow layers are stretched instead of drawn again."""
        self.view_is_moving = is_moving
        self.qt, self.camera, self.palette, self.units = qt, camera, palette, units
        self.theme = palette.theme
        self._transform = camera.transform
        qt.setRenderHint(QPainter.RenderHint.Antialiasing)

    def use(self, outline: QPen = NO_PEN, fill: QBrush = NO_BRUSH) -> QPainter:
        self.qt.setPen(outline)
        self.qt.setBrush(fill)
        return self.qt

    def tools(self, style: Style, colour: str = "") -> tuple[QPen, QBrush]:
        """The pen and the brush of a style. `colour` replaces that of the pen."""
        outline, fill = NO_PEN, NO_BRUSH
        if style.stroke:
            name = colour or getattr(self.palette, style.stroke)
            outline = pen(name, style.width, style.opacity, style.dashes)
        if style.fill:
            fill = brush(getattr(self.palette, style.fill), style.fill_opacity, style.hatched)
        return outline, fill

    def screen(self, points: Iterable[Sequence[float]]) -> QPolygonF:
        return self._transform.map(QPolygonF([QPointF(point[0], point[1]) for point in points]))

    def path(self, path: QPainterPath, outline: QPen = NO_PEN, fill: QBrush = NO_BRUSH) -> None:
        self.use(outline, fill).drawPath(self._transform.map(path))

    def polygon(
        self, points: Iterable[Point], outline: QPen = NO_PEN, fill: QBrush = NO_BRUSH
    ) -> None:
        self.use(outline, fill).drawPolygon(self.screen(points))

    def line(self, points: Iterable[Point], outline: QPen) -> None:
        self.use(outline).drawPolyline(self.screen(points))

    def dot(
        self, at: Point, radius: float, outline: QPen = NO_PEN, fill: QBrush = NO_BRUSH
    ) -> None:
        self.use(outline, fill).drawEllipse(self.camera.to_screen(at), radius, radius)

    def arrow(self, start: Point, end: Point, name: str, width: float, bow: float = 0.0) -> None:
        """`bow` bends it to its right, by that share of its length."""
        tail, tip = (complex(p.x(), p.y()) for p in map(self.camera.to_screen, (start, end)))
        head = 7 + 2 * width
        if abs(tip - tail) > head:
            control = tail + (tip - tail) * (0.5 + 2j * bow)
            heading = (tip - control) / abs(tip - control)
            neck = tip - heading * head / 2
            shaft = QPainterPath(QPointF(tail.real, tail.imag))
            shaft.quadTo(control.real, control.imag, neck.real, neck.imag)
            self.use(pen(name, width)).drawPath(shaft)
            self.use(fill=brush(name))
            self.arrowhead(neck, heading, head)

    def arrowhead(self, middle: complex, heading: complex, length: float) -> None:
        """In pixels, with the brush that is set."""
        corners = (middle + heading * length * z for z in (0.5, -0.5 + 0.42j, -0.5 - 0.42j))
        self.qt.drawPolygon([QPointF(z.real, z.imag) for z in corners])

    def crisp(self, value: float) -> float:
        """The nearest border between real pixels."""
        return round(value * self.camera.ratio) / self.camera.ratio

    def text(
        self, middle: QPointF, text: str, name: str, size: int = 11, bold: bool = False
    ) -> None:
        self.qt.setPen(pen(name))
        self.qt.setFont(font(size, bold))
        self.qt.drawText(QRectF(middle.x() - 2000, middle.y() - 50, 4000, 100), _PLAIN_TEXT, text)

    def tag(self, middle: QPointF, text: str, name: str, solid: bool = False) -> None:
        """A short text on a plate, kept inside the view."""
        corner = middle - QPointF(metrics(11).horizontalAdvance(text) / 2 + 5, 9)
        self.card(corner, [(text, name)], solid, 11)

    def card(
        self, corner: QPointF, rows: Sequence[tuple[str, str]], solid: bool = False, size: int = 12
    ) -> None:
        """Rows of text and colour on a plate. A solid plate takes the colour of its first row."""
        measure, camera = metrics(size), self.camera
        pad_x, pad_y, pitch = (5, 1, size + 5) if size < 12 else (9, 5, size + 6)
        room = min(camera.width - 24, 620) - 2 * pad_x
        texts = [measure.elidedText(text, Qt.TextElideMode.ElideRight, room) for text, _ in rows]
        width = max(map(measure.horizontalAdvance, texts)) + 2 * pad_x
        plate = QRectF(QPointF(), QSizeF(round(width), pitch * len(rows) + 2 * pad_y))
        x = max(20, min(corner.x(), camera.width - plate.width() - 4))
        y = max(20, min(corner.y(), camera.height - plate.height() - 4))
        plate.moveTo(round(x) + 0.5, round(y) + 0.5)
        edge, fill = pen(self.theme.border), brush(self.theme.field, 0.95)
        tools = (NO_PEN, brush(rows[0][1])) if solid else (edge, fill)
        self.use(*tools).drawRoundedRect(plate, 4, 4)
        self.qt.setFont(font(size))
        for row, (text, (_, name)) in enumerate(zip(texts, rows, strict=True)):
            self.qt.setPen(pen(self.theme.on_accent if solid else name))
            line = QRectF(plate.x() + pad_x, plate.y() + pad_y + row * pitch, plate.width(), pitch)
            self.qt.drawText(line, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, text)
