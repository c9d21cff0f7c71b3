"""The arithmetic of outlines, whose edges may be curved."""

import cmath
import math
from itertools import pairwise

from designer.document.edits.sizes import tidy, tidy_point
from solvers.geometry.boxes import extent, middle, rectangle
from solvers.geometry.polygons import polygon
from solvers.model import Facility, Outline, Point, Vertex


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


def own_outline(facility: Facility) -> Outline:
    """Of the machine alone, about its centre at turn 0."""
    width, depth = facility.default_size
    return facility.footprint or rectangle(-width / 2, -depth / 2, width / 2, depth / 2)


def stretched_outline(outline: Outline, size: Point) -> Outline:
    """About the origin, in a box of that size. Arcs that would not stay round are flattened."""
    width, depth = extent(polygon(outline).bounds)
    if not math.isclose(size[0] / width, size[1] / depth, rel_tol=1e-4):
        edges = pairwise((*outline, outline[0]))
        outline = tuple(point for edge in edges for point in edge_points(*edge)[:-1])
    box = polygon(outline).bounds
    (x0, y0), (width, depth) = middle(box), extent(box)
    by_x, by_y = size[0] / width, size[1] / depth
    return tuple((*tidy_point(((v[0] - x0) * by_x, (v[1] - y0) * by_y)), *v[2:]) for v in outline)
