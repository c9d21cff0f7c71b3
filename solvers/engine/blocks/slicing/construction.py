"""Choosing rooms, building a first forest in them, and reading exact cells from a forest."""

import numpy as np
from numpy.typing import NDArray

from solvers.compiled.lanes import padded
from solvers.engine.blocks.free_floor import TOLERANCE, areas
from solvers.engine.blocks.problem import BlockProblem, boxes_of
from solvers.engine.blocks.slicing.decoding import (
    AREA,
    BOTTOM,
    HEIGHT,
    LEFT,
    WIDTH,
    ForestShape,
    decode,
)
from solvers.engine.blocks.slicing.trees import CHILD, SLOT, TRAIT, Genes
from solvers.geometry.arrays import Floats

MAX_TRIED = 24


def plan_rooms(problem: BlockProblem, start: Floats | None, rng: np.random.Generator) -> Floats:
    floor, least = problem.floor, problem.shapes.area.min()
    if not len(floor.holes):
        return np.r_[0.0, 0.0, floor.size][None]
    around = None if start is None else floor.rooms_around(boxes_of(start), rng)
    return useful_rooms(problem, floor.random_rooms(rng, around, least))


def useful_rooms(problem: BlockProblem, rooms: Floats) -> Floats:
    """Those that can hold some facility, largest first; at least one."""
    shapes, rooms = problem.shapes, rooms[np.argsort(-areas(rooms))][: problem.count]
    width, height = (rooms[:, 2:] - rooms[:, :2] + 10 * TOLERANCE).T[:, :, None]
    fits = (width >= shapes.narrowest) & (height >= shapes.area / shapes.widest)
    useful = (fits & (width * height >= shapes.area)).any(1)
    return rooms[useful] if useful.any() else rooms[:1]


def initial_forest(
    problem: BlockProblem,
    forest: ForestShape,
    rooms: Floats,
    start: Floats | None,
    rng: np.random.Generator,
) -> Genes:
    """A forest that resembles `start`, or a random one that fills the rooms evenly."""
    count = problem.count
    spacers = np.arange(forest.leaves - count) % len(rooms)
    members = np.r_[_assign_rooms(problem, rooms, start, rng), spacers]
    corners = (
        rooms[members, :2] + rng.random((forest.leaves, 2)) * (rooms[:, 2:] - rooms[:, :2])[members]
    )
    boxes = np.tile(corners, 2)
    if start is not None:
        boxes[:count], boxes[count:] = boxes_of(start), np.tile(rooms[spacers, 2:], 2)
    return build_forest(
        forest, [np.flatnonzero(members == room) for room in range(len(rooms))], boxes, rng
    )


def _assign_rooms(
    problem: BlockProblem, rooms: Floats, start: Floats | None, rng: np.random.Generator
) -> np.ndarray:
    if start is not None:
        centres = start[:, None, :2]
        return np.maximum(rooms[:, :2] - centres, centres - rooms[:, 2:]).max(2).argmin(1)
    taken, spare = problem.shapes.taken, areas(rooms)
    assignment, waiting = np.zeros(problem.count, np.intp), rng.permutation(problem.count)
    for room in range(len(rooms) - 1, 0, -1):
        if spare[room] > 0:
            chosen = _subset_sum(
                taken[waiting], taken[waiting].sum() * spare[room] / spare[: room + 1].sum()
            )
            assignment[waiting[chosen]], waiting = room, waiting[~chosen]
    return assignment


def _subset_sum(sizes: Floats, target: float) -> NDArray[np.bool_]:
    """Sizes whose sum is near `target`: the last few by meet in the middle (Horowitz–Sahni)."""
    chosen, early = np.zeros(len(sizes), bool), max(0, len(sizes) - MAX_TRIED)
    chosen[:early] = np.cumsum(sizes[:early]) < target * early / max(len(sizes), 1)
    halves = np.array_split(np.arange(early, len(sizes)), 2)
    picks = [np.arange(2 ** len(half))[:, None] >> np.arange(len(half)) & 1 for half in halves]
    ones, others = (pick @ sizes[half] for pick, half in zip(picks, halves, strict=True))
    order, wanted = np.argsort(others), target - sizes[chosen].sum() - ones
    matches = order[np.maximum(np.searchsorted(others[order], wanted + TOLERANCE) - 1, 0)]
    best = np.abs(wanted - others[matches]).argmin()
    chosen[early:] = np.r_[picks[0][best], picks[1][matches[best]]]
    return chosen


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
