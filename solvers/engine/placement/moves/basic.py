"""Moves of one facility, and exchanges of two."""

import numpy as np

from solvers.compiled import routine
from solvers.compiled.random import below, uniform
from solvers.engine.placement.data import ChainState, ProblemData
from solvers.engine.placement.metropolis import propose, relocation
from solvers.engine.placement.moves import draws
from solvers.engine.placement.moves.draws import either_sign, lined_up, neighbour, partner
from solvers.engine.placement.overlap import needed_distance
from solvers.engine.placement.sweep import COS, DEPTH, LENGTH, SIN, X, Y

# A nudge is about this many times the way that the temperature alone would carry the facility.
STRIDE = 1.4
# Edges that are this share of a facility's side apart look as if they were meant to line up.
NEAR = 0.08
OTHER_STANCE = 0.25


@routine
def nudge(data: ProblemData, state: ChainState, facility: int) -> None:
    place, own = state.places[facility], data.facilities[facility]
    step = STRIDE * state.annealing[0].temperature * own.temperature_scale / own.flow_weight
    step = max(min(own.side, step), 1e-3 * own.side)
    step = step * (0.1 + 3 * uniform(state.rng) ** 2) * either_sign(state)
    if data.regions[place.region, DEPTH] == 0:
        dx, dy = data.regions[place.region, COS], data.regions[place.region, SIN]
    else:
        way = below(state.rng, 5)
        slant = 2 * uniform(state.rng) - 1 if way == 4 else 0.0
        dx, dy = (1.0, slant) if below(state.rng, 2) else (slant, 1.0)
    propose(state, facility, place.x + step * dx, place.y + step * dy, place.pose)


@routine
def snap(data: ProblemData, state: ChainState, facility: int) -> None:
    """Slide along one axis until it touches a neighbour, or lines up with it."""
    other = neighbour(state, facility)
    place, target = state.places[facility], state.places[other]
    mine, theirs = data.poses[place.pose], data.poses[target.pose]
    need_x, need_y = needed_distance(data, facility, place.pose, other, target.pose)
    x, y = place.x, place.y
    beside = abs(x - target.x) - need_x > abs(y - target.y) - need_y
    touch = below(state.rng, 2) == 0
    if beside and touch:
        x = target.x + (need_x if x > target.x else -need_x)
    elif touch:
        y = target.y + (need_y if y > target.y else -need_y)
    elif beside:
        y = lined_up(state, target.y, theirs.ey - mine.ey)
    else:
        x = lined_up(state, target.x, theirs.ex - mine.ex)
    propose(state, facility, x, y, place.pose)


@routine
def abut(data: ProblemData, state: ChainState, facility: int) -> None:
    """Go to one side of a partner, or of a facility near one."""
    other = partner(data, state, facility)
    if uniform(state.rng) < 0.5:
        other = neighbour(state, other)
    pose, target = draws.pose_like(data, state, facility, other), state.places[other]
    mine, theirs = data.poses[pose], data.poses[target.pose]
    need_x, need_y = needed_distance(data, facility, pose, other, target.pose)
    if below(state.rng, 2):
        x = target.x + either_sign(state) * need_x
        y = lined_up(state, target.y, theirs.ey - mine.ey)
    else:
        x = lined_up(state, target.x, theirs.ex - mine.ex)
        y = target.y + either_sign(state) * need_y
    propose(state, facility, x, y, pose)


@routine
def reorient(data: ProblemData, state: ChainState, facility: int) -> None:
    """Turn or reshape, about the centre or an edge; or step up to the passage, or back from it."""
    place, own = state.places[facility], data.facilities[facility]
    flush, set_back = data.poses[place.pose].flush, data.poses[place.pose].set_back
    if flush != set_back and uniform(state.rng) < OTHER_STANCE:
        propose(state, facility, place.x, place.y, set_back if place.pose == flush else flush)
    elif own.pose_count > 1:
        reach = own.pose_count - 1 if below(state.rng, 2) else 1
        step = (1 + below(state.rng, reach)) * int(either_sign(state))
        pose = own.first_pose + (place.pose - own.first_pose + step) % own.pose_count
        was, now = data.poses[place.pose], data.poses[pose]
        x = lined_up(state, place.x, was.ex - now.ex)
        propose(state, facility, x, lined_up(state, place.y, was.ey - now.ey), pose)


@routine
def jump(data: ProblemData, state: ChainState, facility: int) -> None:
    """Go anywhere that the site allows; often to the corner of a region, as tight floors need."""
    pose = draws.any_pose(data, state, facility)
    region = data.poses[pose].first_region + below(state.rng, data.poses[pose].region_count)
    along = data.regions[region, LENGTH] * min(max(1.4 * uniform(state.rng) - 0.2, 0.0), 1.0)
    across = data.regions[region, DEPTH] * min(max(1.4 * uniform(state.rng) - 0.2, 0.0), 1.0)
    cos, sin = data.regions[region, COS], data.regions[region, SIN]
    x = data.regions[region, X] + along * cos - across * sin
    propose(state, facility, x, data.regions[region, Y] + along * sin + across * cos, pose)


@routine
def align(data: ProblemData, state: ChainState, facility: int) -> None:
    """Put an edge on the passage or the grid; with a negative grid, on a neighbour's near edge."""
    place, grid = state.places[facility], state.annealing[0].alignment_grid
    if data.constants.counts_moves and not relocation(data.facilities[facility], place)[0]:
        return
    if place.pose != data.poses[place.pose].flush and below(state.rng, 2):
        propose(state, facility, place.x, place.y, data.poses[place.pose].flush)
    elif grid < 0:
        snap(data, state, facility)
        entry = state.proposals[0]
        if abs(entry.x - place.x) + abs(entry.y - place.y) > NEAR * data.facilities[facility].side:
            entry.x, entry.y = place.x, place.y
    elif below(state.rng, 2):
        edge = place.x - data.poses[place.pose].ex
        propose(state, facility, place.x + np.rint(edge / grid) * grid - edge, place.y, place.pose)
    else:
        edge = place.y - data.poses[place.pose].ey
        propose(state, facility, place.x, place.y + np.rint(edge / grid) * grid - edge, place.pose)


@routine
def _swap_mate(data: ProblemData, state: ChainState, facility: int) -> int:
    draw = uniform(state.rng)
    if draw < 0.43:
        return neighbour(state, facility)
    if draw < 0.85:
        return neighbour(state, partner(data, state, facility))
    count = len(data.movable)
    window = 2 + count // 8
    rank = data.facilities[facility].rank + below(state.rng, 2 * window + 1) - window
    return data.movable[rank % count]


@routine
def _outer_edge_kept(centre: float, other: float, shrink: float) -> float:
    return centre + (shrink if centre > other else -shrink)


@routine
def _take_place(
    data: ProblemData, state: ChainState, facility: int, other: int, adjoin: bool
) -> None:
    """Propose `facility` at the place of `other`. If they adjoin, the pair keeps its outline."""
    place, target = state.places[facility], state.places[other]
    pose = place.pose if adjoin else draws.pose_like(data, state, facility, other)
    mine, theirs = data.poses[pose], data.poses[target.pose]
    x, y = target.x, target.y
    if not adjoin:
        x, y = lined_up(state, x, theirs.ex - mine.ex), lined_up(state, y, theirs.ey - mine.ey)
    elif abs(x - place.x) * (mine.ey + theirs.ey) > abs(y - place.y) * (mine.ex + theirs.ex):
        x, y = _outer_edge_kept(x, place.x, theirs.ex - mine.ex), place.y
    else:
        x, y = place.x, _outer_edge_kept(y, place.y, theirs.ey - mine.ey)
    propose(state, facility, x, y, pose)


@routine
def swap(data: ProblemData, state: ChainState, facility: int) -> None:
    adjoin = uniform(state.rng) < 0.27
    other = neighbour(state, facility) if adjoin else _swap_mate(data, state, facility)
    if other != facility and data.facilities[other].rank >= 0:
        for mover, mate in ((facility, other), (other, facility)):
            _take_place(data, state, mover, mate, adjoin)


@routine
def swap_alike(data: ProblemData, state: ChainState, facility: int) -> None:
    """Swap with a facility of the same or nearly the same area, which disturbs no other."""
    own = data.facilities[facility]
    beyond = 2 if own.same_area_count < 2 or below(state.rng, 2) else 0
    rank = own.first_same_area - beyond + below(state.rng, own.same_area_count + 2 * beyond)
    other = data.movable[min(max(rank, 0), len(data.movable) - 1)]
    if other != facility:
        for mover, mate in ((facility, other), (other, facility)):
            pose = draws.same_turn(data, state, mover, mate)
            if uniform(state.rng) < 0.2:
                pose = data.poses[data.poses[pose].turned].turned
            propose(state, mover, state.places[mate].x, state.places[mate].y, pose)


@routine
def _occupant(data: ProblemData, state: ChainState, facility: int) -> int:
    """The facility that stands nearest to this one's initial centre."""
    own, nearest, least = data.facilities[facility], facility, np.inf
    for other in data.movable:
        place = state.places[other]
        distance = abs(place.x - own.initial_x) + abs(place.y - own.initial_y)
        if distance < least:
            nearest, least = other, distance
    return nearest


@routine
def move_back(data: ProblemData, state: ChainState, facility: int) -> None:
    """Return to the initial placement. Its occupant returns too, or takes the place left free."""
    own = data.facilities[facility]
    if own.initial_pose < 0 or not relocation(own, state.places[facility])[0]:
        return
    propose(state, facility, own.initial_x, own.initial_y, own.initial_pose)
    occupant = _occupant(data, state, facility) if below(state.rng, 3) else facility
    if occupant != facility:
        theirs, place = data.facilities[occupant], state.places[facility]
        if theirs.initial_pose >= 0 and below(state.rng, 3):
            propose(state, occupant, theirs.initial_x, theirs.initial_y, theirs.initial_pose)
        else:
            pose = draws.pose_like(data, state, occupant, facility)
            propose(state, occupant, place.x, place.y, pose)
