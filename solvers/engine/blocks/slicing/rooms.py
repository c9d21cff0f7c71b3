"""Choosing the rooms for a forest, and planting it in them."""

import numpy as np
from numpy.typing import NDArray

from solvers.engine.blocks.ground import HAIR, areas
from solvers.engine.blocks.problem import Problem, boxes_of
from solvers.engine.blocks.shapes import Floats
from solvers.engine.blocks.slicing.cutting import Forest
from solvers.engine.blocks.slicing.planting import plant
from solvers.engine.blocks.slicing.trees import Genes

MAX_TRIED = 24


def plan_rooms(problem: Problem, start: Floats | None, rng: np.random.Generator) -> Floats:
    """Boxes that can each hold some facility, largest first; at least one."""
    ground, shapes = problem.ground, problem.shapes
    if not len(ground.holes):
        return np.r_[0.0, 0.0, ground.size][None]
    rooms = ground.random_rooms(rng) if start is None else ground.rooms_around(boxes_of(start), rng)
    rooms = rooms[np.argsort(-areas(rooms))][: problem.count]
    width, height = (rooms[:, 2:] - rooms[:, :2] + 10 * HAIR).T[:, :, None]
    fits = (width >= shapes.narrowest) & (height >= shapes.area / shapes.widest)
    useful = (fits & (width * height >= shapes.area)).any(1)
    return rooms[useful] if useful.any() else rooms[:1]


def plant_in(
    problem: Problem, forest: Forest, rooms: Floats, start: Floats | None, rng: np.random.Generator
) -> Genes:
    """A forest that resembles `start`, or a random one that fills the rooms evenly."""
    count = problem.count
    spacers = np.arange(forest.leaves - count) % len(rooms)
    home = np.r_[_homes(problem, rooms, start, rng), spacers]
    corners = rooms[home, :2] + rng.random((forest.leaves, 2)) * (rooms[:, 2:] - rooms[:, :2])[home]
    boxes = np.tile(corners, 2)
    if start is not None:
        boxes[:count], boxes[count:] = boxes_of(start), np.tile(rooms[spacers, 2:], 2)
    return plant(forest, [np.flatnonzero(home == room) for room in range(len(rooms))], boxes, rng)


def _homes(
    problem: Problem, rooms: Floats, start: Floats | None, rng: np.random.Generator
) -> np.ndarray:
    if start is not None:
        centres = start[:, None, :2]
        return np.maximum(rooms[:, :2] - centres, centres - rooms[:, 2:]).max(2).argmin(1)
    taken, spare = problem.shapes.taken, areas(rooms)
    homes, waiting = np.zeros(problem.count, np.intp), rng.permutation(problem.count)
    for room in range(len(rooms) - 1, 0, -1):
        if spare[room] > 0:
            chosen = _filling(
                taken[waiting], taken[waiting].sum() * spare[room] / spare[: room + 1].sum()
            )
            homes[waiting[chosen]], waiting = room, waiting[~chosen]
    return homes


def _filling(sizes: Floats, target: float) -> NDArray[np.bool_]:
    """Sizes whose sum is near `target`. Of the last few, every choice is tried."""
    chosen, early = np.zeros(len(sizes), bool), max(0, len(sizes) - MAX_TRIED)
    chosen[:early] = np.cumsum(sizes[:early]) < target * early / max(len(sizes), 1)
    halves = np.array_split(np.arange(early, len(sizes)), 2)
    picks = [np.arange(2 ** len(half))[:, None] >> np.arange(len(half)) & 1 for half in halves]
    ones, others = (pick @ sizes[half] for pick, half in zip(picks, halves, strict=True))
    order, wanted = np.argsort(others), target - sizes[chosen].sum() - ones
    matches = order[np.maximum(np.searchsorted(others[order], wanted + HAIR) - 1, 0)]
    best = np.abs(wanted - others[matches]).argmin()
    chosen[early:] = np.r_[picks[0][best], picks[1][matches[best]]]
    return chosen
