"""Setting a problem up for the slicing kernel, and reading its forests back."""

import numpy as np

from solvers.engine.blocks.lanes import LANES, Singles, aligned, padded
from solvers.engine.blocks.problem import FAR, Problem
from solvers.engine.blocks.shapes import Floats
from solvers.engine.blocks.slicing.scoring import AREA, RATE, Model
from solvers.engine.blocks.slicing.trees import CHILD, SLOT, TRAIT, Genes
from solvers.engine.travel.lookup import SPOT

# Rounding in 32 bits must not make a shape that is exactly at its limit a fault.
LENIENCE = 1 - 2e-6
# With less spare area than this, it is shared out evenly and left to the polish.
LEAST_SLACK = 0.002
SPACER_AREA = 1e-9
FIRST_CLAIM = 256


def model_of(problem: Problem, rooms: int) -> Model:
    """Its working space is for one thread."""
    count, anchors, relations = problem.count, len(problem.anchors), problem.relations
    has_slack = problem.fill < 1 - LEAST_SLACK
    # With a spacer for each, any room can be without a facility.
    leaves = count + (has_slack or rooms > 1) * rooms + has_slack * (1 + min(count // 8, 4))
    cuts = leaves - rooms
    nodes = aligned(RATE + 1, padded(cuts + leaves + LANES))
    nodes[AREA, cuts:] = SPACER_AREA
    nodes[AREA, cuts : cuts + count] = problem.shapes.taken
    points = aligned(4, padded(anchors + count) + LANES)
    points[:, :anchors] = problem.anchors.T
    point = np.r_[anchors + np.arange(count), np.arange(anchors)].astype(np.uint32)
    order = np.argsort(point)
    trips = np.argwhere(relations.flows * problem.routed)
    return Model(
        cuts,
        leaves,
        count,
        anchors,
        has_slack,
        problem.straight,
        problem.routed,
        _needs(problem),
        *_tiles(relations.links[np.ix_(order, order)] * (not problem.routed)),
        np.ascontiguousarray(cuts + np.argwhere(relations.pulls[:count, :count]), np.uint32),
        point[relations.rated],
        relations.ratings.astype(np.float32),
        point[relations.separated],
        relations.separations.astype(np.float32),
        (cuts + problem.fronting).astype(np.uint32),
        problem.kerbs.astype(np.float32),
        (float(problem.origin[0]), float(problem.origin[1]), problem.unit),
        problem.travel,
        np.ascontiguousarray(point[trips]),
        relations.flows[tuple(trips.T)].astype(np.float32),
        np.zeros(anchors + count, SPOT),
        nodes,
        points,
        np.zeros(cuts + 2, np.uint32),
    )


def _needs(problem: Problem) -> Singles:
    shapes = problem.shapes
    least = np.array([shapes.narrowest, shapes.area / shapes.widest, shapes.long, shapes.area])
    needs = aligned(9, padded(problem.count))
    needs[5:7], needs[7:] = -FAR, FAR
    needs[:, : problem.count] = np.vstack([least * LENIENCE, shapes.clearance, problem.zones.T])
    return needs


def _tiles(links: Floats) -> tuple[Genes, Singles]:
    count = len(links)
    lower = np.zeros((count, padded(count)))
    lower[:, :count] = np.tril(links)
    tiles = lower.reshape(count, -1, LANES)
    used = tiles.any(2)
    weights = aligned(int(used.sum()), LANES)
    weights[:] = tiles[used]
    return np.ascontiguousarray(np.argwhere(used) * [1, LANES], np.uint32), weights


def plant(model: Model, homes: list[np.ndarray], boxes: Floats, rng: np.random.Generator) -> Genes:
    """A forest with the leaves `homes[r]` in room `r`, cut between `boxes` wherever it can be."""
    genes = np.zeros((3, padded(model.cuts + model.leaves)), np.uint32)
    genes[TRAIT, model.cuts + model.facilities : model.cuts + model.leaves] = FIRST_CLAIM
    waiting = [(2 * model.cuts + room, home) for room, home in enumerate(homes)]
    cut = 0
    while waiting:
        slot, leaves = waiting.pop()
        node = model.cuts + leaves[0]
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


def cells_of(model: Model, genes: Genes, rooms: Floats, taken: Floats) -> Floats:
    """The box of each facility's cell, worked out again in full precision."""
    cuts, child, trait = model.cuts, genes[CHILD].tolist(), genes[TRAIT].tolist()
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
        rate = model.has_slack * slack / max(sums[top].imag, 1)
        boxes[top] = room
        for cut in order:
            first, second = child[2 * cut : 2 * cut + 2]
            one, both = (sums[node].real + rate * sums[node].imag for node in (first, cut))
            box, axis = boxes[cut], 1 - trait[cut]
            boxes[first], boxes[second] = box.copy(), box.copy()
            line = box[axis] + (box[axis + 2] - box[axis]) * one / both
            boxes[first][axis + 2] = boxes[second][axis] = line
    return np.array([boxes[cuts + leaf] for leaf in range(model.facilities)])
