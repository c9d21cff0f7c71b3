"""The footprint of a machine that leaves a usable part of its box free."""

from collections.abc import Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from designer.formats.dxf.reading.drawing import Stroke, lines_of
from designer.formats.dxf.recognition.shapes import area_of, areas_in, filled, opened, ring_of
from solvers.geometry.boxes import Box

# In metres: a narrower recess is a detail of the casing, in which nothing could stand.
MIN_RECESS = 0.5
# Of the box: with less of it free, the machine is a rectangle.
MIN_FREE_SHARE = 0.08
# In metres: how far a footprint may be from the drawing's curves.
FLATNESS = 0.01
MAX_CORNERS = 80


def find_footprint(box: Box, closed: BaseGeometry, strokes: Sequence[Stroke]) -> Stroke | None:
    """`closed` is what the strokes enclose. None if the box will do, or the shape is in doubt."""
    whole = shapely.box(*box)
    if closed.area > (1 - MIN_FREE_SHARE) * whole.area:
        return None
    # A part that is drawn with open lines, such as a conveyor, takes its room too.
    loose = shapely.MultiLineString(list(lines_of(strokes))) - closed.buffer(0.005)
    free = opened(whole - closed - loose.buffer(0.001, quad_segs=1), MIN_RECESS / 2 - 0.01)
    parts = areas_in(filled(opened(whole - free, 0.004)))
    if len(parts) != 1 or parts[0].area > (1 - MIN_FREE_SHARE) * whole.area:
        return None
    # The drawing's own outline has exact corners and true arcs.
    for stroke in strokes:
        area = area_of(stroke)
        is_all = area and loose.length < 0.01 and area.area > 0.999 * closed.area
        if is_all and (stroke.arcs or len(stroke.points) <= MAX_CORNERS):
            return stroke
    shape = parts[0].simplify(FLATNESS)
    spans_box = shapely.box(*shape.bounds).hausdorff_distance(whole) <= 2 * FLATNESS
    return (
        ring_of(shape) if spans_box and shapely.get_num_coordinates(shape) <= MAX_CORNERS else None
    )
