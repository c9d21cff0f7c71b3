"""Sheets painted by Qt: as PNG, as PDF, or on a printer."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QSizeF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QFont,
    QFontDatabase,
    QFontMetricsF,
    QGuiApplication,
    QImage,
    QPageSize,
    QPainter,
    QPainterPath,
    QPdfWriter,
    QPen,
    QPolygonF,
)

from designer.drawing.styles import PAPER
from designer.drawing.text_fitting import FONTS, printable
from designer.formats.reports.marks import ShapeMark, Sheet, TextMark
from solvers.errors import InputError
from solvers.progress import Progress

PIXELS_A_POINT = 2.5
MAX_PIXELS_A_SIDE = 6000
INVISIBLE = 0.01
# Qt's font sizes are whole pixels, so text is set at this size and scaled.
FONT_PIXELS = 64


def write_png(sheet: Sheet, path: Path) -> None:
    scale = min(PIXELS_A_POINT, MAX_PIXELS_A_SIDE / max(sheet.size))
    width, height = (round(side * scale) for side in sheet.size)
    with _application():
        image = QImage(width, height, QImage.Format.Format_RGB32)
        image.fill(QColor(PAPER))
        with QPainter(image) as painter:
            paint(painter, sheet, scale)
        with _written_to(path) as buffer:
            image.save(buffer, "PNG")  # type: ignore[call-overload]


def write_pdf(sheets: Sequence[Sheet], path: Path, progress: Progress) -> None:
    with _application(), _written_to(path) as buffer:
        writer = QPdfWriter(buffer)
        writer.setTitle(printable(sheets[0].title))
        writer.setCreator("Floorwright")
        writer.setPageSize(QPageSize(QSizeF(*sheets[0].size), QPageSize.Unit.Point))
        writer.setPageMargins(QMarginsF())
        with QPainter(writer) as painter:
            for index, sheet in enumerate(sheets):
                progress(index / len(sheets), f"Page {index + 1} of {len(sheets)}")
                if index:
                    writer.newPage()
                paint(painter, sheet, writer.resolution() / 72)


def paint(painter: QPainter, sheet: Sheet, dots_a_point: float) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.scale(dots_a_point, dots_a_point)
    fonts = {bold: _font(bold) for bold in (False, True)}
    for mark in sheet.marks:
        if isinstance(mark, ShapeMark):
            _paint_shape(painter, mark)
        else:
            _paint_text(painter, mark, fonts[mark.bold])
    painter.restore()


def _font(bold: bool) -> QFont:
    font = QFont(list(FONTS))
    font.setStyleHint(QFont.StyleHint.SansSerif, QFont.StyleStrategy.NoSubpixelAntialias)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setPixelSize(FONT_PIXELS)
    font.setBold(bold)
    return font


def _paint_shape(painter: QPainter, shape: ShapeMark) -> None:
    path = QPainterPath()
    for line in shape.lines:
        path.addPolygon(QPolygonF([QPointF(x, y) for x, y in line]))
        if shape.closed:
            path.closeSubpath()
    # Such as the route between touching ports, for which Qt would write a faulty PDF path.
    if max(path.boundingRect().width(), path.boundingRect().height()) < INVISIBLE:
        return
    pen = QPen(Qt.PenStyle.NoPen)
    if shape.stroke:
        ends, corners = Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin
        pen = QPen(QColor(shape.stroke), shape.width, Qt.PenStyle.SolidLine, ends, corners)
        if shape.dashes:
            pen.setDashPattern([length / shape.width for length in shape.dashes])
    painter.setPen(pen)
    painter.setBrush(QBrush(QColor(shape.fill)) if shape.fill else QBrush())
    painter.setOpacity(shape.opacity)
    painter.drawPath(path)


def _paint_text(painter: QPainter, text: TextMark, font: QFont) -> None:
    words = printable(text.text)
    share = {"start": 0.0, "middle": 0.5, "end": 1.0}[text.anchor]
    painter.save()
    painter.setOpacity(1.0)
    painter.setFont(font)
    painter.setPen(QColor(text.colour))
    painter.translate(*text.at)
    painter.rotate(-text.turn)
    painter.scale(text.size / FONT_PIXELS, text.size / FONT_PIXELS)
    painter.drawText(QPointF(-share * QFontMetricsF(font).horizontalAdvance(words), 0), words)
    painter.restore()


@contextmanager
def _written_to(path: Path) -> Iterator[QBuffer]:
    """Qt's writers keep quiet about a full disk, so they write to memory and Python to the file."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    yield buffer
    path.write_bytes(buffer.data().data())


@contextmanager
def _application() -> Iterator[None]:
    """Qt has fonts only while an application exists. One made here needs no display."""
    # The offscreen platform finds no fonts on Windows.
    platform = [] if sys.platform == "win32" else ["-platform", "offscreen"]
    own = None if QGuiApplication.instance() else QGuiApplication(["floorwright", *platform])
    try:
        if not QFontDatabase.families():
            raise InputError("PNG and PDF need a font, and none is installed; SVG needs none")
        yield
    finally:
        if own:
            own.shutdown()
