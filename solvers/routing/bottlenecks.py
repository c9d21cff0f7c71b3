"""Why a traveller cannot get through: the narrowest gap on the widest way."""

import heapq
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.geometry.arrays import Floats, lengths
from solvers.geometry.polygons import grown
from solvers.model import Point

MAX_SAMPLES = 6000


class Gap(NamedTuple):
    """Between two obstacles, by their numbers. `width` is the widest that fits through."""

    width: float
    one: int
    other: int
    where: Point


class GapFinder:
    """Widest paths along the medial axis, which a Delaunay triangulation of the obstacles gives.

    The last obstacle is the floor's outline. The first `bodies` are facilities: a way may pass
    between two that touch, through a gap of no width.
    """

    def __init__(
        self, obstacles: Sequence[BaseGeometry], ground: BaseGeometry, bodies: int, width: float
    ) -> None:
        self.obstacles, self._width = np.array([*obstacles, ground.boundary], object), width
        self._tree = shapely.STRtree(self.obstacles)
        solid = np.array(obstacles, object)
        solid[:bodies] = shapely.buffer(solid[:bodies], -width / 100, join_style="mitre")
        self._free = ground.difference(shapely.union_all(solid))
        self._triangles: Floats | None = None

    def gap_at(self, point: Point, beside: int) -> Gap | None:
        """The gap at `point` between the obstacle `beside` and the nearest other."""
        spot = shapely.Point(point)
        near = self._tree.query(spot, "dwithin", 2 * self._width).tolist()
        near.sort(key=lambda number: (number != beside, self.obstacles[number].distance(spot)))
        if len(near) < 2:
            return None
        return Gap(self._gap_between(near[0], near[1], point), near[0], near[1], point)

    def narrowest(self, starts: Floats, goal: BaseGeometry) -> Gap | None:
        """On the widest way from a start to `goal`. None if walls leave no way at all."""
        if self._triangles is None:
            self._triangulate()
        sides = self._widest_way(starts, goal)
        ends = shapely.points(self._sides[sides].reshape(-1, 2))
        owners = self._tree.query_nearest(ends, all_matches=False)[1].reshape(-1, 2)
        gaps = []
        for side, (one, other) in zip(sides, owners.tolist(), strict=True):
            (x, y), width = self._sides[side].mean(axis=0).tolist(), self._widths[side]
            if one == other:
                gaps.append(Gap(width, one, other, (x, y)))
            elif width < 1.5 * self._width:
                gaps.append(Gap(self._gap_between(one, other, (x, y)), one, other, (x, y)))
        return min(gaps, default=None)

    def _gap_between(self, one: int, other: int, near: Point) -> float:
        local = shapely.Point(near).buffer(self._width, cap_style="square")
        return _fitting_width(
            self.obstacles[one] & local, self.obstacles[other] & local, self._width
        )

    def _triangulate(self) -> None:
        step = max(self._width / 3, self._free.length / MAX_SAMPLES)
        mesh = shapely.get_parts(shapely.delaunay_triangles(shapely.segmentize(self._free, step)))
        corners = shapely.get_coordinates(mesh).reshape(-1, 4, 2)
        inside = shapely.contains_xy(self._free, *corners[:, :3].mean(axis=1).T)
        self._triangles, self._mesh = corners[inside], shapely.STRtree(mesh[inside])
        self._sides = np.stack([corners[inside, :3], corners[inside, 1:]], axis=2).reshape(-1, 2, 2)
        self._widths: list[float] = lengths(self._sides[:, 0] - self._sides[:, 1]).tolist()
        keys = [frozenset(pair) for pair in self._sides.view(complex).reshape(-1, 2).tolist()]
        first: dict[frozenset[complex], int] = {}
        # For each side, the triangle beyond it.
        self._beyond = [-1] * len(keys)
        for side, key in enumerate(keys):
            if (twin := first.setdefault(key, side)) != side:
                self._beyond[side], self._beyond[twin] = twin // 3, side // 3

    def _widest_way(self, starts: Floats, goal: BaseGeometry) -> list[int]:
        """The sides that it crosses, by Dijkstra's algorithm on the least width so far."""
        goals = set(self._mesh.query(goal, "intersects").tolist())
        first = self._mesh.query(shapely.points(starts), "intersects")[1].tolist()
        waiting, entered = [(-np.inf, triangle, -1) for triangle in sorted(first)], dict[int, int]()
        while waiting:
            narrowness, triangle, by = heapq.heappop(waiting)
            if triangle in entered:
                continue
            entered[triangle] = by
            if triangle in goals:
                way = []
                while (side := entered[triangle]) >= 0:
                    way.append(side)
                    triangle = side // 3
                return way
            for side in range(3 * triangle, 3 * triangle + 3):
                if (beyond := self._beyond[side]) >= 0 and beyond not in entered:
                    heapq.heappush(waiting, (max(narrowness, -self._widths[side]), beyond, side))
        return []


def _fitting_width(one: BaseGeometry, other: BaseGeometry, width: float) -> float:
    """By bisection, since corners are mitred: past a corner, a gap counts as less than it is."""
    if one.is_empty or other.is_empty:
        return 2 * width
    distance = one.distance(other)
    if not grown(one, 0.499 * distance).intersects(grown(other, 0.499 * distance)):
        return distance
    low, high = 0.0, distance
    for _ in range(10):
        middle = (low + high) / 2
        blocked = grown(one, middle / 2).intersects(grown(other, middle / 2))
        low, high = (low, middle) if blocked else (middle, high)
    return high
