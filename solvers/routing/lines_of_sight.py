"""Which of some targets each of many viewers sees, within a polygon with holes.

Both ways give the same answer. The angular sweep looks at every edge for every viewer, which is
quickest on a small site. Triangular expansion looks only at what is seen.
"""

from collections.abc import Callable, Iterator
from typing import Protocol

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.geometry.arrays import Flags, Floats, Indices, batches, cross, ranges
from solvers.geometry.polygons import edges_of
from solvers.progress import checkpoint

# Whether a pair matters, from the viewer, the target and the step (x, y) between. It broadcasts.
Wanted = Callable[[Indices, Indices, Floats, Floats], Flags]
Pairs = tuple[Indices, Indices]

MAX_EDGES_FOR_SWEEP = 1000
VIEWERS_AT_A_TIME = 256


class LinesOfSight(Protocol):
    def pairs(
        self, viewers: Floats, targets: Floats, wanted: Wanted, upwards: bool, reach: Floats
    ) -> Iterator[Pairs]:
        """Batches of viewers and targets that they see. All points must be in the polygon.

        With `upwards`, nothing below a viewer is wanted. Nothing beyond its `reach` is.
        """


def lines_of_sight_in(room: BaseGeometry) -> LinesOfSight:
    if shapely.get_num_coordinates(room) > MAX_EDGES_FOR_SWEEP:
        try:
            return TriangularExpansion(room)
        except shapely.errors.GEOSException:
            pass  # GEOS fails to triangulate a few valid polygons
    return AngularSweep(room)


class AngularSweep:
    """With a viewer's targets sorted by bearing, an edge can hide only one run of them."""

    def __init__(self, room: BaseGeometry) -> None:
        self._starts, self._ends = edges_of(room)

    def pairs(
        self, viewers: Floats, targets: Floats, wanted: Wanted, upwards: bool, reach: Floats
    ) -> Iterator[Pairs]:
        for batch in batches(len(viewers), len(self._starts) + len(targets), 60_000):
            points, rows = viewers[batch], np.arange(batch.start, batch.stop)
            x, y = targets[:, 0] - points[:, :1], targets[:, 1] - points[:, 1:]
            asked = wanted(rows[:, None], np.arange(len(targets)), x, y)
            viewer, target = asked.nonzero()
            seen = self._in_view(points, viewer, x[asked], y[asked])
            yield rows[viewer[seen]], target[seen]

    def _in_view(self, points: Floats, viewer: Indices, x: Floats, y: Floats) -> Flags:
        ax, ay = self._starts[:, 0] - points[:, :1], self._starts[:, 1] - points[:, 1:]
        bx, by = self._ends[:, 0] - points[:, :1], self._ends[:, 1] - points[:, 1:]
        area = ax * by - ay * bx
        facing = np.flatnonzero(area > 0)
        ax, ay, bx, by, area = (values.take(facing) for values in (ax, ay, bx, by, area))
        # Each viewer has its own stretch of keys, longer than a full turn.
        base = facing // max(1, len(self._starts)) * 8.0
        keys = viewer * 8.0 + np.arctan2(y, x)
        order = np.argsort(keys)
        keys, x, y = keys[order], x[order], y[order]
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


class TriangularExpansion:
    """Triangular expansion (Bungiu et al. 2014), for all beams of many viewers at once.

    Side 3t + k of triangle t runs anticlockwise from its vertex k. Points are complex numbers.
    """

    def __init__(self, room: BaseGeometry) -> None:
        triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(room))
        self._tree = shapely.STRtree(triangles)
        points = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
        clockwise = cross(points[:, 1] - points[:, 0], points[:, 2] - points[:, 0]) < 0
        points[clockwise] = points[clockwise, ::-1]
        self._start = _complex(points.reshape(-1, 2))
        sides = np.arange(len(self._start))
        self._next = sides - sides % 3 + (sides + 1) % 3
        vertex = np.unique(self._start, return_inverse=True)[1]
        there, back = (
            vertex * len(sides) + vertex[self._next],
            vertex[self._next] * len(sides) + vertex,
        )
        order = np.argsort(there)
        found = order[np.minimum(np.searchsorted(there[order], back), len(sides) - 1)]
        # The same side as the neighbouring triangle has it, or -1 at a wall.
        self._twin = np.where(there[found] == back, found, -1)
        self._latest_targets: tuple[Floats, Pairs] | None = None

    def pairs(
        self, viewers: Floats, targets: Floats, wanted: Wanted, upwards: bool, reach: Floats
    ) -> Iterator[Pairs]:
        (placed, homes), (target, holder) = self._locate(viewers), self._locate_targets(targets)
        counts = np.bincount(holder, minlength=len(self._start) // 3)
        firsts, by_holder = np.cumsum(counts) - counts, target[np.argsort(holder)]
        eyes, places = _complex(viewers), _complex(targets)
        for batch in batches(len(placed), 1, VIEWERS_AT_A_TIME):
            found = []
            for viewer, triangle, right, left in self._trace(
                eyes, placed[batch], homes[batch], upwards, reach
            ):
                beam, member = ranges(firsts[triangle], counts[triangle])
                step = places[by_holder[member]] - eyes[viewer[beam]]
                lit = (_turn(right[beam], step) >= 0) & (_turn(step, left[beam]) >= 0)
                found.append((viewer[beam[lit]], by_holder[member[lit]]))
            viewer, target = np.concatenate(found, axis=1)
            step = places[target] - eyes[viewer]
            asked = wanted(viewer, target, step.real, step.imag)
            # A target on the border between two beams is in both.
            yield np.divmod(np.unique(viewer[asked] * len(targets) + target[asked]), len(targets))

    def _locate(self, points: Floats) -> Pairs:
        """The points that are in the polygon, and a triangle for each."""
        point, triangle = self._tree.query(shapely.points(points), "intersects")
        point, first = np.unique(point, return_index=True)
        return point, triangle[first]

    def _locate_targets(self, targets: Floats) -> Pairs:
        """They are nearly always the same array: the corners."""
        latest = self._latest_targets
        if latest is None or latest[0] is not targets:
            latest = self._latest_targets = targets, self._locate(targets)
        return latest[1]

    def _distance_to(self, side: Indices, eyes: np.ndarray) -> Floats:
        run = self._start[self._next[side]] - self._start[side]
        place = (eyes - self._start[side]) / run
        return abs((place - place.real.clip(0, 1)) * run)

    def _trace(
        self, eyes: np.ndarray, viewer: Indices, home: Indices, upwards: bool, reach: Floats
    ) -> Iterator[tuple[Indices, Indices, np.ndarray, np.ndarray]]:
        """Step by step: each beam's viewer, the triangle it lights, and its right and left ray."""
        all_round = np.zeros(len(viewer), complex)
        yield viewer, home, all_round, all_round
        side, viewer = (3 * home[:, None] + np.arange(3)).ravel(), viewer.repeat(3)
        right, left = self._start[side] - eyes[viewer], self._start[self._next[side]] - eyes[viewer]
        goes_on, is_limited = np.ones(len(side), bool), np.isfinite(reach[viewer]).any()
        while len(side):
            checkpoint()
            side = self._twin[side]
            goes_on &= side >= 0
            if upwards:
                goes_on &= (right.imag >= 0) | (left.imag >= 0)
            kept = np.flatnonzero(goes_on)
            if is_limited:
                kept = kept[
                    self._distance_to(side[kept], eyes[viewer[kept]]) <= reach[viewer[kept]]
                ]
            side, viewer, right, left = side[kept], viewer[kept], right[kept], left[kept]
            yield viewer, side // 3, right, left
            right_side = self._next[side]
            left_side = self._next[right_side]
            apex = self._start[left_side] - eyes[viewer]
            by_right, by_left = _turn(right, apex) > 0, _turn(apex, left) > 0
            side, viewer = np.append(right_side, left_side), np.append(viewer, viewer)
            right, left = (
                np.append(right, np.where(by_right, apex, right)),
                np.append(np.where(by_left, apex, left), left),
            )
            goes_on = np.append(by_right, by_left)


def _complex(points: Floats) -> np.ndarray:
    return points[:, 0] + 1j * points[:, 1]


def _turn(a: np.ndarray, b: np.ndarray) -> Floats:
    """Positive if `b` points to the left of `a`."""
    return a.real * b.imag - a.imag * b.real
