"""Cutting doors into walls."""

from functools import partial

import shapely

from designer.canvas import typed
from designer.canvas.lengths import length_text
from designer.canvas.paint.painter import PlanPainter, brush, pen
from designer.canvas.paint.site import paint_elements
from designer.canvas.picking import things_at
from designer.canvas.shapes import door_part
from designer.canvas.snapping import Snapper
from designer.canvas.tool_context import Pointer, ToolContext
from designer.canvas.tools.tool import TypingTool
from designer.document import edits
from designer.document.edits.parts import door_inside
from designer.document.edits.sizes import tidy
from designer.document.selection import Ref
from designer.drawing.elements import door_elements
from solvers.errors import InputError
from solvers.model import Door, Point, Wall


def along(wall: Wall, point: Point, snapper: Snapper) -> float:
    """How far along the wall the point is, as a round number."""
    return snapper.length(shapely.LineString(wall.points).project(shapely.Point(point)), fine=True)


class DoorTool(TypingTool):
    hint = "Click a wall, or drag along it for another width · type a width · Esc: done"

    def __init__(self, context: ToolContext) -> None:
        super().__init__(context)
        self._pressed: tuple[Wall, Pointer] | None = None

    @property
    def busy(self) -> bool:
        return bool(self._pressed or self.text)

    def press(self, pointer: Pointer) -> None:
        wall = self._wall_at(pointer)
        self._pressed = (wall, pointer) if wall else None
        if not wall:
            advice = "A door goes into a wall. Click on one, or draw one first (W)."
            self.context.message.emit(advice)

    def release(self, pointer: Pointer) -> None:
        proposal = self._pressed and self._proposal(pointer)
        self._pressed = None
        if not proposal:
            return
        wall, door = proposal
        gaps = (abs(door.at - other.at) - (door.width + other.width) / 2 for other in wall.doors)
        if any(gap < -1e-9 for gap in gaps):
            self.context.message.emit("There is a door there already.")
            return
        added = partial(edits.update, ref=Ref("wall", wall.id), doors=(*wall.doors, door))
        self.context.commit("Add Door", added, [Ref("door", wall.id, len(wall.doors))])

    def enter(self, text: str) -> None:
        if (width := typed.number(text)) <= 0:
            raise InputError("The width must be above 0.")
        self.context.defaults.door_width = width

    def cancel(self) -> None:
        self._pressed, self.text = None, ""

    interrupt = cancel

    def paint(self, painter: PlanPainter) -> None:
        readout = ""
        if self.pointer and (proposal := self._proposal(self.pointer)):
            part, accent = door_part(*proposal), painter.theme.accent
            painter.path(part.path, pen(accent, 1.5), brush(painter.palette.floor))
            paint_elements(painter, door_elements(*proposal, painter.units), colour=accent)
            readout = length_text(proposal[1].width, painter.units)
        self.paint_readout(painter, readout)

    def _wall_at(self, pointer: Pointer) -> Wall | None:
        scene = self.context.scene
        found = things_at(scene, pointer.point, 2 * self.context.reach)
        return next((scene.parts[ref].record for ref in found if ref.kind == "wall"), None)

    def _proposal(self, pointer: Pointer) -> tuple[Wall, Door] | None:
        wall, pressed = self._pressed or (self._wall_at(pointer), pointer)
        if wall is None:
            return None
        snapper, defaults = self.context.snapper(pointer), self.context.defaults
        start, end = (along(wall, each.point, snapper) for each in (pressed, pointer))
        at, width = start, defaults.door_width
        if pointer.has_left(pressed) and start != end:
            at, width = tidy((start + end) / 2), tidy(abs(end - start))
        return wall, door_inside(Door(at, width, defaults.door_approach), wall)
