"""Grids, notes, dimensions and numbers, placed so that no two labels meet."""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise

import shapely

from designer.drawing import annotations, setting_out
from designer.drawing.annotations import Annotation, DimensionLine, Figure, xy
from designer.drawing.elements import PlanDescription
from designer.drawing.grids import axis_lines
from designer.drawing.labels import LabelSpace, names
from designer.drawing.setting_out import Offset
from designer.drawing.styles import CAD, styled
from designer.formats.dxf.writing.elements import draw_elements
from designer.formats.dxf.writing.layers import DIMENSION_STYLE
from designer.formats.dxf.writing.pen import Pen
from solvers.geometry.boxes import Box
from solvers.geometry.site import SiteShapes
from solvers.model import Point
from solvers.progress import Progress

# Millimetres on paper: between rows of dimensions, and the shortest side that gets one.
ROW, SHORTEST = 8, 12
# What it costs to letter over a facility, and over a wall or an obstacle.
BODY_COST, SOLID_COST = 2.0, 6.0

Offsets = Mapping[str, tuple[Offset, Offset]]


def draw_annotations(
    pen: Pen,
    plan: PlanDescription,
    parts: frozenset[str],
    space: LabelSpace,
    figure: Figure,
    bounds: Box,
) -> None:
    layout, millimetre = plan.resolved, pen.millimetre
    for body in plan.bodies:
        space.add(body.polygon(), BODY_COST)
    for element in plan.site:
        if element.kind in ("wall", "obstacle") and element.area:
            space.add(element.area, SOLID_COST)
    drawn = []
    for grid in layout.project.grids if "grid" in parts else ():
        gap = 2.5 * ROW if "dimensions" in parts else ROW
        drawn.append(annotations.grid_annotation(layout, grid, millimetre, space, gap))
    if "dimensions" in parts:
        lines = [*_floor_lines(layout.shapes, bounds, millimetre)]
        lines += _bay_lines(plan, millimetre) if "grid" in parts else ()
        drawn += (annotations.lettered("", line, figure, millimetre, space) for line in lines)
        drawn += annotations.placed_dimensions(layout, millimetre, space, figure)
    if "notes" in parts:
        drawn += annotations.notes(layout, millimetre, space)
    if "labels" in parts:
        shown = styled(plan.site, [style for style in CAD if style.part in parts])
        named = [element for _, found in shown for element in found]
        named += (e for e in plan.openings if e.kind == "door name" and "walls" in parts)
        for text in names(named, space):
            pen.plan_text("LABELS", text)
    for each in drawn:
        _draw(pen, each, parts)


def draw_setting_out(
    pen: Pen,
    plan: PlanDescription,
    offsets: Offsets,
    space: LabelSpace,
    figure: Figure,
    progress: Progress,
    first_number: int = 1,
) -> None:
    parts = frozenset({"setting out"})
    for number, body in enumerate(plan.bodies, first_number):
        _draw(pen, setting_out.number_bubble(body, number, space), parts)
    for index, (name, pair) in enumerate(offsets.items()):
        progress(index / len(offsets), "Dimensioning the facilities")
        for offset in pair:
            _draw(pen, setting_out.offset_dimension(name, offset, figure, space), parts)


def _draw(pen: Pen, drawn: Annotation, parts: frozenset[str]) -> None:
    layer = {"grid": "GRID-NAMES", "note": "NOTES"}.get(drawn.kind, "SETTING-OUT")
    if drawn.dimension is None:
        draw_elements(pen, drawn.elements, parts)
        for text in drawn.texts:
            pen.plan_text(layer, text)
    elif drawn.dimension.length > 1e-3 * pen.millimetre:
        _draw_dimension(pen, drawn, "DIMENSIONS" if "dimensions" in parts else layer)


def _draw_dimension(pen: Pen, drawn: Annotation, layer: str) -> None:
    """A true dimension, whose figure CAD works out again if it is stretched."""
    line, (text,), frame = drawn.dimension, drawn.texts, pen.frame
    assert line
    ((_, _, turn),) = text.placed_lines(frame.turn)
    height = round(text.height / pen.millimetre, 6)
    dimension = pen.space.add_linear_dim(
        frame.point(xy(line.ends[0])),
        frame.point(line.start),
        frame.point(line.end),
        angle=(turn + frame.turn) % 360,
        dimstyle=DIMENSION_STYLE,
        # The location is then the middle of the text, and the line stays where it is.
        override={"dimtad": 0, "dimtmove": 2, "dimtxt": height},
        dxfattribs={"layer": layer},
    )
    dimension.set_location(frame.point(text.at), leader=False, relative=False)
    dimension.render()
    for leader in line.leader_to(text, pen.millimetre):
        pen.line(layer, leader)


def _floor_lines(shapes: SiteShapes, bounds: Box, millimetre: float) -> Iterator[DimensionLine]:
    """The floor's sides and its overall size. On open ground, `bounds` stands in for it."""
    sides = [side for side in _sides(shapes) if math.dist(*side) >= SHORTEST * millimetre]
    wall = max((wall.thickness for wall in shapes.site.walls), default=0.0) / 2
    yield from (_to_the_right(*side, wall + ROW * millimetre) for side in sides)
    runs = [(abs(b[0] - a[0]), abs(b[1] - a[1])) for a, b in sides]
    if len(sides) >= 4 and min(map(min, runs)) >= 0.1 * millimetre:
        return  # the box round a skewed building says nothing
    left, bottom, right, top = shapes.floor.bounds if shapes.floor else bounds
    for start, end in (((left, bottom), (right, bottom)), ((right, bottom), (right, top))):
        overall = end[0] - start[0], end[1] - start[1]
        if start != end and all(math.dist(run, overall) > 1e-3 * millimetre for run in runs):
            yield _to_the_right(start, end, wall + (2 if sides else 1) * ROW * millimetre)


def _bay_lines(plan: PlanDescription, millimetre: float) -> Iterator[DimensionLine]:
    """Between neighbouring axes, just inside their names."""
    for grid in plan.resolved.project.grids:
        axes = axis_lines(grid, plan.resolved.site)
        for group in ([a for a in axes if a.index >= 0], [a for a in axes if a.index < 0]):
            for first, second in pairwise(group):
                if math.dist(first.end, second.end) >= SHORTEST * millimetre:
                    corners = [first.start, first.end, second.end]
                    side = 1 if shapely.LinearRing(corners).is_ccw else -1
                    yield _to_the_right(first.end, second.end, side * 2 * ROW * millimetre)


def _to_the_right(start: Point, end: Point, distance: float) -> DimensionLine:
    direction = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
    return DimensionLine(start, end, direction, -distance)


def _sides(shapes: SiteShapes) -> list[tuple[Point, Point]]:
    """The straight sides, anticlockwise."""
    if not (shapes.site.floor and shapes.floor):
        return []
    outline = shapes.site.floor.outline
    sides = [
        ((start[0], start[1]), (end[0], end[1]))
        for start, end in pairwise((*outline, outline[0]))
        if len(start) < 3 or not start[2]
    ]
    return sides if shapes.levels[0].exterior.is_ccw else [(end, start) for start, end in sides]
