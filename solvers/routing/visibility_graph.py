"""Where travel may go in a straight line, and the corners at which it bends."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.geometry.arrays import Flags, Floats, Indices, cross, least_of_each, lengths
from solvers.geometry.site import LENGTH_TOLERANCE, Region, SiteShapes, grown, segments
from solvers.routing.lines_of_sight import LinesOfSight, Wanted, lines_of_sight_in

# In tolerances: how far a trip may cut into a round column, which saves most of its corners.
ROUNDING = 30


class VisiblePairs(NamedTuple):
    """Clear straight lines, in the order of the viewers."""

    viewer: Indices
    target: Indices
    distance: Floats


class VisibilityGraph:
    def __init__(self, shapes: SiteShapes, span: float) -> None:
        self.tolerance = tolerance = LENGTH_TOLERANCE * span
        if (ground := shapes.floor) is None:
            x0, y0, x1, y1 = shapes.bounds or (0.0, 0.0, 0.0, 0.0)
            ground = shapely.box(x0 - 8 * span, y0 - 8 * span, x1 + 8 * span, y1 + 8 * span)
        # Solids grow a little, which closes the slit of no width where a wall meets another.
        solid = grown(shapely.union_all(_solids(shapes, tolerance)), tolerance)
        free = ground.difference(solid)
        # VisibilityGraph lines get a little more room, so that they may graze a corner or run along a face.
        self.room = grown(free, 3 * tolerance)
        self.region = Region(self.room)
        self.corners, self._sides = _corners(free, shapes, self.room)

    @property
    def is_open_plan(self) -> bool:
        """Whether every point of the floor sees every other."""
        return not len(self.corners) and shapely.get_num_geometries(self.room) == 1

    def clear(self, starts: Floats, ends: Floats) -> Flags:
        """Whether nothing is in the way from each start to its end."""
        return self.region.covers(segments(starts, ends)) | (starts == ends).all(axis=1)

    def corners_seen(self, points: Floats) -> VisiblePairs:
        """From points to the corners that a shortest path could bend at first."""
        inside = np.flatnonzero(self.region.holds(points))
        viewer, corner, distance = self._visible_pairs(
            points[inside], self.corners, lambda _, corner, x, y: self._grazes(corner, x, y), False
        )
        return VisiblePairs(inside[viewer], corner, distance)

    def corner_pairs(self) -> VisiblePairs:
        """Each pair of corners, once, that see each other along a line that only touches both."""

        def wanted(one: Indices, other: Indices, x: Floats, y: Floats) -> Flags:
            return _is_ahead(x, y) & self._grazes(one, x, y) & self._grazes(other, x, y)

        one, other, distance = self._visible_pairs(self.corners, self.corners, wanted, True)
        # Of corners in a row, as along a line of columns, each need only see the next.
        x, y = (self.corners[other] - self.corners[one]).T
        ray = one * 2**30 + np.rint(np.arctan2(y, x) * 1e8).astype(np.intp)
        nearest = least_of_each(ray, distance)
        return VisiblePairs(one[nearest], other[nearest], distance[nearest])

    def pairs_among(self, points: Floats) -> VisiblePairs:
        """Each pair of these points in the room, once, that see each other."""
        return self._visible_pairs(points, points, lambda _, __, x, y: _is_ahead(x, y), True)

    @cached_property
    def _lines_of_sight(self) -> LinesOfSight:
        return lines_of_sight_in(self.room)

    def _visible_pairs(
        self, viewers: Floats, targets: Floats, wanted: Wanted, upwards: bool
    ) -> VisiblePairs:
        found = (
            self._lines_of_sight.pairs(viewers, targets, wanted, upwards) if len(targets) else ()
        )
        viewer, target = np.concatenate([np.zeros((2, 0), np.intp), *found], axis=1)
        return VisiblePairs(viewer, target, lengths(targets[target] - viewers[viewer]))

    def _grazes(self, corners: Indices, x: Floats, y: Floats) -> Flags:
        """Whether a line along (x, y) only touches each corner, as a shortest path would."""
        ax, ay, bx, by = self._sides[:, corners]
        one, other, slack = ax * y - ay * x, bx * y - by * x, 4 * self.tolerance
        return (np.minimum(one, other) >= -slack) | (np.maximum(one, other) <= slack)


def _is_ahead(x: Floats, y: Floats) -> Flags:
    """True of either a step or its opposite."""
    return (y > 0) | ((y == 0) & (x > 0))


def _solids(shapes: SiteShapes, tolerance: float) -> np.ndarray:
    solids = np.array([*shapes.open_walls, *shapes.obstacles], object)
    detailed = np.flatnonzero(shapely.get_num_coordinates(solids) > 64)
    if len(detailed):
        others = [*solids, *([] if shapes.floor is None else [shapes.floor.exterior])]
        near, _ = shapely.STRtree(others).query(solids[detailed], "dwithin", 4 * tolerance)
        alone = detailed[np.bincount(near, minlength=len(detailed)) == 1]
        hulls = shapely.area(shapely.convex_hull(solids[alone]))
        convex = alone[hulls <= shapely.area(solids[alone]) * (1 + 1e-9)]
        solids[convex] = shapely.simplify(solids[convex], ROUNDING * tolerance)
    return solids


def _corners(free: BaseGeometry, shapes: SiteShapes, room: BaseGeometry) -> tuple[Floats, Floats]:
    """The corners that jut into `free`, and four rows: the directions of their two sides."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(free)))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    real = (ring[:-1] == ring[1:]) & (points[:-1] != points[1:]).any(axis=1)
    corners, ahead, ring = points[:-1][real], np.diff(points, axis=0)[real], ring[:-1][real]
    ahead /= lengths(ahead)[:, None]
    previous = np.arange(len(ring)) - 1
    previous[np.diff(ring, prepend=-1) != 0] = np.flatnonzero(np.diff(ring, append=-1))
    sides = np.column_stack([-ahead[previous], ahead])
    juts = cross(ahead[previous], ahead) < -1e-9
    # Where a solid covers a centre line, the way to that line may turn at any of its corners.
    covered = shapely.union_all(shapes.centre_lines).difference(room)
    if not covered.is_empty:
        sides[shapely.dwithin(rings, covered, shapes.tolerance * 8)[ring]] = 0.0
    return corners[juts], np.ascontiguousarray(sides[juts].T)
