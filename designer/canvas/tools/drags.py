"""The drags of the select tool."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from PySide6.QtCore import QPointF, Qt

from designer.canvas.lengths import length_text
from designer.canvas.paint.marks import paint_guides, paint_snap
from designer.canvas.paint.painter import PlanPainter, brush, pen
from designer.canvas.paint.viewport_overlays import cost_rows
from designer.canvas.picking import things_in
from designer.canvas.snapping import Snap
from designer.canvas.tool_context import LiveEdit, Pointer, ToolContext
from designer.canvas.tools.chain import rectangle
from designer.canvas.tools.door import along, corner_text, rounded_door
from designer.canvas.tools.handles import SNAP_MODES, Handle
from designer.canvas.tools.tool import BESIDE_POINTER
from designer.document import edits
from designer.document.edits.annotations import moved_annotation
from designer.document.edits.moving import vertices
from designer.document.edits.parts import wall_of
from designer.document.edits.sizes import tidy
from designer.document.selection import Ref
from designer.drawing.styles import DASHED
from solvers.geometry.footprint import Body
from solvers.model import Point, Project


class Drag:
    hint = ""
    cursor = Qt.CursorShape.ArrowCursor

    def move(self, pointer: Pointer) -> None: ...

    def finish(self) -> None: ...

    def cancel(self) -> None: ...

    def paint(self, painter: PlanPainter, pointer: Pointer) -> None: ...


class BoxSelectDrag(Drag):
    hint = "To the right: what is inside · to the left: what it touches · Shift: add · Esc: cancel"

    def __init__(self, context: ToolContext, pressed: Pointer) -> None:
        self.context, self.start, self.end = context, pressed.point, pressed.point
        self.kept = context.document.selection if pressed.adding else frozenset()

    def move(self, pointer: Pointer) -> None:
        self.end = pointer.point

    def finish(self) -> None:
        low, _, high, _ = rectangle(self.start, self.end)
        found = things_in(self.context.scene, (*low, *high), self.end[0] < self.start[0])
        self.context.document.select(self.kept | edits.with_groups(self.context.project, found))

    def paint(self, painter: PlanPainter, pointer: Pointer) -> None:
        accent, dashes = painter.theme.accent, DASHED * (self.end[0] < self.start[0])
        corners = rectangle(self.start, self.end)
        painter.polygon(corners, pen(accent, 1, 1, dashes), brush(accent, 0.1))


class EditingDrag(Drag):
    """A drag that changes the project as it goes, and shows what that does to the cost."""

    def __init__(self, context: ToolContext, title: str, refs: Iterable[Ref]) -> None:
        self.context, self.refs, self.edit = context, frozenset(refs), LiveEdit(context, title)
        self.readout = ""

    def finish(self) -> None:
        if self.edit.refusal:
            self.context.message.emit(self.edit.refusal)

    def cancel(self) -> None:
        self.edit.cancel()

    def paint(self, painter: PlanPainter, pointer: Pointer) -> None:
        rows = [(self.edit.refusal, painter.theme.bad)] if self.edit.refusal else []
        if verdict := self.context.displayed.verdict:
            names = frozenset(ref.id for ref in self.refs if ref.kind == "facility")
            rows += cost_rows(
                painter, self.context.project, verdict, self.edit.verdict_before, names
            )
        if self.readout:
            rows.append((self.readout, painter.theme.muted))
        if rows:
            bodies = self.context.scene.bodies_of(self.refs)
            painter.card(card_corner(painter, pointer, bodies), rows)


def card_corner(painter: PlanPainter, pointer: Pointer, bodies: Sequence[Body]) -> QPointF:
    """Beside the pointer, but below a small body and not over it."""
    corner = pointer.pixel + BESIDE_POINTER
    if bodies:
        foot = painter.camera.to_screen((0, min(body.box[1] for body in bodies))).y() + 12
        corner.setY(max(corner.y(), foot) if foot < corner.y() + 90 else corner.y())
    return corner


class MoveDrag(EditingDrag):
    hint = "Shift: ortho · Ctrl: no snap · R: turn · Esc: cancel"
    cursor = Qt.CursorShape.ClosedHandCursor

    def __init__(self, context: ToolContext, pressed: Pointer, refs: list[Ref]) -> None:
        super().__init__(context, "Move", refs)
        self.grabbed, self.degrees = pressed.point, 0.0
        self._snap: Snap | None = None
        self._bodies = self.edit.scene.bodies_of(refs)

    def move(self, pointer: Pointer) -> None:
        self.edit.show(lambda project: self._moved(project, pointer))

    def paint(self, painter: PlanPainter, pointer: Pointer) -> None:
        if self._snap:
            (paint_guides if self._bodies else paint_snap)(painter, self._snap)
        super().paint(painter, pointer)

    def _moved(self, project: Project, pointer: Pointer) -> Project:
        project = edits.turn(project, self.refs, self.degrees)
        snapper = self.context.snapper(pointer, self.edit.scene, self.refs)
        step = pointer.point[0] - self.grabbed[0], pointer.point[1] - self.grabbed[1]
        if self._bodies:
            placed = project.layout.placements
            turned = [Body(body.facility, placed[body.facility.id]) for body in self._bodies]
            self._snap = snapper.step(turned, step)
            step = self._snap.point
        else:
            ref, (x, y) = self._leading_vertex(project)
            snap_mode = SNAP_MODES.get(ref.kind, "area")
            self._snap = snapper.point((x + step[0], y + step[1]), snap_mode, [(x, y)])
            step = tidy(self._snap.point[0] - x), tidy(self._snap.point[1] - y)
        self.readout = "dx {}   dy {}".format(*(length_text(s, project.units) for s in step))
        moved = edits.move(project, self.refs, step)
        self.context.check_in_sight(self.edit.start, moved, self.refs)
        return moved

    def _leading_vertex(self, project: Project) -> tuple[Ref, Point]:
        corners = ((ref, (v[0], v[1])) for ref in self.refs for v in vertices(project, ref))
        return min(corners, key=lambda corner: math.dist(corner[1], self.grabbed))


class DoorDrag(EditingDrag):
    hint = "The door slides along its wall · Ctrl: no snap · Esc: cancel"
    cursor = Qt.CursorShape.ClosedHandCursor

    def __init__(self, context: ToolContext, pressed: Pointer, ref: Ref) -> None:
        super().__init__(context, "Move Door", [ref])
        self.ref, self.wall = ref, wall_of(context.project, ref)
        self.grabbed = along(self.wall, pressed.point, context.snapper(pressed))

    def move(self, pointer: Pointer) -> None:
        door = self.wall.doors[self.ref.index]
        reached = along(self.wall, pointer.point, self.context.snapper(pointer, self.edit.scene))
        door = replace(door, at=tidy(door.at + reached - self.grabbed))
        door = rounded_door(door, self.wall, self.context.snapper(pointer, self.edit.scene))
        self.readout = corner_text(door, self.wall, self.edit.start.units)
        self.edit.show(lambda project: edits.update(project, self.ref, at=door.at))


class AnnotationDrag(EditingDrag):
    hint = "Ctrl: no snap · Esc: cancel"
    cursor = Qt.CursorShape.ClosedHandCursor

    def __init__(self, context: ToolContext, pressed: Pointer, ref: Ref) -> None:
        super().__init__(context, f"Move {ref.kind.title()}", [ref])
        self.ref, self.grabbed = ref, pressed.point

    def move(self, pointer: Pointer) -> None:
        snapper, fine = self.context.snapper(pointer, self.edit.scene), self.ref.kind != "grid"
        x, y = (
            snapper.length(b - a, fine) for a, b in zip(self.grabbed, pointer.point, strict=True)
        )
        self.edit.show(lambda project: moved_annotation(project, self.ref, (x, y)))

    def paint(self, painter: PlanPainter, pointer: Pointer) -> None:
        if self.ref.kind == "grid":  # its columns can change the cost
            super().paint(painter, pointer)


class HandleDrag(EditingDrag):
    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, context: ToolContext, handle: Handle) -> None:
        super().__init__(context, handle.title, context.document.selection)
        self.handle, self.hint = handle, f"{handle.title} · Ctrl: no snap · Esc: cancel"
        self._snap: Snap | None = None

    def move(self, pointer: Pointer) -> None:
        def dragged(_: Project) -> Project:
            snapper = self.context.snapper(pointer, self.edit.scene, self.refs)
            project, self.readout, self._snap = self.handle.drag(pointer, snapper)
            return project

        self.edit.show(dragged)

    def paint(self, painter: PlanPainter, pointer: Pointer) -> None:
        if self._snap:
            paint_snap(painter, self._snap)
        super().paint(painter, pointer)
