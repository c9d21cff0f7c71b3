"""Where travel may go in a straight line, and the corners at which it bends."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.geometry.arrays import Flags, Floats, Indices, batches, cross, least_of_each, lengths
from solvers.geometry.polygons import Region, grown, segments, union_of
from solvers.geometry.site import LENGTH_TOLERANCE
from solvers.progress import checkpoint
from solvers.routing.lines_of_sight import LinesOfSight, Wanted, lines_of_sight_in
from solvers.routing.obstacles import Obstacles

LINES_AT_A_TIME = 10_000


class VisiblePairs(NamedTuple):
    """Clear straight lines, in the order of the viewers."""

    viewer: Indices
    target: Indices
    distance: Floats


class VisibilityGraph:
    """The reduced visibility graph (de Berg et al., Computational Geometry, chapter 15).

    Its nodes are the reflex corners of the free space of a traveller's centre, which keeps half
    the `width` from all obstacles. Only lines that are tangent at a corner count.
    """

    def __init__(self, obstacles: Obstacles, width: float = 0.0) -> None:
        self.tolerance = tolerance = obstacles.tolerance
        self.obstacles, self.width = obstacles, width
        # Without a width, solids grow a little, which closes the slit where a wall meets another.
        # With one, they grow a little less than half of it, so that a gap of that width is open.
        keep_off = width / 2 - 2 * tolerance if width else tolerance
        self.ground = ground = grown(obstacles.ground, -keep_off) if width else obstacles.ground
        blocked = union_of(np.concatenate([obstacles.solids, obstacles.bodies]))
        checkpoint()
        free = ground.difference(grown(blocked, keep_off))
        checkpoint()
        # Lines of sight get a little more room, so that they may graze a corner or follow a face.
        self.room = grown(free, 3 * tolerance)
        self.region, self.span = Region(self.room), tolerance / LENGTH_TOLERANCE
        self.corners, self._sides = _corners(free, obstacles, None if width else self.room)

    @property
    def is_open_plan(self) -> bool:
        """Whether every point of the floor sees every other."""
        return not len(self.corners) and shapely.get_num_geometries(self.room) == 1

    def clear(self, starts: Floats, ends: Floats) -> Flags:
        """Whether nothing is in the way from each start to its end."""
        is_point = (starts == ends).all(axis=1)
        if self.width and is_point.any():
            is_point &= self.region.holds(starts)
        is_clear = np.zeros(len(starts), bool)
        for batch in batches(len(starts), 1, LINES_AT_A_TIME):
            is_clear[batch] = self.region.covers(segments(starts[batch], ends[batch]))
        return is_clear | is_point

    def room_part(self, points: Floats) -> Indices:
        """For each point, which connected part of the room it is in, or -1."""
        found = np.full(len(points), -1)
        part, point = shapely.STRtree(np.asarray(shapely.points(points))).query(
            self._parts, "intersects"
        )
        found[point] = part
        return found

    def parts_meeting(self, lines: shapely.STRtree) -> Indices:
        return np.unique(lines.query(self._parts, "intersects")[0])

    def corners_seen(self, points: Floats, reach: Floats | float = np.inf) -> VisiblePairs:
        """From points to the corners within `reach` that a shortest path could bend at first."""
        inside = np.flatnonzero(self.region.holds(points))
        viewer, corner, distance = self._visible_pairs(
            points[inside],
            self.corners,
            lambda _, corner, x, y: self._is_tangent(corner, x, y),
            False,
            np.broadcast_to(reach, len(points))[inside],
        )
        return VisiblePairs(inside[viewer], corner, distance)

    def corner_pairs(self, viewers: Indices, reach: Floats) -> VisiblePairs:
        """From these corners to those that they see, along a line that only touches both.

        A pair is found only from its lower corner, within that one's `reach`.
        """

        def wanted(viewer: Indices, other: Indices, x: Floats, y: Floats) -> Flags:
            is_tangent = self._is_tangent(viewers[viewer], x, y) & self._is_tangent(other, x, y)
            return _is_ahead(x, y) & is_tangent

        eyes = self.corners[viewers]
        viewer, other, distance = self._visible_pairs(eyes, self.corners, wanted, True, reach)
        one = viewers[viewer]
        # Of corners in a row, as along a line of columns, each need only see the next.
        x, y = (self.corners[other] - self.corners[one]).T
        ray = one * 2**30 + np.rint(np.arctan2(y, x) * 1e8).astype(np.intp)
        nearest = least_of_each(ray, distance)
        return VisiblePairs(one[nearest], other[nearest], distance[nearest])

    def pairs_among(self, points: Floats) -> VisiblePairs:
        """Each pair of these points in the room, once, that see each other."""
        reach = np.full(len(points), np.inf)
        return self._visible_pairs(points, points, lambda _, __, x, y: _is_ahead(x, y), True, reach)

    @property
    def _parts(self) -> np.ndarray:
        return shapely.get_parts(self.room)

    @cached_property
    def _lines_of_sight(self) -> LinesOfSight:
        return lines_of_sight_in(self.room)

    def _visible_pairs(
        self, viewers: Floats, targets: Floats, wanted: Wanted, upwards: bool, reach: Floats
    ) -> VisiblePairs:
        sight = self._lines_of_sight if len(targets) else None
        found = sight.pairs(viewers, targets, wanted, upwards, reach) if sight else ()
        viewer, target = np.concatenate([np.zeros((2, 0), np.intp), *found], axis=1)
        distance = lengths(targets[target] - viewers[viewer])
        near = distance <= reach[viewer]
        return VisiblePairs(viewer[near], target[near], distance[near])

    def _is_tangent(self, corners: Indices, x: Floats, y: Floats) -> Flags:
        """Whether a line along (x, y) only touches each corner, as a shortest path would."""
        ax, ay, bx, by = self._sides[:, corners]
        one, other, slack = ax * y - ay * x, bx * y - by * x, 4 * self.tolerance
        return (np.minimum(one, other) >= -slack) | (np.maximum(one, other) <= slack)


def _is_ahead(x: Floats, y: Floats) -> Flags:
    """True of either a step or its opposite."""
    return (y > 0) | ((y == 0) & (x > 0))


def _corners(
    free: BaseGeometry, obstacles: Obstacles, room: BaseGeometry | None
) -> tuple[Floats, Floats]:
    """The reflex corners of `free`, and four rows: the directions of their two sides."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(free)))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    real = (ring[:-1] == ring[1:]) & (points[:-1] != points[1:]).any(axis=1)
    corners, ahead, ring = points[:-1][real], np.diff(points, axis=0)[real], ring[:-1][real]
    ahead /= lengths(ahead)[:, None]
    previous = np.arange(len(ring)) - 1
    previous[np.diff(ring, prepend=-1) != 0] = np.flatnonzero(np.diff(ring, append=-1))
    sides = np.column_stack([-ahead[previous], ahead])
    reflex = cross(ahead[previous], ahead) < -1e-9
    # Where a solid covers a centre line, the way to that line may turn at any of its corners.
    # A traveller with a width uses only the clear stretches, and so passes no `room`.
    covered = room and shapely.union_all(obstacles.centre_lines).difference(room)
    if covered:
        sides[shapely.dwithin(rings, covered, obstacles.tolerance * 8)[ring]] = 0.0
    return corners[reflex], np.ascontiguousarray(sides[reflex].T)
