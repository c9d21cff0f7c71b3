"""Moving, scaling and turning a background picture."""

import cmath
import math
from dataclasses import dataclass, replace
from typing import Literal

import shapely
from PySide6.QtCore import Qt

from designer.canvas.lengths import length_text, number_text
from designer.canvas.paint.painter import PlanPainter, brush, pen
from designer.canvas.tool_context import LiveEdit, Pointer, ToolContext
from designer.canvas.tools.tool import BESIDE_POINTER, Tool
from designer.drawing.styles import DOTTED
from solvers.model import Picture, Point

Gesture = Literal["Move", "Scale", "Turn", "Align"]

_TURN_HANDLE_PIXELS = 28
# In degrees: the steps with Shift, and how near a quarter turn a picture falls square.
_TURN_STEP, _SQUARE_WITHIN = 15, 0.75
_MIN_PIXELS = 12


@dataclass(frozen=True)
class _Grip:
    """What a press takes hold of. The picture is scaled and turned about `pivot`."""

    index: int
    gesture: Gesture
    point: complex
    pivot: complex = 0


class PictureTool(Tool):
    """A click pins a point of the picture. A drag then brings a second point to its place."""

    def __init__(self, context: ToolContext) -> None:
        super().__init__(context)
        self._pin: complex | None = None
        self._pressed: tuple[Pointer, _Grip] | None = None
        self._edit: LiveEdit | None = None

    @property
    def hint(self) -> str:
        if not self._pictures:
            return "No picture is shown · B: show the background · Ctrl+I: import one"
        if self._pin is not None:
            return "Drag a second point to its place, to scale and turn about the pin · Esc: unpin"
        return (
            "Drag: move · Corner: scale · Knob: turn, with Shift by 15° · "
            "Click: pin a point · Ctrl: no snap"
        )

    @property
    def cursor(self) -> Qt.CursorShape:
        grip = self._pressed[1] if self._pressed else self.pointer and self._grip_at(self.pointer)
        if not grip:
            return Qt.CursorShape.ArrowCursor
        is_move = grip.gesture == "Move"
        return Qt.CursorShape.SizeAllCursor if is_move else Qt.CursorShape.CrossCursor

    @property
    def busy(self) -> bool:
        return bool(self._pressed) or self._pin is not None

    def press(self, pointer: Pointer) -> None:
        grip = self._grip_at(pointer)
        self._pressed = (pointer, grip) if grip else None

    def move(self, pointer: Pointer) -> None:
        if not self._pressed or not (self._edit or pointer.has_left(self._pressed[0])):
            return
        grip = self._pressed[1]
        self._edit = self._edit or LiveEdit(self.context, f"{grip.gesture} picture")
        pictures = list(self._edit.start.pictures)
        dragged = pictures[grip.index] = self._dragged(pictures[grip.index], grip, pointer)
        if max(dragged.size) * self.context.camera.scale >= _MIN_PIXELS or grip.gesture == "Move":
            self._edit.show(lambda project: replace(project, pictures=tuple(pictures)))

    def release(self, pointer: Pointer) -> None:
        if self._pressed and not self._edit:
            self._pin = self._pressed[1].point if self._pin is None else None
        self._pressed = self._edit = None

    def cancel(self) -> None:
        if self._edit:
            self._edit.cancel()
        self.interrupt()

    def interrupt(self) -> None:
        self._pin = self._pressed = self._edit = None

    def paint(self, painter: PlanPainter) -> None:
        edge, fill = pen(painter.theme.accent, 1.5), brush(painter.palette.floor)
        for picture in self._pictures:
            painter.polygon(picture.corners, edge)
            if self._pin is None:
                top, knob = self._turn_handle(picture)
                painter.line((_xy(top), _xy(knob)), edge)
                painter.dot(_xy(knob), 6, edge, brush(painter.theme.accent))
                for corner in picture.corners:
                    painter.dot(corner, 4.5, edge, fill)
        if self._pin is not None:
            painter.dot(_xy(self._pin), 5, edge, brush(painter.theme.bad))
            if self.pointer:
                guide = pen(painter.theme.bad, 1, 0.7, DOTTED)
                painter.line((_xy(self._pin), self.pointer.point), guide)
        if self._edit and self._pressed and self.pointer:
            project = self.context.project
            picture = project.pictures[self._pressed[1].index]
            width = length_text(picture.size[0], project.units)
            readout = f"{width} wide   {number_text(picture.turn, 1)}°"
            painter.card(self.pointer.pixel + BESIDE_POINTER, [(readout, painter.theme.text)])

    @property
    def _pictures(self) -> tuple[Picture, ...]:
        return self.context.project.pictures if "background" in self.context.layers else ()

    def _turn_handle(self, picture: Picture) -> tuple[complex, complex]:
        """The middle of the top edge, and the knob above it."""
        top = (complex(*picture.corners[2]) + complex(*picture.corners[3])) / 2
        reach = _TURN_HANDLE_PIXELS / self.context.camera.scale
        return top, top + cmath.rect(reach, math.radians(picture.turn + 90))

    def _grip_at(self, pointer: Pointer) -> _Grip | None:
        at, reach = complex(*pointer.point), 1.5 * self.context.reach
        topmost_first = list(enumerate(self._pictures))[::-1]
        for index, picture in topmost_first if self._pin is None else ():
            corners = [complex(*corner) for corner in picture.corners]
            if abs((knob := self._turn_handle(picture)[1]) - at) <= reach:
                return _Grip(index, "Turn", knob, (corners[0] + corners[2]) / 2)
            for number, corner in enumerate(corners):
                if abs(corner - at) <= reach:
                    return _Grip(index, "Scale", corner, corners[number - 2])
        for index, picture in topmost_first:
            if shapely.intersects_xy(shapely.Polygon(picture.corners), *pointer.point):
                if self._pin is None or abs(self._pin - at) <= reach:
                    return _Grip(index, "Move", at)
                return _Grip(index, "Align", at, self._pin)
        return None

    def _dragged(self, picture: Picture, grip: _Grip, pointer: Pointer) -> Picture:
        is_turn = grip.gesture == "Turn"
        target = (
            pointer.point if is_turn else self.context.snapper(pointer).point(pointer.point).point
        )
        if grip.gesture == "Move":
            self._pin = None
            corner = complex(*picture.corner) + complex(*target) - grip.point
            return replace(picture, corner=_xy(corner))
        factor = (complex(*target) - grip.pivot) / (grip.point - grip.pivot)
        scale = {"Scale": max(factor.real, 0.0), "Turn": 1.0}.get(grip.gesture, abs(factor))
        turn = picture.turn + math.degrees(cmath.phase(factor)) * (grip.gesture != "Scale")
        if is_turn:
            turn = _snapped_turn(turn, pointer)
        factor = cmath.rect(scale, math.radians(turn - picture.turn))
        corner = grip.pivot + (complex(*picture.corner) - grip.pivot) * factor
        size = scale * picture.size[0], scale * picture.size[1]
        return replace(picture, corner=_xy(corner), size=size, turn=round(turn, 6) % 360)


def _snapped_turn(turn: float, pointer: Pointer) -> float:
    if pointer.shift:
        return _TURN_STEP * round(turn / _TURN_STEP)
    square = 90 * round(turn / 90)
    return square if abs(turn - square) < _SQUARE_WITHIN and not pointer.unsnapped else turn


def _xy(z: complex) -> Point:
    return round(z.real, 9), round(z.imag, 9)
