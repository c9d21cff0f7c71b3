"""What lies under the pointer, or inside a selection box."""

from dataclasses import replace
from functools import partial

import numpy as np
import shapely

from designer.canvas.scene import Scene
from designer.canvas.shapes import Part, feet_on
from designer.document.selection import Ref
from designer.drawing.annotations import xy
from designer.drawing.segments import segments_of
from solvers.evaluation.verdict import Route
from solvers.geometry.boxes import Box, box_holds, boxes_meet
from solvers.model import Point

PICK_PIXELS = 5
_TOP_FIRST = ("lift", "door", "obstacle", "wall", "zone", "floor", "level", "passage")


def facility_at(scene: Scene, point: Point, slack: float = 0.0) -> str | None:
    """The smallest facility at the point, so that a covered one can still be picked."""
    under = [body for body in scene.bodies.values() if body.covers(point, slack)]
    return min(under, key=lambda b: b.size[0] * b.size[1]).facility.id if under else None


def things_at(scene: Scene, point: Point, reach: float) -> list[Ref]:
    """The facility and the parts of the site at a point, the likeliest first."""
    spot, (x, y) = shapely.Point(point), point
    found = [
        ref
        for ref, part in scene.parts.items()
        if part.box[0] - reach <= x <= part.box[2] + reach
        and part.box[1] - reach <= y <= part.box[3] + reach
        and shapely.dwithin(_grip(ref, part), spot, 0 if ref.kind == "passage" else reach)
    ]
    found.sort(key=lambda ref: _TOP_FIRST.index(ref.kind))
    name = facility_at(scene, point) or (None if found else facility_at(scene, point, reach / 2))
    return [Ref("facility", name), *found] if name else found


def annotations_at(scene: Scene, point: Point, millimetre: float, reach: float) -> list[Ref]:
    """A grid is picked by the names of its axes, since its lines run everywhere."""
    spot, found = shapely.Point(point), []
    for ref, drawn in scene.annotations(millimetre).items():
        shapes: list[shapely.Geometry] = [text.shape for text in drawn.texts]
        if drawn.dimension:
            shapes.append(shapely.LineString(map(xy, drawn.dimension.ends)))
        if shapes and shapely.dwithin(shapes, spot, reach).any():
            found.append(ref)
    return found[::-1]


def flows_at(scene: Scene, routes: tuple[Route, ...], point: Point, reach: float) -> list[Ref]:
    """The project's flows that pass a point, the heaviest first."""
    lines = [route.points for route in routes]
    owners = np.repeat(np.arange(len(lines)), [max(0, len(line) - 1) for line in lines])
    near = abs(feet_on(segments_of(lines), complex(*point)) - complex(*point)) <= reach
    # With scenarios, a route's amount is the weighted one.
    passing = {replace(routes[owner].flow, amount=0.0) for owner in set(owners[near].tolist())}
    if not passing:
        return []
    ends = {(flow.source, flow.target) for flow in passing}
    rows = [
        (-f.amount, row)
        for row, f in enumerate(scene.project.flows)
        if (f.source, f.target) in ends and replace(f, amount=0.0) in passing
    ]
    return [Ref("flow", index=row) for _, row in sorted(rows)]


def things_in(scene: Scene, box: Box, touching: bool) -> list[Ref]:
    """The facilities in a selection box or, if it has none, the parts of the site."""
    band, test = shapely.box(*box), partial(boxes_meet if touching else box_holds, box)
    near = {name: body for name, body in scene.bodies.items() if test(body.box)}
    if names := [n for n, body in near.items() if body.is_box or band.intersects(body.polygon())]:
        return [Ref("facility", name) for name in names]
    return [
        ref
        for ref, part in scene.parts.items()
        if test(part.box) and (not touching or band.intersects(_grip(ref, part)))
    ]


def _grip(ref: Ref, part: Part) -> shapely.Geometry:
    """The floor and zones are picked by their edges, so that a selection box can start inside."""
    return part.shape.boundary if ref.kind in ("floor", "level", "zone") else part.shape
