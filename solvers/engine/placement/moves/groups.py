"""Moves of several units as one, which bring together what single moves never would."""

import numpy as np

from solvers.compiled import routine
from solvers.compiled.random import below, uniform
from solvers.engine.placement.moves.draws import (
    either_sign,
    neighbour,
    partner,
)
from solvers.engine.placement.tables import MAX_MOVERS, Plant, State
from solvers.engine.placement.trial import wish

GROUP_DRAWS = 8


@routine
def _join(plant: Plant, state: State, unit: int) -> None:
    place = state.places[unit]
    if not place.moving and plant.units[unit].rank >= 0 and state.dial[0].wishes < MAX_MOVERS:
        wish(state, unit, place.x, place.y, place.pose)


@routine
def _gather(plant: Plant, state: State, unit: int) -> None:
    """Wish a few units round `unit` to stay: either neighbours, or partners that stand near."""
    dial, by_trips = state.dial[0], uniform(state.rng) < 0.5
    other = unit
    for _ in range(2 + below(state.rng, GROUP_DRAWS)):
        _join(plant, state, other)
        member = state.wishes[below(state.rng, dial.wishes)].unit
        other = partner(plant, state, member) if by_trips else neighbour(state, member)


@routine
def _middle_of_wishes(plant: Plant, state: State) -> tuple[float, float]:
    left, right, bottom, top = np.inf, -np.inf, np.inf, -np.inf
    for index in range(state.dial[0].wishes):
        entry = state.wishes[index]
        pose = plant.poses[entry.pose]
        left, right = min(left, entry.x - pose.ex), max(right, entry.x + pose.ex)
        bottom, top = min(bottom, entry.y - pose.ey), max(top, entry.y + pose.ey)
    return (left + right) / 2, (bottom + top) / 2


@routine
def move_group(plant: Plant, state: State, unit: int) -> None:
    """Mirror, turn or shift several units as one: a few round this one, or its whole branch."""
    rules = plant.units[unit]
    step_x = step_y = rules.side * uniform(state.rng) ** 2 * either_sign(state)
    if 1 < rules.branch_count <= MAX_MOVERS and uniform(state.rng) < 0.5:
        for index in range(rules.first_branch, rules.first_branch + rules.branch_count):
            _join(plant, state, plant.branches[index])
        pivot = state.places[rules.parent if below(state.rng, 2) else unit]
        x, y = pivot.x, pivot.y
        if below(state.rng, 2):
            parent, share = state.places[rules.parent], uniform(state.rng) ** 2
            step_x = share * (parent.x - state.places[unit].x)
            step_y = share * (parent.y - state.places[unit].y)
    else:
        _gather(plant, state, unit)
        x, y = _middle_of_wishes(plant, state)
    way = below(state.rng, 8)
    for index in range(state.dial[0].wishes):
        entry = state.wishes[index]
        dx, dy = entry.x - x, entry.y - y
        if way < 2:
            dx, dy = (-dx, dy) if way else (dx, -dy)
        elif way < 5:
            for _ in range(way - 1):
                dx, dy, entry.pose = -dy, dx, plant.poses[entry.pose].quarter_on
        else:
            dx, dy = dx + step_x * (way != 5), dy + step_y * (way != 6)
        entry.x, entry.y = x + dx, y + dy
