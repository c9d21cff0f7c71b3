"""The handles of the one selected part of the site, and what dragging each of them does."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, NamedTuple

from designer.canvas.camera import Camera
from designer.canvas.lengths import length_text
from designer.canvas.scene import Scene
from designer.canvas.snapping import Snap, Snapper
from designer.canvas.snapping.snapper import SnapMode
from designer.canvas.tool_context import Pointer
from designer.canvas.tools.door import along
from designer.document import edits
from designer.document.edits import outlines, reshaping
from designer.document.edits.door_places import door_inside
from designer.document.edits.moving import VERTEX_FIELDS, vertices
from designer.document.edits.parts import wall_of
from designer.document.edits.sizes import tidy
from designer.document.selection import Ref
from solvers.errors import InputError
from solvers.geometry.footprint import Body
from solvers.model import Point, Project, Wall

# In pixels: the shortest side or edge that has room for handles.
ROOM = 22
SNAP_MODES: dict[str, SnapMode] = {
    "floor": "wall",
    "level": "wall",
    "wall": "wall",
    "passage": "passage",
    "lift": "passage",
}
NOUNS = {"floor": "Outline", "level": "Outline", "facility": "Footprint"}


class DragResult(NamedTuple):
    project: Project
    readout: str
    snap: Snap | None = None


@dataclass(frozen=True)
class Handle:
    style: Literal["corner", "edge", "turn", "slide", "port", "work_space", "clearance"]
    point: Point
    # The name of the undo step.
    title: str
    hint: str
    drag: Callable[[Pointer, Snapper], DragResult]
    # Of a vertex or an edge of a part of the site.
    index: int | None = None
    # A line drawn with the handle: the arm of a turn, the range of a slide, or an arrow.
    track: tuple[Point, ...] = ()


def handles_of(scene: Scene, ref: Ref, camera: Camera) -> list[Handle]:
    found: Iterator[Handle] = iter(())
    if ref.kind == "door" and ref in scene.parts:
        found = _door_handles(scene, ref, camera.scale)
    elif ref.kind in VERTEX_FIELDS and ref in scene.parts:
        found = shape_handles(scene, ref, camera.scale)
    return [handle for handle in found if camera.sees((*handle.point, *handle.point))]


def _door_handles(scene: Scene, ref: Ref, scale: float) -> Iterator[Handle]:
    door, wall = scene.parts[ref], wall_of(scene.project, ref)
    for end, side in ((0, 1), (-1, -1)) if door.record.width * scale >= ROOM else ():
        other_end = door.record.at + side * door.record.width / 2
        drag = partial(_widened, scene.project, ref, wall, other_end)
        yield Handle("corner", door.line[end], "Resize Door", "Drag to change the width", drag)


def _widened(
    project: Project, ref: Ref, wall: Wall, fixed: float, pointer: Pointer, snapper: Snapper
) -> DragResult:
    end = along(wall, pointer.point, snapper)
    if not (width := tidy(abs(end - fixed))):
        raise InputError("A door needs a width.")
    door = replace(wall.doors[ref.index], at=tidy((end + fixed) / 2), width=width)
    door = door_inside(door, wall)
    project = edits.update(project, ref, at=door.at, width=door.width)
    return DragResult(project, length_text(door.width, project.units))


def shape_handles(scene: Scene, ref: Ref, scale: float) -> Iterator[Handle]:
    """On the corners and edges of a part of the site, or of a facility's footprint."""
    noun = NOUNS.get(ref.kind, ref.kind.title())
    title, (x0, y0, x1, y1) = f"Reshape {noun}", scene.box_of([ref]) or (0, 0, 0, 0)
    if max(x1 - x0, y1 - y0) * scale < ROOM:
        return
    hint = "Drag the corner · Shift: ortho · double-click: remove it"
    for index, vertex in enumerate(vertices(scene.shown, ref)):
        drag = partial(_vertex_moved, scene, ref, index)
        yield Handle("corner", (vertex[0], vertex[1]), title, hint, drag, index)
    hint = "Drag the edge · double-click: add a corner"
    hint += " · Shift+drag: curve it" * reshaping.is_closed(ref)
    for index, edge in enumerate(reshaping.edges(scene.shown, ref)):
        if math.dist(edge[0][:2], edge[1][:2]) * scale >= 1.5 * ROOM:
            drag = partial(_edge_moved, scene, ref, index)
            yield Handle("edge", outlines.point_on_edge(*edge, 0.5), title, hint, drag, index)
    if ref.kind == "passage" and scene.parts[ref].record.slide:
        yield _slide_handle(scene, ref)


def _vertex_moved(
    scene: Scene, ref: Ref, index: int, pointer: Pointer, snapper: Snapper
) -> DragResult:
    points = [(vertex[0], vertex[1]) for vertex in vertices(scene.shown, ref)]
    count, is_closed = len(points), reshaping.is_closed(ref)
    beside = [points[i % count] for i in (index - 1, index + 1) if is_closed or 0 <= i < count]
    snap = snapper.point(pointer.point, SNAP_MODES.get(ref.kind, "area"), beside)
    if ref.kind == "facility" and snap.kind == "grid":
        snap = Snap(_on_own_grid(scene.bodies[ref.id], pointer, snapper), "grid")
    step = snap.point[0] - points[index][0], snap.point[1] - points[index][1]
    lengths = (length_text(math.dist(snap.point, other), scene.project.units) for other in beside)
    moved = reshaping.move_vertices(scene.project, ref, [index], step)
    return DragResult(moved, "   ".join(lengths), snap)


def _on_own_grid(body: Body, pointer: Pointer, snapper: Snapper) -> Point:
    """A round distance from the machine's front left corner, or in line with another corner."""
    own, corners = list(body.to_own(pointer.point)), body.facility.footprint or ()
    for axis in (0, 1):
        line = min((corner[axis] for corner in corners), key=lambda at: abs(at - own[axis]))
        low, is_in_line = -body.size[axis] / 2, abs(line - own[axis]) * snapper.scale <= 4
        own[axis] = line if is_in_line else low + snapper.length(own[axis] - low, fine=True)
    return body.placement.to_site((own[0], own[1]))


def _edge_moved(
    scene: Scene, ref: Ref, index: int, pointer: Pointer, snapper: Snapper
) -> DragResult:
    """Moves a straight edge at right angles to itself, or changes the bulge of a curved one."""
    project, edge = scene.project, reshaping.edges(scene.shown, ref)[index]
    start, end = (complex(*vertex[:2]) for vertex in edge)
    right = (end - start) / abs(end - start) * -1j
    snap = snapper.point(pointer.point, "wall" if ref.kind in SNAP_MODES else "area")
    distance = ((complex(*snap.point) - start) / right).real
    if ref.kind == "facility" and snap.kind == "grid":  # a machine's sizes stay round
        distance = snapper.length(((complex(*pointer.point) - start) / right).real, fine=True)
    readout = length_text(abs(distance), project.units)
    if reshaping.is_closed(ref) and (pointer.shift or outlines.bulge_of(edge[0])):
        bulge = 2 * distance / abs(end - start)
        return DragResult(reshaping.bulge_edge(project, ref, index, bulge), readout)
    step = (right * distance).real, (right * distance).imag
    moved = reshaping.move_vertices(project, ref, [index, index + 1], step)
    return DragResult(moved, readout, snap)


def _slide_handle(scene: Scene, ref: Ref) -> Handle:
    passage, project = scene.parts[ref].record, scene.project
    shift, axis = scene.layout.shifts.get(ref.id, 0.0), "xy".index(passage.slide.axis)
    grip = outlines.point_on_edge(passage.points[0], passage.points[1], 0.25)

    def at(value: float) -> Point:
        return (grip[0], grip[1] + value - shift) if axis else (grip[0] + value - shift, grip[1])

    def slid(pointer: Pointer, snapper: Snapper) -> DragResult:
        wanted = snapper.length(shift + pointer.point[axis] - grip[axis], fine=True)
        after = edits.slide(project, ref.id, wanted)
        return DragResult(after, length_text(after.layout.shifts.get(ref.id, 0.0), project.units))

    track = at(passage.slide.low), at(passage.slide.high)
    hint = "Drag to slide the passage within its range, in this layout only"
    return Handle("slide", grip, "Slide Passage", hint, slid, track=track)
