"""Moves of items along, into and between rows."""

import numpy as np

from solvers.compiled import routine
from solvers.compiled.random import below, uniform
from solvers.compiled.records import int64
from solvers.engine.aisles.data import AisleChainState as State
from solvers.engine.aisles.data import AisleProblemData as Data
from solvers.engine.aisles.draws import lead, partner, signed, step_of, target
from solvers.engine.aisles.metropolis import enlist
from solvers.engine.aisles.rows import choose_pose, close_up, enlist_sequence, insert, slide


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
    count = lead(state)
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
    goal, best, least, best_along = state.places[partner(data, state, item)], -1, np.inf, 0.0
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
    count = lead(state)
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
    count = lead(state)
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
def move_in_rows(data: Data, state: State, item: int) -> bool:
    draw, has_row = uniform(state.rng), state.places[item].row >= 0
    if has_row and draw < data.tuning.slide:
        return slide(data, state, item, step_of(data, state, item))
    if has_row and draw < data.tuning.slide + data.tuning.reorder:
        return _reorder(data, state, item)
    other = target(data, state, item)
    if draw > 1 - data.tuning.jump or state.places[other].row < 0:
        return _jump(data, state, item)
    if has_row and other != item and draw < 1 - data.tuning.jump - data.tuning.relocate:
        return _exchange(data, state, item, other)
    return _go_beside(data, state, item, other)
