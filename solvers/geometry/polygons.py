"""Outlines, bands and edges as shapely geometry."""

import math
import threading
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solvers.geometry.arrays import Flags, Floats
from solvers.model import Outline, Point, Widths

ARC_STEPS = 256
MANY_SHAPES, MANY_RINGS = 200, 1000


def polygon(outline: Outline) -> Polygon:
    """The polygon of an outline, with its curved edges flattened."""
    if not any(len(vertex) > 2 and vertex[2] for vertex in outline):
        return Polygon([vertex[:2] for vertex in outline])
    following = (*outline[1:], outline[0])
    points = np.concatenate([_edge(a, b) for a, b in zip(outline, following, strict=True)])
    return Polygon(np.column_stack([points.real, points.imag]))


def _edge(start: Sequence[float], end: Sequence[float]) -> np.ndarray:
    """The points of an edge as complex numbers, without its end."""
    first = complex(start[0], start[1])
    if len(start) < 3 or not start[2]:
        return np.array([first])
    half = 2 * math.atan(start[2])
    part = half * np.arange(ARC_STEPS) / ARC_STEPS
    # Chords from the first point: unlike the centre, they stay exact as the bulge nears zero.
    chord = complex(end[0], end[1]) - first
    return first + chord * np.sin(part) / math.sin(half) * np.exp(1j * (part - half))


def band(points: Sequence[Point], width: float) -> Polygon:
    """A centre line widened to `width`, with flat ends and mitred corners."""
    return LineString(points).buffer(width / 2, cap_style="flat", join_style="mitre")


def grown(shape: BaseGeometry, by: float) -> BaseGeometry:
    """`shape` widened all round, square at the corners."""
    if by > 0 and _has_many_rings(shape):  # GEOS compares every ring with every other
        parts = shapely.get_parts(areas_of(shape))
        has_holes = shapely.get_num_interior_rings(parts) > 0
        plain = shapely.buffer(parts[~has_holes], by, join_style="mitre")
        return union_of([*plain, *(_grown_by_rings(part, by) for part in parts[has_holes])])
    return shape.buffer(by, join_style="mitre") if by else shape


def _has_many_rings(shape: BaseGeometry) -> bool:
    if shapely.get_num_coordinates(shape) < 4 * MANY_RINGS or not shape.area:
        return False
    return (1 + shapely.get_num_interior_rings(shapely.get_parts(shape))).sum() >= MANY_RINGS


def _grown_by_rings(area: Polygon, by: float) -> Polygon:
    filled = np.asarray(shapely.polygons(shapely.get_rings(area)))
    outer = shapely.get_rings(filled[0].buffer(by, join_style="mitre"))
    holes = shapely.get_parts(shapely.buffer(filled[1:], -by, join_style="mitre"))
    inner = shapely.get_exterior_ring(holes[~shapely.is_empty(holes)])
    return shapely.polygons(outer[0], [*outer[1:], *inner] or None)


def union_of(shapes: Sequence[BaseGeometry] | np.ndarray) -> BaseGeometry:
    """Like `union_all`, but quick where most stand apart, as columns do."""
    if len(shapes) < MANY_SHAPES:
        return shapely.union_all(shapes)
    return shapely.disjoint_subset_union_all(shapes)


def is_box(shape: BaseGeometry) -> bool:
    return math.isclose(shape.area, shape.envelope.area, rel_tol=1e-9)


def is_upright(shape: BaseGeometry) -> bool:
    """Whether all its edges run along x or y."""
    rings = shapely.get_rings(shapely.get_parts(shape))
    edges = [np.abs(np.diff(shapely.get_coordinates(ring), axis=0)) for ring in rings]
    return all((edge.min(axis=1) <= 1e-9 * edge.max()).all() for edge in edges)


def widened(shape: Polygon, by: Widths) -> Polygon:
    """The Minkowski sum with a box that reaches so far to the left, front, right and back."""
    if not any(by):
        return shape
    box = np.array([(-by[0], -by[1]), (by[2], -by[1]), (by[2], by[3]), (-by[0], by[3])])
    edges = np.stack(edges_of(shape), axis=1)
    swept = shapely.convex_hull(shapely.multipoints((edges[:, :, None] + box).reshape(-1, 8, 2)))
    whole = shapely.union_all([shape, *swept[shapely.area(swept) > 0]])
    return whole.simplify(1e-9 * shape.length)  # type: ignore[return-value]


def edges_of(shape: BaseGeometry) -> tuple[Floats, Floats]:
    """The starts and ends of the edges of all polygons in `shape`, with the inside on the left."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    real = (ring[:-1] == ring[1:]) & (points[:-1] != points[1:]).any(axis=1)
    return points[:-1][real], points[1:][real]


def segments(starts: Floats, ends: Floats) -> np.ndarray:
    """An array of straight lines."""
    return np.asarray(shapely.linestrings(np.stack([starts, ends], axis=1)))


class Region:
    """An area that is indexed for many questions, which threads may ask at the same time."""

    def __init__(self, shape: BaseGeometry) -> None:
        # GEOS keeps working state in a prepared shape, hence the copy and the lock.
        self._shape = shapely.from_wkb(shapely.to_wkb(shape))
        self._lock = threading.Lock()
        shapely.prepare(self._shape)

    def covers(self, shapes: np.ndarray) -> Flags:
        with self._lock:
            return shapely.covers(self._shape, shapes)

    def holds(self, points: Floats) -> Flags:
        with self._lock:
            return shapely.intersects_xy(self._shape, points[..., 0], points[..., 1])


def areas_of(shape: BaseGeometry) -> shapely.MultiPolygon:
    """Without the lines and points that an intersection may leave."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.MultiPolygon(list(parts[shapely.area(parts) > 0]))


def trapezoids(shape: BaseGeometry) -> Floats:
    """The trapezoidal decomposition of an area: for each piece four corners, anticlockwise.

    Their left and right sides are upright, and slabs between the same two edges are merged.
    """
    starts, ends = edges_of(areas_of(shape))
    flip = (starts[:, 0] > ends[:, 0])[:, None]
    (x0, y0), (x1, y1) = np.where(flip, ends, starts).T, np.where(flip, starts, ends).T
    slope = (y1 - y0) / np.where(x1 > x0, x1 - x0, 1.0)
    spans: dict[tuple[int, int], list[list[float]]] = {}
    for left, right in pairwise(np.unique([x0, x1]).tolist()):
        crossing = np.flatnonzero((x0 <= left) & (x1 >= right))
        heights = y0[crossing] + slope[crossing] * ((left + right) / 2 - x0[crossing])
        ordered = crossing[np.argsort(heights, kind="stable")].tolist()
        for pair in zip(ordered[::2], ordered[1::2], strict=True):
            own = spans.setdefault(pair, [])
            if own and own[-1][1] == left:
                own[-1][1] = right
            else:
                own.append([left, right])
    pieces = [
        [
            (x, y0[edge] + slope[edge] * (x - x0[edge]))
            for x, edge in ((a, low), (b, low), (b, high), (a, high))
        ]
        for (low, high), own in spans.items()
        for a, b in own
    ]
    return np.array(pieces, float).reshape(-1, 4, 2)


def point_in(shape: BaseGeometry) -> Point:
    spot = shape.representative_point()
    return spot.x, spot.y
