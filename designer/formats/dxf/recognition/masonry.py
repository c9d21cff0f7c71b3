"""Solid parts of walls that no strip describes: piers, thick corners and tapering masonry."""

from collections.abc import Sequence

import numpy as np
import shapely

from designer.formats.dxf.reading.drawing import Stroke, lines_of
from designer.formats.dxf.recognition.shapes import area_of, faces_of
from designer.formats.dxf.recognition.strips import Strip
from solvers.geometry.polygons import grown

# Half the width of the thickest pier, and of the thinnest part that is worth an obstacle.
_MAX_RADIUS, _MIN_RADIUS = 1.3, 0.1
# A thicker strip may be a narrow room between walls of one line.
_SURELY_WALL = 0.5


def find_masonry(
    strokes: Sequence[Stroke],
    paired: Sequence[Strip],
    swings: Sequence[shapely.Geometry],
    mixed: bool,
) -> list[shapely.Polygon]:
    """The narrow areas between wall lines that are solid, though the strips do not cover them.

    An area is solid if the inside of a wall runs into it, or if it is a closed shape of its own
    on a layer that is not `mixed` with furniture. It is not if a door swings in it.
    """
    if not paired:
        return []
    faces = faces_of(lines_of(strokes))
    faces = faces[shapely.area(faces) > 0.15]
    # A cheap test first: area over perimeter lies between half the inscribed radius and all of it.
    ratios = shapely.area(faces) / shapely.length(faces)
    faces = faces[(ratios < _MAX_RADIUS) & (ratios > 0.03)]
    bodies = shapely.STRtree([strip.body(grow=0.01) for strip in paired])
    is_thin = np.array([strip.thickness <= _SURELY_WALL for strip in paired])
    shapes = shapely.STRtree([area for stroke in strokes if (area := area_of(stroke))])
    doors = shapely.STRtree(swings)
    found = []
    for face in faces:
        near = bodies.query(face, "intersects")
        overlaps = shapely.area(shapely.intersection(bodies.geometries[near], face))
        swept = doors.geometries[doors.query(face, "intersects")]
        has_door = any(face.intersection(door).area > 0.5 * door.area for door in swept)
        if has_door or overlaps.sum() > face.area - 0.12:
            continue
        inside = shapely.area(shapely.intersection(bodies.geometries[near], grown(face, -0.025)))
        is_drawn = any(
            abs(shape.area - face.area) < 0.01 * face.area
            for shape in shapes.geometries[shapes.query(face.point_on_surface(), "intersects")]
        )
        # A closet's inner face is a closed shape too, but walls run all round it.
        lining = shapely.intersection(bodies.geometries[near], face.exterior)
        is_lined = shapely.length(lining).sum() > 0.6 * face.exterior.length
        is_continuous = inside[is_thin[near]].sum() > 0.03 or inside.sum() > 0.3 * face.area
        if (is_continuous or (is_drawn and not is_lined and not mixed)) and face.buffer(
            -_MAX_RADIUS
        ).is_empty:
            found.append(face)
    return found


def beyond_walls(
    masonry: Sequence[shapely.Polygon], walls: shapely.Geometry
) -> list[shapely.Polygon]:
    """The parts of the masonry that the walls do not cover, without slivers and without holes."""
    parts = shapely.difference(np.array(masonry, object), walls, grid_size=1e-5)
    thick = shapely.buffer(parts, -_MIN_RADIUS, join_style="mitre")
    # A little larger than before, so that no gap is left beside the wall.
    thick = shapely.buffer(thick, _MIN_RADIUS + 0.02, join_style="mitre")
    pieces = shapely.get_parts(shapely.intersection(thick, masonry, grid_size=1e-5))
    return [
        piece
        for piece in shapely.simplify(shapely.get_parts(pieces), 0.005)
        if piece.area > 0.06 and not piece.interiors
    ]
