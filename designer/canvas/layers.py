"""Pictures of the plan that are kept until what they show changes."""

import math
import time
from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPixmap

from designer.canvas.camera import Camera
from designer.canvas.paint.inks import Inks, colour
from designer.canvas.paint.sheet import Sheet
from solvers.model import Units

# While the view moves, a layer that takes longer than this is stretched instead of drawn again.
SLOW_SECONDS = 0.03


class Layer:
    def __init__(self, opaque: bool = True) -> None:
        # Changes whenever the picture does, so that a layer drawn on this one can follow.
        self.version = 0
        self._opaque, self._pixmap = opaque, QPixmap()
        self._content: object = None
        self._camera: Camera | None = None
        self._seconds = 0.0

    def refresh(
        self,
        camera: Camera,
        inks: Inks,
        units: Units,
        content: object,
        paint: Callable[[Sheet], None],
        hurried: bool = False,
    ) -> None:
        """Calls `paint` unless the picture shows this `content` through this camera already."""
        content = (inks, units, content)
        if content == self._content and (
            camera == self._camera or (hurried and self._seconds > SLOW_SECONDS)
        ):
            return
        started = time.thread_time()
        size = math.ceil(camera.width * camera.ratio), math.ceil(camera.height * camera.ratio)
        if (self._pixmap.width(), self._pixmap.height()) != size:
            self._pixmap = QPixmap(*size)
        self._pixmap.setDevicePixelRatio(camera.ratio)
        if not self._opaque:
            self._pixmap.fill(colour(inks.floor, 0.0))
        with QPainter(self._pixmap) as painter:
            paint(Sheet(painter, camera, inks, units))
        self._content, self._camera, self._seconds = content, camera, time.thread_time() - started
        self.version += 1

    def show(self, sheet: Sheet, opacity: float = 1.0) -> None:
        painter, camera = sheet.painter, sheet.camera
        painter.save()
        painter.setOpacity(opacity)
        if self._camera == camera:
            painter.drawPixmap(QPointF(), self._pixmap)
        elif self._camera:
            if self._opaque:
                painter.fillRect(
                    0, 0, camera.width + 1, camera.height + 1, colour(sheet.inks.ground)
                )
            painter.setRenderHints(QPainter.RenderHint.Antialiasing, False)
            painter.drawPixmap(
                camera.rect(self._camera.box), self._pixmap, QRectF(self._pixmap.rect())
            )
        painter.restore()
