"""Moves of two facilities."""

import numpy as np

from solvers.compiled import routine
from solvers.compiled.random import below, uniform
from solvers.engine.placement.costs import relocation
from solvers.engine.placement.data import ChainState, ProblemData
from solvers.engine.placement.metropolis import propose
from solvers.engine.placement.moves.draws import lined_up, neighbour, partner, pose_like, same_turn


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
    pose = place.pose if adjoin else pose_like(data, state, facility, other)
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
            pose = same_turn(data, state, mover, mate)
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
            propose(state, occupant, place.x, place.y, pose_like(data, state, occupant, facility))
