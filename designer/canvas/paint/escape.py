"""The overlay of escape routes."""

import math
from collections.abc import Collection

from designer.canvas.paint.annotations import paint_annotations
from designer.canvas.paint.facilities import visible
from designer.canvas.paint.painter import PlanPainter
from designer.canvas.scene import Scene
from designer.drawing.escape_routes import (
    MAX_LENGTHS,
    escape_annotation,
    escape_length,
    is_too_long,
)
from designer.drawing.labels import LabelSpace
from solvers.evaluation.verdict import Verdict
from solvers.formatting import counted
from solvers.geometry.boxes import box_round


def paint_escape_routes(
    painter: PlanPainter, scene: Scene, verdict: Verdict | None, names: Collection[str]
) -> list[tuple[str, str]]:
    """Of the named facilities, or of all. Returns the rows of the key."""
    project, theme = scene.project, painter.theme
    if not (project.escape and verdict):
        return []
    routes = [r for r in verdict.escapes if not names or r.facility in names]
    space = LabelSpace(painter.camera.millimetre)
    for body in visible(painter, scene.bodies.values()) if len(routes) <= MAX_LENGTHS else ():
        space.add(body.machine_polygon(), 1.0)
    seen = [
        route for route in routes if painter.camera.sees(box_round(p * 2 for p in route.points))
    ]
    paint_annotations(painter, [escape_annotation(project, seen, space)])
    rows, found = [], [route for route in routes if math.isfinite(route.length)]
    if longest := max(found, key=lambda route: route.length, default=None):
        length, limit = (
            escape_length(project, value) for value in (longest.length, project.escape.max_length)
        )
        colour = theme.bad if is_too_long(project, longest) else painter.palette.escape
        title = "Escape route" if names else "Longest escape route"
        rows.append((f"{title}: {length} of {limit}", colour))
    if not project.escape.exits:
        rows.append(("No exit yet: add a fire exit with the door tool (D)", theme.bad))
    elif trapped := len(routes) - len(found):
        rows.append((f"No way out from {counted(trapped, 'facility')}", theme.bad))
    return rows
