"""How deep units stand in each other, or in the distance that they have to keep."""

import numpy as np

from solvers.compiled import inlined, routine
from solvers.engine.placement.strips import find_near
from solvers.engine.placement.sweep import reach_of
from solvers.engine.placement.tables import GAP_X, GAP_Y, RING, Plant, Record, State


@inlined
def needed_distance(
    plant: Plant, unit: int, pose: int, other: int, other_pose: int
) -> tuple[float, float]:
    """How far apart two centres have to be, along x or else along y."""
    rules = plant.units[np.uint64(unit)]
    gap_x = gap_y = max(rules.clearance, plant.units[np.uint64(other)].clearance)
    if rules.rule_row:
        gap_x = max(gap_x, plant.rules[rules.rule_row, GAP_X, other])
        gap_y = max(gap_y, plant.rules[rules.rule_row, GAP_Y, other])
    mine, theirs = plant.poses[np.uint64(pose)], plant.poses[np.uint64(other_pose)]
    return mine.ex + theirs.ex + gap_x, mine.ey + theirs.ey + gap_y


@inlined
def _box_depth(plant: Plant, state: State, unit: int, other: int) -> float:
    here, there = state.places[np.uint64(unit)], state.places[np.uint64(other)]
    need_x, need_y = needed_distance(plant, unit, here.pose, other, there.pose)
    return min(need_x - abs(here.x - there.x), need_y - abs(here.y - there.y))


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
def _exact_depth(plant: Plant, state: State, unit: int, other: int, box_depth: float) -> float:
    """With what upright boxes cannot tell: tilted bodies, and distances between centres."""
    here, there, row = state.places[unit], state.places[other], plant.units[unit].rule_row
    dx, dy, depth = there.x - here.x, there.y - here.y, box_depth
    if plant.ground.has_tilts:
        mine, theirs = plant.poses[here.pose], plant.poses[there.pose]
        depth = max(
            _band_depth(mine, plant.units[unit].clearance, theirs, dx, dy),
            _band_depth(theirs, plant.units[other].clearance, mine, dx, dy),
            box_depth if plant.rules[row, GAP_X, other] >= 0 else 0.0,
        )
    return max(depth, plant.rules[row, RING, other] - np.sqrt(dx * dx + dy * dy))


@routine
def overlap(
    plant: Plant, state: State, unit: int, first: int, last: int
) -> tuple[float, float, int]:
    """The charge, summed depth and number of a unit's overlaps.

    They are with the units at rest, and with the movers of the wishes from `first` up to `last`.
    """
    ground, found = plant.ground, find_near(plant, state, unit, 0.0)
    for index in range(first, last):
        state.found[found] = state.wishes[index].unit
        found += 1
    priced, total, count = 0.0, 0.0, 0
    for index in range(found):
        other = state.found[index]
        depth = _box_depth(plant, state, unit, other)
        if ground.has_tilts or ground.has_rings:
            depth = _exact_depth(plant, state, unit, other, depth)
        is_in = depth > ground.slack
        depth = is_in * (depth + ground.stiffening * depth * depth)
        priced += depth * state.prices[np.uint64(other)]
        total, count = total + depth, count + is_in
    return priced + total * state.prices[unit], total, count


@routine
def someone_hit(plant: Plant, state: State, unit: int) -> int:
    """One of the units at rest whose upright box this one runs into, or -1."""
    hit = -1
    for index in range(find_near(plant, state, unit, 0.0)):
        other = state.found[index]
        hit = other if _box_depth(plant, state, unit, other) > plant.ground.slack else hit
    return hit
