"""Dimensions of the floor: its sides, and its overall length and width."""

import math

from designer.formats.dxf.writing.layers import DIMENSION_STYLE
from designer.formats.dxf.writing.pen import Pen, is_upside_down
from solvers.geometry.boxes import Box
from solvers.geometry.polygons import polygon
from solvers.model import Point, Site

# Millimetres on paper.
_ROW = 8
_SHORTEST = 12


def draw_dimensions(pen: Pen, site: Site, bounds: Box) -> None:
    """`bounds` is the box round the floor, or on open ground round all that stands there."""
    sides = [side for side in _sides(site) if math.dist(*side) >= _SHORTEST * pen.millimetre]
    wall = max((wall.thickness for wall in site.walls), default=0.0) / 2
    for start, end in sides:
        _dimension(pen, start, end, wall + _ROW * pen.millimetre)
    square = [
        s for s in sides if min(abs(s[1][i] - s[0][i]) for i in (0, 1)) < 0.1 * pen.millimetre
    ]
    if len(sides) >= 4 and not square:
        return  # the box round a skewed building says nothing
    left, bottom, right, top = bounds
    for start, end in (((left, bottom), (right, bottom)), ((left, top), (left, bottom))):
        overall = end[0] - start[0], end[1] - start[1]
        told = any(
            math.isclose(abs(b[0] - a[0]), abs(overall[0]), abs_tol=1e-3 * pen.millimetre)
            and math.isclose(abs(b[1] - a[1]), abs(overall[1]), abs_tol=1e-3 * pen.millimetre)
            for a, b in sides
        )
        if start != end and not told:
            _dimension(pen, start, end, wall + (2 if sides else 1) * _ROW * pen.millimetre)


def _sides(site: Site) -> list[tuple[Point, Point]]:
    """The straight sides, anticlockwise."""
    if not site.floor:
        return []
    outline = site.floor.outline
    sides = [
        ((start[0], start[1]), (end[0], end[1]))
        for start, end in zip(outline, (*outline[1:], outline[0]), strict=True)
        if len(start) < 3 or not start[2]
    ]
    return sides if polygon(outline).exterior.is_ccw else [(end, start) for start, end in sides]


def _dimension(pen: Pen, start: Point, end: Point, distance: float) -> None:
    """To the right of the way from `start` to `end`."""
    start, end = pen.frame.point(start), pen.frame.point(end)
    distance *= -pen.frame.scale
    if is_upside_down(math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))):
        start, end, distance = end, start, -distance
    pen.space.add_aligned_dim(
        start, end, distance, dimstyle=DIMENSION_STYLE, dxfattribs={"layer": "DIMENSIONS"}
    ).render()
