"""Moves of items that stand in no row."""

from solvers.compiled import routine
from solvers.compiled.random import below, uniform
from solvers.compiled.records import int64
from solvers.engine.aisles.access import connect
from solvers.engine.aisles.collisions import body_box, box_depth, outer_box, pair_depth
from solvers.engine.aisles.data import NO_CLEARANCE, ItemPlace
from solvers.engine.aisles.data import AisleChainState as State
from solvers.engine.aisles.data import AisleProblemData as Data
from solvers.engine.aisles.draws import item_near, lead, signed, step_of, target
from solvers.engine.aisles.metropolis import enlist, is_moving, propose
from solvers.engine.spatial_index import STRIPS, list_meeting, sides_of
from solvers.geometry.boxes import Box


@routine
def _alone(data: Data, state: State, item: int, x: float, y: float, pose: int) -> bool:
    """Propose a place outside any row."""
    if not enlist(data, state, item):
        return False
    propose(data, state, item, x, y, pose, int64(-1))
    lead(state)
    return True


@routine
def _any_pose(data: Data, state: State, item: int) -> int:
    return data.items[item].first_pose + below(state.rng, data.items[item].pose_count)


@routine
def _abut(data: Data, state: State, item: int, other: int, stays_near: bool) -> bool:
    """Stand at one side of another item: touching its clearance, or a vehicle's width off."""
    place, there = state.places[item], state.places[other]
    number = place.pose if stays_near or below(state.rng, 4) == 0 else _any_pose(data, state, item)
    pose, body, outer = data.poses[number], body_box(data, there), outer_box(data, there)
    gap = 2 * data.travellers[below(state.rng, len(data.travellers))].half_width
    low_x = min(min(outer[0] - pose.x1, body[0] - pose.outer_x1), body[0] - pose.x1 - gap)
    high_x = max(max(outer[2] - pose.x0, body[2] - pose.outer_x0), body[2] - pose.x0 + gap)
    low_y = min(min(outer[1] - pose.y1, body[1] - pose.outer_y1), body[1] - pose.y1 - gap)
    high_y = max(max(outer[3] - pose.y0, body[3] - pose.outer_y0), body[3] - pose.y0 + gap)
    x, y, side = place.x, place.y, below(state.rng, 4)
    if stays_near:
        by_x, by_y = min(x - low_x, high_x - x), min(y - low_y, high_y - y)
        side = int64(x > there.x) if by_x < by_y else 2 + int64(y > there.y)
    else:
        share = min(max(0.5 + signed(state), 0.0), 1.0)
        x = (body[0] - pose.x0) * (1 - share) + (body[2] - pose.x1) * share
        y = (body[1] - pose.y0) * (1 - share) + (body[3] - pose.y1) * share
        if below(state.rng, 2):
            x, y = (
                x + 0.4 * (high_x - low_x) * signed(state),
                y + 0.4 * (high_y - low_y) * signed(state),
            )
    if side < 2:
        x = high_x if side else low_x
    else:
        y = high_y if side == 3 else low_y
    return other != item and _alone(data, state, item, x, y, number)


@routine
def _take_place(data: Data, state: State, item: int, other: int) -> bool:
    """With one of its sides, or its centre, where the other's was; mostly turned like it."""
    there, own = state.places[other], data.items[item]
    number = own.first_pose + (there.pose - data.items[other].first_pose) % own.pose_count
    number = _any_pose(data, state, item) if uniform(state.rng) < 0.4 else number
    pose, body = data.poses[number], body_box(data, there)
    across, up = below(state.rng, 3) / 2, below(state.rng, 3) / 2
    x = (body[0] - pose.x0) * (1 - across) + (body[2] - pose.x1) * across
    y = (body[1] - pose.y0) * (1 - up) + (body[3] - pose.y1) * up
    return _alone(data, state, item, x, y, number)


@routine
def _nudge(data: Data, state: State, item: int) -> bool:
    """Along x, along y or at a slant; sometimes together with a few neighbours that stand free."""
    step, slant = step_of(data, state, item), signed(state) if below(state.rng, 4) == 0 else 0.0
    dx, dy = (step, step * slant) if below(state.rng, 2) else (step * slant, step)
    other = item
    for _ in range(1 if below(state.rng, 5) else 2 + below(state.rng, 6)):
        place = state.places[other]
        if other == item or place.row < 0:
            _alone(data, state, other, place.x + dx, place.y + dy, place.pose)
        other = item_near(data, state, item, data.tuning.reach * data.constants.side)
    return True


@routine
def _push_out(a: Box, b: Box, depth: float) -> tuple[float, float]:
    """A step of that length for `a`, along the axis on which it is least inside `b`."""
    if min(a[2] - b[0], b[2] - a[0]) < min(a[3] - b[1], b[3] - a[1]):
        return (depth if a[0] + a[2] > b[0] + b[2] else -depth), 0.0
    return 0.0, (depth if a[1] + a[3] > b[1] + b[3] else -depth)


@routine
def _way_out(data: Data, state: State, item: int, place: ItemPlace) -> tuple[float, float]:
    """The step out of the item at rest, or the upright hazard, that a mover is deepest in."""
    sides, body = (
        sides_of(data.constants, place.x0, place.y0, place.x1, place.y1),
        body_box(data, place),
    )
    deepest, step = data.constants.slack, (0.0, 0.0)
    for index in range(list_meeting(state.item_index, sides, state.found)):
        other = state.found[index]
        if other < len(data.items) and not is_moving(state, other) and data.items[other].members:
            depth = pair_depth(data, state, item, place, other, state.places[other])
            if depth > deepest:
                deepest, step = depth, _push_out(body, body_box(data, state.places[other]), depth)
    for index in range(list_meeting(data.hazard_index, sides, state.found_hazards)):
        part = data.parts[state.found_hazards[index]]
        box = part.x0, part.y0, part.x1, part.y1
        depth = box_depth(outer_box(data, place), box)
        if part.is_box and part.keeps_off & NO_CLEARANCE and depth > deepest:
            deepest, step = depth, _push_out(outer_box(data, place), box, depth)
    return step


@routine
def _settle(data: Data, state: State, item: int) -> None:
    """Shift a mover out of what it overlaps, a few times, so that it ends in contact."""
    place = state.places[state.slots[item]]
    for _ in range(data.tuning.settling_steps):
        connect(data, state, item, place)
        dx, dy = _way_out(data, state, item, place)
        if dx == dy == 0:
            break
        propose(data, state, item, place.x + dx, place.y + dy, place.pose, place.row)


@routine
def move_freely(data: Data, state: State, item: int) -> bool:
    is_complete = _propose_free_move(data, state, item)
    if is_complete and state.annealing[0].movers <= 2 and uniform(state.rng) < data.tuning.settle:
        for index in range(state.annealing[0].movers):
            _settle(data, state, state.movers[index])
    return is_complete


@routine
def _propose_free_move(data: Data, state: State, item: int) -> bool:
    draw = uniform(state.rng)
    if draw < data.tuning.nudge:
        return _nudge(data, state, item)
    draw = uniform(state.rng)
    if draw < data.tuning.snap:
        return _abut(
            data, state, item, item_near(data, state, item, 1.5 * data.constants.side), True
        )
    if draw < data.tuning.snap + 0.03:
        x = data.constants.x0 + uniform(state.rng) * STRIPS / data.constants.strips_by_x
        y = data.constants.y0 + uniform(state.rng) * STRIPS / data.constants.strips_by_y
        return _alone(data, state, item, x, y, _any_pose(data, state, item))
    if draw < data.tuning.snap + data.tuning.turn:
        return _take_place(data, state, item, item)
    other = target(data, state, item)
    if uniform(state.rng) > data.tuning.swap:
        return _abut(data, state, item, other, False)
    return _take_place(data, state, item, other) and _take_place(data, state, other, item)
