"""Shortest paths in a directed graph. Small graphs do without scipy, which is slow to import."""

from functools import cached_property

import numpy as np

from solvers.geometry.arrays import Floats, Indices, batches

MAX_NODES_OF_SMALL = 160


class Graph:
    """No two arcs may join the same nodes in the same direction."""

    def __init__(self, nodes: int, tails: Indices, heads: Indices, weights: Floats) -> None:
        order = np.argsort(tails, kind="stable")
        self.nodes, self.tails = nodes, tails[order].astype(np.int32)
        self.heads, self.weights = heads[order].astype(np.int32), weights[order]
        # Where each node's arcs begin.
        self.firsts = np.searchsorted(self.tails, np.arange(nodes + 1)).astype(np.int32)

    @cached_property
    def all_pairs(self) -> tuple[Floats, Indices]:
        """From each node to each: the distance, and the predecessor (negative if none).

        By Floyd–Warshall in a small graph, and by Dijkstra's algorithm in a large one.
        """
        if self.nodes > MAX_NODES_OF_SMALL:
            return _dijkstra(self.weights, self.heads, self.firsts, 0)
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
            self.nodes,
        )
        before[before >= self.nodes] = -1
        return distance[:, : self.nodes], before[:, : self.nodes]


def _dijkstra(weights: Floats, heads: np.ndarray, firsts: np.ndarray, since: int) -> tuple:
    """From each node numbered `since` or higher."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    nodes = len(firsts) - 1
    arcs = csr_array((weights, heads, firsts), shape=(nodes, nodes))
    return dijkstra(arcs, indices=np.arange(since, nodes), return_predecessors=True)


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
