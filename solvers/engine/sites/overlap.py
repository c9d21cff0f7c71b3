"""How deep units stand in each other, or in the distance that they have to keep."""

import numpy as np

from solvers.compiled import inlined, routine
from solvers.engine.sites.sweep import reach_of
from solvers.engine.sites.tables import (
    BOX_CLEARANCE,
    BOX_EX,
    BOX_EY,
    BOX_PRICE,
    BOX_X,
    BOX_Y,
    FAR,
    GAP_X,
    GAP_Y,
    RING,
    Plant,
    Record,
    Records,
    State,
    wide,
)

Box = tuple[np.float32, np.float32, np.float32, np.float32, np.float32]


@routine
def _box_of(plant: Plant, state: State, unit: int) -> Box:
    place = state.places[unit]
    pose = plant.poses[place.pose]
    return (
        np.float32(place.x - plant.ground.middle_x),
        np.float32(place.y - plant.ground.middle_y),
        np.float32(pose.ex),
        np.float32(pose.ey),
        state.boxes[BOX_CLEARANCE, unit],
    )


@routine
def park(state: State, unit: int) -> None:
    """Take a unit out of everyone's way."""
    state.boxes[BOX_X, unit] = FAR


@routine
def unpark(plant: Plant, state: State, unit: int) -> None:
    x, y, ex, ey, _ = _box_of(plant, state, unit)
    state.boxes[BOX_X, unit], state.boxes[BOX_Y, unit] = x, y
    state.boxes[BOX_EX, unit], state.boxes[BOX_EY, unit] = ex, ey


@routine
def _box_depth(box: Box, boxes: Records, rules: Records, row: int, other: int) -> np.float32:
    x, y, ex, ey, clearance = box
    gap = max(clearance, boxes[BOX_CLEARANCE, other])
    in_x = ex + boxes[BOX_EX, other] + max(gap, rules[row, GAP_X, other])
    in_y = ey + boxes[BOX_EY, other] + max(gap, rules[row, GAP_Y, other])
    return min(in_x - abs(x - boxes[BOX_X, other]), in_y - abs(y - boxes[BOX_Y, other]))


@routine
def _ring_depth(box: Box, boxes: Records, rules: Records, row: int, other: int) -> np.float32:
    dx, dy = box[0] - boxes[BOX_X, other], box[1] - boxes[BOX_Y, other]
    return rules[row, RING, other] - np.sqrt(dx * dx + dy * dy)


@routine
def _counted(depth: np.float32, slack: np.float32, stiffening: np.float32) -> np.float32:
    return depth + stiffening * depth * depth if depth > slack else np.float32(0)


@inlined
def _sums(plant: Plant, state: State, unit: int, of_rings: bool) -> tuple[float, float, int]:
    """Over all others at once, in vector instructions: priced depth, depth and number."""
    box, row = _box_of(plant, state, unit), plant.units[unit].rule_row
    boxes, rules = state.boxes, plant.rules
    slack, stiffening = np.float32(plant.ground.slack), np.float32(plant.ground.stiffening)
    priced, total, count = np.float32(0), np.float32(0), np.float32(0)
    for other in range(boxes.shape[1]):
        if of_rings:
            depth = _counted(_ring_depth(box, boxes, rules, row, other), slack, stiffening)
        else:
            depth = _counted(_box_depth(box, boxes, rules, row, other), slack, stiffening)
        priced += depth * boxes[BOX_PRICE, other]
        total += depth
        count += np.float32(depth > 0)
    return np.float64(priced), np.float64(total), int(count)


@routine
def _band_depth(banded: Record, clearance: float, other: Record, dx: float, dy: float) -> float:
    """How deep one body is in another's clearance, by separating axes."""
    depth = np.inf
    for nx, ny in (
        (banded.cos, banded.sin),
        (-banded.sin, banded.cos),
        (other.cos, other.sin),
        (-other.sin, other.cos),
    ):
        both = reach_of(banded, clearance, nx, ny) + reach_of(other, 0.0, nx, ny)
        depth = min(depth, both - abs(nx * dx + ny * dy))
    return depth


@routine
def _tilted_sums(plant: Plant, state: State, unit: int) -> tuple[float, float, int]:
    """As `_sums`, where some bodies are not upright."""
    box, row = _box_of(plant, state, unit), plant.units[unit].rule_row
    place, clearance = state.places[unit], plant.units[unit].clearance
    slack, stiffening = np.float32(plant.ground.slack), np.float32(plant.ground.stiffening)
    priced, total, count = 0.0, 0.0, 0
    for other in range(len(state.places)):
        rough = _box_depth(box, state.boxes, plant.rules, row, other)
        there, their_clearance = state.places[other], plant.units[other].clearance
        # The corners of a tilted band reach further than the upright box allows for.
        if rough + max(clearance, their_clearance) > 0:
            mine, theirs = plant.poses[place.pose], plant.poses[there.pose]
            dx, dy = there.x - place.x, there.y - place.y
            exact = max(
                _band_depth(mine, clearance, theirs, dx, dy),
                _band_depth(theirs, their_clearance, mine, dx, dy),
                rough if plant.rules[row, GAP_X, other] >= 0 else 0.0,
            )
            depth = float(_counted(np.float32(exact), slack, stiffening))
            priced += depth * state.boxes[BOX_PRICE, other]
            total, count = total + depth, count + int(depth > 0)
    return priced, total, count


@routine
def overlap(plant: Plant, state: State, unit: int) -> tuple[float, float, int]:
    """The charge, the summed depth and the number of a parked unit's overlaps at its place."""
    if plant.ground.has_tilts:
        priced, depth, count = _tilted_sums(plant, state, unit)
    else:
        priced, depth, count = _sums(plant, state, unit, False)
    if plant.ground.has_rings and plant.units[unit].rule_row:
        more = _sums(plant, state, unit, True)
        priced, depth, count = priced + more[0], depth + more[1], count + more[2]
    return priced + depth * state.boxes[BOX_PRICE, unit], depth, count


@routine
def someone_hit(plant: Plant, state: State, unit: int) -> int:
    """One of the units whose upright box a parked unit runs into, or -1."""
    box, row = _box_of(plant, state, unit), plant.units[unit].rule_row
    boxes, rules, slack = state.boxes, plant.rules, np.float32(plant.ground.slack)
    last = np.int32(-1)
    for other in range(boxes.shape[1]):
        hit = _box_depth(box, boxes, rules, row, other) > slack
        last = max(last, np.int32(other) if hit else np.int32(-1))
    return wide(last)


@routine
def needed_distance(
    plant: Plant, unit: int, pose: int, other: int, other_pose: int
) -> tuple[float, float]:
    """How far apart two centres have to be, along x or else along y."""
    gap = max(plant.units[unit].clearance, plant.units[other].clearance)
    row = plant.units[unit].rule_row
    mine, theirs = plant.poses[pose], plant.poses[other_pose]
    return (
        mine.ex + theirs.ex + max(gap, plant.rules[row, GAP_X, other]),
        mine.ey + theirs.ey + max(gap, plant.rules[row, GAP_Y, other]),
    )
