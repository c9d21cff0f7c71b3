"""From boxes to a forest, and from a forest to exact boxes."""

import numpy as np

from solvers.engine.blocks.lanes import padded
from solvers.engine.blocks.shapes import Floats
from solvers.engine.blocks.slicing.cutting import ForestShape, decode
from solvers.engine.blocks.slicing.trees import (
    AREA,
    BOTTOM,
    CHILD,
    HEIGHT,
    LEFT,
    SLOT,
    TRAIT,
    WIDTH,
    Genes,
)

SPACER_AREA = 1e-9
FIRST_CLAIM = 256


def build_forest(
    forest: ForestShape, assignment: list[np.ndarray], boxes: Floats, rng: np.random.Generator
) -> Genes:
    """A forest with the leaves `assignment[r]` in room `r`, cut between `boxes` if possible."""
    genes = np.zeros((3, padded(forest.cuts + forest.leaves)), np.uint32)
    genes[TRAIT, forest.cuts + forest.facilities : forest.cuts + forest.leaves] = FIRST_CLAIM
    waiting = [(2 * forest.cuts + room, members) for room, members in enumerate(assignment)]
    cut = 0
    while waiting:
        slot, leaves = waiting.pop()
        node = forest.cuts + leaves[0]
        if len(leaves) > 1:
            node, cut = cut, cut + 1
            axis, first, second = _cleanest_cut(leaves, boxes, rng)
            genes[TRAIT, node] = 1 - axis
            waiting += [(2 * node, first), (2 * node + 1, second)]
        genes[CHILD, slot], genes[SLOT, node] = node, slot
    return genes


def _cleanest_cut(
    leaves: np.ndarray, boxes: Floats, rng: np.random.Generator
) -> tuple[int, np.ndarray, np.ndarray]:
    """Of the cuts that go through the least, one that leaves two squarish parts."""
    own = boxes[leaves]
    order = np.argsort(own[:, :2] + own[:, 2:], 0)
    reach = np.maximum.accumulate(np.take_along_axis(own[:, 2:], order, 0))[:-1]
    start = np.minimum.accumulate(np.take_along_axis(own[:, :2], order, 0)[::-1])[-2::-1]
    shorter_part = np.minimum(reach - own[:, :2].min(0), own[:, 2:].max(0) - start)
    flaws = np.maximum(reach - start, 0) - 1e-3 * shorter_part * rng.uniform(0.8, 1, reach.shape)
    last, axis = np.unravel_index(flaws.argmin(), flaws.shape)
    return int(axis), leaves[order[: last + 1, axis]], leaves[order[last + 1 :, axis]]


def cells_of(forest: ForestShape, genes: Genes, rooms: Floats, taken: Floats) -> Floats:
    """The box of each facility's cell: the kernel's own steps, uncompiled, in full precision."""
    nodes, leaves = forest.nodes.astype(float), slice(forest.cuts, forest.cuts + forest.facilities)
    nodes[AREA, leaves] = taken
    decode(forest._replace(nodes=nodes), genes, rooms)  # type: ignore[arg-type]
    corners, sizes = nodes[[LEFT, BOTTOM], leaves].T, nodes[[WIDTH, HEIGHT], leaves].T
    return np.hstack([corners, corners + sizes])
