"""Pictures of the plan that are kept until what they show changes."""

import math
import time
from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPixmap

from designer.canvas.camera import Camera
from designer.canvas.paint.inks import colour
from designer.canvas.paint.sheet import Sheet

# While the view moves, a layer that takes longer than this is stretched instead of drawn again,
# until it has rested for some times as long as it took. A very slow one waits for the view to stop.
SLOW_SECONDS, VERY_SLOW_SECONDS, REST = 0.012, 0.06, 5


class Layer:
    def __init__(self, opaque: bool = True) -> None:
        # Changes whenever the picture does, so that a layer drawn on this one can follow.
        self.version = 0
        self._opaque, self._pixmap = opaque, QPixmap()
        self._content: object = None
        self._camera: Camera | None = None
        self._beneath: list[int] = []
        self._rests_until = 0.0

    def refresh(
        self, like: Sheet, content: object, paint: Callable[[Sheet], None], *beneath: "Layer"
    ) -> None:
        """Calls `paint` unless the picture shows this `content` already, as `like` would."""
        camera, content = like.camera, (like.inks, like.units, content)
        versions = [layer.version for layer in beneath]
        if content == self._content and (
            versions == self._beneath
            if camera == self._camera
            else like.hurried and time.monotonic() < self._rests_until
        ):
            return
        started = time.thread_time()
        size = math.ceil(camera.width * camera.ratio), math.ceil(camera.height * camera.ratio)
        if (self._pixmap.width(), self._pixmap.height()) != size:
            self._pixmap = QPixmap(*size)
        self._pixmap.setDevicePixelRatio(camera.ratio)
        if not self._opaque:
            self._pixmap.fill(colour(like.inks.floor, 0.0))
        with QPainter(self._pixmap) as painter:
            paint(Sheet(painter, camera, like.inks, like.units))
        self._content, self._camera, self._beneath = content, camera, versions
        seconds = time.thread_time() - started
        rest = math.inf if seconds > VERY_SLOW_SECONDS else REST * seconds
        self._rests_until = time.monotonic() + rest if seconds > SLOW_SECONDS else 0.0
        self.version += 1

    def show(self, sheet: Sheet, opacity: float = 1.0) -> None:
        painter, camera = sheet.painter, sheet.camera
        painter.save()
        painter.setOpacity(opacity)
        if self._camera == camera:
            painter.drawPixmap(QPointF(), self._pixmap)
        elif self._camera:
            if self._opaque:
                painter.fillRect(painter.viewport(), colour(sheet.inks.ground))
            painter.setRenderHints(QPainter.RenderHint.Antialiasing, False)
            whole = QRectF(self._pixmap.rect())
            painter.drawPixmap(camera.rect(self._camera.box), self._pixmap, whole)
        painter.restore()
