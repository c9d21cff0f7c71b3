"""The neighbourhood of an item. Each move proposes places, and says whether it is complete."""

import numpy as np

from solvers.compiled import routine
from solvers.compiled.random import below, uniform
from solvers.compiled.records import int64
from solvers.engine.aisles.collisions import body_box, outer_box
from solvers.engine.aisles.data import AisleChainState as State
from solvers.engine.aisles.data import AisleProblemData as Data
from solvers.engine.aisles.metropolis import enlist, propose
from solvers.engine.aisles.penalties import penalty_of
from solvers.engine.aisles.rows import choose_pose, close_up, enlist_sequence, insert, slide
from solvers.engine.spatial_index import STRIPS, list_meeting, sides_of


@routine
def signed(state: State) -> float:
    """Between -1 and 1."""
    return 2.0 * uniform(state.rng) - 1.0


@routine
def _item_near(data: Data, state: State, item: int, reach: float) -> int:
    """One of the facilities round a random point near an item; the item itself if none is."""
    place, half = state.places[item], 0.25 * data.constants.side
    x, y = place.x + reach * signed(state), place.y + reach * signed(state)
    count = list_meeting(
        state.item_index,
        sides_of(data.constants, x - half, y - half, x + half, y + half),
        state.found,
    )
    while count and state.found[count - 1] >= len(data.items):
        count -= 1
    other = state.found[below(state.rng, count)] if count else item
    return other if data.items[other].members else item


@routine
def _partner(data: Data, state: State, item: int) -> int:
    """An item that shares a term with this one. Heavy terms come first and are drawn more."""
    own = data.items[item]
    if not own.term_count:
        return item
    return data.terms[own.first_term + int(uniform(state.rng) ** 2 * own.term_count)].other


@routine
def _target(data: Data, state: State, item: int) -> int:
    """An item in whose place this one might do well."""
    draw, side = uniform(state.rng), data.constants.side
    if draw < data.tuning.near_itself:
        return _item_near(data, state, item, data.tuning.reach * side)
    if draw < 1 - data.tuning.same_size:
        return _item_near(data, state, _partner(data, state, item), data.tuning.reach * side)
    count = len(data.movable)
    window = 2 + count // 10
    return data.movable[(data.items[item].rank + below(state.rng, 2 * window + 1) - window) % count]


@routine
def _step(data: Data, state: State, item: int) -> float:
    """About as far as the temperature would carry it, or just out of what it overlaps."""
    own = data.items[item]
    if state.penalties[item] > 0 and uniform(state.rng) < 0.2:
        depth, quadratic = (
            penalty_of(data, state, item, int64(0), int64(0))[1],
            data.constants.quadratic_penalty,
        )
        step = (np.sqrt(1 + 4 * quadratic * depth) - 1) / (2 * quadratic)
    else:
        step = state.annealing[0].temperature * own.temperature_scale / own.flow_weight
        step = max(min(own.side, data.tuning.stride * step), 0.01 * own.side) * (
            0.05 + 3 * uniform(state.rng) ** 2
        )
    return step if below(state.rng, 2) else -step


@routine
def _lead(state: State) -> int:
    """Make the movers so far the move's leaders. Returns their number."""
    state.annealing[0].leaders = state.annealing[0].movers
    return state.annealing[0].movers


@routine
def _alone(data: Data, state: State, item: int, x: float, y: float, pose: int) -> bool:
    """Propose a place outside any row."""
    if not enlist(data, state, item):
        return False
    propose(data, state, item, x, y, pose, int64(-1))
    _lead(state)
    return True


@routine
def _reverse(state: State, first: int, last: int) -> None:
    for index in range((last - first) // 2):
        one, other = first + index, last - 1 - index
        state.movers[one], state.movers[other] = state.movers[other], state.movers[one]


@routine
def _enter_row(data: Data, state: State, first: int, last: int, row: int, along: float) -> bool:
    for index in range(first, last):
        choose_pose(data, state, state.movers[index], row)
    if below(state.rng, 2):
        _reverse(state, first, last)
    pull = data.constants.side if uniform(state.rng) < data.tuning.pull else 0.0
    return insert(data, state, first, last, row, along, pull)


@routine
def _sequence_length(data: Data, state: State) -> int:
    return 1 if uniform(state.rng) > data.tuning.sequences else 2 + int(3 * uniform(state.rng) ** 3)


@routine
def _relocate(data: Data, state: State, item: int, row: int, along: float) -> bool:
    """Go into a row, perhaps with the next few, and let the old row close up."""
    if not state.rows[row].kind & data.items[item].rows_wanted:
        return False
    was = state.places[item].row
    if was >= 0:
        enlist_sequence(data, state, item, _sequence_length(data, state))
    else:
        enlist(data, state, item)
    count = _lead(state)
    if not _enter_row(data, state, int64(0), count, row, along):
        return False
    if was >= 0 and count == 1 and uniform(state.rng) < data.tuning.pull:
        close_up(data, state, item)
    return True


@routine
def _go_beside(data: Data, state: State, item: int, other: int) -> bool:
    """Into the row of another item, or the row across its aisle."""
    there = state.places[other]
    row, along = there.row, there.along + data.items[other].side * signed(state)
    if row < data.constants.first_wall_row and below(state.rng, 2):
        row, along = row ^ 1, -along
    return _relocate(data, state, item, row, along)


@routine
def _jump(data: Data, state: State, item: int) -> bool:
    """To any row: the nearest of a few to a partner."""
    aisles, walls = 2 * state.annealing[0].aisles, len(state.rows) - data.constants.first_wall_row
    goal, best, least, best_along = state.places[_partner(data, state, item)], -1, np.inf, 0.0
    for _ in range(1 + below(state.rng, 6) if aisles + walls else 0):
        number = below(state.rng, aisles + walls)
        number += (number >= aisles) * (data.constants.first_wall_row - aisles)
        row = state.rows[number]
        along = row.low + uniform(state.rng) * (row.high - row.low)
        away = abs(goal.x * row.nx + goal.y * row.ny - row.edge) + abs(
            goal.x * row.ny - goal.y * row.nx - along
        )
        if row.kind & data.items[item].rows_wanted and away < least:
            best, least, best_along = number, away, along
    return best >= 0 and _relocate(data, state, item, best, best_along)


@routine
def _exchange(data: Data, state: State, item: int, other: int) -> bool:
    """Exchange two items, or short sequences, between their rows."""
    row, other_row = state.places[item].row, state.places[other].row
    along = enlist_sequence(data, state, item, _sequence_length(data, state))
    middle = state.annealing[0].movers
    other_along = enlist_sequence(data, state, other, _sequence_length(data, state))
    count = _lead(state)
    if count == middle:
        return False
    along += data.tuning.jitter * data.constants.side * signed(state)
    other_along += data.tuning.jitter * data.constants.side * signed(state)
    is_in = _enter_row(data, state, int64(0), middle, other_row, other_along)
    return is_in and _enter_row(data, state, middle, count, row, along)


@routine
def _reorder(data: Data, state: State, item: int) -> bool:
    """Reverse or rotate a few that stand together; with one, only turn or reshape it."""
    row, wanted = state.places[item].row, 1 + int(5 * uniform(state.rng) ** 2)
    along = enlist_sequence(data, state, item, wanted)
    count = _lead(state)
    if count == 1:
        own = data.items[item]
        rank = int(uniform(state.rng) ** 2 * own.pose_count)
        state.places[state.slots[item]].pose = data.ranked_poses[
            state.rows[row].direction, own.first_pose + rank
        ]
        return insert(data, state, int64(0), count, row, along, 0.0)
    if count > 2 and below(state.rng, 2):
        _reverse(state, int64(1), count)
    return _enter_row(data, state, int64(0), count, row, along)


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
    step, slant = _step(data, state, item), signed(state) if below(state.rng, 4) == 0 else 0.0
    dx, dy = (step, step * slant) if below(state.rng, 2) else (step * slant, step)
    other = item
    for _ in range(1 if below(state.rng, 5) else 2 + below(state.rng, 6)):
        place = state.places[other]
        if other == item or place.row < 0:
            _alone(data, state, other, place.x + dx, place.y + dy, place.pose)
        other = _item_near(data, state, item, data.tuning.reach * data.constants.side)
    return True


@routine
def _move_freely(data: Data, state: State, item: int) -> bool:
    draw = uniform(state.rng)
    if draw < 0.45:
        return _nudge(data, state, item)
    if draw < 0.55:
        return _abut(
            data, state, item, _item_near(data, state, item, 1.5 * data.constants.side), True
        )
    if draw < 0.57:
        x = data.constants.x0 + uniform(state.rng) * STRIPS / data.constants.strips_by_x
        y = data.constants.y0 + uniform(state.rng) * STRIPS / data.constants.strips_by_y
        return _alone(data, state, item, x, y, _any_pose(data, state, item))
    if draw < 0.62:
        return _take_place(data, state, item, item)
    other = _target(data, state, item)
    if draw < 0.8:
        return _abut(data, state, item, other, False)
    return _take_place(data, state, item, other) and _take_place(data, state, other, item)


@routine
def _move_back(data: Data, state: State, item: int) -> bool:
    """Return to the initial placement. What stands there returns too, or takes this one's place."""
    own = data.items[item]
    if own.initial_pose < 0 or state.places[item].is_initial:
        return False
    _alone(data, state, item, own.initial_x, own.initial_y, own.initial_pose)
    sides = sides_of(data.constants, own.initial_x, own.initial_y, own.initial_x, own.initial_y)
    count = list_meeting(state.item_index, sides, state.found)
    other = state.found[below(state.rng, count)] if count and below(state.rng, 3) else item
    if other < len(data.items) and data.items[other].initial_pose >= 0:
        theirs = data.items[other]
        _alone(data, state, other, theirs.initial_x, theirs.initial_y, theirs.initial_pose)
    for index in range(state.annealing[0].movers):
        mover = state.movers[index]
        trial = state.places[state.slots[mover]]
        propose(data, state, mover, trial.x, trial.y, trial.pose, data.items[mover].initial_row)
    return True


@routine
def _align(data: Data, state: State, item: int) -> bool:
    """Put the left or the lower edge of the body on the grid."""
    place, grid = state.places[item], state.annealing[0].alignment_grid
    x0, y0, _, _ = body_box(data, place)
    along_x = abs(state.rows[place.row].ny) == 1 if place.row >= 0 else below(state.rng, 2) == 0
    is_slanted = place.row >= 0 and state.rows[place.row].nx * state.rows[place.row].ny != 0
    edge = x0 if along_x else y0
    step = np.rint(edge / grid + 0.4 * signed(state)) * grid - edge
    if place.is_initial or is_slanted or abs(np.rint(edge / grid) * grid - edge) < 1e-6 * grid:
        return False
    enlist(data, state, item)
    propose(
        data,
        state,
        item,
        place.x + along_x * step,
        place.y + (1 - along_x) * step,
        place.pose,
        place.row,
    )
    return _lead(state) > 0


@routine
def _move_in_rows(data: Data, state: State, item: int) -> bool:
    draw, has_row = uniform(state.rng), state.places[item].row >= 0
    if has_row and draw < data.tuning.slide:
        return slide(data, state, item, _step(data, state, item))
    if has_row and draw < data.tuning.slide + data.tuning.reorder:
        return _reorder(data, state, item)
    other = _target(data, state, item)
    if draw > 1 - data.tuning.jump or state.places[other].row < 0:
        return _jump(data, state, item)
    if has_row and other != item and draw < 1 - data.tuning.jump - data.tuning.relocate:
        return _exchange(data, state, item, other)
    return _go_beside(data, state, item, other)


@routine
def propose_move(data: Data, state: State, item: int) -> bool:
    annealing, own = state.annealing[0], data.items[item]
    if annealing.alignment_grid:
        return _align(data, state, item)
    if data.constants.counts_moves and uniform(state.rng) < data.tuning.move_back:
        return _move_back(data, state, item)
    free = data.tuning.free_in_row if state.places[item].row >= 0 else data.tuning.free_outside_row
    if own.need_count and not data.constants.counts_moves and state.places[item].row >= 0:
        free = 0.0
    if not (annealing.aisles or own.need_count) or uniform(state.rng) < free:
        return _move_freely(data, state, item)
    return _move_in_rows(data, state, item)
