"""How deep units stand in each other, or in the distance that they have to keep."""

import numpy as np

from solvers.compiled import inlined, routine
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
    Records,
    State,
)

Box = tuple[np.float32, np.float32, np.float32, np.float32, np.float32]


@inlined
def box_of(plant: Plant, state: State, unit: int) -> Box:
    place = state.places[unit]
    pose = plant.poses[place.pose]
    return (
        np.float32(place.x - plant.ground.middle_x),
        np.float32(place.y - plant.ground.middle_y),
        np.float32(pose.ex),
        np.float32(pose.ey),
        state.boxes[BOX_CLEARANCE, unit],
    )


@inlined
def park(state: State, unit: int) -> None:
    """Take a unit out of everyone's way."""
    state.boxes[BOX_X, unit] = FAR


@inlined
def unpark(plant: Plant, state: State, unit: int) -> None:
    x, y, ex, ey, _ = box_of(plant, state, unit)
    state.boxes[BOX_X, unit], state.boxes[BOX_Y, unit] = x, y
    state.boxes[BOX_EX, unit], state.boxes[BOX_EY, unit] = ex, ey


@inlined
def box_depth(box: Box, boxes: Records, rules: Records, row: int, other: int) -> np.float32:
    x, y, ex, ey, clearance = box
    gap = max(clearance, boxes[BOX_CLEARANCE, other])
    in_x = ex + boxes[BOX_EX, other] + max(gap, rules[row, GAP_X, other])
    in_y = ey + boxes[BOX_EY, other] + max(gap, rules[row, GAP_Y, other])
    return min(in_x - abs(x - boxes[BOX_X, other]), in_y - abs(y - boxes[BOX_Y, other]))


@inlined
def _ring_depth(box: Box, boxes: Records, rules: Records, row: int, other: int) -> np.float32:
    dx, dy = box[0] - boxes[BOX_X, other], box[1] - boxes[BOX_Y, other]
    return rules[row, RING, other] - np.sqrt(dx * dx + dy * dy)


@routine
def _upright_sums(
    box: Box, boxes: Records, rules: Records, row: int, slack: np.float32, curve
) -> tuple[float, float, int]:
    priced, total, count = np.float32(0), np.float32(0), np.float32(0)
    for other in range(boxes.shape[1]):
        depth = box_depth(box, boxes, rules, row, other)
        hit = np.float32(1) if depth > slack else np.float32(0)
        depth = max(depth, np.float32(0))
        depth += curve * depth * depth
        priced += hit * depth * boxes[BOX_PRICE, other]
        total += hit * depth
        count += hit
    return float(priced), float(total), int(count)


@routine
def _ring_sums(
    box: Box, boxes: Records, rules: Records, row: int, slack: np.float32
) -> tuple[float, float, int]:
    priced, total, count = np.float32(0), np.float32(0), np.float32(0)
    for other in range(boxes.shape[1]):
        depth = _ring_depth(box, boxes, rules, row, other)
        hit = np.float32(1) if depth > slack else np.float32(0)
        priced += hit * depth * boxes[BOX_PRICE, other]
        total += hit * depth
        count += hit
    return float(priced), float(total), int(count)


@routine
def reach_along(pose: Records, grow: float, nx: float, ny: float) -> float:
    along, across = nx * pose.cos + ny * pose.sin, ny * pose.cos - nx * pose.sin
    return (pose.half_width + grow) * abs(along) + (pose.half_height + grow) * abs(across)


@routine
def _band_depth(banded: Records, clearance: float, other: Records, dx: float, dy: float) -> float:
    """How deep one body is in another's clearance, by separating axes."""
    depth = np.inf
    for nx, ny in (
        (banded.cos, banded.sin),
        (-banded.sin, banded.cos),
        (other.cos, other.sin),
        (-other.sin, other.cos),
    ):
        reach = reach_along(banded, clearance, nx, ny) + reach_along(other, 0.0, nx, ny)
        depth = min(depth, reach - abs(nx * dx + ny * dy))
    return depth


@routine
def _tilted_sums(
    box: Box,
    unit: int,
    boxes: Records,
    rules: Records,
    row: int,
    places: Records,
    poses: Records,
    slack: np.float32,
) -> tuple[float, float, int]:
    priced, total, count = 0.0, 0.0, 0
    for other in range(len(places)):
        depth = box_depth(box, boxes, rules, row, other)
        # A tilted band's corners reach up to 1.42 times the clearance beyond the upright box.
        if depth + max(box[4], boxes[BOX_CLEARANCE, other]) > 0:
            mine, theirs = poses[places[unit].pose], poses[places[other].pose]
            dx, dy = places[other].x - places[unit].x, places[other].y - places[unit].y
            exact = max(
                _band_depth(mine, box[4], theirs, dx, dy),
                _band_depth(theirs, boxes[BOX_CLEARANCE, other], mine, dx, dy),
            )
            deepest = max(exact, depth) if rules[row, GAP_X, other] >= 0 else exact
            if deepest > slack:
                priced += deepest * boxes[BOX_PRICE, other]
                total, count = total + deepest, count + 1
    return priced, total, count


@routine
def overlap(plant: Plant, state: State, unit: int) -> tuple[float, float, int]:
    """The charge, the summed depth and the number of a parked unit's overlaps at its place."""
    box, row = box_of(plant, state, unit), plant.units[unit].rule_row
    boxes, slack = state.boxes, np.float32(plant.ground.slack)
    if plant.ground.has_tilts:
        priced, depth, count = _tilted_sums(
            box, unit, boxes, plant.rules, row, state.places, plant.poses, slack
        )
    else:
        priced, depth, count = _upright_sums(box, boxes, plant.rules, row, slack, np.float32(state.knobs[28]))
    if plant.ground.has_rings and row:
        more = _ring_sums(box, boxes, plant.rules, row, slack)
        priced, depth, count = priced + more[0], depth + more[1], count + more[2]
    return priced + depth * boxes[BOX_PRICE, unit], depth, count


@routine
def someone_hit(plant: Plant, state: State, unit: int) -> int:
    """One of the units whose upright box a parked unit runs into, or -1."""
    box, row = box_of(plant, state, unit), plant.units[unit].rule_row
    boxes, rules, slack = state.boxes, plant.rules, np.float32(plant.ground.slack)
    last = np.int32(-1)
    for other in range(boxes.shape[1]):
        hit = box_depth(box, boxes, rules, row, other) > slack
        last = max(last, np.int32(other) if hit else np.int32(-1))
    return np.int64(last)


@inlined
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
