"""The passages' centre lines as a graph of junctions and the edges between them."""

import math
from collections.abc import Sequence
from itertools import compress, pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.geometry.arrays import Floats, Indices, batches, dot, lengths
from solvers.geometry.polygons import segments
from solvers.model import Passage, Point
from solvers.routing.graphs import Graph

# From a point to a point, and whether it is one-way.
Segment = tuple[Point, Point, bool]


def centre_segments(
    passages: Sequence[Passage], room: BaseGeometry | None, tolerance: float
) -> list[Segment]:
    drawn = [(a, b, p.one_way) for p in passages for a, b in pairwise(p.points) if a != b]
    if room is None or not drawn:
        return drawn
    lines = shapely.linestrings([(a, b) for a, b, _ in drawn])
    parts, owner = shapely.get_parts(shapely.intersection(lines, room), return_index=True)
    found = []
    for part, number in zip(parts.tolist(), owner.tolist(), strict=True):
        if part.length:
            (start, end, one_way), points = drawn[number], shapely.get_coordinates(part)
            length = math.dist(start, end)
            way = np.subtract(end, start) / length
            along = (points - start) @ way
            # A cut end lies on the room's boundary, where rounding decides whether it can be seen.
            low, high = along.min() + tolerance / 4, along.max() - tolerance / 4
            first = start if low < tolerance else tuple((start + low * way).tolist())
            last = end if high > length - tolerance else tuple((start + high * way).tolist())
            if low < high:
                found.append((first, last, one_way))
    return found


class PassageNetwork:
    """A segment is a straight piece of a passage as drawn. Junctions cut it into edges."""

    @classmethod
    def of(
        cls, passages: Sequence[Passage], tolerance: float, room: BaseGeometry | None = None
    ) -> "PassageNetwork":
        """With a `room`, only the stretches of centre line inside it."""
        return cls(centre_segments(passages, room, tolerance), tolerance)

    def __init__(self, drawn: Sequence[Segment], tolerance: float) -> None:
        self.tolerance = tolerance
        ends = np.array([(a, b) for a, b, _ in drawn], float).reshape(-1, 2, 2)
        self.origins, self.spans = ends[:, 0], lengths(ends[:, 1] - ends[:, 0])
        self.directions = (ends[:, 1] - ends[:, 0]) / self.spans[:, None]
        self.lines = shapely.STRtree(segments(ends[:, 0], ends[:, 1]))
        self.junctions, segment, node, along = self._stops(ends)
        cut = np.flatnonzero(segment[:-1] == segment[1:])
        # For each edge: its segment, how far along that it begins, its length and its junctions.
        self.segment, self.begins, self.length = segment[cut], along[cut], np.diff(along)[cut]
        self.tail, self.head = node[cut], node[cut + 1]
        one_way = np.array([flag for _, _, flag in drawn], bool)[self.segment]
        forth = list(zip(self.tail.tolist(), self.head.tolist(), strict=True))
        arcs = dict(zip(forth, self.length.tolist(), strict=True))
        arcs |= {arc[::-1]: arcs[arc] for arc in compress(forth, ~one_way)}
        # Where passages lie on one another, an edge has the directions of them all.
        self.two_way = np.array([arc[::-1] in arcs for arc in forth], bool)
        tails, heads = np.array(list(arcs), np.intp).reshape(-1, 2).T
        self.graph = Graph(len(self.junctions), tails, heads, np.array(list(arcs.values()), float))
        self._offsets = np.cumsum(2 * self.spans) - 2 * self.spans
        self._keys = self._offsets[self.segment] + self.begins

    def feet(self, points: Floats) -> tuple[Floats, Floats]:
        """For each point and segment: how far along it the nearest point is, and how far off."""
        x, y = points[:, :1] - self.origins[:, 0], points[:, 1:] - self.origins[:, 1]
        dx, dy = self.directions.T
        along = np.minimum(np.maximum(x * dx + y * dy, 0.0), self.spans)
        return along, np.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2)

    def offs(self, points: Floats) -> Floats:
        """How far each point is from a centre line, as the crow flies."""
        parts = batches(len(points), len(self.spans))
        return np.concatenate([[], *(self.feet(points[part])[1].min(axis=1) for part in parts)])

    def foot_on(self, segment: Indices, points: Floats) -> Floats:
        """How far along its own segment each point's nearest point is."""
        along = dot(points - self.origins[segment], self.directions[segment])
        return np.clip(along, 0.0, self.spans[segment])

    def point_at(self, segment: Indices, along: Floats) -> Floats:
        return self.origins[segment] + self.directions[segment] * along[:, None]

    def edge_at(self, segment: Indices, along: Floats) -> tuple[Indices, Floats]:
        """The edge at a place on a segment, and how far along that edge the place is."""
        edge = np.searchsorted(self._keys, self._offsets[segment] + along, "right") - 1
        first = np.minimum(np.searchsorted(self.segment, segment), len(self.segment) - 1)
        edge = np.maximum(edge, first)
        return edge, np.clip(along - self.begins[edge], 0.0, self.length[edge])

    def _stops(self, ends: Floats) -> tuple[Floats, Indices, Indices, Floats]:
        """The junctions, and each visit of one by a segment: segment, junction, distance along."""
        lines = self.lines.geometries
        one, other = self.lines.query(lines, "intersects")
        crossings = shapely.intersection(lines[one[one < other]], lines[other[one < other]])
        points = np.concatenate([ends.reshape(-1, 2), shapely.get_coordinates(crossings)])
        points = np.unique(points, axis=0)
        spots = np.asarray(shapely.points(points))
        # Points within the tolerance of each other are one junction.
        leader = np.arange(len(points))
        np.minimum.at(leader, *shapely.STRtree(spots).query(spots, "dwithin", self.tolerance))
        while (leader[leader] != leader).any():
            leader = leader[leader]
        kept, junction = np.unique(leader, return_inverse=True)
        spot, segment = self.lines.query(spots, "dwithin", self.tolerance)
        segment, node = np.unique(np.stack([segment, junction[spot]]), axis=1)
        along = dot(points[kept][node] - self.origins[segment], self.directions[segment])
        order = np.lexsort((along, segment))
        return points[kept], segment[order], node[order], along[order]
