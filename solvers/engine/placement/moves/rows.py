"""Closing the gaps that a move leaves, so that it is costed with the row drawn together."""

from solvers.compiled import routine
from solvers.compiled.random import below
from solvers.engine.placement.data import MAX_MOVERS, ChainState, ProblemData, Proposal
from solvers.engine.placement.metropolis import propose
from solvers.engine.placement.moves.draws import either_sign
from solvers.engine.placement.overlap import needed_distance
from solvers.engine.placement.sweep import COS, DEPTH

LONGEST_ROW = 8
# Facilities that are at most this share of a side apart stand in one row.
ROW_GAP = 0.3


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
