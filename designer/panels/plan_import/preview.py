"""A view of a drawing or picture in which the user crops, measures and picks points."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from designer import theme
from designer.canvas.camera import Camera
from solvers.geometry.boxes import Box
from solvers.model import Point

Mode = Literal["pan", "crop", "measure", "pick"]

_SNAP_PIXELS = 8
_MIN_DRAG = 6
# Smoothing more lines than this would make zooming drag.
_MAX_SMOOTHED = 30_000


@dataclass(frozen=True)
class Figure:
    path: QPainterPath
    colour: str
    # Of the fill, from 0 to 255.
    opacity: int = 0
    # Of the line, in pixels; 0 is a hairline.
    width: float = 0
    # A short text, and the point at which it is shown.
    badge: tuple[str, Point] | None = None


def path_of(lines: Iterable[Iterable[Sequence[float]]]) -> QPainterPath:
    path = QPainterPath()
    for line in lines:
        for index, (x, y) in enumerate(line):
            (path.lineTo if index else path.moveTo)(x, y)
    return path


class DrawingPreview(QWidget):
    """The wheel zooms; the middle button pans, and so does the left one in the mode `pan`."""

    cropped = Signal(tuple)
    measured = Signal(float)
    picked = Signal(tuple)
    mode_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(360, 260)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.camera = Camera()
        self.mode: Mode = "pan"
        self.crop: Box | None = None
        # Points that a measurement snaps to, as complex numbers.
        self.corners = np.empty(0, complex)
        self._figures: Sequence[Figure] = ()
        self._image = QImage()
        self._fitted: Box | None = None
        self._painted: tuple[object, QPixmap] | None = None
        self._pressed: QPointF | None = None
        self._pointer = QPointF()
        self._ruler: list[Point] = []
        self.set_mode("pan")
        theme.signals.changed.connect(self.update)

    def show_figures(self, figures: Sequence[Figure]) -> None:
        self._figures, self._painted = figures, None
        self.update()

    def show_image(self, image: QImage) -> None:
        """One pixel is one unit, and its lower left corner is the origin."""
        self._image = image
        self.fit((0, 0, image.width(), image.height()))

    def fit(self, box: Box) -> None:
        """The box stays in view as the widget is resized, until the user pans or zooms."""
        self._fitted = box
        self.camera = replace(self.camera, width=self.width(), height=self.height()).fitting(box)
        self.update()

    def set_mode(self, mode: Mode) -> None:
        if mode == "measure":
            self._ruler = []
        self.mode, self._pressed = mode, None
        shapes = Qt.CursorShape
        self.setCursor(shapes.OpenHandCursor if mode == "pan" else shapes.CrossCursor)
        if mode != "pan":
            self.setFocus()
        self.mode_changed.emit()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.camera = replace(self.camera, width=self.width(), height=self.height())
        if self._fitted:
            self.fit(self._fitted)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._look(self.camera.zoomed(1.0015 ** event.angleDelta().y(), event.position()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.mode != "pan":
            self._ruler = []
            self.set_mode("pan")
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if self.mode == "crop":
            self._pressed = event.position()
        elif self.mode == "pick":
            self.picked.emit(self.camera.to_site(self._pointer))
        elif self.mode == "measure" and (point := self._snapped(self._pointer)) not in self._ruler:
            self._ruler.append(point)
            if len(self._ruler) == 2:
                self.set_mode("pan")
                self.measured.emit(abs(complex(*self._ruler[0]) - complex(*point)))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        step, self._pointer = event.position() - self._pointer, event.position()
        buttons = event.buttons()
        is_left = bool(buttons & Qt.MouseButton.LeftButton)
        if buttons & Qt.MouseButton.MiddleButton or (is_left and self.mode == "pan"):
            self._look(self.camera.panned(step))
        elif self.mode != "pan":
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed is not None and event.button() == Qt.MouseButton.LeftButton:
            dragged, self._pressed = QRectF(self._pressed, event.position()).normalized(), None
            if min(dragged.width(), dragged.height()) >= _MIN_DRAG:
                corners = dragged.bottomLeft(), dragged.topRight()
                self.set_mode("pan")
                self.cropped.emit(tuple(v for c in corners for v in self.camera.to_site(c)))

    def paintEvent(self, event: QPaintEvent) -> None:
        look = theme.colours()
        key = self.camera, look, self.devicePixelRatioF()
        if not self._painted or self._painted[0] != key:
            self._painted = key, self._paint_content()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._painted[1])
            self._paint_crop(painter)
            self._paint_ruler(painter)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.setPen(QColor(look.border))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def _look(self, camera: Camera) -> None:
        self.camera, self._fitted = camera, None
        self.update()

    def _snapped(self, pixel: QPointF) -> Point:
        point = self.camera.to_site(pixel)
        if len(self.corners):
            nearest = complex(self.corners[np.abs(self.corners - complex(*point)).argmin()])
            if abs(nearest - complex(*point)) * self.camera.scale <= _SNAP_PIXELS:
                return nearest.real, nearest.imag
        return point

    def _paint_content(self) -> QPixmap:
        pixmap = QPixmap(self.size() * self.devicePixelRatioF())
        pixmap.setDevicePixelRatio(self.devicePixelRatioF())
        pixmap.fill(QColor(theme.colours().field))
        with QPainter(pixmap) as painter:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            if not self._image.isNull():
                target = self.camera.rect((0, 0, self._image.width(), self._image.height()))
                painter.fillRect(target, Qt.GlobalColor.white)
                painter.drawImage(target, self._reduced(target.width() * self.devicePixelRatioF()))
            painter.setTransform(self.camera.transform)
            for figure in self._figures:
                smooth = figure.path.elementCount() < _MAX_SMOOTHED
                painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)
                fill = QColor(figure.colour)
                fill.setAlpha(figure.opacity)
                outline = QPen(QColor(figure.colour), figure.width)
                outline.setCosmetic(True)
                painter.setPen(outline)
                painter.setBrush(fill if figure.opacity else Qt.BrushStyle.NoBrush)
                painter.drawPath(figure.path)
            painter.resetTransform()
            self._paint_badges(painter)
        return pixmap

    def _paint_badges(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QColor(theme.colours().field))
        for figure in self._figures:
            if figure.badge:
                text, at = figure.badge
                plate = QRectF(-10, -10, 20, 20).translated(self.camera.to_screen(at))
                painter.setBrush(QColor(figure.colour))
                painter.drawEllipse(plate)
                painter.drawText(plate, Qt.AlignmentFlag.AlignCenter, text)

    def _reduced(self, width: float) -> QImage:
        """The image shrunk smoothly. The painter alone would lose its thin lines."""
        if 2 * width > self._image.width():
            return self._image
        return self._image.scaledToWidth(int(width) + 1, Qt.TransformationMode.SmoothTransformation)

    def _paint_crop(self, painter: QPainter) -> None:
        if self._pressed is not None:
            box = QRectF(self._pressed, self._pointer).normalized()
        elif self.crop:
            box = self.camera.rect(self.crop) & QRectF(self.rect()).adjusted(-2, -2, 2, 2)
        else:
            return
        outside, veil = QPainterPath(), QColor(theme.colours().window)
        outside.addRect(QRectF(self.rect()))
        outside.addRect(box)
        veil.setAlpha(150)
        painter.fillPath(outside, veil)
        painter.setPen(QPen(QColor(theme.colours().accent), 1, Qt.PenStyle.DashLine))
        painter.drawRect(box)

    def _paint_ruler(self, painter: QPainter) -> None:
        loose = (
            [self._snapped(self._pointer)] if self.mode == "measure" and self.underMouse() else []
        )
        ends = [self.camera.to_screen(point) for point in (*self._ruler, *loose)]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(theme.colours().bad), 2))
        for end in ends:
            painter.drawEllipse(end, 4, 4)
        if len(ends) == 2:
            painter.drawLine(*ends)
