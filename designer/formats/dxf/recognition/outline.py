"""The edge of the floor: as it is drawn, or as the walls enclose it."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from designer.formats.dxf.reading.drawing import Stroke, lines_of
from designer.formats.dxf.recognition.shapes import (
    area_of,
    areas_in,
    closed_over,
    filled,
    largest,
    opened,
    ring_of,
)
from solvers.geometry.polygons import grown

# Half the widths of the gaps in the outer wall that are bridged, one after the other.
BRIDGES = (0.6, 1.3, 2.5, 4.5, 8.0, 16.0, 32.0)
# Half the width of the narrowest thing that is floor, and not a wall that sticks out.
MIN_RADIUS = 0.45


def drawn_outline(strokes: Sequence[Stroke], walls: BaseGeometry) -> Stroke | None:
    """The ring that the strokes draw. Of a hall and its porch, only the walled shape counts."""
    if not strokes:
        return None
    lines = lines_of(strokes)
    noded = shapely.union_all(lines, grid_size=1e-4)
    faces = areas_in(shapely.polygonize([noded]))
    if sum(face.area for face in faces) < 0.2 * noded.convex_hull.area:
        enclosed = envelope(grown(noded, 0.001))
        return ring_of(largest(grown(enclosed, -0.001))) if enclosed else None
    near_walls = grown(walls, 0.3)
    walled = [f for f in faces if share_along(f, near_walls) > 0.8]
    if sum(face.area for face in walled) < 0.5 * sum(face.area for face in faces):
        walled = faces
    if not walled:
        return None
    return as_drawn(largest(closed_over(shapely.union_all(walled), 0.01)), strokes)


def as_drawn(area: shapely.Polygon, strokes: Sequence[Stroke]) -> Stroke:
    """The area's ring: one of the strokes if that is the same, because it has the true arcs."""
    for stroke in strokes:
        own = area_of(stroke)
        if own and own.symmetric_difference(area).area < 1e-3 * area.length:
            return stroke
    return ring_of(area)


def envelope(barrier: BaseGeometry) -> shapely.Polygon | None:
    """The outer face of the walls and columns, if they run round most of a building."""
    floor = largest(enclosed_areas(barrier))
    if floor.area <= 0.2 * barrier.convex_hull.area:
        return None
    holds_most = barrier.intersection(grown(floor, 0.1)).length > 0.6 * barrier.length
    # Buffering moves corners by a fraction of a millimetre.
    exact = shapely.snap(floor.simplify(0.005), barrier, 0.003).simplify(0.001)
    return largest(exact if exact.is_valid else floor) if holds_most else None


def enclosed_areas(barrier: BaseGeometry) -> BaseGeometry:
    """All that the barrier encloses, with its entrances closed.

    Ever wider gaps are bridged by morphological closing. That also fills the yard of an L or a
    U, so each area gained is judged by itself, as `_is_indoors` says.
    """
    shape, hull = closed_over(barrier, 0.03).simplify(0.002), barrier.convex_hull
    floor = opened(shape, MIN_RADIUS)
    for bridge in BRIDGES:
        if floor.area > 0.995 * hull.area:
            break
        gained = closed_over(shape, bridge).intersection(hull.envelope).difference(shape)
        parts = areas_in(opened(gained, 0.25))
        if not parts:
            continue
        near, free_standing = grown(shape, 0.1), grown(shape.difference(grown(floor, 0.15)), 0.1)
        if rooms := [part for part in parts if _is_indoors(part, near, free_standing)]:
            whole = [p for p in areas_in(gained) if any(p.intersects(room) for room in rooms)]
            pieces = [p.intersection(grown(shapely.union_all(rooms), 0.9)) for p in whole]
            shape = closed_over(shapely.union_all([shape, *pieces]), 0.03).simplify(0.002)
            floor = opened(shape, MIN_RADIUS)
    return floor


def _is_indoors(area: shapely.Polygon, near: BaseGeometry, free_standing: BaseGeometry) -> bool:
    """Whether walls that enclose nothing else run round it, or it widens behind its entrance."""
    perimeter, walled = area.exterior.length, share_along(area, near)
    if walled > 0.62 and share_along(area, free_standing) > max(0.12, 2.5 / perimeter):
        return True
    entrances = (1 - walled) * perimeter
    return walled > 0.8 and not area.buffer(-0.75 * entrances).is_empty


def share_along(area: shapely.Polygon, shape: BaseGeometry) -> float:
    """The share of the area's outer edge that lies in the shape."""
    return float(area.exterior.intersection(shape).length / area.exterior.length)


def box_round(shapes: Sequence[BaseGeometry]) -> Stroke | None:
    left, bottom, right, top = shapely.total_bounds(np.array(shapes, object))
    if not min(right - left, top - bottom) > 0.5:
        return None
    return ring_of(shapely.box(left, bottom, right, top))


def holes_in(floor: shapely.Polygon, strokes: Sequence[Stroke], used: BaseGeometry) -> list[Stroke]:
    """The small rings inside a drawn outline in which nothing stands: voids and light wells."""
    return [
        stroke
        for stroke in strokes
        if (area := area_of(stroke))
        and 1 < area.area < 0.3 * floor.area
        and floor.contains_properly(area)
        and not filled(area).intersects(used)
    ]
