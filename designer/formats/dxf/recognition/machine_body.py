"""Tells a machine's body from its service area, notes and dimensions."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from designer.formats.dxf.reading.drawing import Stroke, box_of, lines_of
from designer.formats.dxf.recognition.footprint import find_footprint
from designer.formats.dxf.recognition.roles import by_layer, topic_of_layer
from designer.formats.dxf.recognition.shapes import area_of, areas_in, faces_of, filled
from designer.formats.dxf.recognition.swings import find_swings
from solvers.geometry.boxes import Box

# Left, front, right and back.
Widths = tuple[float, float, float, float]

# A narrower margin is a drawing's inaccuracy, or a casing.
_MIN_CLEARANCE = 0.1
# Finding the closed shapes among more lines than this is slow, and changes little.
_MAX_LINES = 3000


@dataclass(frozen=True)
class MachineBody:
    box: Box
    clearance: Widths
    # Where the box will not do.
    footprint: Stroke | None = None


def find_body(strokes: Sequence[Stroke]) -> MachineBody:
    """The strokes are in metres, in the machine's own frame."""
    drawn = [s for s in strokes if topic_of_layer(s.layer) not in ("annotation", "sheet")]
    drawn = drawn or list(strokes)
    solid = [s for s in drawn if not s.dashed and topic_of_layer(s.layer) != "clearance"] or drawn
    solid = _without_door_swings(_without_surrounding_ring(solid))
    (box, closed), in_body = _closed_extent(solid), {id(stroke) for stroke in solid}
    clearance = clearance_round(box, [s for s in drawn if id(s) not in in_body])
    return MachineBody(box, clearance, find_footprint(box, closed, solid) if closed else None)


def clearance_round(body: Box, service: Sequence[Stroke]) -> Widths:
    """How far the service area reaches on each side. A line through the body is a centre line."""
    inner = shapely.box(*body).buffer(-0.05)
    areas = [
        stroke
        for stroke, crosses in zip(service, shapely.crosses(lines_of(service), inner), strict=True)
        if len(stroke.points) > 2 or not crosses
    ]
    if not areas:
        return 0.0, 0.0, 0.0, 0.0
    widths = (np.array(box_of(areas)) - body) * (-1, -1, 1, 1)
    left, front, right, back = np.where(widths >= _MIN_CLEARANCE, widths, 0.0).tolist()
    return left, front, right, back


def _without_surrounding_ring(strokes: list[Stroke]) -> list[Stroke]:
    """A plain shape on a layer of its own, well outside a complete body, is a service area."""
    layers = by_layer(strokes)
    for layer, own in layers.items():
        rest = [stroke for stroke in strokes if stroke.layer != layer]
        if not rest or len(own) > 4 or layer == "0" or topic_of_layer(layer) is not None:
            continue
        ring, inner = filled(shapely.union_all(faces_of(lines_of(own)))), shapely.box(*box_of(rest))
        casing = max((area.area for stroke in rest if (area := area_of(stroke))), default=0.0)
        is_complete = casing > 0.6 * inner.area > 0.1 * ring.area and len(rest) > 1
        has_room = ring.area > inner.area + 0.2 * inner.length
        if is_complete and has_room and ring.buffer(0.01).covers(inner):
            return rest
    return strokes


def _without_door_swings(strokes: list[Stroke]) -> list[Stroke]:
    """A door that is drawn open beyond the casing needs room, but is not part of the body."""
    swings = [swing for swing in find_swings(strokes) if swing.leaves and swing.width > 0.3]
    doors = [swing.area().buffer(0.06) for swing in swings]
    in_doors = shapely.covers(shapely.union_all(doors), lines_of(strokes))
    rest = [stroke for stroke, in_door in zip(strokes, in_doors, strict=True) if not in_door]
    return rest if swings and any(stroke.closed for stroke in rest) else strokes


def _closed_extent(strokes: Sequence[Stroke]) -> tuple[Box, BaseGeometry | None]:
    """The box round the closed shapes, without the leaders and dimension lines that stick out.

    Also those shapes, unless they are too few to be the body.
    """
    whole = box_of(strokes)
    if len(strokes) > _MAX_LINES:
        return whole, None
    parts = areas_in(filled(shapely.union_all(faces_of(lines_of(strokes)))))
    total = sum(part.area for part in parts)
    # Arrowheads and the loops of letters are closed too.
    parts = [part for part in parts if part.area > 0.01 * total]
    if not parts or total < 0.25 * shapely.box(*whole).area:
        return whole, None
    closed = shapely.total_bounds(parts)
    # Rounding in the search for faces must not change a size.
    left, bottom, right, top = np.where(np.abs(closed - whole) < 0.002, whole, closed).tolist()
    return (left, bottom, right, top), shapely.MultiPolygon(parts)
