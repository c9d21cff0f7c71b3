"""The edge of the floor: as it is drawn, or as the walls enclose it."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from designer.formats.dxf.reading.drawing import Stroke, lines_of
from designer.formats.dxf.recognition.shapes import area_of, areas_in, filled, ring_of
from solvers.geometry.polygons import grown

# Half the widths of the gaps in the outer wall that are bridged, one after the other.
_BRIDGES = (0.03, 0.6, 2.0, 4.0, 8.0)


def drawn_outline(strokes: Sequence[Stroke], walls: BaseGeometry) -> Stroke | None:
    """Of several shapes, such as a hall and its porch, those with walls round them count."""
    if not strokes:
        return None
    lines = lines_of(strokes)
    noded = shapely.union_all(lines, grid_size=1e-4)
    faces = areas_in(shapely.polygonize([noded]))
    if sum(face.area for face in faces) < 0.2 * noded.convex_hull.area:
        enclosed = enclosed_by(grown(noded, 0.001))
        return ring_of(_largest(grown(enclosed, -0.001))) if enclosed else None
    near_walls = grown(walls, 0.3)
    walled = [
        f for f in faces if f.exterior.intersection(near_walls).length > 0.8 * f.exterior.length
    ]
    if sum(face.area for face in walled) < 0.5 * sum(face.area for face in faces):
        walled = faces
    if not walled:
        return None
    floor = _largest(grown(filled(grown(shapely.union_all(walled), 0.01)), -0.01))
    for stroke in strokes:
        if (area := area_of(stroke)) and area.symmetric_difference(
            floor
        ).area < 1e-3 * floor.length:
            return stroke
    return ring_of(floor)


def enclosed_by(walls: BaseGeometry) -> shapely.Polygon | None:
    """The outer face of the walls, if they run round most of a building."""
    hull, near_walls = walls.convex_hull, grown(walls, 0.1)
    best = None
    for bridge in _BRIDGES:
        closed = grown(filled(grown(walls, bridge)), -bridge)
        # Walls that stick out of the building are not floor.
        rooms = areas_in(grown(grown(closed, -0.45), 0.45).intersection(closed))
        if not rooms:
            continue
        floor = _largest(shapely.MultiPolygon(rooms))
        is_walled = floor.exterior.intersection(near_walls).length > 0.75 * floor.exterior.length
        holds_most = walls.intersection(grown(floor, 0.1)).area > 0.7 * walls.area
        if (
            is_walled
            and holds_most
            and floor.area > (1.3 * best.area if best else 0.25 * hull.area)
        ):
            best = floor
        if best and best.area > 0.77 * hull.area:
            break
    return _largest(best.simplify(0.005)) if best else None


def box_round(shapes: Sequence[BaseGeometry]) -> Stroke | None:
    left, bottom, right, top = shapely.total_bounds(np.array(shapes, object))
    return (
        ring_of(shapely.box(left, bottom, right, top))
        if min(right - left, top - bottom) > 0.5
        else None
    )


def _largest(shape: BaseGeometry) -> shapely.Polygon:
    parts = areas_in(shape)
    return (
        shapely.Polygon(max(parts, key=lambda part: part.area).exterior)
        if parts
        else shapely.Polygon()
    )
