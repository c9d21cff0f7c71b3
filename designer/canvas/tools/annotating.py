"""The tools that draw a column grid, a note and a dimension."""

import cmath
import math
from dataclasses import replace

from designer.canvas import typed
from designer.canvas.lengths import size_text
from designer.canvas.paint.annotations import paint_annotations
from designer.canvas.paint.marks import paint_snap
from designer.canvas.paint.painter import PlanPainter, brush, pen
from designer.canvas.snapping import Snap
from designer.canvas.tool_context import Pointer, ToolContext, reason
from designer.canvas.tools.chain import rectangle
from designer.canvas.tools.tool import Tool, TypingTool
from designer.document.edits import grids
from designer.document.edits.adding import next_name
from designer.document.edits.sizes import tidy, tidy_point
from designer.document.selection import Ref
from designer.drawing import annotations
from designer.drawing.attachments import attached, edges_of
from designer.drawing.setting_out import main_direction
from solvers.errors import InputError
from solvers.model import Attachment, PlanDimension, PlanNote, Point, turn_vector

# In degrees: a dimension this near to square with an edge is measured square to it.
NEARLY_SQUARE = 3.0
# Of the reach of the pointer: how near a snapped point must be to a part to follow it.
ATTACHING = 0.3


class ColumnsTool(TypingTool):
    """Covers the floor with a grid, from the size of one bay."""

    def __init__(self, context: ToolContext) -> None:
        super().__init__(context)
        self._pressed: tuple[Point, Pointer] | None = None

    @property
    def hint(self) -> str:
        return "Type the bay, such as 12 or 12x6, or drag from one column to the next · Esc: done"

    @property
    def busy(self) -> bool:
        return bool(self._pressed or self.text)

    def press(self, pointer: Pointer) -> None:
        self.text, self._pressed = "", (self._snapped(pointer).point, pointer)

    def release(self, pointer: Pointer) -> None:
        pressed, self._pressed = self._pressed, None
        if pressed and pointer.has_left(pressed[1]):
            x, y = self._bay(pressed[0], self._snapped(pointer).point)
            try:
                self._add((x or y, y or x), pressed[0])
            except InputError as error:
                self.context.message.emit(reason(error))

    def enter(self, text: str) -> None:
        self._add(typed.size(text) or (typed.number(text), typed.number(text)), None)

    def cancel(self) -> None:
        self._pressed, self.text = None, ""

    def paint(self, painter: PlanPainter) -> None:
        readout = ""
        if self.pointer:
            snap, accent = self._snapped(self.pointer), painter.theme.accent
            if self._pressed:
                start = self._pressed[0]
                painter.polygon(rectangle(start, snap.point), pen(accent, 1.5), brush(accent, 0.1))
                readout = size_text(self._bay(start, snap.point), painter.units)
            paint_snap(painter, snap)
        self.paint_readout(painter, readout)

    def _snapped(self, pointer: Pointer) -> Snap:
        return self.context.snapper(pointer).point(pointer.point, "wall")

    def _bay(self, start: Point, end: Point) -> Point:
        along = complex(*turn_vector(main_direction(self.context.scene.resolved)))
        step = (complex(*end) - complex(*start)) / along
        return round(abs(step.real), 6), round(abs(step.imag), 6)

    def _add(self, bay: Point, through: Point | None) -> None:
        project, side = self.context.project, self.context.defaults.column_side
        if min(bay) <= side:
            raise InputError("A bay must be larger than a column.")
        name = next_name("grid-1", {grid.id for grid in project.grids})
        turn, column = main_direction(self.context.scene.resolved), (side, side) if side else None
        grid = grids.new_grid(
            project, name, bay, column, turn, through, self.context.scene.site.floor
        )
        if self.context.commit(
            "Draw Columns", lambda p: grids.with_grid(p, None, grid), [Ref("grid", name)]
        ):
            self.context.tool_finished.emit()


class NoteTool(Tool):
    def __init__(self, context: ToolContext) -> None:
        super().__init__(context)
        self._pressed: Pointer | None = None

    @property
    def hint(self) -> str:
        return "Click where the note stands, or drag to there from what it points at · Esc: done"

    @property
    def busy(self) -> bool:
        return self._pressed is not None

    def press(self, pointer: Pointer) -> None:
        self._pressed = pointer

    def release(self, pointer: Pointer) -> None:
        pressed, self._pressed = self._pressed, None
        if pressed:
            note = self._note(pressed, pointer)
            ref = Ref("note", note.id)
            if self.context.commit("Add Note", lambda p: replace(p, notes=(*p.notes, note)), [ref]):
                self.context.tool_finished.emit()
                self.context.properties_requested.emit()

    def cancel(self) -> None:
        self._pressed = None

    def paint(self, painter: PlanPainter) -> None:
        if self.pointer:
            note = self._note(self._pressed or self.pointer, self.pointer)
            drawn = annotations.note_annotation(note, note.anchor.at, painter.camera.millimetre)
            paint_annotations(painter, [drawn], painter.theme.accent)

    def _note(self, pressed: Pointer, pointer: Pointer) -> PlanNote:
        context, at = self.context, tidy_point(pressed.point)
        name = next_name("note-1", {note.id for note in context.project.notes})
        anchor = attached(context.scene.whole, at, context.reach)
        if not pointer.has_left(pressed):
            return PlanNote(name, "Note", anchor if anchor.kind == "facility" else Attachment(at))
        offset = tidy_point((pointer.point[0] - at[0], pointer.point[1] - at[1]))
        return PlanNote(name, "Note", anchor, offset, leader=True)


class DimensionTool(Tool):
    """Two points, and then the place of the line."""

    def __init__(self, context: ToolContext) -> None:
        super().__init__(context)
        self._ends: list[Attachment] = []
        self._pressed: Pointer | None = None

    @property
    def hint(self) -> str:
        if len(self._ends) == 2:
            return (
                "Click where the line stands: beside the points, it measures x or y · Esc: cancel"
            )
        return "Click two points, or drag between them · Shift: ortho · Ctrl: no snap · Esc: done"

    @property
    def busy(self) -> bool:
        return bool(self._ends)

    def press(self, pointer: Pointer) -> None:
        self._pressed = None if self._ends else pointer
        if len(self._ends) < 2:
            self._add_end(pointer)
            return
        new = self._dimension(self._ends, pointer.point)
        self.cancel()
        self.context.commit(
            "Add Dimension",
            lambda project: replace(project, dimensions=(*project.dimensions, new)),
            [Ref("dimension", new.id)],
        )

    def release(self, pointer: Pointer) -> None:
        if self._pressed and len(self._ends) == 1 and pointer.has_left(self._pressed):
            self._add_end(pointer)

    def double_click(self, pointer: Pointer) -> None:
        """On the second point, it puts the line straight through both."""
        if len(self._ends) == 2:
            self.press(replace(pointer, point=self._ends[1].at))

    def cancel(self) -> None:
        self._ends, self._pressed = [], None

    interrupt = cancel

    def paint(self, painter: PlanPainter) -> None:
        if not self.pointer:
            return
        snap, layout = self._snapped(self.pointer), self.context.scene.whole
        if self._ends and snap.point != self._ends[0].at:
            ends = [*self._ends, Attachment(snap.point)][:2]
            place = self.pointer.point if len(self._ends) == 2 else snap.point
            if line := annotations.dimension_line(layout, self._dimension(ends, place)):
                figure, millimetre = annotations.figure_in(painter.units), painter.camera.millimetre
                drawn = annotations.lettered("", line, figure, millimetre, None)
                paint_annotations(painter, [drawn], painter.theme.accent)
        if len(self._ends) < 2:
            paint_snap(painter, snap)

    def _snapped(self, pointer: Pointer) -> Snap:
        anchors = [end.at for end in self._ends[:1]]
        return self.context.snapper(pointer).point(pointer.point, anchors=anchors)

    def _add_end(self, pointer: Pointer) -> None:
        point, context = self._snapped(pointer).point, self.context
        if not self._ends or point != self._ends[0].at:
            self._ends.append(attached(context.scene.whole, point, ATTACHING * context.reach))

    def _dimension(self, ends: list[Attachment], place: Point) -> PlanDimension:
        # The line keeps its distance from the start, so a facility's dimension moves with it.
        start, end = sorted(ends, key=lambda each: each.kind != "facility")
        direction = self._direction(start, end, place)
        angle = _angle(complex(*end.at) - complex(*start.at)) if direction is None else direction
        offset = ((complex(*place) - complex(*start.at)) / complex(*turn_vector(angle))).imag
        name = next_name("dimension-1", {each.id for each in self.context.project.dimensions})
        return PlanDimension(name, start, end, direction, tidy(offset))

    def _direction(self, start: Attachment, end: Attachment, place: Point) -> float | None:
        angle = _angle(complex(*end.at) - complex(*start.at))
        for each in (end, start):
            if each.kind and each.kind != "facility":
                edge = edges_of(self.context.scene.whole, each.kind, each.id)[each.edge]
                normal = tidy(_angle(edge.end - edge.start) + 90) % 180
                if abs((angle - normal + 90) % 180 - 90) < NEARLY_SQUARE:
                    return normal
        if tidy(angle) % 90 == 0:
            return tidy(angle) % 180
        between = [
            min(a, b) <= at <= max(a, b) for a, b, at in zip(start.at, end.at, place, strict=True)
        ]
        return None if between[0] == between[1] else 90.0 * between[1]


def _angle(step: complex) -> float:
    return math.degrees(cmath.phase(step))
