"""The 3D view of a document: it follows edits and a running search, and a click selects."""

import html
from dataclasses import replace
from typing import cast

from PySide6.QtCore import QEvent, QPointF, QSize, Qt
from PySide6.QtGui import (
    QHelpEvent,
    QInputDevice,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from designer import theme
from designer.canvas.animation import FrameAnimator
from designer.canvas.context_menu import title_of
from designer.canvas.paint.palette import current_palette, qcolour
from designer.canvas.scene import Scene, is_another_plan
from designer.canvas.spatial.painting import TEXT_PIXELS, paint_picture
from designer.canvas.tool_context import DRAG_PIXELS, DisplayedVerdict
from designer.canvas.viewport import SETTLE_MILLISECONDS, WHEEL_STEP
from designer.document import edits
from designer.document.document import Document
from designer.document.selection import Kind, Ref
from designer.drawing.levels import storeys_in
from designer.drawing.spatial import colours
from designer.drawing.spatial.camera import OrbitCamera, spread_elevations, true_elevations
from designer.drawing.spatial.flows import SpatialFlows, direct_flows, routed_flows
from designer.drawing.spatial.model import SpatialModel, spatial_model
from designer.drawing.spatial.projection import Drawn, Look, Owner, owner_at, picture_of
from designer.timers import timer
from solvers.memoising import by_identity
from solvers.model import Project
from solvers.search.results import Frame

Key, Button, Modifier = Qt.Key, Qt.MouseButton, Qt.KeyboardModifier
FRAME_MILLISECONDS = 22
DEGREES_A_PIXEL, DEGREES_A_KEY, PIXELS_A_KEY, ZOOM_A_KEY = 0.35, 7.5, 40, 1.4
ARROWS = {Key.Key_Left: -1, Key.Key_Right: 1, Key.Key_Up: -1j, Key.Key_Down: 1j}
# The plan has handles for the rest, and a click on them here is meant to clear the selection.
SELECTABLE = ("facility", "wall", "door", "obstacle", "passage", "lift")


class SpatialView(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document, self.camera = document, OrbitCamera()
        self.shows_flows = self.shows_names = self.spreads_levels = True
        # Whether the view keeps the whole model in sight, as it does until the user moves it.
        self._is_fitted, self._must_fit = True, True
        self._displayed = DisplayedVerdict(document, self)
        self._scene, self._animator = Scene(document.project), cast(FrameAnimator | None, None)
        self._model: tuple[Scene, SpatialFlows, SpatialModel] | None = None
        self._routed: tuple[object, SpatialFlows] = None, SpatialFlows()
        self._picture: list[Drawn] = []
        self._pressed: QPointF | None = None
        self._dragged_to: QPointF | None = None
        self._settling = timer(self, SETTLE_MILLISECONDS, self.update)
        self._next_frame = timer(self, FRAME_MILLISECONDS, self.update)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName("3D view")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        document.changed.connect(self._on_changed)
        for signal in (self._displayed.changed, document.selection_changed, theme.signals.changed):
            signal.connect(self.update)

    @property
    def model(self) -> SpatialModel:
        """Of the search's frame if there is one, else of the document."""
        project = self.document.project
        layout = self._animator.layout() if self._animator else project.layout
        if self._scene.project is not project or self._scene.layout != layout:
            self._scene = Scene(project, layout, self._scene)
        scene, flows = self._scene, self._flows(project)
        if not self._model or self._model[0] is not scene or self._model[1] is not flows:
            self._model = scene, flows, spatial_model(scene.resolved, flows, scene.bodies.values())
        return self._model[2]

    def show_frame(self, frame: Frame | None) -> None:
        """Shows a layout that a search is working on; with None, the document again."""
        if frame is None:
            self._animator = None
        else:
            self._animator = self._animator or FrameAnimator(
                self.document.project.layout, storeys_in(self.document.project)
            )
            self._animator.animate_to(frame)
        self._must_fit |= self._is_fitted and not self.document.project.site.floor
        if not self._next_frame.isActive():
            self.update()

    def fit(self) -> None:
        self._is_fitted = self._must_fit = True
        self.update()

    def reset(self) -> None:
        """Fitted, and from the first direction."""
        self.camera = OrbitCamera()
        self.fit()

    def orbit(self, yaw: float, pitch: float) -> None:
        self._look(self.camera.orbited(yaw, pitch), self._is_fitted)

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        self._look(self.camera.zoomed(factor, _xy(about) if about else self.camera.size / 2))

    def pan(self, pixels: complex) -> None:
        self._look(self.camera.panned(pixels))

    def part_at(self, pixel: QPointF) -> Ref | None:
        """As the view was last painted."""
        kind, name, index = owner_at(self._picture, _xy(pixel)) or ("", "", 0)
        ref = Ref(cast(Kind, kind), name, index)
        return ref if kind in SELECTABLE and edits.part(self.document.project, ref) else None

    def sizeHint(self) -> QSize:
        return QSize(700, 600)

    def minimumSizeHint(self) -> QSize:
        return QSize(240, 160)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._animator and not self._animator.is_finished:
            self._next_frame.start()
        model, size = self.model, complex(self.width(), self.height())
        elevations = (spread_elevations if self.spreads_levels else true_elevations)(model)
        self._must_fit |= self._is_fitted and size != self.camera.size
        self.camera = replace(self.camera, size=size)
        if self._must_fit:
            self.camera, self._must_fit = self.camera.fitting(model, elevations), False
        palette = colours.DARK if theme.colours().dark else colours.LIGHT
        look = Look(palette, TEXT_PIXELS * self.shows_names, self._tints())
        self._picture = picture_of(model, self.camera, elevations, look)
        with QPainter(self) as qt:
            qt.fillRect(self.rect(), qcolour(current_palette().ground))
            paint_picture(qt, self._picture, not (self._settling.isActive() or self._animator))

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            ref = self.part_at(event.pos().toPointF())
            text = html.escape(title_of(self.document.project, ref)) if ref else ""
            QToolTip.showText(event.globalPos(), text and f"<qt>{text}</qt>", self)
            return True
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.zoom(max(0.1, 1 + event.value()), event.position())
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed, self._dragged_to = event.position(), None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            return
        step = event.position() - (self._pressed if self._dragged_to is None else self._dragged_to)
        if self._dragged_to is not None or step.manhattanLength() > DRAG_PIXELS:
            self._dragged_to = event.position()
            if (
                event.buttons() & Button.LeftButton
                and not event.modifiers() & Modifier.ShiftModifier
            ):
                self.orbit(DEGREES_A_PIXEL * step.x(), DEGREES_A_PIXEL * step.y())
            else:
                self.pan(_xy(step))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        is_click = self._pressed is not None and self._dragged_to is None
        self._pressed = None
        if is_click and event.button() == Button.LeftButton:
            document, ref = self.document, self.part_at(event.position())
            chosen = frozenset(edits.with_groups(document.project, [ref] if ref else []))
            adds = event.modifiers() & (Modifier.ShiftModifier | Modifier.ControlModifier)
            document.select(document.selection ^ chosen if adds else chosen)

    def wheelEvent(self, event: QWheelEvent) -> None:
        fingers = event.deviceType() == QInputDevice.DeviceType.TouchPad
        scrolling = fingers and event.phase() != Qt.ScrollPhase.NoScrollPhase
        if scrolling and not event.modifiers() & Modifier.ControlModifier:
            self.pan(_xy(QPointF(event.pixelDelta())))
        else:
            self.zoom(WHEEL_STEP ** (event.angleDelta().y() / 120), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Key(event.key())
        if key in ARROWS and event.modifiers() & Modifier.ShiftModifier:
            self.pan(-PIXELS_A_KEY * ARROWS[key])
        elif key in ARROWS:
            self.orbit(DEGREES_A_KEY * ARROWS[key].real, DEGREES_A_KEY * ARROWS[key].imag)
        elif key in (Key.Key_Plus, Key.Key_Equal, Key.Key_Minus):
            self.zoom(ZOOM_A_KEY ** (-1 if key == Key.Key_Minus else 1))
        elif key == Key.Key_Home:
            self.reset()
        elif key == Key.Key_Escape and self.document.selection:
            self.document.select(())
        else:
            event.ignore()

    def _look(self, camera: OrbitCamera, is_fitted: bool = False) -> None:
        self.camera, self._is_fitted = camera, is_fitted
        self._settling.start()
        self.update()

    def _flows(self, project: Project) -> SpatialFlows:
        verdict = self._displayed.verdict
        if not self.shows_flows:
            return _NO_FLOWS
        if self._animator or not verdict:
            return _direct_flows(project.flows_in(project.layout))
        if verdict is not self._routed[0]:
            self._routed = verdict, routed_flows(project, verdict.routes)
        return self._routed[1]

    def _tints(self) -> dict[Owner, str]:
        verdict, shown = None if self._animator else self._displayed.verdict, theme.colours()
        at_fault = (name for v in verdict.violations for name in v.facilities) if verdict else ()
        tints: dict[Owner, str] = {("facility", name, 0): shown.bad for name in at_fault}
        return tints | dict.fromkeys(self.document.selection, shown.accent)

    def _on_changed(self, before: Project) -> None:
        project = self.document.project
        if self.document.in_gesture:
            self._settling.start()
        elif project.units != before.units or is_another_plan(before, project):
            self.fit()
        elif not project.site.floor or project.site.levels != before.site.levels:
            self._must_fit = self._is_fitted
        self.update()


_NO_FLOWS = SpatialFlows()
_direct_flows = by_identity(direct_flows)


def _xy(point: QPointF) -> complex:
    return complex(point.x(), point.y())
