"""Escape routes as lines, each lettered with its length."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from designer.drawing.annotations import LINE_COST, Annotation, points_of
from designer.drawing.elements import Element
from designer.drawing.labels import LabelSpace, PlanText
from solvers.evaluation.verdict import EscapeRoute
from solvers.model import METRES, Point, Project

# In millimetres on paper.
TEXT_HEIGHT, START_RADIUS = 2.2, 0.6
# More lengths than these would bury the plan, so the longest are lettered.
MAX_LENGTHS = 150


def is_too_long(project: Project, route: EscapeRoute) -> bool:
    return project.escape is not None and route.length > project.escape.max_length * (1 + 1e-5)


def escape_length(project: Project, length: float) -> str:
    """Rounded up, so that a route that is too long never reads as the limit."""
    unit = "ft" if project.units in ("ft", "in") else "m"
    tenths = 10 * length * METRES[project.units] / (METRES["ft"] if unit == "ft" else 1.0)
    return f"{math.ceil(tenths - 1e-3) / 10:g} {unit}"


def escape_annotation(
    project: Project, routes: Sequence[EscapeRoute], space: LabelSpace
) -> Annotation:
    """The kinds are "escape route", and "long escape route" for one over the limit."""
    drawn, millimetre = Annotation("escape", "", [], []), space.millimetre
    found = [route for route in routes if math.isfinite(route.length)]
    found = sorted(found, key=lambda route: -route.length)
    for route in found[:MAX_LENGTHS]:
        space.add(shapely.LineString(route.points), LINE_COST)
    for rank, route in enumerate(found):
        kind = "long escape route" if is_too_long(project, route) else "escape route"
        start = shapely.Point(route.points[0]).buffer(START_RADIUS * millimetre, quad_segs=3)
        drawn.elements.append(Element(kind, [route.points, points_of(start)]))
        if rank < MAX_LENGTHS:
            text, height = (escape_length(project, route.length),), TEXT_HEIGHT * millimetre
            places = _places_beside(route.points, PlanText(kind, text, (0, 0), height))
            drawn.texts.append(space.place(places))
    return drawn


def _places_beside(points: Sequence[Point], text: PlanText) -> Iterator[PlanText]:
    """Round the line near its start, where routes have not yet merged."""
    line, (width, depth) = shapely.LineString(points), text.size
    leg = math.dist(points[0], points[1])
    for along in (leg, leg + width):
        spot = line.interpolate(min(along, line.length))
        for x, y in ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)):
            yield replace(text, at=(spot.x + 0.6 * x * width, spot.y + 0.65 * y * depth))
