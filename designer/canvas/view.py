"""The canvas: the plan of one document, to look at and to edit."""

import time
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtGui import QAction, QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from designer import theme
from designer.canvas.actions import LAYERS, Actions
from designer.canvas.animation import FrameAnimator
from designer.canvas.context_menu import context_menu, tooltip
from designer.canvas.heat import HeatMapLoader
from designer.canvas.input_view import InputView
from designer.canvas.lengths import Defaults
from designer.canvas.paint import viewport_overlays
from designer.canvas.paint.marks import paint_pulse
from designer.canvas.paint.painter import PlanPainter
from designer.canvas.paint.palette import current_palette
from designer.canvas.placing import PendingPlacement
from designer.canvas.plan_state import DisplayOptions, PlanState
from designer.canvas.reach import ReachLoader
from designer.canvas.renderer import PlanRenderer
from designer.canvas.scene import Scene, fitting_box, is_another_plan
from designer.canvas.tool_context import Pointer
from designer.canvas.tools.select import SelectTool
from designer.document.document import Document
from designer.document.selection import Ref
from designer.timers import timer
from solvers.geometry.boxes import box_round, middle
from solvers.model import METRES, Facility, Point, Project, Units
from solvers.search.results import Frame

FRAME_MILLISECONDS, NOTICE_MILLISECONDS, PULSE_SECONDS = 22, 5000, 1.1
WELCOME = (
    "Start with the outline of your floor",
    "Press O and drag a rectangle, or type its size: 40x24",
    "Then drag facilities in from the library.",
    "Have a plan or a table already? Drop the file here.",
)


class Canvas(InputView):
    level_changed = Signal()
    actions: Actions  # type: ignore[assignment]

    def __init__(
        self, document: Document, parent: QWidget | None = None, *, read_only: bool = False
    ) -> None:
        super().__init__(document, parent)
        self.read_only, self.notice = read_only, ""
        self.context_actions: list[QAction] = []
        self.display = DisplayOptions(frozenset(name for name in LAYERS if LAYERS[name].on))
        self.frame: Frame | None = None
        self.heat_loader = HeatMapLoader(self, document.routers)
        self.reach_loader = ReachLoader(self, document.routers)
        self.actions = Actions(self, self.fit, self.set_layer)
        self._renderer, self._frame_scene = PlanRenderer(), self.context.scene
        self._animator: FrameAnimator | None = None
        self._foot_is_covered = False
        self._pulse: tuple[Point, float] | None = None
        self._next_frame = timer(self, FRAME_MILLISECONDS, self.update)
        self._notice_ends = timer(self, NOTICE_MILLISECONDS, lambda: self._show_notice(""))
        self.context.layers = self.display.layers
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName("Plan")
        self._connect()
        self.set_tool("select")
        self.set_layer("ratings", bool(document.project.ratings) and not document.project.flows)
        self.actions.refresh(self.editable)
        self.fit()

    @property
    def editable(self) -> bool:
        return not self.read_only and self.frame is None

    @property
    def scene(self) -> Scene:
        """What is on show: the search's frame if there is one, else the document."""
        if self._animator is None:
            return self.context.scene
        layout, level = self._animator.layout(), self.context.level
        self._frame_scene = Scene(self.document.project, layout, self._frame_scene, level)
        return self._frame_scene

    def fit(self) -> None:
        box, ghosts = fitting_box(self.scene), self.display.ghosts
        if ghosts and not self.scene.storey:
            box = box_round([box, Scene(self.document.project, ghosts).box])
        self.show_box(box)

    def show_level(self, level: str | None) -> None:
        """Shows that level alone, at the same place in the building; with None, all of them."""
        if level == self.context.level:
            return
        self.tool.cancel()
        old, self.context.level = self.context.scene.storey, level
        new, centre = self.context.scene.storey, middle(self.camera.box)
        if old and new and not self.fitted:
            self.look_at(old.to(new, centre), self.camera.scale)
        elif old or new:
            self.fit()
        self.level_changed.emit()
        self.refresh()

    def reveal(self, target: Point | Iterable[Ref]) -> None:
        """Brings a point or some parts into view, and highlights them with a pulse."""
        items: tuple = tuple(target)
        is_point = bool(items) and not isinstance(items[0], Ref)
        if is_point and not self.scene.shows(items):
            self.show_level(self.scene.storeys.at(items).id)
        box = (*items, *items) if is_point else self.scene.box_of(items)
        if box is None:
            return
        if not self.camera.holds(box):
            self.look_at(middle(box), min(self.camera.scale, self.camera.fitting(box).scale))
        self._pulse = middle(box), time.monotonic()
        self.update()

    def add_facility(self, facility: Facility, units: Units = "m") -> None:
        """Adds a facility like this one, on a free spot near the middle of the view."""
        self._place_pending(PendingPlacement.new(self.context, facility, units))

    def place(self, names: Iterable[str]) -> None:
        self._place_pending(PendingPlacement.known(self.context, names))

    def show_frame(self, frame: Frame | None) -> None:
        """Shows a layout that a search is working on; with None, the document again."""
        was_editable, was_searching = self.editable, self.frame is not None
        if frame and not was_searching:
            self.set_tool("select")
        self.frame = frame
        if frame is None:
            self._animator = None
        else:
            self._animator = self._animator or FrameAnimator(
                self.document.project.layout, self.context.scene.storeys
            )
            self._animator.animate_to(frame)
            if self.fitted and not self.document.project.site.floor:
                self.keep_in_view(Scene(self.document.project, frame.layout).box)
        if was_searching and frame is None and self.fitted:
            self.fit()
        if self.editable != was_editable or was_searching != (frame is not None):
            self._on_selection_changed()
        elif frame and not self._next_frame.isActive():
            self.update()

    def set_foot_covered(self, covered: bool) -> None:
        """While a notice covers the bottom of the plan, the key is drawn at the top."""
        self._foot_is_covered = covered
        self.update()

    def set_layer(self, name: str, on: bool) -> None:
        layers = self.display.layers | {name} if on else self.display.layers - {name}
        self.display, self.context.layers = replace(self.display, layers=layers), layers
        self.actions.layers[name].setChecked(on)
        self.update()

    def set_display(self, **options: Any) -> None:
        self.display = replace(self.display, **options)
        self.update()

    def open_menu(self, pointer: Pointer) -> None:
        assert isinstance(self.tool, SelectTool)
        menu = context_menu(self.tool, pointer, self.actions, self.context_actions, self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(self.mapToGlobal(pointer.pixel.toPoint()))

    def sizeHint(self) -> QSize:
        return QSize(900, 600)

    def minimumSizeHint(self) -> QSize:
        return QSize(240, 160)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            pointer = self.pointer_at(event.pos().toPointF(), Qt.KeyboardModifier.NoModifier)
            text = "" if self.frame or self.tool.busy else tooltip(self.context, pointer)
            QToolTip.showText(event.globalPos(), text, self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.camera.ratio != self.devicePixelRatioF():
            self.update_size()
        is_animating = self._animator and not self._animator.is_finished
        if is_animating or self._pulse:
            self._next_frame.start()
        units = self.document.project.units
        with QPainter(self) as qt:
            painter = PlanPainter(
                qt, self.camera, current_palette(self.document.project), units, self.is_moving
            )
            if self._animator:
                self._paint_search(painter, self._animator)
            else:
                self._paint_document(painter)
            self._paint_viewport_overlays(painter)

    def _paint_search(self, painter: PlanPainter, animator: FrameAnimator) -> None:
        scene, view = self.scene, animator.view
        self._renderer.paint_search(painter, scene, self.display, view)
        if view and view.caption:
            key = [(view.caption, painter.theme.text)]
            viewport_overlays.paint_key(painter, key, self._foot_is_covered)

    def _paint_document(self, painter: PlanPainter) -> None:
        document, scene, loader = self.document, self.scene, self.heat_loader
        displayed = self.context.displayed
        self._follow_heat()
        self._follow_reach()
        overlays = loader.heat, self.reach_loader.overlay
        state = PlanState(scene, self.display, displayed.verdict, document.selection, *overlays)
        self._renderer.paint(painter, state)
        key = list(self._renderer.key)
        if displayed.is_stale:
            key.append(("Checking the layout…", painter.theme.muted))
        if "heat-map" in self.display.layers and not loader.heat:
            text = "working it out…" if loader.facility else "select one facility"
            key.append((f"Heat map: {text}", painter.theme.muted))
        viewport_overlays.paint_key(painter, key, self._foot_is_covered)
        if self.pending:
            self.pending.paint(painter)
        elif self.editable:
            if scene.is_empty and not self.tool.busy:
                viewport_overlays.paint_welcome(painter, *WELCOME)
            self.tool.paint(painter)

    def _follow_heat(self) -> None:
        project = self.document.project
        chosen = [ref.id for ref in self.document.selection if ref.kind == "facility"]
        wanted = "heat-map" in self.display.layers and len(chosen) == 1
        name = chosen[0] if wanted else None
        # The map of a facility is the same wherever it is dragged, and is what guides the drag.
        if not (name and self.tool.busy and self.heat_loader.facility == name):
            self.heat_loader.follow(project, name)

    def _follow_reach(self) -> None:
        project = self.document.project
        chosen = project.vehicle.get(self.display.vehicle or "", next(iter(project.vehicles), None))
        self.reach_loader.follow(project, chosen if "reach" in self.display.layers else None)

    def _paint_viewport_overlays(self, painter: PlanPainter) -> None:
        if "grid" in self.display.layers:
            viewport_overlays.paint_rulers(painter)
        viewport_overlays.paint_scale_bar(painter)
        if self.notice:
            viewport_overlays.paint_notice(painter, self.notice, 68 if self.options_bar else 28)
        if self._pulse:
            progress = (time.monotonic() - self._pulse[1]) / PULSE_SECONDS
            paint_pulse(painter, self._pulse[0], min(progress, 1.0))
            self._pulse = self._pulse if progress < 1 else None

    def _connect(self) -> None:
        self.document.changed.connect(self._on_changed)
        self.document.selection_changed.connect(self._on_selection_changed)
        self.context.message.connect(self._show_notice)
        self.tool_changed.connect(lambda name: self.actions.tools[name].setChecked(True))
        redraws = self.context.displayed.changed, theme.signals.changed, self.heat_loader.found
        for signal in (*redraws, self.reach_loader.found):
            signal.connect(self.update)

    def _on_changed(self, before: Project) -> None:
        project = self.document.project
        if self.context.drag_is_editing:
            self.update()
            return
        self.tool.interrupt()
        if project.ratings and not before.ratings:
            self.set_layer("ratings", True)
        if project.escape and not before.escape:
            self.set_layer("escape", True)
        if project.units != before.units:
            self._change_units(METRES[before.units] / METRES[project.units])
        elif project.site.floor and not before.site.floor:
            self.fit()
        elif is_another_plan(before, project) and not self.scene.is_empty:
            self.keep_in_view(self.scene.box)
        elif self.fitted and not self.scene.is_empty:
            self.fitted = fitting_box(self.scene) if project.site.floor else self.fitted
        self._on_selection_changed()

    def _change_units(self, factor: float) -> None:
        self.context.defaults = Defaults.for_units(self.document.project.units)
        self.set_tool(self.tool_name)
        x, y = middle(self.camera.box)
        self.look_at((x * factor, y * factor), self.camera.scale / factor)

    def _on_selection_changed(self) -> None:
        self.actions.refresh(self.editable)
        self.refresh()

    def _place_pending(self, pending: PendingPlacement | None) -> None:
        if pending and self.editable:
            self.set_tool("select")
            pending.find_room()
            pending.commit()

    def _show_notice(self, text: str) -> None:
        self.notice = text
        self._notice_ends.start() if text else self._notice_ends.stop()
        self.update()
