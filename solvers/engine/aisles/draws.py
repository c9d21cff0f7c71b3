"""The random choices that moves are made of."""

import numpy as np

from solvers.compiled import routine
from solvers.compiled.random import below, uniform
from solvers.compiled.records import int64
from solvers.engine.aisles.data import AisleChainState as State
from solvers.engine.aisles.data import AisleProblemData as Data
from solvers.engine.aisles.penalties import penalty_of
from solvers.engine.spatial_index import list_meeting, sides_of


@routine
def signed(state: State) -> float:
    """Between -1 and 1."""
    return 2.0 * uniform(state.rng) - 1.0


@routine
def item_near(data: Data, state: State, item: int, reach: float) -> int:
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
def partner(data: Data, state: State, item: int) -> int:
    """An item that shares a term with this one. Heavy terms come first and are drawn more."""
    own = data.items[item]
    if not own.term_count:
        return item
    return data.terms[own.first_term + int(uniform(state.rng) ** 2 * own.term_count)].other


@routine
def target(data: Data, state: State, item: int) -> int:
    """An item in whose place this one might do well."""
    draw, side = uniform(state.rng), data.constants.side
    if draw < data.tuning.near_itself:
        return item_near(data, state, item, data.tuning.reach * side)
    if draw < 1 - data.tuning.same_size:
        return item_near(data, state, partner(data, state, item), data.tuning.reach * side)
    count = len(data.movable)
    window = 2 + count // 10
    return data.movable[(data.items[item].rank + below(state.rng, 2 * window + 1) - window) % count]


@routine
def step_of(data: Data, state: State, item: int) -> float:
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
def lead(state: State) -> int:
    """Make the movers so far the move's leaders. Returns their number."""
    state.annealing[0].leaders = state.annealing[0].movers
    return state.annealing[0].movers
