"""The handles of a facility: its size or footprint, turn, ports, work space and clearance."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import shapely

from designer.canvas.camera import Camera
from designer.canvas.lengths import length_text, number_text, on_grid, size_text
from designer.canvas.scene import Scene
from designer.canvas.snapping import Snapper
from designer.canvas.tool_context import Pointer
from designer.canvas.tools.handles import ROOM, DragResult, Handle, shape_handles
from designer.document import edits
from designer.document.edits.footprints import WidthField, with_width, with_widths
from designer.document.edits.moving import set_placement
from designer.document.edits.sizes import allowed_size, tidy, tidy_point
from designer.document.selection import Ref
from solvers.geometry.boxes import Box
from solvers.geometry.footprint import Body
from solvers.model import SIDES, Project, four_widths

# In pixels: the turn's arm, how far out the handle of a width stands, and the pull of an edge.
ARM, STAND_OFF, EDGE_PULL = 24, 11, 12
# In pixels: a handle that is nearer to a port than this gives way.
PORT_ROOM = 11
TURN_STEP = 15
# Out of the left, front, right and back.
OUTWARDS = (-1, -1j, 1, 1j)


def facility_handles(scene: Scene, ref: Ref, camera: Camera) -> list[Handle]:
    body, project, scale = scene.bodies.get(ref.id), scene.project, camera.scale
    if body is None or body.placement.locked:
        return []
    # On a small body, handles would leave nothing to move it by.
    ports = list(_port_handles(project, body)) if min(body.size) * scale >= ROOM else []
    if body.facility.footprint:
        shaping = shape_handles(scene, ref, scale)
    else:
        shaping = _size_handles(project, body, scale)

    def is_clear(handle: Handle) -> bool:
        return all(math.dist(handle.point, port.point) * scale >= PORT_ROOM for port in ports)

    places = (next(filter(is_clear, _places_for(handle, body)), None) for handle in shaping)
    found = [*ports, *filter(None, places), *_turn_handle(project, body, scale)]
    if min(body.size) * scale >= ROOM and max(body.size) * scale >= 2 * ROOM:
        found += _width_handles(project, body, scale)
    return [handle for handle in found if camera.sees((*handle.point, *handle.point))]


def _places_for(handle: Handle, body: Body) -> Iterator[Handle]:
    """Its own, and for the middle of a side, a little way along that side."""
    yield handle
    edge = body.machine_polygon().exterior
    spot, step = shapely.Point(handle.point), min(body.size) / 4
    if shapely.MultiPoint(body.machine_corners()).distance(spot) > step:
        for along in (edge.project(spot) + step, edge.project(spot) - step):
            aside = edge.interpolate(along % edge.length)
            yield replace(handle, point=(aside.x, aside.y))


def _size_handles(project: Project, body: Body, scale: float) -> Iterator[Handle]:
    (width, depth), to_site = body.size, body.placement.to_site
    hint = "Drag to resize" if body.facility.size else "Drag to reshape: the area stays"
    hint += " · right-click: another footprint" * bool(body.facility.size)
    for x, y in ((x, y) for x in (-1, 0, 1) for y in (-1, 0, 1) if x or y):
        if min(body.size) * scale >= (ROOM if x and y else 1.5 * ROOM):
            drag = partial(_resized, project, body, (x, y))
            yield Handle("corner", to_site((x * width / 2, y * depth / 2)), "Resize", hint, drag)


def _resized(
    project: Project, body: Body, sides: tuple[int, int], pointer: Pointer, snapper: Snapper
) -> DragResult:
    """The opposite side or corner stays where it is."""
    snap = snapper.point(pointer.point)
    onto_something = snap.kind in ("end", "edge")
    own, size = body.to_own(snap.point if onto_something else pointer.point), list(body.size)
    for axis in (axis for axis in (0, 1) if sides[axis]):
        length = sides[axis] * own[axis] + body.size[axis] / 2
        length = tidy(length) if onto_something else snapper.length(length, fine=True)
        size[axis] = max(length, snapper.length(6 / snapper.scale, fine=True))
    facility, wanted = body.facility, (size[0], size[1])
    if not facility.size and not facility.area_range and not all(sides):
        area = facility.least_area
        wanted = (size[0], area / size[0]) if sides[0] else (area / size[1], size[1])
    final = wanted if facility.size else allowed_size(facility, wanted)
    x, y = (sides[axis] * (final[axis] - body.size[axis]) / 2 for axis in (0, 1))
    project = edits.resize(project, facility.id, final, tidy_point(body.placement.to_site((x, y))))
    return DragResult(project, size_text(final, project.units), snap if onto_something else None)


def _turn_handle(project: Project, body: Body, scale: float) -> Iterator[Handle]:
    back, to_site = body.size[1] / 2, body.placement.to_site
    arm = to_site((0, back)), to_site((0, back + ARM / scale))
    hint = f"Drag to turn in steps of {TURN_STEP}° · Ctrl: any angle"
    if max(body.size) * scale >= ROOM:
        yield Handle("turn", arm[1], "Turn", hint, partial(_turned, project, body), track=arm)


def _turned(project: Project, body: Body, pointer: Pointer, snapper: Snapper) -> DragResult:
    arm = complex(*pointer.point) - complex(*body.placement.centre)
    turn = on_grid(math.degrees(cmath.phase(arm)) - 90, TURN_STEP if snapper.enabled else 1) % 360
    project = set_placement(project, body.facility.id, replace(body.placement, turn=turn))
    return DragResult(project, f"{number_text(turn)}°")


def _port_handles(project: Project, body: Body) -> Iterator[Handle]:
    for index, port in enumerate(body.facility.ports):
        hint = f"Drag the port “{port.id}” · Ctrl: no snap"
        drag = partial(_port_moved, project, body, index)
        yield Handle("port", body.placement.to_site(port.at), "Move Port", hint, drag)


def _port_moved(
    project: Project, body: Body, index: int, pointer: Pointer, snapper: Snapper
) -> DragResult:
    """It stays within the body, and keeps to its edge or the machine's when it is near one."""
    x, y = (snapper.length(value, fine=True) for value in body.to_own(pointer.point))
    spot, outlines = (
        shapely.Point(x, y),
        (body.footprint.outline(), body.footprint.machine_outline()),
    )
    edge = min(map(shapely.LinearRing, outlines), key=spot.distance)
    is_pulled = snapper.enabled and edge.distance(spot) * snapper.scale <= EDGE_PULL
    if is_pulled or not body.footprint.polygon().covers(spot):
        spot = edge.interpolate(edge.project(spot))
    ports = list(body.facility.ports)
    ports[index] = replace(ports[index], at=tidy_point((spot.x, spot.y)))
    project = edits.update(project, Ref("facility", body.facility.id), ports=tuple(ports))
    lengths = (length_text(value, project.units) for value in ports[index].at)
    return DragResult(project, "x {}   y {}".format(*lengths))


def _width_handles(project: Project, body: Body, scale: float) -> Iterator[Handle]:
    """An arrow outside each side of the work space, and one outside each side of the clearance."""
    footprint, to_site = body.footprint, body.placement.to_site
    rows: tuple[tuple[WidthField, Box, tuple[float, ...], float], ...] = (
        ("work_space", footprint.box, footprint.work_space, -0.3),
        ("clearance", footprint.clearance_box, footprint.clearances, 0.3),
    )
    for field, box, widths, share in rows:
        noun = field.replace("_", " ")
        for side, out in enumerate(OUTWARDS):
            reach = abs(box[side]) + STAND_OFF / scale
            own = out * complex(reach, share * body.size[1 - side % 2])
            tip = own + out * 5 / scale
            arrow = to_site((own.real, own.imag)), to_site((tip.real, tip.imag))
            hint = f"Drag to set the {noun} at the {SIDES[side]} · Shift: on all sides"
            drag = partial(_widened, project, body, field, side, reach - widths[side])
            title = f"Change {noun.title()}"
            yield Handle(field, arrow[0], title, hint, drag, track=arrow)


def _widened(
    project: Project,
    body: Body,
    field: WidthField,
    side: int,
    zero: float,
    pointer: Pointer,
    snapper: Snapper,
) -> DragResult:
    """`zero` is how far from the centre the handle stands at a width of 0."""
    reach = (complex(*body.to_own(pointer.point)) / OUTWARDS[side]).real
    width, facility = max(0.0, snapper.length(reach - zero, fine=True)), body.facility
    if pointer.shift:
        facility = with_widths(facility, field, four_widths(width))
    else:
        facility = with_width(facility, field, side, width)
    changes = {field: getattr(facility, field), "ports": facility.ports}
    project = edits.update(project, Ref("facility", facility.id), **changes)
    where = "all round" if pointer.shift else f"at the {SIDES[side]}"
    noun = field.replace("_", " ").capitalize()
    return DragResult(project, f"{noun} {where}: {length_text(width, project.units)}")
