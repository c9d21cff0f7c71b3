"""From boxes to a forest, and from a forest to exact boxes."""

import numpy as np

from solvers.engine.blocks.lanes import padded
from solvers.engine.blocks.shapes import Floats
from solvers.engine.blocks.slicing.cutting import Forest
from solvers.engine.blocks.slicing.trees import CHILD, SLOT, TRAIT, Genes

SPACER_AREA = 1e-9
FIRST_CLAIM = 256


def plant(
    forest: Forest, homes: list[np.ndarray], boxes: Floats, rng: np.random.Generator
) -> Genes:
    """A forest with the leaves `homes[r]` in room `r`, cut between `boxes` wherever it can be."""
    genes = np.zeros((3, padded(forest.cuts + forest.leaves)), np.uint32)
    genes[TRAIT, forest.cuts + forest.facilities : forest.cuts + forest.leaves] = FIRST_CLAIM
    waiting = [(2 * forest.cuts + room, home) for room, home in enumerate(homes)]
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


def cells_of(forest: Forest, genes: Genes, rooms: Floats, taken: Floats) -> Floats:
    """The box of each facility's cell, worked out again in full precision."""
    cuts, child, trait = forest.cuts, genes[CHILD].tolist(), genes[TRAIT].tolist()
    # The real part is the area, the imaginary one the claims.
    sums = [0j] * cuts + [complex(SPACER_AREA, claim) for claim in trait[cuts:]]
    for leaf, area in enumerate(taken.tolist(), cuts):
        sums[leaf] = complex(area, trait[leaf])
    boxes = {}
    for top, room in zip(child[2 * cuts :], rooms.tolist(), strict=False):
        order = [top] * (top < cuts)
        for cut in order:
            order += [node for node in child[2 * cut : 2 * cut + 2] if node < cuts]
        for cut in reversed(order):
            sums[cut] = sums[child[2 * cut]] + sums[child[2 * cut + 1]]
        slack = max((room[2] - room[0]) * (room[3] - room[1]) - sums[top].real, 0)
        rate = forest.has_slack * slack / max(sums[top].imag, 1)
        boxes[top] = room
        for cut in order:
            first, second = child[2 * cut : 2 * cut + 2]
            one, both = (sums[node].real + rate * sums[node].imag for node in (first, cut))
            box, axis = boxes[cut], 1 - trait[cut]
            boxes[first], boxes[second] = box.copy(), box.copy()
            line = box[axis] + (box[axis + 2] - box[axis]) * one / both
            boxes[first][axis + 2] = boxes[second][axis] = line
    return np.array([boxes[cuts + leaf] for leaf in range(forest.facilities)])
