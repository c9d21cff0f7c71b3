"""Changes to the vertices and edges of the outline, walls, passages, obstacles and zones."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace

from shapely import LineString

from designer.document.edits.moving import VERTEX_FIELDS, vertices
from designer.document.edits.parts import part, update
from designer.document.edits.sizes import tidy, tidy_point
from designer.document.selection import Ref
from solvers.errors import InputError
from solvers.model import Point, Project, Vertex


def is_closed(ref: Ref) -> bool:
    return VERTEX_FIELDS[ref.kind] == "outline"


def bulge_of(vertex: Vertex) -> float:
    return vertex[2] if len(vertex) > 2 else 0.0


def bulged(vertex: Vertex, bulge: float) -> Vertex:
    return (*vertex[:2], tidy(bulge)) if tidy(bulge) else vertex[:2]


def bulge_through(start: Vertex, through: Point, end: Vertex) -> float:
    """The bulge of the arc from `start` to `end` that passes through a third point."""
    first, second = complex(*through) - complex(*start[:2]), complex(*end[:2]) - complex(*through)
    bend = cmath.phase(second / first) if first and second else 0.0
    return math.tan(bend / 2) if abs(bend) < 3 else 0.0


def point_on_edge(start: Vertex, end: Vertex, share: float) -> Point:
    """The point that share of the way along an edge, straight or curved."""
    sweep = 4 * math.atan(bulge_of(start))
    along = (cmath.rect(1, sweep * share) - 1) / (cmath.rect(1, sweep) - 1) if sweep else share
    point = complex(*start[:2]) + along * (complex(*end[:2]) - complex(*start[:2]))
    return point.real, point.imag


def edge_points(start: Vertex, end: Vertex, degrees: float = 7.5) -> list[Point]:
    """An edge as a polyline that bends by at most `degrees` at a time."""
    count = max(1, math.ceil(abs(math.degrees(4 * math.atan(bulge_of(start)))) / degrees))
    inner = [tidy_point(point_on_edge(start, end, step / count)) for step in range(1, count)]
    return [(start[0], start[1]), *inner, (end[0], end[1])]


def edges(project: Project, ref: Ref) -> list[tuple[Vertex, Vertex]]:
    corners = vertices(project, ref)
    return list(zip(corners, corners[1:] + corners[: is_closed(ref)], strict=False))


def move_vertices(project: Project, ref: Ref, indices: Sequence[int], step: Point) -> Project:
    corners = list(vertices(project, ref))
    # The two ends of a wall that closes on itself stay together.
    moving = {corners[index % len(corners)][:2] for index in indices}
    for index, vertex in enumerate(corners):
        if vertex[:2] in moving:
            corners[index] = (*tidy_point((vertex[0] + step[0], vertex[1] + step[1])), *vertex[2:])
    return _reshaped(project, ref, corners)


def split_edge(project: Project, ref: Ref, index: int, share: float) -> Project:
    """Adds a vertex that share of the way along an edge. The shape stays as it is."""
    corners, (start, end) = list(vertices(project, ref)), edges(project, ref)[index]
    quarter = math.atan(bulge_of(start))
    corners[index : index + 1] = [
        bulged(start, math.tan(quarter * share)),
        bulged(tidy_point(point_on_edge(start, end, share)), math.tan(quarter * (1 - share))),
    ]
    return _reshaped(project, ref, corners)


def remove_vertex(project: Project, ref: Ref, index: int) -> Project:
    corners = list(vertices(project, ref))
    if len(corners) <= 2 + is_closed(ref):
        raise InputError(f"This {ref.kind} needs all the corners that it has left.")
    del corners[index]
    return _reshaped(project, ref, corners)


def bulge_edge(project: Project, ref: Ref, index: int, bulge: float) -> Project:
    corners = list(vertices(project, ref))
    corners[index] = bulged(corners[index], bulge)
    return _reshaped(project, ref, corners)


def reverse(project: Project, ref: Ref) -> Project:
    """Turns a passage or a flow round."""
    old = part(project, ref)
    if ref.kind == "passage":
        return update(project, ref, points=old.points[::-1])
    if any(routing.product == old.product for routing in project.routings):
        raise InputError(f"This flow follows from the routing of “{old.product}”.")
    return update(project, ref, source=old.target, target=old.source, from_port=None, to_port=None)


def _reshaped(project: Project, ref: Ref, corners: list[Vertex]) -> Project:
    fields: dict[str, object] = {VERTEX_FIELDS[ref.kind]: tuple(corners)}
    old = part(project, ref)
    if ref.kind == "wall" and old.doors and tuple(corners) != old.points:
        # A door stays where it is on the floor, though it is measured from the wall's start.
        was, now = LineString(old.points), LineString(corners)
        fields["doors"] = tuple(
            replace(door, at=tidy(now.project(was.interpolate(max(0.0, door.at)))))
            for door in old.doors
        )
    return update(project, ref, **fields)
