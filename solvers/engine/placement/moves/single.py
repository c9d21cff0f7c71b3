"""Moves of one unit."""

import numpy as np

from solvers.compiled import routine
from solvers.compiled.random import below, uniform
from solvers.engine.placement.costs import absence
from solvers.engine.placement.moves.draws import (
    any_pose,
    either_sign,
    lined_up,
    neighbour,
    partner,
    pose_like,
)
from solvers.engine.placement.overlap import needed_distance
from solvers.engine.placement.sweep import COS, DEPTH, LENGTH, SIN, X, Y
from solvers.engine.placement.tables import Plant, State
from solvers.engine.placement.trial import wish

# A nudge is about this many times the way that heat alone would carry the unit.
STRIDE = 1.4
# Edges that are this share of a unit's side apart look as if they were meant to line up.
NEAR = 0.08
OTHER_STANCE = 0.25


@routine
def nudge(plant: Plant, state: State, unit: int) -> None:
    place, rules = state.places[unit], plant.units[unit]
    step = min(rules.side, STRIDE * state.dial[0].temperature * rules.heat / rules.pull)
    step = max(step, 1e-3 * rules.side) * (0.1 + 3 * uniform(state.rng) ** 2) * either_sign(state)
    if plant.berths[place.berth, DEPTH] == 0:
        dx, dy = plant.berths[place.berth, COS], plant.berths[place.berth, SIN]
    else:
        way = below(state.rng, 5)
        slant = 2 * uniform(state.rng) - 1 if way == 4 else 0.0
        dx, dy = (1.0, slant) if below(state.rng, 2) else (slant, 1.0)
    wish(state, unit, place.x + step * dx, place.y + step * dy, place.pose)


@routine
def snap(plant: Plant, state: State, unit: int) -> None:
    """Slide along one axis until it touches a neighbour, or lines up with it."""
    other = neighbour(state, unit)
    place, target = state.places[unit], state.places[other]
    mine, theirs = plant.poses[place.pose], plant.poses[target.pose]
    need_x, need_y = needed_distance(plant, unit, place.pose, other, target.pose)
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
    wish(state, unit, x, y, place.pose)


@routine
def abut(plant: Plant, state: State, unit: int) -> None:
    """Go to one side of a partner, or of a unit near one."""
    other = partner(plant, state, unit)
    if uniform(state.rng) < 0.5:
        other = neighbour(state, other)
    pose, target = pose_like(plant, state, unit, other), state.places[other]
    mine, theirs = plant.poses[pose], plant.poses[target.pose]
    need_x, need_y = needed_distance(plant, unit, pose, other, target.pose)
    if below(state.rng, 2):
        x = target.x + either_sign(state) * need_x
        y = lined_up(state, target.y, theirs.ey - mine.ey)
    else:
        x = lined_up(state, target.x, theirs.ex - mine.ex)
        y = target.y + either_sign(state) * need_y
    wish(state, unit, x, y, pose)


@routine
def repose(plant: Plant, state: State, unit: int) -> None:
    """Turn or reshape, about the centre or an edge; or step up to the kerb, or back from it."""
    place, rules = state.places[unit], plant.units[unit]
    flush, set_back = plant.poses[place.pose].flush, plant.poses[place.pose].set_back
    if flush != set_back and uniform(state.rng) < OTHER_STANCE:
        wish(state, unit, place.x, place.y, set_back if place.pose == flush else flush)
    elif rules.pose_count > 1:
        reach = rules.pose_count - 1 if below(state.rng, 2) else 1
        step = (1 + below(state.rng, reach)) * int(either_sign(state))
        pose = rules.first_pose + (place.pose - rules.first_pose + step) % rules.pose_count
        was, now = plant.poses[place.pose], plant.poses[pose]
        x = lined_up(state, place.x, was.ex - now.ex)
        wish(state, unit, x, lined_up(state, place.y, was.ey - now.ey), pose)


@routine
def jump(plant: Plant, state: State, unit: int) -> None:
    """Go anywhere that the site allows; often to the corner of a berth, as tight floors need."""
    pose = any_pose(plant, state, unit)
    berth = plant.poses[pose].first_berth + below(state.rng, plant.poses[pose].berth_count)
    along = plant.berths[berth, LENGTH] * min(max(1.4 * uniform(state.rng) - 0.2, 0.0), 1.0)
    across = plant.berths[berth, DEPTH] * min(max(1.4 * uniform(state.rng) - 0.2, 0.0), 1.0)
    cos, sin = plant.berths[berth, COS], plant.berths[berth, SIN]
    x = plant.berths[berth, X] + along * cos - across * sin
    wish(state, unit, x, plant.berths[berth, Y] + along * sin + across * cos, pose)


@routine
def tidy(plant: Plant, state: State, unit: int) -> None:
    """Put an edge on the kerb or the grid; with a negative grid, on a neighbour's near edge."""
    place, grid = state.places[unit], state.dial[0].tidy_grid
    if plant.ground.has_homes and not absence(plant.units[unit], place)[0]:
        return
    if place.pose != plant.poses[place.pose].flush and below(state.rng, 2):
        wish(state, unit, place.x, place.y, plant.poses[place.pose].flush)
    elif grid < 0:
        snap(plant, state, unit)
        entry = state.wishes[0]
        if abs(entry.x - place.x) + abs(entry.y - place.y) > NEAR * plant.units[unit].side:
            entry.x, entry.y = place.x, place.y
    elif below(state.rng, 2):
        edge = place.x - plant.poses[place.pose].ex
        wish(state, unit, place.x + np.rint(edge / grid) * grid - edge, place.y, place.pose)
    else:
        edge = place.y - plant.poses[place.pose].ey
        wish(state, unit, place.x, place.y + np.rint(edge / grid) * grid - edge, place.pose)
