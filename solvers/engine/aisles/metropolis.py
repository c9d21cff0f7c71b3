"""The Metropolis step for a move of items, and the full evaluation that a move of aisles needs."""

import math

import numpy as np

from solvers.compiled import inlined, routine
from solvers.compiled.records import int64
from solvers.engine.aisles.access import connect, fill_lift_tables, term_cost
from solvers.engine.aisles.collisions import aisle_box
from solvers.engine.aisles.data import MAX_MOVERS, ItemPlace
from solvers.engine.aisles.data import AisleChainState as State
from solvers.engine.aisles.data import AisleProblemData as Data
from solvers.engine.aisles.network import fill_tables
from solvers.engine.aisles.penalties import add_own_depth, penalty_of
from solvers.engine.aisles.roaming import (
    detours_at_stake,
    keep_path,
    move_blockers,
    reroute,
    route,
    term_of,
)
from solvers.engine.spatial_index import enter, sides_of


@inlined
def is_moving(state: State, item: int) -> bool:
    return state.slots[np.uint64(item)] != item


@routine
def _put(
    data: Data, state: State, item: int, place: ItemPlace, x: float, y: float, pose: int, row: int
) -> None:
    own = data.items[item]
    place.x, place.y, place.pose, place.row = x, y, pose, row
    place.along = x * state.rows[row].ny - y * state.rows[row].nx if row >= 0 else 0.0
    place.is_initial = pose == own.initial_pose and x == own.initial_x and y == own.initial_y
    place.is_exempt, place.charge = place.is_initial & own.is_sound, 0.0
    if not place.is_initial:
        place.charge = own.charge + (pose != own.initial_pose) * own.reshaping_cost
        place.charge += own.pull * math.sqrt((x - own.initial_x) ** 2 + (y - own.initial_y) ** 2)


@routine
def enlist(data: Data, state: State, item: int) -> bool:
    """Make an item a mover, as yet to where it is. False if it cannot be one."""
    annealing, count = state.annealing[0], len(data.items)
    if data.items[item].rank < 0 or is_moving(state, item) or annealing.movers == MAX_MOVERS:
        return False
    state.movers[annealing.movers], state.slots[item] = item, count + item
    annealing.movers += 1
    return True


@routine
def propose(data: Data, state: State, item: int, x: float, y: float, pose: int, row: int) -> None:
    """The new place of an item that is enlisted."""
    _put(data, state, item, state.places[len(data.items) + item], x, y, pose, row)


@routine
def _unlink(state: State, item: int) -> None:
    row, before, after = (
        state.places[item].row,
        state.neighbours[item, 0],
        state.neighbours[item, 1],
    )
    if row >= 0:
        if before >= 0:
            state.neighbours[before, 1] = after
        else:
            state.rows[row].first = after
        if after >= 0:
            state.neighbours[after, 0] = before


@routine
def _link(state: State, item: int) -> None:
    """Enter an item in the ordered list of its row."""
    place, before, after = state.places[item], -1, -1
    if place.row >= 0:
        after = state.rows[place.row].first
        while after >= 0 and state.places[after].along < place.along:
            before, after = after, state.neighbours[after, 1]
        if before >= 0:
            state.neighbours[before, 1] = item
        else:
            state.rows[place.row].first = item
        if after >= 0:
            state.neighbours[after, 0] = item
    state.neighbours[item, 0], state.neighbours[item, 1] = before, after


@routine
def _index(data: Data, state: State, item: int) -> None:
    place = state.places[item]
    enter(
        state.item_index,
        state.entered,
        item,
        sides_of(data.constants, place.x0, place.y0, place.x1, place.y1),
    )


@routine
def _keep_move(data: Data, state: State) -> None:
    movers, count = state.annealing[0].movers, len(data.items)
    for index in range(movers):
        _unlink(state, state.movers[index])
    for index in range(movers):
        item = state.movers[index]
        own, trial = data.items[item], state.places[count + item]
        for access in range(own.access_count):
            state.accesses[own.first_access + access] = state.accesses[trial.first_access + access]
        state.places[item] = trial
        state.places[item].first_access = own.first_access
        for term in range(own.first_term, own.first_term + own.term_count):
            state.trip_costs[0, data.terms[term].trip] = state.trip_costs[1, data.terms[term].trip]
        _link(state, item)
        _index(data, state, item)


@routine
def _cost_change(data: Data, state: State, movers: int, limit: float) -> float:
    """Of the first `movers`. It stops early, with some figure above `limit`, on passing that."""
    change = 0.0
    for index in range(movers):
        item = state.movers[index]
        own = data.items[item]
        change += state.places[state.slots[item]].charge - state.places[item].charge
        for number in range(own.first_term, own.first_term + own.term_count):
            term = data.terms[np.uint64(number)]
            share = 0.5 if is_moving(state, term.other) and term.other != item else 1.0
            change -= share * state.trip_costs[0, np.uint64(term.trip)]
    for index in range(movers):
        item = state.movers[index]
        own = data.items[item]
        for number in range(own.first_term, own.first_term + own.term_count):
            term = data.terms[np.uint64(number)]
            cost = state.trip_costs[1, np.uint64(term.trip)] = term_cost(data, state, term)
            change += 0.5 * cost if is_moving(state, term.other) and term.other != item else cost
            if change > limit:
                return change
    return change


@routine
def _connect_movers(data: Data, state: State, first: int, last: int) -> None:
    for index in range(first, last):
        item = state.movers[index]
        state.slots[item] = len(data.items) + item
        connect(data, state, item, state.places[state.slots[item]])


@routine
def _screened_change(data: Data, state: State, limit: float) -> float:
    """The change in cost. Most moves fail on their leaders' terms, before followers are costed."""
    annealing = state.annealing[0]
    for index in range(annealing.leaders, annealing.movers):
        state.slots[state.movers[index]] = state.movers[index]
    _connect_movers(data, state, int64(0), annealing.leaders)
    change = _cost_change(data, state, annealing.leaders, limit)
    if change > limit or annealing.leaders == annealing.movers:
        return change
    _connect_movers(data, state, annealing.leaders, annealing.movers)
    return _cost_change(data, state, annealing.movers, limit)


@routine
def relocation_change(data: Data, state: State) -> int:
    change = 0
    for index in range(state.annealing[0].movers if data.constants.counts_moves else 0):
        item = state.movers[index]
        was, now = state.places[item].is_initial, state.places[len(data.items) + item].is_initial
        change += data.items[item].members * (was - now)
    return change


@routine
def _penalty_change(data: Data, state: State, limit: float) -> tuple[float, int]:
    """Of the penalties, and of the faults. It stops early above `limit`."""
    movers, count, change, faults = state.annealing[0].movers, len(data.items), 0.0, 0
    for index in range(movers if state.annealing[0].faults else 0):
        item = state.movers[index]
        state.penalties[item], _, own = penalty_of(data, state, item, int64(0), int64(0))
        change, faults = change - state.penalties[item], faults - own
    for index in range(movers):
        item = state.movers[index]
        add_own_depth(data, state, item, state.places[count + item])
        state.penalties[count + item], _, own = penalty_of(data, state, item, count, int64(0))
        change, faults = change + state.penalties[count + item], faults + own
        if change > limit:
            break
    return change, faults


@routine
def _passes(data: Data, state: State, threshold: float) -> bool:
    """Whether the move on trial adds at most `threshold`. If so, updates the totals."""
    annealing, relocated = state.annealing[0], relocation_change(data, state)
    if relocated > 0 and annealing.relocated + relocated > annealing.max_relocated:
        return False
    threshold -= relocated * annealing.relocation_penalty
    detours = detours_at_stake(data, state) if annealing.is_exact else 0.0
    limit = threshold + detours
    for index in range(annealing.movers):
        limit += state.penalties[state.movers[index]]
    change = _screened_change(data, state, limit)
    if change > limit:
        return False
    penalty, faults = _penalty_change(data, state, threshold + detours - change)
    left = threshold - change - penalty
    if left + detours < 0 or (annealing.is_exact and not reroute(data, state, left)):
        return False
    annealing.cost += change
    annealing.faults += faults
    annealing.relocated += relocated
    return True


@routine
def attempt(data: Data, state: State, threshold: float, is_complete: bool) -> bool:
    """Make the proposed move unless it adds more than `threshold` to the cost and penalties."""
    annealing = state.annealing[0]
    keep = is_complete and annealing.movers > 0 and _passes(data, state, threshold)
    if keep:
        _keep_move(data, state)
    for index in range(annealing.movers):
        item = state.movers[index]
        state.slots[item] = item
        if keep:
            state.penalties[item] = state.penalties[len(data.items) + item]
    annealing.movers = annealing.leaders = 0
    return keep


@routine
def _index_aisles(data: Data, state: State) -> float:
    """Returns the length of those that are drawn."""
    aisles, length = state.annealing[0].aisles, 0.0
    for number in range(len(state.aisles)):
        if number >= aisles:
            state.rows[2 * number].kind = state.rows[2 * number + 1].kind = 0
        elif number >= data.constants.given_aisles:
            x0, y0, x1, y1 = aisle_box(state.aisles[number])
            sides = sides_of(data.constants, x0, y0, x1, y1)
            enter(state.item_index, state.entered, len(data.items) + number, sides)
            length += state.aisles[number].high - state.aisles[number].low
    return length


@routine
def _place_all(data: Data, state: State) -> None:
    annealing = state.annealing[0]
    for number in range(len(state.rows)):
        state.rows[number].first = -1
    for item in range(len(data.items)):
        at, place = state.positions[item], state.places[item]
        _put(data, state, item, place, at.x, at.y, at.pose, at.row)
        connect(data, state, item, place)
        _link(state, item)
        _index(data, state, item)
        annealing.relocated += data.items[item].members * (1 - place.is_initial)
        annealing.cost += place.charge
        if annealing.is_exact:
            move_blockers(data, state, item, place)


@routine
def refresh_path(data: Data, state: State, number: int) -> None:
    route(data, state, number, term_of(state, data.roaming[number], int64(0)), math.inf)
    keep_path(data, state, number)


@routine
def _cost_all_terms(data: Data, state: State) -> None:
    for item in range(len(data.items)):
        own = data.items[item]
        for number in range(own.first_term, own.first_term + own.term_count):
            term = data.terms[number]
            if term.source == item:
                state.trip_costs[0, term.trip] = term_cost(data, state, term)
                state.annealing[0].cost += state.trip_costs[0, term.trip]


@routine
def refresh(data: Data, state: State, limit: float) -> bool:
    """Work out everything from `positions` and the aisles, whose junctions are found.

    False, and half done, as soon as the energy is sure to be above `limit`.
    """
    annealing = state.annealing[0]
    annealing.cost = data.constants.aisle_cost * _index_aisles(data, state)
    annealing.faults = annealing.relocated = 0
    fill_tables(data, state)
    _place_all(data, state)
    fill_lift_tables(data, state)
    _cost_all_terms(data, state)
    penalty = annealing.relocated * annealing.relocation_penalty
    for item in range(len(data.items)):
        if annealing.cost + penalty > limit:
            return False
        add_own_depth(data, state, item, state.places[item])
        share, _, faults = penalty_of(data, state, item, int64(0), int64(1))
        state.penalties[item], penalty = 2 * share, penalty + share
        annealing.faults += faults
    for number in range(len(data.roaming) if annealing.is_exact else 0):
        state.paths[number].detour, state.paths[number].is_faulty = 0.0, 0
        refresh_path(data, state, number)
    annealing.energy = annealing.cost + penalty
    return annealing.energy <= limit


@routine
def current_energy(data: Data, state: State) -> float:
    annealing = state.annealing[0]
    energy = annealing.cost + annealing.relocated * annealing.relocation_penalty
    for item in range(len(data.items) if annealing.faults else 0):
        energy += penalty_of(data, state, item, int64(0), int64(1))[0]
    return energy
