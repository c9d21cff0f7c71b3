"""Moves of two units."""

import numpy as np

from solvers.compiled import routine
from solvers.compiled.random import below, uniform
from solvers.engine.placement.costs import absence
from solvers.engine.placement.moves.draws import (
    lined_up,
    neighbour,
    partner,
    pose_like,
    same_turn,
)
from solvers.engine.placement.tables import Plant, State
from solvers.engine.placement.trial import wish


@routine
def _swap_mate(plant: Plant, state: State, unit: int) -> int:
    draw = uniform(state.rng)
    if draw < 0.43:
        return neighbour(state, unit)
    if draw < 0.85:
        return neighbour(state, partner(plant, state, unit))
    count = len(plant.movable)
    window = 2 + count // 8
    rank = plant.units[unit].rank + below(state.rng, 2 * window + 1) - window
    return plant.movable[rank % count]


@routine
def _outer_edge_kept(centre: float, other: float, shrink: float) -> float:
    return centre + (shrink if centre > other else -shrink)


@routine
def _take_place(plant: Plant, state: State, unit: int, other: int, adjoin: bool) -> None:
    """Wish `unit` into the place of `other`. If they adjoin, the pair keeps its outline."""
    place, target = state.places[unit], state.places[other]
    pose = place.pose if adjoin else pose_like(plant, state, unit, other)
    mine, theirs = plant.poses[pose], plant.poses[target.pose]
    x, y = target.x, target.y
    if not adjoin:
        x, y = lined_up(state, x, theirs.ex - mine.ex), lined_up(state, y, theirs.ey - mine.ey)
    elif abs(x - place.x) * (mine.ey + theirs.ey) > abs(y - place.y) * (mine.ex + theirs.ex):
        x, y = _outer_edge_kept(x, place.x, theirs.ex - mine.ex), place.y
    else:
        x, y = place.x, _outer_edge_kept(y, place.y, theirs.ey - mine.ey)
    wish(state, unit, x, y, pose)


@routine
def swap(plant: Plant, state: State, unit: int) -> None:
    adjoin = uniform(state.rng) < 0.27
    other = neighbour(state, unit) if adjoin else _swap_mate(plant, state, unit)
    if other != unit and plant.units[other].rank >= 0:
        for mover, mate in ((unit, other), (other, unit)):
            _take_place(plant, state, mover, mate, adjoin)


@routine
def trade(plant: Plant, state: State, unit: int) -> None:
    """Change places with a unit of the same or nearly the same area, which disturbs no one else."""
    rules = plant.units[unit]
    beyond = 2 if rules.twin_count < 2 or below(state.rng, 2) else 0
    rank = rules.first_twin - beyond + below(state.rng, rules.twin_count + 2 * beyond)
    other = plant.movable[min(max(rank, 0), len(plant.movable) - 1)]
    if other != unit:
        for mover, mate in ((unit, other), (other, unit)):
            pose = same_turn(plant, state, mover, mate)
            if uniform(state.rng) < 0.2:
                pose = plant.poses[plant.poses[pose].quarter_on].quarter_on
            wish(state, mover, state.places[mate].x, state.places[mate].y, pose)


@routine
def _lodger(plant: Plant, state: State, unit: int) -> int:
    """The unit that stands nearest to this one's home."""
    rules, nearest, least = plant.units[unit], unit, np.inf
    for other in plant.movable:
        place = state.places[other]
        distance = abs(place.x - rules.home_x) + abs(place.y - rules.home_y)
        if distance < least:
            nearest, least = other, distance
    return nearest


@routine
def go_home(plant: Plant, state: State, unit: int) -> None:
    """Go back. Whoever stands there goes home too, or takes the place that this one leaves."""
    rules = plant.units[unit]
    if rules.home_pose < 0 or not absence(rules, state.places[unit])[0]:
        return
    wish(state, unit, rules.home_x, rules.home_y, rules.home_pose)
    lodger = _lodger(plant, state, unit) if below(state.rng, 3) else unit
    if lodger != unit:
        theirs, place = plant.units[lodger], state.places[unit]
        if theirs.home_pose >= 0 and below(state.rng, 3):
            wish(state, lodger, theirs.home_x, theirs.home_y, theirs.home_pose)
        else:
            wish(state, lodger, place.x, place.y, pose_like(plant, state, lodger, unit))
