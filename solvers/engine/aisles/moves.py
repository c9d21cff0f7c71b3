"""The neighbourhood of an item. Each move proposes places, and says whether it is complete."""

import numpy as np

from solvers.compiled import routine
from solvers.compiled.random import below, uniform
from solvers.engine.aisles.collisions import body_box
from solvers.engine.aisles.data import AisleChainState as State
from solvers.engine.aisles.data import AisleProblemData as Data
from solvers.engine.aisles.draws import lead, signed
from solvers.engine.aisles.free_moves import move_freely
from solvers.engine.aisles.metropolis import enlist, propose, relocation_change
from solvers.engine.aisles.row_moves import move_in_rows
from solvers.engine.spatial_index import list_meeting, sides_of


@routine
def _restore(data: Data, state: State, item: int) -> None:
    """Add an item's return to its initial placement to the move."""
    own = data.items[item]
    if own.initial_pose >= 0 and not state.places[item].is_initial and enlist(data, state, item):
        propose(data, state, item, own.initial_x, own.initial_y, own.initial_pose, own.initial_row)


@routine
def _move_back(data: Data, state: State, item: int) -> bool:
    """Return to the initial placement. What stands there mostly returns too."""
    x, y = data.items[item].initial_x, data.items[item].initial_y
    _restore(data, state, item)
    count = list_meeting(state.item_index, sides_of(data.constants, x, y, x, y), state.found)
    other = state.found[below(state.rng, count)] if count and below(state.rng, 3) else item
    if other < len(data.items):
        _restore(data, state, other)
    return lead(state) > 0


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
    return lead(state) > 0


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
    is_free = not (annealing.aisles or own.need_count) or uniform(state.rng) < free
    is_complete = move_freely(data, state, item) if is_free else move_in_rows(data, state, item)
    # With no move to spare, one can be made only in place of another.
    is_spent = data.constants.counts_moves and annealing.relocated >= annealing.max_relocated
    if is_complete and is_spent and relocation_change(data, state) > 0:
        _restore(data, state, state.focus_list[below(state.rng, len(state.focus_list))])
    return is_complete
