"""Measuring between two points."""

import math

from PySide6.QtCore import QPointF

from designer.canvas.lengths import length_text, number_text
from designer.canvas.paint.marks import paint_snap
from designer.canvas.paint.painter import PlanPainter, brush, pen
from designer.canvas.snapping import Snap
from designer.canvas.tool_context import Pointer, ToolContext
from designer.canvas.tools.tool import Tool
from designer.drawing.styles import DOTTED
from solvers.model import Point


class MeasureTool(Tool):
    def __init__(self, context: ToolContext) -> None:
        super().__init__(context)
        self._start: Point | None = None
        self._end: Point | None = None
        self._pressed: Pointer | None = None

    @property
    def hint(self) -> str:
        if self._start and self._end:
            return " · ".join((*self._readings(self._start, self._end), "Esc: clear"))
        return "Click two points, or drag between them · Shift: ortho · Ctrl: no snap · Esc: done"

    @property
    def busy(self) -> bool:
        return self._start is not None

    def press(self, pointer: Pointer) -> None:
        point = self._snapped(pointer).point
        if self._start and not self._end:
            self._end = point
        else:
            self._start, self._end, self._pressed = point, None, pointer

    def release(self, pointer: Pointer) -> None:
        if self._pressed and not self._end and pointer.has_left(self._pressed):
            self._end = self._snapped(pointer).point

    def cancel(self) -> None:
        self._start, self._end, self._pressed = None, None, None

    def paint(self, painter: PlanPainter) -> None:
        snap = self._snapped(self.pointer) if self.pointer else None
        start, end, colour = self._start, self._end or (snap and snap.point), painter.palette.snap
        if start and end:
            painter.line((start, (end[0], start[1]), end), pen(colour, 1, 0.7, DOTTED))
            painter.line((start, end), pen(colour, 2))
            for point in (start, end):
                painter.dot(point, 3.5, pen(colour, 1.5), brush(painter.palette.floor))
            middle = (painter.camera.to_screen(start) + painter.camera.to_screen(end)) / 2
            length, parts = self._readings(start, end)
            rows = [(length, painter.theme.text), (parts, painter.theme.muted)]
            painter.card(middle + QPointF(10, 10), rows)
        if snap:
            paint_snap(painter, snap)

    def _snapped(self, pointer: Pointer) -> Snap:
        anchors = [self._start] if self._start and not self._end else []
        return self.context.snapper(pointer).point(pointer.point, anchors=anchors)

    def _readings(self, start: Point, end: Point) -> tuple[str, str]:
        units, dx, dy = self.context.project.units, end[0] - start[0], end[1] - start[1]
        angle = number_text(math.degrees(math.atan2(dy, dx)) % 360, 1)
        parts = f"dx {length_text(abs(dx), units)}   dy {length_text(abs(dy), units)}   {angle}°"
        return length_text(math.hypot(dx, dy), units), parts
