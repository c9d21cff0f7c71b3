"""Cached pixmaps of the plan, each redrawn only when its content changes."""

import math
import time
from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPixmap

from designer.canvas.camera import Camera
from designer.canvas.paint.painter import PlanPainter
from designer.canvas.paint.palette import qcolour

# While the view moves, a layer that takes longer than this is stretched instead of drawn again,
# for `REST` times as long as it took. A very slow one is not drawn until the view stops.
SLOW_SECONDS, VERY_SLOW_SECONDS, REST = 0.012, 0.06, 5


class CachedLayer:
    def __init__(self, opaque: bool = True) -> None:
        # Changes whenever the picture does, so that a layer drawn on this one can follow.
        self.version = 0
        self._opaque, self._pixmap = opaque, QPixmap()
        self._content: object = None
        self._camera: Camera | None = None
        self._beneath: list[int] = []
        self._rests_until = 0.0

    def refresh(
        self,
        template: PlanPainter,
        content: object,
        paint: Callable[[PlanPainter], None],
        *beneath: "CachedLayer",
    ) -> None:
        """Calls `paint` unless the picture shows this `content` already, as `template` would."""
        camera, content = template.camera, (template.palette, template.units, content)
        versions = [layer.version for layer in beneath]
        if content == self._content and (
            versions == self._beneath
            if camera == self._camera
            else template.view_is_moving and time.monotonic() < self._rests_until
        ):
            return
        started = time.thread_time()
        size = math.ceil(camera.width * camera.ratio), math.ceil(camera.height * camera.ratio)
        if (self._pixmap.width(), self._pixmap.height()) != size:
            self._pixmap = QPixmap(*size)
        self._pixmap.setDevicePixelRatio(camera.ratio)
        if not self._opaque:
            self._pixmap.fill(qcolour(template.palette.floor, 0.0))
        with QPainter(self._pixmap) as qt:
            paint(PlanPainter(qt, camera, template.palette, template.units))
        self._content, self._camera, self._beneath = content, camera, versions
        seconds = time.thread_time() - started
        rest = math.inf if seconds > VERY_SLOW_SECONDS else REST * seconds
        self._rests_until = time.monotonic() + rest if seconds > SLOW_SECONDS else 0.0
        self.version += 1

    def show(self, painter: PlanPainter, opacity: float = 1.0) -> None:
        qt, camera = painter.qt, painter.camera
        qt.save()
        qt.setOpacity(opacity)
        if self._camera == camera:
            qt.drawPixmap(QPointF(), self._pixmap)
        elif self._camera:
            if self._opaque:
                qt.fillRect(qt.viewport(), qcolour(painter.palette.ground))
            qt.setRenderHints(QPainter.RenderHint.Antialiasing, False)
            whole = QRectF(self._pixmap.rect())
            qt.drawPixmap(camera.rect(self._camera.box), self._pixmap, whole)
        qt.restore()
