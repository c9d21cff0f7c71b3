"""The site as upright boxes, which is all that the published methods understand."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.geometry.boxes import Box
from solvers.geometry.footprint import Footprint
from solvers.geometry.polygons import edges_of, grown, is_upright
from solvers.geometry.site import SiteShapes, site_shapes
from solvers.model import Project, Site

# A shape that slants or curves is covered by a staircase of this many steps.
STEPS = 24
# One that fills this share of the box round it, such as a round column, is covered by that box.
FULL_ENOUGH = 0.75
# On open ground, a method that needs a floor gets this many times the facilities' area.
OPEN_GROUND_ROOM = 5


def working_box(project: Project) -> Box:
    """The box round the floor within its margin; on open ground, a roomy square."""
    shapes = site_shapes(project.site)
    if (floor := project.site.floor) and shapes.bounds:
        x0, y0, x1, y1 = shapes.bounds
        return x0 + floor.margin, y0 + floor.margin, x1 - floor.margin, y1 - floor.margin
    apart = max(
        (max(*(s.gaps or (0, 0)), s.min_centres or 0) for s in project.separations), default=0
    )
    sides = [np.add(Footprint.of(f).outer_size, apart) for f in project.facilities]
    area = sum(side.prod() for side in sides)
    half = max(math.sqrt(OPEN_GROUND_ROOM * area), 2 * float(np.max(sides))) / 2
    locked = [p.centre for p in project.layout.placements.values() if p.locked]
    points = np.array([*locked, *(c for p in project.site.passages for c in p.points)] or [(0, 0)])
    boxes = [(*(points.min(axis=0) - half), *(points.max(axis=0) + half))]
    boxes += [zone.bounds for zone in shapes.zones.values()]
    (x0, y0, _, _), (_, _, x1, y1) = np.min(boxes, axis=0).tolist(), np.max(boxes, axis=0).tolist()
    return x0, y0, x1, y1


def solids(site: SiteShapes) -> list[BaseGeometry]:
    """What a facility and its clearance must avoid, within the box round the floor."""
    return [*site.solids, *([outside(site.floor)] if site.floor else [])]


def clear_areas(site: SiteShapes) -> list[BaseGeometry]:
    """What only its body must avoid. The margin is taken as square at an inner corner."""
    if site.floor and (margin := site.site.floor and site.site.floor.margin):
        return [*site.clear_areas, outside(grown(site.floor, -margin))]
    return [*site.clear_areas]


def passage_edges(site: Site) -> list[Box]:
    """The edges of the passages that run along x or y, as boxes without area."""
    starts, ends = edges_of(site_shapes(site).passage_area)
    boxes = np.hstack([np.minimum(starts, ends), np.maximum(starts, ends)])
    sides = boxes[:, 2:] - boxes[:, :2]
    return [tuple(box) for box in boxes[sides.min(axis=1) <= 1e-9 * sides.max(axis=1)].tolist()]


def outside(shape: BaseGeometry) -> BaseGeometry:
    """The rest of the box round a shape."""
    return shape.envelope - shape


def cover(shape: BaseGeometry) -> Iterator[Box]:
    """Boxes that hold the shape: exactly if its edges run along the axes, else with some waste."""
    for part in shapely.get_parts(shape):
        if not part.area:
            continue
        x0, y0, x1, y1 = part.bounds
        if is_upright(part):
            cuts = np.unique(shapely.get_coordinates(part)[:, 0])
        else:
            compact = part.area >= FULL_ENOUGH * part.envelope.area
            cuts = np.linspace(x0, x1, 2 if compact else STEPS + 1)
        for left, right in pairwise(cuts):
            slab = shapely.get_parts(part & shapely.box(left, y0, right, y1))
            yield from (piece.bounds for piece in slab if piece.area)
