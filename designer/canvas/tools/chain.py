"""Drawing by a chain of clicks or by one drag: the outline, walls, passages, obstacles, zones."""

import math
from itertools import pairwise
from typing import ClassVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

from designer.canvas import typed
from designer.canvas.lengths import length_text, number_text, size_text
from designer.canvas.paint.marks import paint_snap
from designer.canvas.paint.painter import PlanPainter, brush, pen
from designer.canvas.shapes import path_of
from designer.canvas.snapping import Snap
from designer.canvas.snapping.snapper import POINT_PIXELS, SnapMode
from designer.canvas.tool_context import Pointer, ToolContext, reason
from designer.canvas.tools.tool import ENTER, TypingTool
from designer.document.edits.outlines import bulge_through, bulged, edge_points
from designer.document.edits.sizes import tidy_point
from designer.document.selection import Ref
from designer.drawing.elements import area
from designer.drawing.styles import DASHED
from solvers.errors import InputError
from solvers.geometry.polygons import band
from solvers.model import Outline, Point, Project, Vertex


class ChainTool(TypingTool):
    title: ClassVar[str]
    closed: ClassVar[bool]
    snap_mode: ClassVar[SnapMode] = "area"

    def __init__(self, context: ToolContext) -> None:
        super().__init__(context)
        self.vertices: list[Vertex] = []
        self._snap: Snap | None = None
        # The press that set the first point, for as long as it may become a drag.
        self._first_press: Pointer | None = None
        self._curving = False
        # The point that the next edge curves through.
        self._through: Point | None = None

    def built(self, project: Project, vertices: Outline) -> tuple[Project, Ref]:
        """The project with the new part, and that part."""
        raise NotImplementedError

    @property
    def width(self) -> float:
        """Of the band round an open chain."""
        return 0.0

    @property
    def busy(self) -> bool:
        return bool(self.vertices or self.text)

    @property
    def hint(self) -> str:
        if not self.vertices:
            shape = "a rectangle" if self.closed else f"a straight {self.title}"
            return f"Drag {shape}, or click point by point · type x,y · Ctrl: no snap · Esc: done"
        if self._curving:
            return "Click the end of the curve" if self._through else "Click a point on the curve"
        return (
            f"Click, or type a length, x,y or @dx,dy{' or 40x24' if self.closed else ''}"
            " · Shift: ortho · A: curve · Backspace: back · Enter: finish · Esc: cancel"
        )

    def press(self, pointer: Pointer) -> None:
        self.text = ""
        self._first_press = None if self.vertices else pointer
        self._add(self._snapped(pointer).point)

    def move(self, pointer: Pointer) -> None:
        self._snap = self._snapped(pointer)

    def release(self, pointer: Pointer) -> None:
        dragged = self._is_dragging(pointer)
        end, self._first_press = self._snapped(pointer).point, None
        if dragged and end != self.vertices[0]:
            self._commit((self.vertices[0], end))
            self.cancel()

    def double_click(self, pointer: Pointer) -> None:
        if len(self.vertices) > 1:
            self.finish()

    def wants(self, key: QKeyEvent) -> bool:
        plain = key.modifiers() == Qt.KeyboardModifier.NoModifier
        own = key.key() in (*ENTER, Qt.Key.Key_Backspace) or (plain and key.key() == Qt.Key.Key_A)
        own = own or key.matches(QKeySequence.StandardKey.Undo)
        return super().wants(key) or (own and bool(self.vertices))

    def key(self, key: QKeyEvent) -> None:
        if super().wants(key):
            super().key(key)
        elif key.key() in ENTER:
            self.finish()
        elif key.key() == Qt.Key.Key_A:
            self._curving, self._through = not self._curving, None
        elif self._curving:
            self._curving, self._through = False, None
        else:
            self.vertices.pop()
            self.vertices[-1:] = [vertex[:2] for vertex in self.vertices[-1:]]

    def enter(self, text: str) -> None:
        last = self._points[-1] if self.vertices else None
        if (size := typed.size(text)) is None:
            self._add(typed.point(text, last, self._snap.point if self._snap else last or (0, 0)))
        elif len(self.vertices) > 1 or self.snap_mode == "passage":
            raise InputError("A size makes a rectangle, from its first corner alone.")
        else:
            x, y = last or (0.0, 0.0)
            corners = rectangle((x, y), tidy_point((x + size[0], y + size[1])))
            self._commit(corners if self.closed else (*corners, corners[0]))

    def finish(self) -> None:
        if len(self.vertices) > 1:
            self._commit(tuple(self.vertices))
        else:
            self.cancel()

    def cancel(self) -> None:
        self.vertices, self.text, self._first_press = [], "", None
        self._curving, self._through = False, None

    def paint(self, painter: PlanPainter) -> None:
        accent, snap = painter.theme.accent, self._snap if self.pointer else None
        chain = self._with(snap.point) if snap and self.vertices else self.vertices
        readout = ""
        if len(chain) > 1 and self.closed and self.pointer and self._is_dragging(self.pointer):
            (x0, y0), (x1, y1) = chain[0][:2], chain[1][:2]
            painter.polygon(rectangle((x0, y0), (x1, y1)), pen(accent, 2), brush(accent, 0.1))
            readout = size_text((x1 - x0, y1 - y0), painter.units)
        elif len(chain) > 1:
            self._paint_chain(painter, flattened(chain))
            (x0, y0), (x1, y1) = chain[-2][:2], chain[-1][:2]
            angle = number_text(math.degrees(math.atan2(y1 - y0, x1 - x0)) % 360, 1)
            readout = f"{length_text(math.hypot(x1 - x0, y1 - y0), painter.units)}   {angle}°"
        for point in (*self._points, *filter(None, [self._through])):
            painter.dot(point, 3, pen(accent, 1.5), brush(painter.palette.floor))
        if snap:
            paint_snap(painter, snap)
        self.paint_readout(painter, readout if snap else "")

    def _paint_chain(self, painter: PlanPainter, line: tuple[Point, ...]) -> None:
        accent = painter.theme.accent
        if self.closed:
            painter.polygon(line, pen(accent, 1, 0.6, DASHED), brush(accent, 0.08))
        else:
            body = path_of(area("", band(line, self.width)))
            painter.path(body, pen(accent, 1, 0.6), brush(accent, 0.16))
        painter.line(line, pen(accent, 2 if self.closed else 1.2))

    @property
    def _points(self) -> list[Point]:
        return [(vertex[0], vertex[1]) for vertex in self.vertices]

    def _is_dragging(self, pointer: Pointer) -> bool:
        first = self._first_press
        return first is not None and len(self.vertices) == 1 and pointer.has_left(first)

    def _snapped(self, pointer: Pointer) -> Snap:
        points = self._points
        near = POINT_PIXELS / self.context.camera.scale
        if (len(points) > 2 or self._through) and math.dist(points[0], pointer.point) <= near:
            return Snap(points[0], "end")
        anchors = [] if self.closed and self._is_dragging(pointer) else points
        return self.context.snapper(pointer).point(pointer.point, self.snap_mode, anchors)

    def _with(self, point: Point) -> list[Vertex]:
        """The chain as it would be with `point` added."""
        *earlier, last = self.vertices
        if self._through:
            last = bulged(last, bulge_through(last, self._through, point))
        return [*earlier, last, point]

    def _add(self, point: Point) -> None:
        if not self.vertices:
            self.vertices = [point]
        elif point == self._points[-1]:
            return
        elif self._curving and not self._through:
            self._through = point
        elif point == self._points[0] and (len(self.vertices) > 2 or self._through):
            chain = self._with(point)
            self._commit(tuple(chain[:-1] if self.closed else chain))
        else:
            self.vertices = self._with(point)
            self._curving, self._through = False, None

    def _commit(self, vertices: Outline) -> None:
        """A refused chain is kept, so that it can be corrected."""
        if not self.closed:
            vertices = flattened(vertices)
        elif [len(vertex) for vertex in vertices] == [2, 2]:
            vertices = rectangle(*flattened(vertices))
        try:
            project, ref = self.built(self.context.project, vertices)
        except InputError as error:
            self.context.message.emit(reason(error))
            return
        if self.context.commit(f"Draw {self.title.title()}", lambda _: project, [ref]):
            self.cancel()
            if ref.kind in ("floor", "level"):
                self.context.tool_finished.emit()


def rectangle(corner: Point, opposite: Point) -> tuple[Point, ...]:
    """Anticlockwise from the lower left."""
    (x0, x1), (y0, y1) = (sorted(pair) for pair in zip(corner, opposite, strict=True))
    return (x0, y0), (x1, y0), (x1, y1), (x0, y1)


def flattened(chain: list[Vertex] | Outline) -> tuple[Point, ...]:
    inner = (point for edge in pairwise(chain) for point in edge_points(*edge)[:-1])
    return (*inner, (chain[-1][0], chain[-1][1]))
