"""Moves of several facilities as one, which bring together what single moves never would."""

import numpy as np

from solvers.compiled import routine
from solvers.compiled.random import below, uniform
from solvers.engine.placement.data import MAX_MOVERS, ChainState, ProblemData
from solvers.engine.placement.metropolis import propose
from solvers.engine.placement.moves.draws import either_sign, neighbour, partner

GROUP_DRAWS = 8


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
