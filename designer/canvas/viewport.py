"""A widget that pans and zooms."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QInputDevice, QNativeGestureEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from designer.canvas.camera import Camera
from designer.timers import timer
from solvers.geometry.boxes import Box, middle
from solvers.model import Point

WHEEL_STEP = 1.2
SETTLE_MILLISECONDS = 160


class Viewport(QWidget):
    camera_changed = Signal()

    def __init__(self, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.camera = Camera(width=self.width(), height=self.height())
        # What the view keeps fitted as the widget changes size, until the user moves it.
        self.fitted: Box | None = None
        self._settling = timer(self, SETTLE_MILLISECONDS, self.update)

    @property
    def is_moving(self) -> bool:
        return self._settling.isActive()

    def show_box(self, box: Box) -> None:
        self._look(self.camera.fitting(box), box)

    def keep_in_view(self, box: Box) -> None:
        """Fits the box if it sticks out of the view or is much smaller than it."""
        if not self.camera.holds(box) or self.camera.fitting(box).scale > 1.8 * self.camera.scale:
            self.show_box(box)

    def look_at(self, point: Point, scale: float) -> None:
        self._look(self.camera.centred(point, scale))

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        about = QPointF(self.width() / 2, self.height() / 2) if about is None else about
        self._look(self.camera.zoomed(factor, about))

    def pan(self, pixels: QPointF) -> None:
        self._look(self.camera.panned(pixels))

    def follow(self, other: "Viewport") -> None:
        """Ties the two views together, both ways."""
        self.camera_changed.connect(lambda: other._mirror(self))
        other.camera_changed.connect(lambda: self._mirror(other))
        self._mirror(other)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Two fingers on a touchpad pan, as everywhere; with Ctrl they zoom, as a wheel does.
        fingers = event.deviceType() == QInputDevice.DeviceType.TouchPad
        scrolling = fingers and event.phase() != Qt.ScrollPhase.NoScrollPhase
        if scrolling and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.pan(QPointF(event.pixelDelta()))
        else:
            self.zoom(WHEEL_STEP ** (event.angleDelta().y() / 120), event.position())

    def event(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.zoom(max(0.1, 1 + event.value()), event.position())
            return True
        return super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.update_size()

    def update_size(self) -> None:
        """Updates the camera for a new size or another screen's pixel ratio."""
        size = max(1, self.width()), max(1, self.height())
        camera = replace(self.camera, width=size[0], height=size[1], ratio=self.devicePixelRatioF())
        if camera != self.camera:
            refit = self.fitted if self.may_refit() else None
            self._look(camera.fitting(refit) if refit else camera, self.fitted)

    def may_refit(self) -> bool:
        return True

    def _look(self, camera: Camera, fitted: Box | None = None) -> None:
        self.fitted = fitted
        if camera != self.camera:
            self.camera = camera
            self._settling.start()
            self.update()
            self.camera_changed.emit()

    def _mirror(self, leader: "Viewport") -> None:
        """Sets the camera without a signal, which would come straight back."""
        self.camera = self.camera.centred(middle(leader.camera.box), leader.camera.scale)
        self.fitted = leader.fitted
        self._settling.start()
        self.update()
