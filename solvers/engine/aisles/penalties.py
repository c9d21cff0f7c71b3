"""The penalty of an item: all that it breaks, each by its depth and an adaptive weight."""

import math

import numpy as np

from solvers.compiled import inlined, routine
from solvers.engine.aisles.access import escape_excess
from solvers.engine.aisles.collisions import (
    aisle_box,
    box_in_body,
    item_in_hazards,
    pair_depth,
    separation_depth,
)
from solvers.engine.aisles.data import AisleChainState as State
from solvers.engine.aisles.data import AisleProblemData as Data
from solvers.engine.aisles.data import AisleRow, Contact, ItemPlace
from solvers.engine.spatial_index import list_meeting, sides_of

# The weighted penalty, the summed depth, and twice the number of faults.
Penalty = tuple[float, float, int]


@inlined
def contact_of(data: Data, pose: int, need: int, row: AisleRow) -> Contact:
    first = data.poses[np.uint64(pose)].first_contact
    return data.contacts[np.uint64(first + need * len(data.ranked_poses) + row.direction)]


@inlined
def _shortfall(data: Data, place: ItemPlace, need: int, row: AisleRow) -> float:
    """How far an item is from meeting a need in a row: away from the edge, and along it."""
    contact = contact_of(data, place.pose, need, row)
    back, along = (
        place.x * row.nx + place.y * row.ny - row.edge,
        place.x * row.ny - place.y * row.nx,
    )
    shared = min(row.high, along + contact.high) - max(row.low, along + contact.low)
    behind = max(0.0, contact.flush - back - data.constants.side / 2)
    return max(0.0, back - contact.reach) + behind + max(0.0, contact.length - shared)


@routine
def _need_depth(data: Data, state: State, place: ItemPlace, need: int, kinds: int) -> float:
    least = math.inf
    if place.row >= 0 and state.rows[place.row].kind & kinds:
        least = _shortfall(data, place, need, state.rows[place.row])
    for number in range(len(state.rows) if least > data.constants.slack else 0):
        if state.rows[number].kind & kinds:
            least = min(least, _shortfall(data, place, need, state.rows[number]))
    return min(least, 4 * data.constants.side) if least > data.constants.slack else 0.0


@routine
def add_own_depth(data: Data, state: State, item: int, place: ItemPlace) -> None:
    """After `connect`: add what the item breaks whatever the others do."""
    own = data.items[item]
    if not place.is_exempt:
        place.depth += item_in_hazards(data, state, place)
    for index in range(own.need_count):
        need = data.needs[own.first_need + index]
        if not (place.is_exempt and need.is_met_initially):
            place.depth += _need_depth(data, state, place, index, need.kinds)
    if data.constants.exits and own.members and not state.annealing[0].is_exact:
        place.depth += escape_excess(data, state, item, place)


@inlined
def _added(data: Data, total: Penalty, depth: float, weight: float, halves: int) -> Penalty:
    if depth <= data.constants.slack:
        return total
    depth += data.constants.quadratic_penalty * depth * depth
    return total[0] + 0.5 * halves * weight * depth, total[1] + depth, total[2] + halves


@routine
def penalty_of(data: Data, state: State, item: int, half: int, shared: int) -> Penalty:
    """`half` is where in `places` the movers are read: 0 for before the move.

    A fault between two movers is met twice, and counts half each time. With `shared` 1, so do all.
    """
    count, weights, place = len(data.items), state.penalty_weights, state.places[half + item]
    total = _added(data, (0.0, 0.0, 0), place.depth, 2 * weights[item], 2)
    sides = sides_of(data.constants, place.x0, place.y0, place.x1, place.y1)
    for index in range(list_meeting(state.item_index, sides, state.found)):
        other = state.found[index]
        if other >= count:
            if other - count < state.annealing[0].aisles:
                depth = box_in_body(data, aisle_box(state.aisles[other - count]), place)
                total = _added(data, total, depth, 2 * weights[item], 2)
        elif other != item and state.slots[other] == other:
            depth = pair_depth(data, state, item, place, other, state.places[other])
            total = _added(data, total, depth, weights[item] + weights[other], 2 - shared)
    for index in range(state.annealing[0].movers):
        other = state.movers[index]
        there = state.places[half + other]
        if other != item and there.x0 < place.x1 and place.x0 < there.x1:
            depth = pair_depth(data, state, item, place, other, there)
            total = _added(data, total, depth, weights[item] + weights[other], 1)
    own = data.items[item]
    for index in range(own.first_separation, own.first_separation + own.separation_count):
        rule = data.separations[index]
        moves = state.slots[rule.other] != rule.other
        depth = separation_depth(data, rule, place, state.places[moves * half + rule.other])
        weight = weights[item] + weights[rule.other]
        total = _added(data, total, depth, weight, 1 if moves else 2 - shared)
    return total
