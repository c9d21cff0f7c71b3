"""Selecting, moving and reshaping."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent

from designer.canvas.camera import Camera
from designer.canvas.paint.marks import DIAMOND, paint_selection
from designer.canvas.paint.painter import PlanPainter, brush, pen
from designer.canvas.picking import annotations_at, flows_at, things_at
from designer.canvas.scene import Scene
from designer.canvas.shapes import LastResult
from designer.canvas.tool_context import Pointer, ToolContext
from designer.canvas.tools.drags import (
    AnnotationDrag,
    BoxSelectDrag,
    DoorDrag,
    Drag,
    HandleDrag,
    MoveDrag,
)
from designer.canvas.tools.handles import Handle, handles_of
from designer.canvas.tools.machine_handles import facility_handles
from designer.canvas.tools.tool import Tool
from designer.document import edits
from designer.document.edits import reshaping
from designer.document.edits.moving import movable
from designer.document.selection import ANNOTATION_FIELDS, Ref
from designer.drawing.styles import DASHED
from solvers.geometry.doors import docked_facilities
from solvers.model import Project

HANDLE_PIXELS = 6
# These stand beside what is selected, so a click on one is meant for what lies under it.
OUTSIDE_HANDLES = ("turn", "work_space", "clearance")
SMALL_KINDS = ("facility", "door", "obstacle", "wall", "lift", "note", "dimension")
LOCKED = "Locked facilities stay where they are. K unlocks them."


def why_fixed(project: Project, refs: Iterable[Ref]) -> str:
    """Why the facilities among `refs` do not move."""
    docked = docked_facilities(project.site)
    if name := next((r.id for r in refs if r.kind == "facility" and r.id in docked), None):
        return (
            f"{project.facility[name].label} stands at its dock. Move the door, or free it there."
        )
    return LOCKED


class SelectTool(Tool):
    def __init__(self, context: ToolContext) -> None:
        super().__init__(context)
        self._pressed: Pointer | None = None
        self._selected_before: frozenset[Ref] = frozenset()
        self._drag: Drag | None = None
        self._handle: Handle | None = None
        self._under: list[Ref] = []
        self._handles = LastResult(_handles_of)

    @property
    def hint(self) -> str:
        if active := self._drag or self._handle:
            return active.hint
        kinds = {ref.kind for ref in self.context.document.selection}
        if "facility" in kinds:
            return "Drag or arrows: move · R: turn · K: lock · Ctrl+D: duplicate · Delete: delete"
        if kinds - {"flow"}:
            return "Drag it or its handles · right-click: more · Delete: delete"
        return "Click or drag to select · Shift: add · wheel: zoom · middle button or Space: pan"

    @property
    def cursor(self) -> Qt.CursorShape:
        if self._drag:
            return self._drag.cursor
        return Qt.CursorShape.CrossCursor if self._handle else Qt.CursorShape.ArrowCursor

    @property
    def busy(self) -> bool:
        return self._pressed is not None

    def things_under(self, pointer: Pointer) -> list[Ref]:
        context, verdict = self.context, self.context.displayed.verdict
        found = self._parts_under(pointer)
        if verdict and "flows" in context.layers:
            routes = context.scene.seen(verdict).routes
            found += flows_at(context.scene, routes, pointer.point, context.reach)
        return found

    def handle_at(self, pointer: Pointer) -> Handle | None:
        def miss(handle: Handle) -> float:
            return QLineF(self.context.camera.to_screen(handle.point), pointer.pixel).length()

        nearest = min(self.handles, key=miss, default=None)
        return nearest if nearest and miss(nearest) <= HANDLE_PIXELS else None

    def press(self, pointer: Pointer) -> None:
        document = self.context.document
        self._pressed, self._selected_before = pointer, document.selection
        self._handle, self._under = self.handle_at(pointer), self.things_under(pointer)
        if not self._handle and (ref := self._grabbed()) and ref not in document.selection:
            kept = document.selection if pointer.adding else frozenset()
            document.select(kept | edits.with_groups(self.context.project, [ref]))

    def move(self, pointer: Pointer) -> None:
        if self._pressed is None:
            self._handle = self.handle_at(pointer)
            self._under = self._parts_under(pointer)
        elif self._drag is None and pointer.has_left(self._pressed):
            self._drag = self._start_drag(self._pressed)
        if self._drag:
            self._drag.move(pointer)

    def release(self, pointer: Pointer) -> None:
        drag, pressed = self._drag, self._pressed
        self._drag = self._pressed = None
        if drag:
            drag.finish()
        elif pressed and not (self._handle and self._handle.style not in OUTSIDE_HANDLES):
            self._click(pointer)
        self.move(pointer)

    def double_click(self, pointer: Pointer) -> None:
        handle, selection = self.handle_at(pointer), self.context.document.selection
        if handle and handle.index is not None:
            (ref,), index = selection, handle.index
            if handle.style == "corner":
                removal = partial(reshaping.remove_vertex, ref=ref, index=index)
                self.context.commit("Remove Corner", removal)
            else:
                split = partial(reshaping.split_edge, ref=ref, index=index, share=0.5)
                self.context.commit("Add Corner", split)
        elif pointer.adding or not selection & set(self.things_under(pointer)):
            self.press(pointer)
        else:
            self.context.properties_requested.emit()

    def wants(self, key: QKeyEvent) -> bool:
        return isinstance(self._drag, MoveDrag) and key.key() == Qt.Key.Key_R

    def key(self, key: QKeyEvent) -> None:
        assert isinstance(self._drag, MoveDrag)
        self._drag.degrees += -90 if key.modifiers() & Qt.KeyboardModifier.ShiftModifier else 90

    def cancel(self) -> None:
        drag = self._drag
        self.interrupt()
        if drag:
            drag.cancel()

    def interrupt(self) -> None:
        """The drag ends where it is: going on from its start would throw the other change away."""
        self._drag, self._pressed, self._handle, self._under = None, None, None, []

    def paint(self, painter: PlanPainter) -> None:
        if self._drag and self.pointer:
            self._drag.paint(painter, self.pointer)
            return
        if self.pointer and not self._handle:
            hovered = set(self._under[:1]) - self.context.document.selection
            paint_selection(painter, self.context.scene, hovered, hover=True)
        for handle in self.handles:
            _paint_handle(painter, handle, lit=handle is self._handle)

    @property
    def handles(self) -> list[Handle]:
        selection = self.context.document.selection
        if len(selection) != 1:
            return []
        return self._handles(self.context.scene, next(iter(selection)), self.context.camera)

    def _parts_under(self, pointer: Pointer) -> list[Ref]:
        context = self.context
        found = things_at(context.scene, pointer.point, context.reach)
        if "annotations" in context.layers:
            millimetre = context.camera.millimetre
            found[:0] = annotations_at(context.scene, pointer.point, millimetre, context.reach / 2)
        return found

    def _grabbed(self) -> Ref | None:
        """What a drag from here would move.

        A selection box must be able to start in an aisle, so large parts are selected first.
        """
        for ref in self._under:
            if ref.kind in SMALL_KINDS or (ref in self._selected_before and ref.kind != "flow"):
                return ref
        return None

    def _start_drag(self, pressed: Pointer) -> Drag:
        context, grabbed = self.context, self._grabbed()
        if self._handle:
            return HandleDrag(context, self._handle)
        if grabbed is None:
            return BoxSelectDrag(context, pressed)
        if grabbed.kind in ANNOTATION_FIELDS:
            return AnnotationDrag(context, pressed, grabbed)
        if grabbed.kind == "door":
            return DoorDrag(context, pressed, grabbed)
        if grabbed in (refs := movable(context.project, context.document.selection)):
            return MoveDrag(context, pressed, refs)
        context.message.emit(why_fixed(context.project, context.document.selection))
        return Drag()

    def _click(self, pointer: Pointer) -> None:
        before, under = self._selected_before, self._under
        if not under:
            self.context.document.select(before if pointer.adding else ())
            return
        whole = edits.with_groups(self.context.project, under[:1])
        if pointer.adding:
            chosen = before - whole if whole <= before else before | whole
        elif before == whole and len(whole) > 1:  # a second click goes into a group
            chosen = frozenset(under[:1])
        elif before == whole and under[0].kind == "passage":  # and from an aisle to its flow
            chosen = frozenset([next((ref for ref in under if ref.kind == "flow"), under[0])])
        else:
            chosen = frozenset(whole)
        self.context.document.select(chosen)


def _handles_of(scene: Scene, ref: Ref, camera: Camera) -> list[Handle]:
    return (facility_handles if ref.kind == "facility" else handles_of)(scene, ref, camera)


def _paint_handle(painter: PlanPainter, handle: Handle, lit: bool) -> None:
    accent, at = painter.theme.accent, painter.camera.to_screen(handle.point)
    if handle.style == "port":
        painter.dot(handle.point, 7, pen(accent, 1.4), brush(accent, 0.35 * lit))
        return
    if handle.style in ("work_space", "clearance"):
        is_filled = lit or handle.style == "work_space"
        run = painter.camera.to_screen(handle.track[1]) - at
        painter.use(pen(accent, 1.2), brush(accent if is_filled else painter.palette.floor))
        painter.arrowhead(complex(at.x(), at.y()), complex(run.x(), run.y()) / 5, 7 + 2 * lit)
        return
    sliding = handle.style == "slide"
    painter.line(handle.track, pen(accent, 1.5, 1, DASHED) if sliding else pen(accent))
    for stop in handle.track if sliding else ():
        painter.dot(stop, 3, fill=brush(accent))
    qt = painter.use(pen(accent, 1.4), brush(accent if lit else painter.palette.floor))
    if handle.style == "corner":
        qt.drawRect(QRectF(round(at.x()) - 3.5, round(at.y()) - 3.5, 7, 7))
    elif sliding:
        qt.drawPolygon([at + QPointF(*tip) for tip in DIAMOND])
    else:
        radius = 4.5 if handle.style == "turn" else 3.5
        qt.drawEllipse(at, radius, radius)
