"""Where a machine's front is marked, and where its name has room."""

from functools import lru_cache
from itertools import combinations

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.geometry.boxes import Box, extent, middle
from solvers.geometry.footprint import Body, Footprint
from solvers.geometry.polygons import areas_of
from solvers.model import Facility, Point

# The depth of the bar along the front, as a share of the machine's shorter side.
FRONT_SHARE = 0.045
# The most lines, each way, on which the edges of the room for a name are tried.
MAX_CUTS = 10


def front_matters(facility: Facility) -> bool:
    """Whether a rule tells its sides apart."""
    return bool(facility.against_wall) or not Footprint.of(facility).is_plain


@lru_cache(maxsize=1024)
def front_bar(footprint: Footprint) -> BaseGeometry:
    machine = shapely.Polygon(footprint.machine_outline())
    left, front, right, _ = machine.bounds
    depth = FRONT_SHARE * min(footprint.size)
    return areas_of(machine & shapely.box(left, front, right, front + depth))


def name_room(body: Body) -> tuple[Point, Point]:
    """The middle on the site, and the size, of the largest box inside the machine."""
    if not body.footprint.shape:
        return body.placement.centre, body.size
    box = _largest_box(body.footprint)
    return body.placement.to_site(middle(box)), extent(box)


@lru_cache(maxsize=1024)
def _largest_box(footprint: Footprint) -> Box:
    machine = shapely.Polygon(footprint.machine_outline())
    xs, ys = (np.unique(values) for values in shapely.get_coordinates(machine).T)
    xs, ys = (
        v if 3 <= len(v) <= MAX_CUTS else np.linspace(v[0], v[-1], MAX_CUTS) for v in (xs, ys)
    )
    spans = [(x0, y0, x1, y1) for x0, x1 in combinations(xs, 2) for y0, y1 in combinations(ys, 2)]
    boxes = shapely.box(*np.array(spans).T)
    inside = boxes[shapely.covers(machine.buffer(1e-6 * machine.length), boxes)]
    return (inside[shapely.area(inside).argmax()] if len(inside) else machine).bounds
