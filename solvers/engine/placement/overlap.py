"""Penetration depth: how far facilities reach into each other, or into a separation."""

import numpy as np

from solvers.compiled import inlined, routine
from solvers.engine.placement.data import GAP_X, GAP_Y, MIN_CENTRES, ChainState, ProblemData
from solvers.engine.placement.neighbours import find_near
from solvers.engine.placement.sweep import band_depth


@inlined
def needed_distance(
    data: ProblemData, facility: int, pose: int, other: int, other_pose: int
) -> tuple[float, float]:
    """How far apart two centres have to be, along x or else along y."""
    own = data.facilities[np.uint64(facility)]
    gap_x = gap_y = max(own.clearance, data.facilities[np.uint64(other)].clearance)
    if own.separation_block:
        gap_x = max(gap_x, data.separations[own.separation_block, GAP_X, other])
        gap_y = max(gap_y, data.separations[own.separation_block, GAP_Y, other])
    mine, theirs = data.poses[np.uint64(pose)], data.poses[np.uint64(other_pose)]
    return mine.ex + theirs.ex + gap_x, mine.ey + theirs.ey + gap_y


@inlined
def _box_depth(data: ProblemData, state: ChainState, facility: int, other: int) -> float:
    here, there = state.places[np.uint64(facility)], state.places[np.uint64(other)]
    need_x, need_y = needed_distance(data, facility, here.pose, other, there.pose)
    return min(need_x - abs(here.x - there.x), need_y - abs(here.y - there.y))


@routine
def _exact_depth(
    data: ProblemData, state: ChainState, facility: int, other: int, box_depth: float
) -> float:
    """The depth including what upright boxes miss: tilted bodies, and distances between centres."""
    here, there = state.places[facility], state.places[other]
    block = data.facilities[facility].separation_block
    dx, dy, depth = there.x - here.x, there.y - here.y, box_depth
    if data.constants.has_tilts:
        mine, theirs = data.poses[here.pose], data.poses[there.pose]
        depth = max(
            band_depth(mine, data.facilities[facility].clearance, theirs, dx, dy),
            band_depth(theirs, data.facilities[other].clearance, mine, dx, dy),
            box_depth if data.separations[block, GAP_X, other] >= 0 else 0.0,
        )
    return max(depth, data.separations[block, MIN_CENTRES, other] - np.sqrt(dx * dx + dy * dy))


@routine
def overlap(
    data: ProblemData, state: ChainState, facility: int, first: int, last: int
) -> tuple[float, float, int]:
    """The penalty, summed depth and count of a facility's overlaps.

    They are with the facilities at rest, and with the movers from `first` up to `last`.
    """
    constants, found = data.constants, find_near(data, state, facility, 0.0)
    for index in range(first, last):
        state.found[found] = state.proposals[index].facility
        found += 1
    penalty, total, count = 0.0, 0.0, 0
    for index in range(found):
        other = state.found[index]
        depth = _box_depth(data, state, facility, other)
        if constants.has_tilts or constants.has_centre_distances:
            depth = _exact_depth(data, state, facility, other, depth)
        is_in = depth > constants.slack
        depth = is_in * (depth + constants.quadratic_penalty * depth * depth)
        penalty += depth * state.penalty_weights[np.uint64(other)]
        total, count = total + depth, count + is_in
    return penalty + total * state.penalty_weights[facility], total, count


@routine
def any_overlapping(data: ProblemData, state: ChainState, facility: int) -> int:
    """One of the facilities at rest whose upright box this one runs into, or -1."""
    hit = -1
    for index in range(find_near(data, state, facility, 0.0)):
        other = state.found[index]
        hit = other if _box_depth(data, state, facility, other) > data.constants.slack else hit
    return hit
