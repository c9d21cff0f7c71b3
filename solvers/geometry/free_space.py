"""The free space of a footprint: where on a site its centre may stand."""

from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.geometry.arrays import Floats
from solvers.geometry.bodies import Bodies
from solvers.geometry.boxes import Box
from solvers.geometry.footprint import Footprint
from solvers.geometry.polygons import areas_of, trapezoids, union_of
from solvers.geometry.site import SiteShapes
from solvers.model import Facility, turn_vector


class ConvexObstacles:
    """Shapes in convex pieces, so that it is quick to say where a rectangle would meet them."""

    def __init__(self, shapes: Sequence[BaseGeometry | None] | np.ndarray) -> None:
        parts = shapely.get_parts(np.array(shapes, object))
        parts = parts[~shapely.is_empty(parts)]
        is_area = shapely.get_dimensions(parts) == 2
        convex = is_area & (shapely.area(parts) >= _hull_areas(parts) * (1 - 1e-12))
        self._hollow = parts[is_area & ~convex]
        lines = np.concatenate([shapely.get_rings(self._hollow), parts[~is_area]])
        points, line = shapely.get_coordinates(lines, return_index=True)
        edges = np.stack([points[:-1], points[1:]], axis=1)[line[:-1] == line[1:]]
        whole, piece = shapely.get_coordinates(parts[convex], return_index=True)
        self._points = np.concatenate([whole, edges.reshape(-1, 2)])
        self._piece = np.append(piece, convex.sum() + np.arange(len(edges)).repeat(2))

    def minkowski_sums(self, pieces: Sequence[Floats]) -> list[BaseGeometry]:
        """Areas that cover the centres at which one of these convex pieces meets a shape."""
        found: list[BaseGeometry] = []
        for corners in pieces if len(self._points) else ():
            points = (self._points[:, None] - corners).reshape(-1, 2)
            clouds = shapely.linestrings(points, indices=self._piece.repeat(len(corners)))
            inner = partial(np.add, -corners.mean(axis=0))
            found += [
                *shapely.transform(self._hollow, inner),
                *shapely.convex_hull(np.asarray(clouds)),
            ]
        return found


def _hull_areas(shapes: np.ndarray) -> Floats:
    return shapely.area(shapely.convex_hull(shapes))


@lru_cache(maxsize=4)
def _site_obstacles(shapes: SiteShapes) -> tuple[ConvexObstacles, ConvexObstacles, ConvexObstacles]:
    """What a clearance keeps off, what only a body keeps off, and the edge of the passages."""
    outline, margin = shapely.boundary([shapes.floor, shapes.inside])
    return (
        ConvexObstacles([outline, *shapes.solids]),
        ConvexObstacles([None if shapes.inside is shapes.floor else margin, *shapes.clear_areas]),
        ConvexObstacles([shapes.passage_edge]),
    )


class FreeSpace:
    """A site with some facilities on it. Every rule is eased by `slack`."""

    def __init__(self, shapes: SiteShapes, others: Bodies, slack: float, box: Box) -> None:
        self._shapes, self._slack = shapes, slack
        self._ground = shapely.box(*box) if shapes.inside is None else shapes.inside
        self._bodies = ConvexObstacles(others.polygons())
        self._clearances = ConvexObstacles(others.with_clearance().polygons())

    def centres(self, facility: Facility, footprint: Footprint, turn: float) -> BaseGeometry:
        """Where it meets nothing and is in its zone. It may still front too little of a passage."""
        solids, clear_areas, passage_edge = _site_obstacles(self._shapes)
        core, outer = (
            _pieces(footprint, turn, -self._slack),
            _pieces(footprint, turn, -self._slack, True),
        )
        barred = solids.minkowski_sums(outer) + self._bodies.minkowski_sums(outer)
        barred += clear_areas.minkowski_sums(core) + self._clearances.minkowski_sums(core)
        ground = self._ground
        if facility.zone:
            zone = self._shapes.zones[facility.zone]
            ground = zone if self._shapes.inside is None else areas_of(ground.intersection(zone))
            barred += ConvexObstacles([zone.boundary]).minkowski_sums(core)
        for zone_id in (z.id for z in self._shapes.site.zones if facility.is_barred_from(z)):
            barred += ConvexObstacles([self._shapes.zones[zone_id]]).minkowski_sums(core)
        if footprint.shape:
            # Its centre may lie outside its body, so a point of the body must be on the ground.
            ground = shapely.transform(ground, partial(np.add, -core[0].mean(axis=0)))
        free = ground.difference(union_of(barred)) if barred else ground
        if facility.fronts_passage:
            near = passage_edge.minkowski_sums(_pieces(footprint, turn, self._slack, True))
            free = free.intersection(shapely.union_all(near))
        return areas_of(free)


def _pieces(
    footprint: Footprint, turn: float, grow: float, with_clearance: bool = False
) -> list[Floats]:
    """The corners of convex pieces that make up the turned footprint."""
    cos, sin = turn_vector(turn)
    grow = max(grow, -0.499 * min(footprint.size))
    if footprint.shape:
        pieces = list(trapezoids(footprint.polygon(grow, with_clearance)))
    else:
        pieces = [
            np.array((footprint.clearance_outline if with_clearance else footprint.outline)(grow))
        ]
    return [corners @ [(cos, sin), (-sin, cos)] for corners in pieces]
