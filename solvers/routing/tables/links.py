"""For `passages`: the edge or the corner that each vertex's link heads for.

Most vertices see their nearest centre line. The others take the best label among their
neighbours' that they can see, as in Theta* (Nash et al. 2007), so the work grows with the grid.
"""

from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from solvers.geometry.arrays import Floats, Indices, batches, least_of_each, lengths
from solvers.progress import checkpoint, task, tracked
from solvers.routing.graphs import roots
from solvers.routing.network import PassageNetwork
from solvers.routing.passages import PassageRouter
from solvers.routing.tables.grid import LabelGrid
from solvers.routing.tables.lookup import FEATURE, NOWHERE

# A straight link is sought to this many of the nearest segments.
MAX_SEGMENTS = 24
# Of the vertices that their neighbours cannot label, this many look at every corner.
MAX_EXACT = 2000


def link_labels(router: PassageRouter, grid: LabelGrid) -> tuple[NDArray[np.void], Indices]:
    """The edges and corners as features, and each vertex's label among them."""
    edges = _edges(router.network)
    labels, length = np.full(len(grid.points), NOWHERE), np.full(len(grid.points), np.inf)
    if not len(edges):
        return edges, labels
    with task(end=0.3):
        length[grid.open], labels[grid.open], _ = _straight_links(router, grid.points[grid.open], 1)
    if (labels[grid.open] != NOWHERE).all():
        return edges, labels
    with task(start=0.3, end=0.6):
        features = np.concatenate([edges, _corners(router)], dtype=FEATURE)
    with task(start=0.6):
        LabelSpreader(router, grid, features, labels, length).run()
    return features, labels


class LabelSpreader:
    """Fills in the `labels` and link `length`s of the open vertices that have none."""

    def __init__(
        self,
        router: PassageRouter,
        grid: LabelGrid,
        features: NDArray[np.void],
        labels: Indices,
        length: Floats,
    ) -> None:
        self._router, self._grid, self._features = router, grid, features
        self._labels, self._length = labels, length
        self._visibility, self._first_corner = (
            router.free_space.visibility,
            len(router.network.tail),
        )
        self._is_hidden = np.zeros(len(labels), bool)
        self._is_hidden[grid.open] = labels[grid.open] == NOWHERE
        self._hidden = np.flatnonzero(self._is_hidden)

    def run(self) -> None:
        corner, vertex = self._grid.vertices_near(self._visibility.corners)
        self._offer(vertex, self._first_corner + corner)
        self._spread(np.flatnonzero(self._labels != NOWHERE))
        self._spread(self._label_exactly(self._doubtful()[:MAX_EXACT]))
        self._list_shadows()

    def _spread(self, changed: Indices) -> None:
        while len(changed):
            checkpoint(float(np.mean(self._labels[self._hidden] != NOWHERE)))
            source, vertex = self._grid.neighbours(changed)
            changed = self._offer(vertex, self._labels[source])

    def _offer(self, vertex: Indices, label: Indices) -> Indices:
        """Each vertex takes the best of these labels that it sees. Returns those that gained."""
        is_new = self._is_hidden[vertex] & (label != self._labels[vertex])
        pairs = np.unique(vertex[is_new] * len(self._features) + label[is_new])
        vertex, label = np.divmod(pairs, len(self._features))
        gained = [vertex[:0]]
        for batch in batches(len(vertex), 8):
            own, points = vertex[batch], self._grid.points[vertex[batch]]
            targets, length, landed = self._links_by(label[batch], points)
            good = np.flatnonzero(length < self._length[own] - self._visibility.tolerance)
            good = good[self._visibility.clear(points[good], targets[good])]
            best = good[least_of_each(own[good], length[good])]
            self._labels[own[best]], self._length[own[best]] = landed[best], length[best]
            gained.append(own[best])
        return np.concatenate(gained)

    def _links_by(self, label: Indices, points: Floats) -> tuple[Floats, Floats, Indices]:
        """Where each link first heads, its length, and its label once it has landed."""
        network, rows, landed = self._router.network, self._features[label], label.copy()
        targets, is_edge = np.column_stack([rows["x"], rows["y"]]), label < self._first_corner
        segment = network.segment[label[is_edge]]
        along = network.foot_on(segment, points[is_edge])
        targets[is_edge] = network.point_at(segment, along)
        landed[is_edge] = network.edge_at(segment, along)[0]
        return targets, lengths(targets - points) + np.where(is_edge, 0.0, rows["length"]), landed

    def _doubtful(self) -> Indices:
        """Those without a label, or with a longer link than by way of a neighbour in sight."""
        points, length = self._grid.points, self._length
        vertex, other = self._grid.neighbours(self._hidden)
        by_other = length[other] + lengths(points[other] - points[vertex])
        is_worse = length[vertex] > by_other + self._visibility.tolerance
        vertex, other = vertex[is_worse], other[is_worse]
        vertex = vertex[self._visibility.clear(points[vertex], points[other])]
        bare = self._hidden[self._labels[self._hidden] == NOWHERE]
        return np.union1d(vertex, bare[self._router.can_reach_a_line(points[bare])])

    def _list_shadows(self) -> None:
        """Where a label would suit a vertex of its cell but for a wall, list that wall there."""
        four = self._grid.corners_of_cells()
        labels = self._labels[four]
        mixed = np.flatnonzero(
            (labels != labels[0]).any(axis=0) & self._is_hidden[four].any(axis=0)
        )
        found = []
        for own, other in permutations(range(4), 2):
            checkpoint()
            vertex, label = four[own, mixed], labels[other, mixed]
            rows = np.flatnonzero(
                self._is_hidden[vertex] & (label >= 0) & (label != labels[own, mixed])
            )
            points = self._grid.points[vertex[rows]]
            targets, length, _ = self._links_by(label[rows], points)
            is_cut = length < self._length[vertex[rows]] - self._visibility.tolerance
            found.append((mixed[rows[is_cut]], points[is_cut], targets[is_cut]))
        self._grid.list_sides_across(*map(np.concatenate, zip(*found, strict=True)))

    def _label_exactly(self, vertices: Indices) -> Indices:
        if not len(vertices):
            return vertices
        points = self._grid.points[vertices]
        point, corner, _ = self._visibility.corners_seen(points, self._length[vertices])
        edge = _straight_links(self._router, points, MAX_SEGMENTS)[1]
        by_corners = self._offer(vertices[point], self._first_corner + corner)
        return np.union1d(by_corners, self._offer(vertices[edge >= 0], edge[edge >= 0]))


def _edges(network: PassageNetwork) -> NDArray[np.void]:
    edges = np.zeros(len(network.length), FEATURE)
    edges["x"], edges["y"] = network.point_at(network.segment, network.begins).T
    edges["dx"], edges["dy"] = network.directions[network.segment].T
    edges["length"], edges["edge"] = network.length, np.arange(len(edges))
    edges["tail"], edges["head"], edges["two_way"] = network.tail, network.head, network.two_way
    edges["follows"][1:] = edges["goes_on"][:-1] = np.diff(network.segment) == 0
    return edges


def _corners(router: PassageRouter) -> NDArray[np.void]:
    """Each corner with its own shortest link, which may pass further corners."""
    places = router.free_space.visibility.corners
    corners = np.zeros(len(places), FEATURE)
    corners["x"], corners["y"] = places.T
    with task(end=0.4):
        length, edge, along = _straight_links(router, places, 1)
    hidden, whole, last = np.flatnonzero(edge == NOWHERE), length, np.arange(len(places))
    hidden = hidden[router.can_reach_a_line(places[hidden])]
    reach = router.first_reach(places[hidden])
    with task(start=0.4):
        while len(hidden):
            found = _straight_links(router, places[hidden], MAX_SEGMENTS, reach)
            length[hidden], edge[hidden], along[hidden] = found
            exits = np.flatnonzero(np.isfinite(length))
            graph = router.free_space.corner_graph.around(places[hidden], reach)
            (whole,), before = graph.from_sources(1, np.zeros_like(exits), exits, length[exits])
            last, is_open = roots(before)[0], whole[hidden] > reach
            hidden = hidden[is_open]
            reach = np.minimum(router.next_reach(reach[is_open]), whole[hidden])
    corners["length"], corners["edge"], corners["along"] = whole, edge[last], along[last]
    return corners


def _straight_links(
    router: PassageRouter, points: Floats, tries: int, reach: Floats | None = None
) -> tuple[Floats, Indices, Floats]:
    """The shortest clear link to the `tries` nearest segments: length, edge, how far along."""
    network, count = router.network, len(points)
    length, edge, along = np.full(count, np.inf), np.full(count, NOWHERE), np.zeros(count)
    for batch in tracked(batches(count, max(len(network.spans), 20 * tries))):
        feet, off = network.feet(points[batch])
        nearest = off.argmin(axis=1)[:, None] if tries == 1 else np.argsort(off)[:, :tries]
        row, segment = np.arange(len(off)).repeat(nearest.shape[1]), nearest.ravel()
        if reach is not None:  # a long line passes many columns, and is slow to check
            is_near = off[row, segment] <= reach[batch][row] + network.tolerance
            row, segment = row[is_near], segment[is_near]
        ends = network.point_at(segment, feet[row, segment])
        clear = router.free_space.visibility.clear(points[batch][row], ends)
        row, segment = row[clear], segment[clear]
        best = least_of_each(row, off[row, segment])
        row, segment = row[best], segment[best]
        length[batch][row] = off[row, segment]
        edge[batch][row], along[batch][row] = network.edge_at(segment, feet[row, segment])
    return length, edge, along
