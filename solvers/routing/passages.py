"""The `passages` metric: a link to a centre line at each end, and centre lines between."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.geometry.arrays import (
    Flags,
    Floats,
    Indices,
    batches,
    distinct_points,
    least_of_each,
    ranges,
)
from solvers.model import Point
from solvers.progress import checkpoint
from solvers.routing.free_space import CornerDistances, FreeSpaceRouter, Measured
from solvers.routing.network import PassageNetwork

# How many corners are tried at a time as the last one before a centre line.
CORNERS_AT_A_TIME = 12


class Links(NamedTuple):
    """The shortest ways from points to a centre line. A point has several where they tie."""

    point: Indices
    length: Floats
    segment: Indices
    along: Floats
    # The last corner on the way, or -1 if it is straight.
    corner: Indices
    foot: Floats


class PassageRouter:
    def __init__(self, free_space: FreeSpaceRouter, network: PassageNetwork) -> None:
        self.free_space, self.network = free_space, network
        self.depends_on_placements = free_space.depends_on_placements
        self._junctions: list[Point] = [(x, y) for x, y in network.junctions.tolist()]

    def links(self, points: Floats) -> Links:
        """In the order of the points. There is none for a point that is shut in."""
        found = [
            self._straight_links(points[batch], batch.start)
            for batch in batches(len(points), len(self.network.spans))
        ]
        hidden = np.ones(len(points), bool)
        for links in found:
            hidden[links.point] = False
        if hidden.any():
            found += self._hidden_links(points, np.flatnonzero(hidden))
        if len(found) == 1:
            return found[0]
        columns = [np.concatenate(column) for column in zip(*found, strict=True)]
        order = np.argsort(columns[0], kind="stable")
        return Links(*(column[order] for column in columns))

    def _straight_links(self, points: Floats, first_row: int) -> Links:
        along, off = self.network.feet(points)
        row, segment = (off <= off.min(axis=1)[:, None] + self.network.tolerance).nonzero()
        feet = self.network.point_at(segment, along[row, segment])
        clear = self.free_space.visibility.clear(points[row], feet)
        row, segment = row[clear], segment[clear]
        straight = np.full(len(row), -1)
        return Links(
            row + first_row, off[row, segment], segment, along[row, segment], straight, feet[clear]
        )

    def _hidden_links(self, points: Floats, rows: Indices) -> list[Links]:
        """On a large site they are sought near each point first, and then ever further off."""
        found, reach = [], np.full(len(rows), np.inf)
        if not self.free_space.corner_graph.is_small:
            rows = rows[self.can_reach_a_line(points[rows])]
            reach = self.first_reach(points[rows])
        while len(rows):
            tables, left = self.free_space.corner_distances(points[rows], reach), []
            for number, (row, table) in enumerate(zip(rows.tolist(), tables, strict=True)):
                checkpoint()
                links = self._bent_links(row, points[row], table, reach[number])
                if links.length.min(initial=np.inf) + self.network.tolerance <= reach[number]:
                    found.append(links)
                else:
                    left.append(number)
            rows, reach = rows[left], self.next_reach(reach[left])
        return found

    def can_reach_a_line(self, points: Floats) -> Flags:
        """Whether each is in a part of the room that a centre line passes through."""
        visibility = self.free_space.visibility
        return np.isin(visibility.room_part(points), visibility.parts_meeting(self.network.lines))

    def first_reach(self, points: Floats) -> Floats:
        """A length that most links from these points will not exceed."""
        return 1.3 * self.network.offs(points) + self.free_space.visibility.span / 200

    def next_reach(self, reach: Floats) -> Floats:
        """After a search within `reach` has found no link."""
        return np.where(reach < 2 * self.free_space.visibility.span, 2 * reach, np.inf)

    @cached_property
    def _corner_offs(self) -> Floats:
        return self.network.offs(self.free_space.visibility.corners)

    def _bent_links(self, row: int, point: Floats, reach: CornerDistances, limit: float) -> Links:
        """Try the point itself and then the corners, most promising first, while one could win."""
        visibility, slack = self.free_space.visibility, self.network.tolerance
        starts, walked = np.vstack([point, visibility.corners]), np.append(0.0, reach.distance)
        promise = np.append(0.0, reach.distance + self._corner_offs)
        order = np.argsort(promise)[: np.isfinite(promise).sum()]
        found, best = [], limit
        for first in range(0, len(order), CORNERS_AT_A_TIME):
            tried = order[first : first + CORNERS_AT_A_TIME]
            if promise[tried[0]] > best + slack:
                break
            along, off = self.network.feet(starts[tried])
            total = walked[tried, None] + off
            start, segment = (total <= best + slack).nonzero()
            feet = self.network.point_at(segment, along[start, segment])
            clear = visibility.clear(starts[tried[start]], feet)
            start, segment = start[clear], segment[clear]
            found.append(
                (
                    total[start, segment],
                    segment,
                    along[start, segment],
                    tried[start] - 1,
                    feet[clear],
                )
            )
            best = total[start, segment].min(initial=best)
        length, *rest = (np.concatenate(column) for column in zip(*found, strict=True))
        ties = length <= best + slack
        return Links(np.full(ties.sum(), row), length[ties], *(column[ties] for column in rest))

    def measure(self, starts: Floats, ends: Floats) -> Measured:
        distances = np.full(len(starts), np.inf)
        if not len(self.network.length) or not len(starts):
            return distances, lambda trip: []
        points, which = distinct_points(np.concatenate([starts, ends]))
        links = self.links(points)
        counts = np.bincount(links.point, minlength=len(points))
        firsts = np.cumsum(counts) - counts
        start, end = which.reshape(2, -1)
        trip, tie = ranges(np.zeros_like(start), counts[start] * counts[end])
        out, into = np.divmod(tie, counts[end[trip]])
        out, into = out + firsts[start[trip]], into + firsts[end[trip]]
        between, leaves, joins = self._between(links, out, into)
        total = links.length[out] + between + links.length[into]
        best = least_of_each(trip, total)
        distances[trip[best]] = total[best]
        chosen = np.zeros((len(starts), 4), np.intp)
        chosen[trip[best]] = np.column_stack([out, into, leaves, joins])[best]

        def bends(trip: int) -> list[Point]:
            out, into, first, last = chosen[trip].tolist()
            nodes = [] if first < 0 else self.network.graph.path(first, last)
            return (
                self.link_bends(points, links, out)
                + [self._junctions[n] for n in nodes]
                + self.link_bends(points, links, into)[::-1]
            )

        return distances, bends

    def link_bends(self, points: Floats, links: Links, link: int) -> list[Point]:
        """The corners that one of the `links` from `points` passes, and where it ends."""
        foot = links.foot.item(link, 0), links.foot.item(link, 1)
        if (corner := links.corner.item(link)) < 0:
            return [foot]
        start, length = points[links.point[link], None], links.length[link, None]
        (reach,) = self.free_space.corner_distances(start, length)
        return [*self.free_space.bends_to(corner, reach), foot]

    def _between(
        self, links: Links, out: Indices, into: Indices
    ) -> tuple[Floats, Indices, Indices]:
        """Along centre lines: the distance, and the first and last junction, or -1 for none."""
        network, slack = self.network, self.network.tolerance
        edge, behind = network.edge_at(links.segment, links.along)
        ahead, two_way = network.length[edge] - behind, network.two_way[edge]
        nodes = np.column_stack([network.tail[edge], network.head[edge]])
        leaving = np.column_stack([np.where(two_way | (behind <= slack), behind, np.inf), ahead])
        joining = np.column_stack([behind, np.where(two_way | (ahead <= slack), ahead, np.inf)])
        table = network.graph.distances(nodes[out, :, None], nodes[into, None, :])
        ways = (leaving[out, :, None] + table + joining[into, None, :]).reshape(-1, 4)
        way, distance = ways.argmin(axis=1), ways.min(axis=1)
        run = behind[into] - behind[out]
        direct = (edge[out] == edge[into]) & (two_way[out] | (run >= -slack))
        first = np.where(direct, -1, nodes[out, way // 2])
        return np.where(direct, np.abs(run), distance), first, nodes[into, way % 2]
