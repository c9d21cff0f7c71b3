"""Changes to the vertices and edges of the parts of the site, and of footprints."""

import math
from collections.abc import Sequence
from dataclasses import replace

from shapely import LineString

from designer.document.edits.footprints import with_footprint
from designer.document.edits.moving import VERTEX_FIELDS, vertices
from designer.document.edits.outlines import bulge_of, bulged, point_on_edge
from designer.document.edits.parts import part, update
from designer.document.edits.sizes import tidy, tidy_point
from designer.document.selection import Ref
from solvers.errors import InputError
from solvers.geometry.footprint import Body
from solvers.model import Point, Project, Vertex


def is_closed(ref: Ref) -> bool:
    return ref.kind == "facility" or VERTEX_FIELDS[ref.kind] == "outline"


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
    if ref.kind == "facility":
        to_own = Body(project.facility[ref.id], project.layout.placements[ref.id]).to_own
        return with_footprint(
            project, ref.id, tuple((*to_own((v[0], v[1])), *v[2:]) for v in corners)
        )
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
