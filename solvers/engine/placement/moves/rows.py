"""Closing the gaps that a move leaves, so that it is judged with the row drawn together."""

from solvers.compiled import routine
from solvers.compiled.random import below
from solvers.engine.placement.moves.draws import either_sign
from solvers.engine.placement.overlap import needed_distance
from solvers.engine.placement.sweep import COS, DEPTH
from solvers.engine.placement.tables import MAX_MOVERS, Plant, Record, State
from solvers.engine.placement.trial import wish

LONGEST_ROW = 8
# Units that are at most this share of a side apart stand in one row.
ROW_GAP = 0.3


@routine
def _follower(plant: Plant, state: State, unit: int, dx: float, dy: float) -> int:
    """The unit that stands next to this one in the direction (dx, dy) and may move, or -1."""
    place = state.places[unit]
    for other in state.neighbours[unit]:
        there = state.places[other]
        need_x, need_y = needed_distance(plant, unit, place.pose, other, there.pose)
        x, y = there.x - place.x, there.y - place.y
        ahead, need = x * dx + y * dy, need_x if dx else need_y
        in_line = abs(y) < need_y if dx else abs(x) < need_x
        if in_line and 0.5 * need < ahead < need + ROW_GAP * plant.units[unit].side:
            return -1 if there.moving or plant.units[other].rank < 0 else other
    return -1


@routine
def _gap_behind(
    plant: Plant, state: State, heir: Record, follower: int, dx: float, dy: float
) -> float:
    """How far `follower` can come back before it meets the wished place of `heir`."""
    there = state.places[follower]
    need_x, need_y = needed_distance(plant, heir.unit, heir.pose, follower, there.pose)
    return (there.x - heir.x) * dx + (there.y - heir.y) * dy - (need_x if dx else need_y)


@routine
def _close_gap(plant: Plant, state: State, unit: int, heir: Record) -> None:
    """Draw the row on one side of `unit` up to `heir` if that takes its place, else into it."""
    place, pose = state.places[unit], plant.poses[state.places[unit].pose]
    is_on_kerb = plant.berths[place.berth, DEPTH] == 0
    along_x = abs(plant.berths[place.berth, COS]) > 0.5 if is_on_kerb else below(state.rng, 2) == 0
    has_heir = abs(heir.x - place.x) < 2 * pose.ex and abs(heir.y - place.y) < 2 * pose.ey
    off_centre = place.x - heir.x if along_x else place.y - heir.y
    sign = either_sign(state)
    if has_heir and off_centre:
        sign = 1.0 if off_centre > 0 else -1.0
    dx, dy = (sign, 0.0) if along_x else (0.0, sign)
    follower = _follower(plant, state, unit, dx, dy)
    gap = 2 * (pose.ex if along_x else pose.ey) + plant.units[unit].clearance
    if has_heir and follower >= 0:
        gap = _gap_behind(plant, state, heir, follower, dx, dy)
    for _ in range(LONGEST_ROW):
        if follower < 0 or gap <= 0 or state.dial[0].wishes == MAX_MOVERS:
            break
        there = state.places[follower]
        wish(state, follower, there.x - gap * dx, there.y - gap * dy, there.pose)
        follower = _follower(plant, state, follower, dx, dy)


@routine
def close_gaps(plant: Plant, state: State) -> None:
    """After a move of one unit, or of two that change places."""
    movers = state.dial[0].wishes
    for index in range(movers):
        _close_gap(plant, state, state.wishes[index].unit, state.wishes[movers - 1 - index])
