"""Moves of several facilities as one, which bring together what single moves never would.

A group is mirrored, turned or shifted. A row closes up the gap that another move leaves in it, so
that the move is costed with the row drawn together.
"""

import numpy as np

from solvers.compiled import routine
from solvers.compiled.random import below, uniform
from solvers.engine.placement.data import MAX_MOVERS, ChainState, ProblemData, Proposal
from solvers.engine.placement.metropolis import propose
from solvers.engine.placement.moves.draws import either_sign, neighbour, partner
from solvers.engine.placement.overlap import needed_distance
from solvers.engine.placement.sweep import COS, DEPTH

GROUP_DRAWS = 8
LONGEST_ROW = 8
# Facilities that are at most this share of a side apart stand in one row.
ROW_GAP = 0.3


@routine
def _join(data: ProblemData, state: ChainState, facility: int) -> None:
    place, has_room = state.places[facility], state.annealing[0].movers < MAX_MOVERS
    if has_room and not place.moving and data.facilities[facility].rank >= 0:
        propose(state, facility, place.x, place.y, place.pose)


@routine
def _gather(data: ProblemData, state: ChainState, facility: int) -> None:
    """Add a few facilities round `facility` to the move: neighbours, or flow partners."""
    annealing, by_trips = state.annealing[0], uniform(state.rng) < 0.5
    other = facility
    for _ in range(2 + below(state.rng, GROUP_DRAWS)):
        _join(data, state, other)
        member = state.proposals[below(state.rng, annealing.movers)].facility
        other = partner(data, state, member) if by_trips else neighbour(state, member)


@routine
def _middle_of_movers(data: ProblemData, state: ChainState) -> tuple[float, float]:
    left, right, bottom, top = np.inf, -np.inf, np.inf, -np.inf
    for index in range(state.annealing[0].movers):
        entry = state.proposals[index]
        pose = data.poses[entry.pose]
        left, right = min(left, entry.x - pose.ex), max(right, entry.x + pose.ex)
        bottom, top = min(bottom, entry.y - pose.ey), max(top, entry.y + pose.ey)
    return (left + right) / 2, (bottom + top) / 2


@routine
def move_group(data: ProblemData, state: ChainState, facility: int) -> None:
    """Mirror, turn or shift several facilities as one: some near this one, or its branch."""
    own = data.facilities[facility]
    step_x = step_y = own.side * uniform(state.rng) ** 2 * either_sign(state)
    if 1 < own.branch_count <= MAX_MOVERS and uniform(state.rng) < 0.5:
        for index in range(own.first_branch, own.first_branch + own.branch_count):
            _join(data, state, data.branches[index])
        pivot = state.places[own.parent if below(state.rng, 2) else facility]
        x, y = pivot.x, pivot.y
        if below(state.rng, 2):
            parent, share = state.places[own.parent], uniform(state.rng) ** 2
            step_x = share * (parent.x - state.places[facility].x)
            step_y = share * (parent.y - state.places[facility].y)
    else:
        _gather(data, state, facility)
        x, y = _middle_of_movers(data, state)
    way = below(state.rng, 8)
    for index in range(state.annealing[0].movers):
        entry = state.proposals[index]
        dx, dy = entry.x - x, entry.y - y
        if way < 2:
            dx, dy = (-dx, dy) if way else (dx, -dy)
        elif way < 5:
            for _ in range(way - 1):
                dx, dy, entry.pose = -dy, dx, data.poses[entry.pose].turned
        else:
            dx, dy = dx + step_x * (way != 5), dy + step_y * (way != 6)
        entry.x, entry.y = x + dx, y + dy


@routine
def _follower(data: ProblemData, state: ChainState, facility: int, dx: float, dy: float) -> int:
    """The facility that stands next to this one in the direction (dx, dy) and may move, or -1."""
    place = state.places[facility]
    for other in state.neighbours[facility]:
        there = state.places[other]
        need_x, need_y = needed_distance(data, facility, place.pose, other, there.pose)
        x, y = there.x - place.x, there.y - place.y
        ahead, need = x * dx + y * dy, need_x if dx else need_y
        in_line = abs(y) < need_y if dx else abs(x) < need_x
        if in_line and 0.5 * need < ahead < need + ROW_GAP * data.facilities[facility].side:
            return -1 if there.moving or data.facilities[other].rank < 0 else other
    return -1


@routine
def _gap_behind(
    data: ProblemData, state: ChainState, successor: Proposal, follower: int, dx: float, dy: float
) -> float:
    """How far `follower` can come back before it meets the proposed place of `successor`."""
    there = state.places[follower]
    need_x, need_y = needed_distance(data, successor.facility, successor.pose, follower, there.pose)
    return (there.x - successor.x) * dx + (there.y - successor.y) * dy - (need_x if dx else need_y)


@routine
def _close_gap(data: ProblemData, state: ChainState, facility: int, successor: Proposal) -> None:
    """Close up the row on one side of `facility`, as far as any `successor` in its place."""
    place, pose = state.places[facility], data.poses[state.places[facility].pose]
    is_in_row = data.regions[place.region, DEPTH] == 0
    along_x = abs(data.regions[place.region, COS]) > 0.5 if is_in_row else below(state.rng, 2) == 0
    off_x, off_y = place.x - successor.x, place.y - successor.y
    has_successor = abs(off_x) < 2 * pose.ex and abs(off_y) < 2 * pose.ey
    off_centre = off_x if along_x else off_y
    sign = either_sign(state)
    if has_successor and off_centre:
        sign = 1.0 if off_centre > 0 else -1.0
    dx, dy = (sign, 0.0) if along_x else (0.0, sign)
    follower = _follower(data, state, facility, dx, dy)
    gap = needed_distance(data, facility, place.pose, facility, place.pose)[0 if along_x else 1]
    if has_successor and follower >= 0:
        gap = _gap_behind(data, state, successor, follower, dx, dy)
    for _ in range(LONGEST_ROW):
        if follower < 0 or gap <= 0 or state.annealing[0].movers == MAX_MOVERS:
            break
        there = state.places[follower]
        propose(state, follower, there.x - gap * dx, there.y - gap * dy, there.pose)
        follower = _follower(data, state, follower, dx, dy)


@routine
def close_gaps(data: ProblemData, state: ChainState) -> None:
    """After a move of one facility, or of two that change places."""
    movers = state.annealing[0].movers
    for index in range(movers):
        successor = state.proposals[movers - 1 - index]
        _close_gap(data, state, state.proposals[index].facility, successor)
