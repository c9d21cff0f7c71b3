"""Dimensions of the floor: its sides, and its overall length and width."""

import math

from designer.formats.dxf.writing.layers import DIMENSION_STYLE
from designer.formats.dxf.writing.pen import Pen, is_upside_down
from solvers.geometry.boxes import Box
from solvers.geometry.site import SiteShapes
from solvers.model import Point

# Millimetres on paper.
_ROW = 8
_SHORTEST = 12


def draw_dimensions(pen: Pen, shapes: SiteShapes, bounds: Box) -> None:
    """`bounds`, the box round all that is drawn, stands in for the floor on open ground."""
    sides = [side for side in _sides(shapes) if math.dist(*side) >= _SHORTEST * pen.millimetre]
    wall = max((wall.thickness for wall in shapes.site.walls), default=0.0) / 2
    for start, end in sides:
        _dimension(pen, start, end, wall + _ROW * pen.millimetre)
    square = [
        s for s in sides if min(abs(s[1][i] - s[0][i]) for i in (0, 1)) < 0.1 * pen.millimetre
    ]
    if len(sides) >= 4 and not square:
        return  # the box round a skewed building says nothing
    left, bottom, right, top = shapes.floor.bounds if shapes.floor else bounds
    for start, end in (((left, bottom), (right, bottom)), ((left, top), (left, bottom))):
        overall = end[0] - start[0], end[1] - start[1]
        told = any(
            math.isclose(abs(b[0] - a[0]), abs(overall[0]), abs_tol=1e-3 * pen.millimetre)
            and math.isclose(abs(b[1] - a[1]), abs(overall[1]), abs_tol=1e-3 * pen.millimetre)
            for a, b in sides
        )
        if start != end and not told:
            _dimension(pen, start, end, wall + (2 if sides else 1) * _ROW * pen.millimetre)


def _sides(shapes: SiteShapes) -> list[tuple[Point, Point]]:
    """The straight sides, anticlockwise."""
    if not (shapes.site.floor and shapes.floor):
        return []
    outline = shapes.site.floor.outline
    sides = [
        ((start[0], start[1]), (end[0], end[1]))
        for start, end in zip(outline, (*outline[1:], outline[0]), strict=True)
        if len(start) < 3 or not start[2]
    ]
    return sides if shapes.floor.exterior.is_ccw else [(end, start) for start, end in sides]


def _dimension(pen: Pen, start: Point, end: Point, distance: float) -> None:
    """To the right of the way from `start` to `end`."""
    start, end = pen.frame.point(start), pen.frame.point(end)
    distance *= -pen.frame.scale
    if is_upside_down(math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))):
        start, end, distance = end, start, -distance
    pen.space.add_aligned_dim(
        start, end, distance, dimstyle=DIMENSION_STYLE, dxfattribs={"layer": "DIMENSIONS"}
    ).render()
