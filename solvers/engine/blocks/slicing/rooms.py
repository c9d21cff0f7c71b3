"""Choosing the rooms for a forest, and planting it in them."""

import numpy as np

from solvers.engine.blocks.ground import HAIR, areas
from solvers.engine.blocks.problem import Problem, boxes_of
from solvers.engine.blocks.shapes import Floats
from solvers.engine.blocks.slicing.modelling import plant
from solvers.engine.blocks.slicing.scoring import Model
from solvers.engine.blocks.slicing.trees import Genes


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
    problem: Problem, model: Model, rooms: Floats, start: Floats | None, rng: np.random.Generator
) -> Genes:
    """A forest that resembles `start`, or a random one that fills the rooms evenly."""
    count = problem.count
    spacers = np.arange(model.leaves - count) % len(rooms)
    home = np.r_[_homes(problem, rooms, start), spacers]
    corners = rooms[home, :2] + rng.random((model.leaves, 2)) * (rooms[:, 2:] - rooms[:, :2])[home]
    boxes = np.tile(corners, 2)
    if start is not None:
        boxes[:count], boxes[count:] = boxes_of(start), np.tile(rooms[spacers, 2:], 2)
    return plant(model, [np.flatnonzero(home == room) for room in range(len(rooms))], boxes, rng)


def _homes(problem: Problem, rooms: Floats, start: Floats | None) -> np.ndarray:
    if start is not None:
        centres = start[:, None, :2]
        return np.maximum(rooms[:, :2] - centres, centres - rooms[:, 2:]).max(2).argmin(1)
    taken, spare = problem.shapes.taken, areas(rooms)
    homes = np.zeros(problem.count, np.intp)
    for facility in np.argsort(-taken):
        homes[facility] = room = spare.argmax()
        spare[room] -= taken[facility]
    return homes
