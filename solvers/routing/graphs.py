"""Shortest paths in a directed graph. Small graphs do without scipy, which is slow to import."""

from functools import cached_property

import numpy as np

from solvers.geometry.arrays import Floats, Indices, batches
from solvers.progress import checkpoint

MAX_NODES_OF_SMALL = 160
# Of nodes. A graph with more is searched only from those that are asked for.
MAX_REMEMBERED_PAIRS = 4_000_000


class Graph:
    """No two arcs may join the same nodes in the same direction."""

    def __init__(self, nodes: int, tails: Indices, heads: Indices, weights: Floats) -> None:
        order = np.argsort(tails, kind="stable")
        self.nodes, self.tails = nodes, tails[order].astype(np.int32)
        self.heads, self.weights = heads[order].astype(np.int32), weights[order]
        # Where each node's arcs begin.
        self.firsts = np.searchsorted(self.tails, np.arange(nodes + 1)).astype(np.int32)
        self._is_tabled = nodes**2 <= MAX_REMEMBERED_PAIRS
        self._rows: dict[int, tuple[Floats, Indices]] = {}

    def distances(self, starts: Indices, ends: Indices) -> Floats:
        """From each start to its end. The two are broadcast against each other."""
        if self._is_tabled:
            return self.all_pairs[0][starts, ends]
        starts, ends = np.broadcast_arrays(starts, ends)
        found, order = np.empty(starts.shape), np.argsort(starts, axis=None)
        nodes, firsts = np.unique(starts.flat[order], return_index=True)
        for node, own in zip(nodes.tolist(), np.split(order, firsts[1:]), strict=False):
            checkpoint()
            found.flat[own] = self._row(node)[0][ends.flat[own]]
        return found

    def path(self, start: int, end: int) -> list[int]:
        return path_to(end, self.all_pairs[1][start] if self._is_tabled else self._row(start)[1])

    def _row(self, node: int) -> tuple[Floats, Indices]:
        if len(self._rows) * self.nodes > MAX_REMEMBERED_PAIRS:
            self._rows = {}
        if (row := self._rows.get(node)) is None:
            row = self._rows[node] = _dijkstra(self.weights, self.heads, self.firsts, node)
        return row

    @cached_property
    def all_pairs(self) -> tuple[Floats, Indices]:
        """From each node to each: the distance, and the predecessor (negative if none).

        By Floyd–Warshall in a small graph, and by Dijkstra's algorithm in a large one.
        """
        if self.nodes > MAX_NODES_OF_SMALL:
            return _dijkstra(self.weights, self.heads, self.firsts, np.arange(self.nodes))
        distance = np.full((self.nodes, self.nodes), np.inf)
        before = np.full(distance.shape, -1)
        distance[self.tails, self.heads], before[self.tails, self.heads] = self.weights, self.tails
        np.fill_diagonal(distance, 0.0)
        for node in range(self.nodes):
            through = distance[:, node, None] + distance[node]
            # A gain within rounding is none: it could tie the predecessors into a loop.
            shorter = through * (1 + 1e-13) < distance
            np.copyto(distance, through, where=shorter)
            np.copyto(before, before[node].copy(), where=shorter)
        return distance, before

    def from_sources(
        self, count: int, source: Indices, node: Indices, way: Floats
    ) -> tuple[Floats, Indices]:
        """Like `all_pairs`, from `count` outside sources. Their ways come in their order."""
        if self.nodes > MAX_NODES_OF_SMALL:
            return self._from_sources_in_large(np.bincount(source, minlength=count), node, way)
        starts = np.full((count, self.nodes), np.inf)
        starts[source, node] = way
        distance, before = self.all_pairs
        first = np.zeros(starts.shape, np.intp)
        arriving = np.ascontiguousarray(distance.T)
        for batch in batches(len(starts) if self.nodes else 0, distance.size):
            first[batch] = (starts[batch, None, :] + arriving).argmin(axis=2)
        last = np.arange(self.nodes)
        return np.take_along_axis(starts, first, 1) + distance[first, last], before[first, last]

    def _from_sources_in_large(
        self, counts: Indices, node: Indices, way: Floats
    ) -> tuple[Floats, Indices]:
        distance, before = _dijkstra(
            np.concatenate([self.weights, way]),
            np.concatenate([self.heads, node], dtype=np.int32),
            np.concatenate([self.firsts, len(self.heads) + counts.cumsum()], dtype=np.int32),
            self.nodes + np.arange(len(counts)),
        )
        before[before >= self.nodes] = -1
        return distance[:, : self.nodes], before[:, : self.nodes]


def _dijkstra(
    weights: Floats, heads: np.ndarray, firsts: np.ndarray, sources: Indices | int
) -> tuple:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    nodes = len(firsts) - 1
    arcs = csr_array((weights, heads, firsts), shape=(nodes, nodes))
    return dijkstra(arcs, indices=sources, return_predecessors=True)


def path_to(node: int, before: Indices) -> list[int]:
    """The nodes of a path in order, from one row of predecessors."""
    path = [node]
    while (node := before.item(node)) >= 0 and len(path) <= len(before):
        path.append(node)
    return path[::-1]


def roots(before: Indices) -> Indices:
    """For each row of predecessors, the first node on the path to each node."""
    first = np.where(before < 0, np.arange(before.shape[1]), before)
    for _ in range(before.shape[1].bit_length()):
        first, nearer = np.take_along_axis(first, first, 1), first
        if (first == nearer).all():
            break
    return first
