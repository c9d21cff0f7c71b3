"""Putting doors and docks into walls and into the outline."""

from dataclasses import replace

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
from designer.document.edits.door_places import (
    at_corner_gap,
    corner_gaps,
    door_inside,
    nearest_corner,
)
from designer.document.edits.doors import add_door
from designer.document.edits.levels import add_exit
from designer.document.edits.sizes import tidy
from designer.document.selection import Ref
from designer.drawing.elements import door_elements
from solvers.errors import InputError
from solvers.geometry.site import outline_wall
from solvers.model import Door, Point, Units, Wall


def along(wall: Wall, point: Point, snapper: Snapper) -> float:
    """How far along the wall the point is, as a round number."""
    return snapper.length(shapely.LineString(wall.points).project(shapely.Point(point)), fine=True)


def rounded_door(door: Door, wall: Wall, snapper: Snapper) -> Door:
    """Within the wall, and a round distance from the nearest corner."""
    door = door_inside(door, wall)
    corner, gaps = nearest_corner(door, wall), corner_gaps(door, wall)
    gap = snapper.length(gaps[corner], fine=True)
    return at_corner_gap(door, wall, corner, gap) if 0 <= gap <= sum(gaps) else door


def corner_text(door: Door, wall: Wall, units: Units) -> str:
    gap = min(corner_gaps(door, wall))
    return f"{length_text(gap, units)} from the corner" if gap >= 0 else "across a corner"


class DoorTool(TypingTool):
    hint = (
        "Click or drag along a wall or the outline · type a width, or @6 for 6 from the corner"
        " · Esc: done"
    )

    def __init__(self, context: ToolContext) -> None:
        super().__init__(context)
        self._pressed: tuple[Wall, Pointer] | None = None

    @property
    def busy(self) -> bool:
        return bool(self._pressed or self.text)

    def press(self, pointer: Pointer) -> None:
        wall = self._wall_at(pointer)
        self._pressed = (wall, pointer) if wall else None
        if not wall and not self._is_on_level_outline(pointer):
            advice = "A door goes into a wall or the outline. Click on one, or draw one first."
            self.context.message.emit(advice)
        elif not wall and self.context.defaults.door_kind == "fire exit":
            at = self.context.snapper(pointer).point(pointer.point, "wall").point
            self.context.commit("Add Exit", lambda project: add_exit(project, at))
        elif not wall:
            advice = "This level’s outline takes only a fire exit. For a door, draw a wall first."
            self.context.message.emit(advice)

    def release(self, pointer: Pointer) -> None:
        proposal = self._pressed and self._proposal(pointer)
        self._pressed = None
        if proposal:
            self._add(*proposal)

    def enter(self, text: str) -> None:
        if text.startswith("@"):
            self._add_at_gap(typed.number(text[1:]))
        elif (width := typed.number(text)) <= 0:
            raise InputError("The width must be above 0.")
        else:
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
            wall, door = proposal
            width = length_text(door.width, painter.units)
            readout = f"{width} wide, {corner_text(door, wall, painter.units)}"
        self.paint_readout(painter, readout)

    def _add_at_gap(self, gap: float) -> None:
        if not (proposal := self.pointer and self._proposal(self.pointer)):
            raise InputError("Point at a wall or the outline, near the corner to measure from.")
        wall, door = proposal
        self._add(wall, at_corner_gap(door, wall, nearest_corner(door, wall), gap))

    def _add(self, wall: Wall, door: Door) -> None:
        ref = Ref("door", wall.id, len(wall.doors))
        self.context.commit("Add Door", lambda project: add_door(project, wall.id, door), [ref])

    def _is_on_level_outline(self, pointer: Pointer) -> bool:
        found = things_at(self.context.scene, pointer.point, 2 * self.context.reach)
        return any(ref.kind == "level" for ref in found)

    def _wall_at(self, pointer: Pointer) -> Wall | None:
        """A wall that runs along the outline goes before it."""
        scene = self.context.scene
        found = things_at(scene, pointer.point, 2 * self.context.reach)
        walls = (scene.parts[ref].record for ref in found if ref.kind == "wall")
        floor = scene.site.floor if Ref("floor") in found else None
        return next(walls, outline_wall(floor) if floor else None)

    def _proposal(self, pointer: Pointer) -> tuple[Wall, Door] | None:
        wall, pressed = self._pressed or (self._wall_at(pointer), pointer)
        if wall is None:
            return None
        snapper, defaults = self.context.snapper(pointer), self.context.defaults
        start, end = (along(wall, each.point, snapper) for each in (pressed, pointer))
        door = Door(start, defaults.door_width, defaults.door_approach, kind=defaults.door_kind)
        if pointer.has_left(pressed) and start != end:
            door = replace(door, at=tidy((start + end) / 2), width=tidy(abs(end - start)))
            return wall, door_inside(door, wall)
        return wall, rounded_door(door, wall, snapper)
