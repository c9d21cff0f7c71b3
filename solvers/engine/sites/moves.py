"""The moves that annealing proposes. Each only writes wishes."""

import numpy as np

from solvers.compiled import inlined, routine
from solvers.compiled.random import below, uniform
from solvers.engine.sites.costs import absence
from solvers.engine.sites.overlap import needed_distance
from solvers.engine.sites.sweep import COS, DEPTH, LENGTH, SIN, X, Y
from solvers.engine.sites.tables import MOST_MOVERS, NEIGHBOURS, Plant, State
from solvers.engine.sites.trial import wish

# Edges that are this share of a unit's side apart look as if they were meant to line up.
NEAR = 0.08


@inlined
def _either_sign(state: State) -> float:
    return 2.0 * below(state.rng, 2) - 1.0


@inlined
def _partner(plant: Plant, state: State, unit: int) -> int:
    """A unit that shares a trip with this one. Heavy trips come first and are drawn more."""
    rules = plant.units[unit]
    if not rules.leg_count:
        return _neighbour(state, unit)
    return plant.legs[rules.first_leg + int(uniform(state.rng) ** 2 * rules.leg_count)].other


@inlined
def _neighbour(state: State, unit: int) -> int:
    return state.neighbours[unit, below(state.rng, NEIGHBOURS)]


@inlined
def _any_pose(plant: Plant, state: State, unit: int) -> int:
    return plant.units[unit].first_pose + below(state.rng, plant.units[unit].pose_count)


@inlined
def _pose_like(plant: Plant, state: State, unit: int, model: int) -> int:
    """Often the turn of `model`, as ports tend to be on the same side; else the own, or any."""
    mine, theirs, draw = plant.units[unit], plant.units[model], uniform(state.rng)
    if draw < state.knobs[10]:
        return mine.first_pose + (state.places[model].pose - theirs.first_pose) % mine.pose_count
    return state.places[unit].pose if draw < state.knobs[11] else _any_pose(plant, state, unit)


@routine
def nudge(plant: Plant, state: State, unit: int) -> None:
    place, rules = state.places[unit], plant.units[unit]
    step = min(rules.side, state.knobs[12] * state.dial[0].temperature * rules.heat / rules.pull)
    step = max(step, 1e-3 * rules.side) * (0.1 + 3 * uniform(state.rng) ** 2) * _either_sign(state)
    if plant.berths[place.berth, DEPTH] == 0:
        dx, dy = plant.berths[place.berth, COS], plant.berths[place.berth, SIN]
    else:
        way = below(state.rng, 5)
        slant = 2 * uniform(state.rng) - 1 if way == 4 else 0.0
        dx, dy = (1.0, slant) if below(state.rng, 2) else (slant, 1.0)
    wish(state, unit, place.x + step * dx, place.y + step * dy, place.pose)


@inlined
def _lined_up(state: State, centre: float, spare: float) -> float:
    """A coordinate at which the centres or one pair of edges line up."""
    return centre + (below(state.rng, 3) - 1) * spare


@routine
def snap(plant: Plant, state: State, unit: int) -> None:
    """Slide along one axis until it touches a neighbour, or lines up with it."""
    other = _neighbour(state, unit)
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
        y = _lined_up(state, target.y, theirs.ey - mine.ey)
    else:
        x = _lined_up(state, target.x, theirs.ex - mine.ex)
    wish(state, unit, x, y, place.pose)


@routine
def abut(plant: Plant, state: State, unit: int) -> None:
    """Go to one side of a partner, or of a unit near one."""
    other = _partner(plant, state, unit)
    if uniform(state.rng) < state.knobs[13]:
        other = _neighbour(state, other)
    pose, target = _pose_like(plant, state, unit, other), state.places[other]
    mine, theirs = plant.poses[pose], plant.poses[target.pose]
    need_x, need_y = needed_distance(plant, unit, pose, other, target.pose)
    if below(state.rng, 2):
        x = target.x + _either_sign(state) * need_x
        y = _lined_up(state, target.y, theirs.ey - mine.ey)
    else:
        x = _lined_up(state, target.x, theirs.ex - mine.ex)
        y = target.y + _either_sign(state) * need_y
    wish(state, unit, x, y, pose)


@inlined
def _swap_mate(plant: Plant, state: State, unit: int) -> int:
    draw = uniform(state.rng)
    if draw < state.knobs[14]:
        return _neighbour(state, unit)
    if draw < state.knobs[15]:
        return _neighbour(state, _partner(plant, state, unit))
    count = len(plant.movable)
    window = 2 + count // 8
    rank = plant.units[unit].rank + below(state.rng, 2 * window + 1) - window
    return plant.movable[rank % count]


@inlined
def _outer_edge_kept(centre: float, other: float, shrink: float) -> float:
    return centre + (shrink if centre > other else -shrink)


@routine
def _take_place(plant: Plant, state: State, unit: int, other: int, adjoin: bool) -> None:
    """Wish `unit` into the place of `other`. If they adjoin, the pair keeps its outline."""
    place, target = state.places[unit], state.places[other]
    pose = place.pose if adjoin else _pose_like(plant, state, unit, other)
    mine, theirs = plant.poses[pose], plant.poses[target.pose]
    x, y = target.x, target.y
    if not adjoin:
        x, y = _lined_up(state, x, theirs.ex - mine.ex), _lined_up(state, y, theirs.ey - mine.ey)
    elif abs(x - place.x) * (mine.ey + theirs.ey) > abs(y - place.y) * (mine.ex + theirs.ex):
        x, y = _outer_edge_kept(x, place.x, theirs.ex - mine.ex), place.y
    else:
        x, y = place.x, _outer_edge_kept(y, place.y, theirs.ey - mine.ey)
    wish(state, unit, x, y, pose)


@routine
def swap(plant: Plant, state: State, unit: int) -> None:
    adjoin = uniform(state.rng) < state.knobs[16]
    other = _neighbour(state, unit) if adjoin else _swap_mate(plant, state, unit)
    if other != unit and plant.units[other].rank >= 0:
        for mover, mate in ((unit, other), (other, unit)):
            _take_place(plant, state, mover, mate, adjoin)


@routine
def repose(plant: Plant, state: State, unit: int) -> None:
    """Turn or reshape, about the centre or an edge."""
    place, rules = state.places[unit], plant.units[unit]
    if rules.pose_count > 1:
        reach = rules.pose_count - 1 if below(state.rng, 2) else 1
        step = (1 + below(state.rng, reach)) * int(_either_sign(state))
        pose = rules.first_pose + (place.pose - rules.first_pose + step) % rules.pose_count
        was, now = plant.poses[place.pose], plant.poses[pose]
        x = _lined_up(state, place.x, was.ex - now.ex)
        wish(state, unit, x, _lined_up(state, place.y, was.ey - now.ey), pose)


@routine
def jump(plant: Plant, state: State, unit: int) -> None:
    """Go anywhere that the site allows; often to a corner of a berth, where tight floors need it."""
    pose = _any_pose(plant, state, unit)
    berth = plant.poses[pose].first_berth + below(state.rng, plant.poses[pose].berth_count)
    along = plant.berths[berth, LENGTH] * min(max(1.4 * uniform(state.rng) - 0.2, 0.0), 1.0)
    across = plant.berths[berth, DEPTH] * min(max(1.4 * uniform(state.rng) - 0.2, 0.0), 1.0)
    cos, sin = plant.berths[berth, COS], plant.berths[berth, SIN]
    x = plant.berths[berth, X] + along * cos - across * sin
    wish(state, unit, x, plant.berths[berth, Y] + along * sin + across * cos, pose)


@routine
def _join(plant: Plant, state: State, unit: int) -> None:
    place = state.places[unit]
    if not place.moving and plant.units[unit].rank >= 0 and state.dial[0].wishes < MOST_MOVERS:
        wish(state, unit, place.x, place.y, place.pose)


@routine
def _gather(plant: Plant, state: State, unit: int) -> None:
    """Wish a few units round `unit` to stay: either neighbours, or partners that stand near."""
    dial, by_trips = state.dial[0], uniform(state.rng) < state.knobs[22]
    other = unit
    for _ in range(2 + below(state.rng, int(state.knobs[23]))):
        _join(plant, state, other)
        member = state.wishes[below(state.rng, dial.wishes)].unit
        other = _partner(plant, state, member) if by_trips else _neighbour(state, member)


@inlined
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
    step_x = step_y = rules.side * uniform(state.rng) ** 2 * _either_sign(state) * state.knobs[24]
    if 1 < rules.branch_count <= MOST_MOVERS and uniform(state.rng) < state.knobs[29]:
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


@inlined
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
            wish(state, lodger, place.x, place.y, _pose_like(plant, state, lodger, unit))


@routine
def tidy(plant: Plant, state: State, unit: int) -> None:
    """Put an edge on the grid; with a negative grid, on a neighbour's edge that is near."""
    place, grid = state.places[unit], state.dial[0].tidy_grid
    if plant.ground.has_homes and not absence(plant.units[unit], place)[0]:
        return
    if grid < 0:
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


@routine
def propose(plant: Plant, state: State, unit: int) -> None:
    draw, knobs = uniform(state.rng), state.knobs
    if state.dial[0].tidy_grid:
        tidy(plant, state, unit)
    elif plant.ground.has_homes and uniform(state.rng) < 0.1:
        go_home(plant, state, unit)
    elif draw < knobs[0]:
        nudge(plant, state, unit)
    elif draw < knobs[1]:
        snap(plant, state, unit)
    elif draw < knobs[2]:
        abut(plant, state, unit)
    elif draw < knobs[3]:
        swap(plant, state, unit)
    elif draw < knobs[4]:
        repose(plant, state, unit)
    elif draw < knobs[5]:
        move_group(plant, state, unit)
    else:
        jump(plant, state, unit)
    shoves = uniform(state.rng) < (knobs[17] if draw < knobs[1] else knobs[18])
    state.dial[0].shoves = min(MOST_MOVERS, int(knobs[19])) if shoves else 0
