"""Where travel may go in a straight line, and the corners at which it bends."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.measure.arrays import Flags, Floats, Indices, cross, lengths, ranges
from solvers.measure.geometry import LENGTH_TOLERANCE, Region, SiteShapes, edges_of, grown

# In tolerances: how far a trip may cut into a round column, which saves most of its corners.
ROUNDING = 30


class Sight:
    def __init__(self, shapes: SiteShapes, span: float) -> None:
        self.tolerance = tolerance = LENGTH_TOLERANCE * span
        if (ground := shapes.floor) is None:
            x0, y0, x1, y1 = shapes.bounds or (0.0, 0.0, 0.0, 0.0)
            ground = shapely.box(x0 - 8 * span, y0 - 8 * span, x1 + 8 * span, y1 + 8 * span)
        # Solids grow a little, which closes the slit of no width where a wall meets another.
        solid = grown(shapely.union_all(_solids(shapes, tolerance)), tolerance)
        free = ground.difference(solid)
        # Sight lines get a little more room, so that they may graze a corner or run along a face.
        self.room = grown(free, 3 * tolerance)
        self.region = Region(self.room)
        self.edge_starts, self.edge_ends = edges_of(self.room)
        self.corners, self._sides = _corners(free, shapes, self.room)

    @property
    def is_open_plan(self) -> bool:
        """Whether every point of the floor sees every other."""
        return not len(self.corners) and shapely.get_num_geometries(self.room) == 1

    def clear(self, starts: Floats, ends: Floats) -> Flags:
        """Whether nothing is in the way from each start to its end."""
        lines = shapely.linestrings(np.stack([starts, ends], axis=1))
        return self.region.covers(lines) | (starts == ends).all(axis=1)

    def grazes(self, corners: Indices | slice, x: Floats, y: Floats) -> Flags:
        """Whether a line along (x, y) only touches each corner, as a shortest path would."""
        ax, ay, bx, by = self._sides[:, corners]
        one, other, slack = ax * y - ay * x, bx * y - by * x, 4 * self.tolerance
        return (np.minimum(one, other) >= -slack) | (np.maximum(one, other) <= slack)

    def corners_seen(self, points: Floats) -> Floats:
        """From each point to each corner that a shortest path could bend at first, or infinity."""
        x, y = self.corners[:, 0] - points[:, :1], self.corners[:, 1] - points[:, 1:]
        wanted = self.grazes(slice(None), x, y) & self.region.holds(points)[:, None]
        viewer, corner = wanted.nonzero()
        offsets = np.column_stack([x[wanted], y[wanted]])
        seen = self.in_view(points, viewer, offsets)
        distances = np.full(wanted.shape, np.inf)
        distances[viewer[seen], corner[seen]] = lengths(offsets[seen])
        return distances

    def in_view(self, points: Floats, viewer: Indices, offsets: Floats) -> Flags:
        """`clear` for many targets of few points in the room: each at an offset from its viewer.

        With a viewer's targets sorted by bearing, an edge can hide only one run of them.
        """
        ax, ay = self.edge_starts[:, 0] - points[:, :1], self.edge_starts[:, 1] - points[:, 1:]
        bx, by = self.edge_ends[:, 0] - points[:, :1], self.edge_ends[:, 1] - points[:, 1:]
        area = ax * by - ay * bx
        facing = np.flatnonzero(area > 0)
        ax, ay, bx, by, area = (values.take(facing) for values in (ax, ay, bx, by, area))
        base = facing // max(1, len(self.edge_starts)) * 8.0
        keys = viewer * 8.0 + np.arctan2(offsets[:, 1], offsets[:, 0])
        order = np.argsort(keys)
        keys, x, y = keys[order], offsets[order, 0], offsets[order, 1]
        since, until = np.arctan2(ay, ax), np.arctan2(by, bx)
        # An edge across the bearing of half a turn hides two runs, one on either side of it.
        wraps = np.flatnonzero(until < since - 1)
        since = np.concatenate([base + since, base[wraps] - 3.5])
        until = np.concatenate([base + until, base[wraps] + until[wraps]])
        until[wraps] = base[wraps] + 3.5
        firsts = np.searchsorted(keys, since)
        counts = np.maximum(np.searchsorted(keys, until, "right") - firsts, 0)
        edge, target = ranges(firsts, counts)
        normal_x, normal_y = (np.append(v, v[wraps]) for v in ((by - ay) / area, (ax - bx) / area))
        hidden = normal_x[edge] * x[target] + normal_y[edge] * y[target] > 1
        seen = np.ones(len(order), bool)
        seen[order[target[hidden]]] = False
        return seen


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
