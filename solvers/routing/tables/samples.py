"""For `around_walls`: the vertices that stand for those round them."""

import math

import numpy as np
from numpy.typing import NDArray

from solvers.geometry.arrays import Floats, Indices, least_of_each, lengths
from solvers.routing.tables.grid import LabelGrid
from solvers.routing.tables.lookup import NEIGHBOURS, NOWHERE
from solvers.routing.visibility_graph import VisibilityGraph

# Ways change fastest near a corner, so the blocks there are halved, at most this often.
MAX_HALVINGS = 2
# As a multiple of the samples asked for: how many there may be after halving, and with walls.
MAX_WHEN_HALVED, MAX_WITH_WALLS = 1.6, 2.5


def samples_of(grid: LabelGrid, about: int, visibility: VisibilityGraph) -> tuple[Floats, Indices]:
    """Some open vertices, and for each vertex the number of a near one that it sees."""
    side = math.ceil(math.sqrt(len(grid.open) / about)) or 1
    while True:
        chosen, labels = _one_in_each_block(
            grid, side, _blocks(grid, side, about, visibility), visibility
        )
        # Walls add samples, and no size of block brings them under the number of rooms.
        if len(chosen) <= MAX_WITH_WALLS * about or side > max(grid.columns, grid.rows):
            return grid.points[chosen], labels
        side = math.ceil(1.5 * side)


def _blocks(grid: LabelGrid, side: int, about: int, visibility: VisibilityGraph) -> Indices:
    """The square block of each open vertex, in a quadtree."""
    steps, corners = grid.steps[grid.open], (visibility.corners - grid.origin) / grid.pitch
    diagonals = np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)])
    block = _numbers(grid, steps, side)
    for level in range(MAX_HALVINGS):
        size = side / 2**level
        near = _numbers(grid, corners[:, None] + diagonals * size / 2, size)
        is_near = np.isin(_numbers(grid, steps, size), near)
        halved = np.where(
            is_near, block.max(initial=0) + 1 + _numbers(grid, steps, size / 2), block
        )
        if len(np.unique(halved)) > MAX_WHEN_HALVED * about:
            break
        block = halved
    return np.unique(block, return_inverse=True)[1]


def _numbers(grid: LabelGrid, steps: NDArray, size: float) -> Indices:
    """Of the blocks of that size which hold these places."""
    column, row = (steps.reshape(-1, 2) // size).astype(np.intp).T
    return row * (2**MAX_HALVINGS * grid.columns + 1) + column


def _one_in_each_block(
    grid: LabelGrid, side: int, block: Indices, visibility: VisibilityGraph
) -> tuple[Indices, Indices]:
    """In each block, the most central vertex that sees no sample yet becomes one."""
    vertices, steps = grid.open, grid.steps[grid.open]
    is_cut = np.isin(_numbers(grid, steps, side), _numbers(grid, grid.cut_cells, side))
    chosen, labels = np.zeros(0, np.intp), np.full(len(grid.points), NOWHERE)
    while len(rest := np.flatnonzero(labels[vertices] == NOWHERE)):
        own = np.unique(block[rest], return_inverse=True)[1]
        middles = np.column_stack([np.bincount(own, s) / np.bincount(own) for s in steps[rest].T])
        new = vertices[rest[least_of_each(own, lengths(steps[rest] - middles[own]))]]
        sees, doubt = ~is_cut[rest], is_cut[rest]
        ends = grid.points[vertices[rest[doubt]]], grid.points[new[own[doubt]]]
        sees[doubt] = visibility.clear(*ends)
        labels[vertices[rest[sees]]] = len(chosen) + own[sees]
        chosen = np.append(chosen, new)
    return chosen, labels


def neighbours_of(
    grid: LabelGrid, points: Floats, labels: Indices, in_sight: NDArray[np.bool_]
) -> NDArray[np.int32]:
    """For each sample, the nearest that it sees of those beside it. It fills up with itself."""
    one, other = (labels[vertices] for vertices in grid.neighbours(grid.open))
    differs = (one != other) & (other != NOWHERE)
    one, other = np.divmod(np.unique(one[differs] * len(points) + other[differs]), len(points) or 1)
    one, other = one[in_sight[one, other]], other[in_sight[one, other]]
    order = np.lexsort((lengths(points[one] - points[other]), one))
    one, other = one[order], other[order]
    rank = np.arange(len(one)) - np.searchsorted(one, one)
    found = np.arange(len(points), dtype=np.int32).repeat(NEIGHBOURS).reshape(-1, NEIGHBOURS)
    found[one[rank < NEIGHBOURS], rank[rank < NEIGHBOURS]] = other[rank < NEIGHBOURS]
    return found
