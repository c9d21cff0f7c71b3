"""The free part of a floor as a box with rectangular holes, and ways to divide it into rooms.

A box is a row of x0, y0, x1, y1.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from solvers.compiled import inlined
from solvers.geometry.arrays import Floats
from solvers.geometry.polygons import edges_of

TOLERANCE = 1e-7
# The search for rooms ends after this many in a row that are too small.
MAX_MISSES = 3


@dataclass(frozen=True, eq=False)
class FreeFloor:
    """Its lower left corner is at the origin."""

    size: Floats
    holes: Floats
    # Boxes that fill what is free.
    cells: Floats

    @cached_property
    def area(self) -> float:
        return float(areas(self.cells).sum())

    def grown(self, box: Floats, sides: NDArray[np.int64], blockers: Floats) -> Floats:
        """`box` with each of `sides` in turn pushed out as far as it will go."""
        box = box.copy()
        for side in sides:
            axis, across = side % 2, 1 - side % 2
            abreast = blockers[_overlaps(blockers, box)[:, across] > TOLERANCE]
            if side < 2:
                edges = abreast[:, axis + 2]
                box[side] = edges[edges <= box[side] + TOLERANCE].max(initial=0.0)
            else:
                edges = abreast[:, axis]
                box[side] = edges[edges >= box[side] - TOLERANCE].min(initial=self.size[axis])
        return box

    def random_rooms(
        self, rng: np.random.Generator, rooms: Floats | None = None, least: float = 0.0
    ) -> Floats:
        """Boxes that cover the free floor, beginning with `rooms`. Large ones are favoured.

        What is left in pieces with an area below `least` stays uncovered.
        """
        taken, cells, misses = self.holes, self.cells, 0
        given = [] if rooms is None else list(rooms)
        while given or (len(cells) and misses < MAX_MISSES):
            if given:
                others = np.vstack([taken, *given[1:]])
                room = self.grown(given.pop(0), rng.permutation(4), others)
            else:
                seeds = [self._seed(cells, taken, rng) for _ in range(rng.integers(1, 5))]
                tries = np.array([self.grown(seed, rng.permutation(4), taken) for seed in seeds])
                room = tries[areas(tries).argmax()]
                misses = misses + 1 if areas(tries).max() < 0.999 * least else 0
            if not misses or len(taken) == len(self.holes):
                taken = np.vstack([taken, room])
            cells = cells[~_meeting(cells, room)]
        return taken[len(self.holes) :]

    def _seed(self, cells: Floats, blockers: Floats, rng: np.random.Generator) -> Floats:
        """A free square round the middle of a cell, either tiny or as large as fits."""
        cell = rng.choice(cells, p=areas(cells) / areas(cells).sum())
        centre = (cell[:2] + cell[2:]) / 2
        gaps = np.maximum(blockers[:, :2] - centre, centre - blockers[:, 2:]).max(1)
        reach = np.r_[gaps, centre, self.size - centre].min() * rng.choice([0, 1, 1])
        return np.r_[centre, centre] + np.array([-1, -1, 1, 1]) * max(reach, 2 * TOLERANCE)

    def rooms_around(self, boxes: Floats, rng: np.random.Generator) -> Floats:
        """Rooms whose borders go between `boxes`, so that their layout remains possible."""
        first, second = np.triu_indices(len(boxes))
        lows = np.minimum(boxes[first, :2], boxes[second, :2])
        spans = np.hstack([lows, np.maximum(boxes[first, 2:], boxes[second, 2:])])
        spans = spans[np.argsort(-areas(spans) * rng.uniform(0.6, 1, len(spans)))]
        for hole in self.holes:
            spans = spans[~_meeting(spans, hole)]
        for box in boxes:
            inside = (_overlaps(spans, box) > box[2:] - box[:2] - 100 * TOLERANCE).all(1)
            spans = spans[inside | ~_meeting(spans, box)]
        rooms = []
        while len(spans):
            rooms.append(spans[0])
            spans = spans[1:][~_meeting(spans[1:], spans[0])]
        return np.array(rooms)


def areas(boxes: Floats) -> Floats:
    return (boxes[:, 2:] - boxes[:, :2]).prod(1)


def free_floor_of(free: BaseGeometry, size: Floats, steps: int = 24) -> FreeFloor:
    """Within `free` and the box from the origin to `size`. Stairs have `steps` across that box."""
    xs, ys = (_grid_lines(free, axis, size[axis], steps) for axis in (0, 1))
    x0, y0 = np.meshgrid(xs[:-1], ys[:-1])
    x1, y1 = np.meshgrid(xs[1:], ys[1:])
    shapely.prepare(free)
    is_free = shapely.covers(
        free, shapely.box(x0 + TOLERANCE, y0 + TOLERANCE, x1 - TOLERANCE, y1 - TOLERANCE)
    )
    return FreeFloor(size, _merged(~is_free, xs, ys), np.stack([x0, y0, x1, y1], -1)[is_free])


def _grid_lines(free: BaseGeometry, axis: int, length: float, steps: int) -> Floats:
    lines = [np.array([0.0, length])]
    stairs = np.linspace(0, length, steps + 1)[:, None]
    for ring in shapely.get_rings(shapely.get_parts(free)):
        points = shapely.get_coordinates(ring)
        starts, ends, runs = points[:-1, axis], points[1:, axis], np.diff(points, axis=0)
        slanted = (np.abs(runs) >= TOLERANCE).all(1)
        # An edge that is only just off an axis needs no stairs, but a line at each end.
        exact = ~slanted | (np.abs(runs).min(1) < 0.02 * np.abs(runs).max(1))
        lines += [starts[exact], ends[exact], np.array([starts.min(), starts.max()])]
        if np.ptp(starts) > min(3 * length / steps, 1.0):
            beyond = np.maximum(
                np.minimum(starts, ends) - stairs, stairs - np.maximum(starts, ends)
            )
            lines.append(stairs[(beyond[:, slanted] < length / steps).any(1), 0])
    found = np.unique(np.clip(np.concatenate(lines), 0, length))
    return found[np.diff(found, prepend=-1.0) > 10 * TOLERANCE]


def _merged(blocked: NDArray[np.bool_], xs: Floats, ys: Floats) -> Floats:
    """Few boxes that cover the blocked cells."""
    boxes: list[list[float]] = []
    below: dict[tuple[int, int], list[float]] = {}
    for row, cells in enumerate(blocked):
        changes = np.flatnonzero(np.diff(cells, prepend=False, append=False))
        here = {}
        for start, end in changes.reshape(-1, 2):
            if (start, end) not in below:
                boxes.append([xs[start], ys[row], xs[end], ys[row]])
            here[start, end] = below.get((start, end), boxes[-1])
            here[start, end][3] = ys[row + 1]
        below = here
    return np.array(boxes).reshape(-1, 4)


def _overlaps(boxes: Floats, box: Floats) -> Floats:
    return np.minimum(boxes[:, 2:], box[2:]) - np.maximum(boxes[:, :2], box[:2])


def _meeting(boxes: Floats, box: Floats) -> NDArray[np.bool_]:
    return np.asarray((_overlaps(boxes, box) > TOLERANCE).all(1))


def passage_edges_of(passages: BaseGeometry) -> Floats:
    """Those along x or y, as rows of the axis that it crosses, where it does, and its two ends."""
    starts, ends = edges_of(passages.simplify(TOLERANCE))
    lows, highs = np.minimum(starts, ends), np.maximum(starts, ends)
    edge, axis = np.nonzero(highs - lows < TOLERANCE)
    return np.column_stack([axis, lows[edge, axis], lows[edge, 1 - axis], highs[edge, 1 - axis]])


@inlined
def frontage_shortfall(
    edge: NDArray[np.floating], x0: float, y0: float, x1: float, y1: float, length: float
) -> float:
    """How far a box is from touching a passage edge over `length`."""
    if edge[0] > 0:
        x0, y0, x1, y1 = y0, x0, y1, x1
    shared = min(y1, edge[3]) - max(y0, edge[2])
    return float(min(abs(x0 - edge[1]), abs(x1 - edge[1])) + max(length - shared, 0.0))
