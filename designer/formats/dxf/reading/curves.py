"""The lines that each kind of DXF entity draws, seen from above."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from ezdxf import path as paths
from ezdxf.math import OCS, Vec3

from designer.formats.dxf.reading.drawing import Affine, Points, Stroke

# All arcs are cut at multiples of this angle, so that the two faces of a curved wall stay parallel.
_STEP = math.radians(5)
_UP = Vec3(0, 0, 1)


def strokes_of(entity: Any) -> list[Stroke]:
    """The entity's lines, without layer and line type. Empty if it draws none."""
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "LINE":
        return [Stroke("", np.array([flat(dxf.start), flat(dxf.end)]))]
    if kind in ("ELLIPSE", "SPLINE") or (kind == "POLYLINE" and entity.is_3d_polyline):
        return [_from_path(paths.make_path(entity))]
    if kind in ("HATCH", "MPOLYGON"):
        return [_from_path(ring, filled=True) for ring in paths.from_hatch(entity) if len(ring)]
    if kind in ("SOLID", "TRACE"):
        corners = [flat(corner) for corner in entity.wcs_vertices()]
        return [Stroke("", np.array([*corners, corners[0]]), filled=True)]
    plane = plane_of(entity)
    return [stroke.moved(plane) if plane else stroke for stroke in _in_own_plane(entity, kind)]


def flat(point: Sequence[float] | Vec3) -> complex:
    return complex(point[0], point[1])


def plane_of(entity: Any) -> Affine | None:
    """The map from the entity's own plane to the drawing, or None if they are the same."""
    normal = entity.dxf.get("extrusion") if entity.dxf.is_supported("extrusion") else None
    if normal is None or normal.is_null or normal.isclose(_UP):
        return None
    axes = OCS(normal)
    return Affine.with_axes(flat(axes.ux), flat(axes.uy), 0)


def _in_own_plane(entity: Any, kind: str) -> Iterator[Stroke]:
    dxf = entity.dxf
    if kind in ("CIRCLE", "ARC"):
        centre, radius = flat(dxf.center), abs(dxf.radius)
        sweep = math.radians((dxf.end_angle - dxf.start_angle) % 360) if kind == "ARC" else 0
        if 1e-9 < sweep < math.tau - 1e-9:
            first = cmath.rect(radius, math.radians(dxf.start_angle))
            ends = [centre + first, centre + first * cmath.rect(1, sweep)]
            yield _polyline(ends, [math.tan(sweep / 4), 0.0], closed=False)
        elif kind == "CIRCLE" or dxf.start_angle != dxf.end_angle:
            yield _polyline([centre - radius, centre + radius], [1.0, 1.0], closed=True)
    elif kind == "LWPOLYLINE" and len(entity) > 1:
        x, y, width, _, bulges = np.asarray(entity.lwpoints.values, float).reshape(-1, 5).T
        stroke = _polyline((x + 1j * y).tolist(), bulges.tolist(), entity.closed)
        stroke.width = abs(dxf.const_width or float(width[:-1].min()))
        yield stroke
    elif kind == "POLYLINE" and entity.is_2d_polyline and len(entity) > 1:
        # The frame of a spline fit is not drawn.
        vertices = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & 16]
        corners = [flat(vertex.location) for vertex in vertices]
        stroke = _polyline(corners, [vertex.bulge for vertex in vertices], entity.is_closed)
        stroke.width = abs(dxf.default_start_width or vertices[0].start_width)
        yield stroke


def _polyline(corners: list[complex], bulges: list[float], closed: bool) -> Stroke:
    if closed and corners[0] != corners[-1]:
        corners, bulges = [*corners, corners[0]], [*bulges, 0.0]
    bulges = [bulge if 1e-6 < abs(bulge) < 1e6 else 0.0 for bulge in bulges[:-1]]
    if not any(bulges):
        return Stroke("", np.array(corners))
    pieces = [_arc(*ends, bulge) for ends, bulge in zip(pairwise(corners), bulges, strict=True)]
    points = np.concatenate([*pieces, corners[-1:]])
    return Stroke("", points, (np.array(corners), tuple(bulges)))


def arc_centre(start: complex, end: complex, bulge: float) -> complex:
    return (start + end) / 2 + 1j * (end - start) * (1 - bulge**2) / (4 * bulge)


def _arc(start: complex, end: complex, bulge: float) -> Points:
    """The points of an edge with a bulge, without its end."""
    if not bulge or start == end:
        return np.array([start])
    centre = arc_centre(start, end, bulge)
    radius, first = cmath.polar(start - centre)
    low, high = sorted((first, first + 4 * math.atan(bulge)))
    steps = np.arange(math.floor(low / _STEP + 0.01) + 1, math.ceil(high / _STEP - 0.01))
    between = centre + radius * np.exp(1j * _STEP * steps)
    return np.concatenate([[start], between if bulge > 0 else between[::-1]])


def _from_path(path: paths.Path, filled: bool = False) -> Stroke:
    size = max(corner.distance(path.start) for corner in path.control_vertices())
    points = np.array([flat(point) for point in path.flattening(size / 300 or 1, segments=4)])
    if path.is_closed:
        points[-1] = points[0]
    return Stroke("", points, filled=filled)
