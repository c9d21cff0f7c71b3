"""For `passages`: the edge or the corner that each vertex's link heads for."""

import numpy as np
from numpy.typing import NDArray

from solvers.geometry.arrays import Floats, Indices, batches, least_of_each
from solvers.routing.graphs import roots
from solvers.routing.network import PassageNetwork
from solvers.routing.passages import PassageRouter
from solvers.routing.tables.grid import LabelGrid
from solvers.routing.tables.lookup import FEATURE, NOWHERE

# Vertices that do not see their nearest centre line share samples beyond this many.
MAX_SAMPLES = 8000
# A straight link is sought to this many of the nearest segments.
MAX_SEGMENTS = 24


def link_labels(router: PassageRouter, grid: LabelGrid) -> tuple[NDArray[np.void], Indices]:
    """The edges and corners as features, and each vertex's label among them."""
    edges, visibility = _edges(router.network), router.free_space.visibility
    labels = np.full(len(grid.points), NOWHERE)
    if not len(edges):
        return edges, labels
    labels[grid.open] = _straight_links(router, grid.points[grid.open], 1)[1]
    hidden = grid.open[labels[grid.open] == NOWHERE]
    if not len(hidden):
        return edges, labels
    corners = _corners(router)
    points, which = grid.samples(hidden, MAX_SAMPLES, visibility)
    direct, winners, _ = _straight_links(router, points, MAX_SEGMENTS)
    for batch in batches(len(points), 1, 2000):
        point, corner, step = visibility.corners_seen(points[batch])
        point, link = point + batch.start, step + corners["length"][corner]
        best = least_of_each(point, link)
        best = best[link[best] < direct[point[best]]]
        winners[point[best]] = len(edges) + corner[best]
    labels[hidden] = winners[which]
    return np.concatenate([edges, corners], dtype=FEATURE), labels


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
    length, edge, along = _straight_links(router, places, MAX_SEGMENTS)
    exits = np.flatnonzero(np.isfinite(length))
    graph = router.free_space.graph
    whole, before = graph.from_sources(1, np.zeros_like(exits), exits, length[exits])
    last = roots(before)[0]
    corners["length"], corners["edge"], corners["along"] = whole[0], edge[last], along[last]
    return corners


def _straight_links(
    router: PassageRouter, points: Floats, tries: int
) -> tuple[Floats, Indices, Floats]:
    """The shortest clear link to the `tries` nearest segments: length, edge, how far along."""
    network, count = router.network, len(points)
    length, edge, along = np.full(count, np.inf), np.full(count, NOWHERE), np.zeros(count)
    for batch in batches(count, len(network.spans)):
        feet, off = network.feet(points[batch])
        nearest = off.argmin(axis=1)[:, None] if tries == 1 else np.argsort(off)[:, :tries]
        row, segment = np.arange(len(off)).repeat(nearest.shape[1]), nearest.ravel()
        ends = network.point_at(segment, feet[row, segment])
        clear = router.free_space.visibility.clear(points[batch][row], ends)
        row, segment = row[clear], segment[clear]
        best = least_of_each(row, off[row, segment])
        row, segment = row[best], segment[best]
        length[batch][row] = off[row, segment]
        edge[batch][row], along[batch][row] = network.edge_at(segment, feet[row, segment])
    return length, edge, along
