"""The loop of simulated annealing over items and aisles, with adaptive penalty weights."""

import math

from solvers.compiled import kernel, routine
from solvers.compiled.random import below, exponential, uniform
from solvers.compiled.records import int64
from solvers.compiled.reference import by_reference
from solvers.engine.aisles.aisle_moves import attempt_aisle_moves, save_positions
from solvers.engine.aisles.data import AisleChainState as State
from solvers.engine.aisles.data import AisleProblemData as Data
from solvers.engine.aisles.metropolis import attempt, refresh, refresh_path
from solvers.engine.aisles.moves import propose_move
from solvers.engine.aisles.network import find_junctions
from solvers.engine.aisles.parameters import PENALTY
from solvers.engine.aisles.penalties import penalty_of


@routine
def _adapt_penalty(data: Data, state: State, item: int, depth: float) -> None:
    """Raise an item's penalty weight if its faults are deeper than allowed, else lower it."""
    annealing, own, weight = state.annealing[0], data.items[item], state.penalty_weights[item]
    if annealing.allowed_overlap > 0:
        excess = min(depth / (annealing.allowed_overlap * own.side) - 1, 1.0)
    else:
        excess = 1.0 if depth > 0 else 0.0
    change = 1 + annealing.adaptation * abs(excess)
    least = max(annealing.min_penalty_weight, PENALTY.min_weight_by_flow * own.flow_weight)
    weight = weight * change if excess > 0 else weight / change
    state.penalty_weights[item] = min(max(weight, least), PENALTY.max_weight * least)


@routine
def _review(data: Data, state: State) -> None:
    """Update the next item's penalty weight, and look for a short cut for the next path."""
    annealing = state.annealing[0]
    annealing.reviewed += 1
    item = data.reviewed[annealing.reviewed % len(data.reviewed)]
    if len(data.movable) and not annealing.allowed_overlap and uniform(state.rng) < annealing.focus:
        item = state.focus_list[below(state.rng, len(state.focus_list))]
    state.penalties[item], depth, _ = penalty_of(data, state, item, int64(0), int64(0))
    _adapt_penalty(data, state, item, depth)
    is_relocated = data.constants.counts_moves and not state.places[item].is_initial
    is_deep = depth > annealing.allowed_overlap * data.items[item].side
    if data.items[item].rank >= 0 and (is_deep or is_relocated):
        state.focus_list[below(state.rng, len(state.focus_list))] = item
    if annealing.is_exact and len(data.roaming):
        refresh_path(data, state, annealing.reviewed % len(data.roaming))


@routine
def _is_valid(data: Data, state: State) -> bool:
    annealing = state.annealing[0]
    if annealing.faults or annealing.relocated > annealing.max_relocated:
        return False
    for term in data.terms:
        if state.trip_costs[0, term.trip] >= 0.99 * term.weight * data.constants.no_route:
            return False
    return True


@routine
def _note_if_best(data: Data, state: State) -> None:
    annealing = state.annealing[0]
    if annealing.cost < annealing.best_cost and _is_valid(data, state):
        annealing.best_cost = annealing.cost
        for item in range(len(data.items)):
            at, place = state.best[item], state.places[item]
            at.x, at.y, at.pose, at.row = place.x, place.y, place.pose, place.row
        for number in range(data.constants.given_aisles, annealing.aisles):
            state.best_aisles[number] = state.aisles[number]


@routine
def _anneal(data: Data, state: State, moves: int) -> None:
    """Try that many moves, each against a threshold drawn by the Metropolis criterion."""
    annealing = state.annealing[0]
    if annealing.is_stale:
        annealing.is_stale, annealing.is_proper = 0, find_junctions(data, state)
        refresh(data, state, math.inf)
        _note_if_best(data, state)
    has_drawn = annealing.aisles > data.constants.given_aisles
    for move in range(moves):
        if move % PENALTY.moves_between_reviews == 0 and len(data.reviewed):
            _review(data, state)
        threshold, draw = annealing.temperature * exponential(state.rng), uniform(state.rng)
        if has_drawn and draw < annealing.aisle_share:
            attempt_aisle_moves(data, state)
            is_kept = True
        elif len(data.movable):
            pool = state.focus_list if draw > 1 - annealing.focus else data.movable
            item = pool[below(state.rng, len(pool))]
            is_complete = propose_move(data, state, item)
            is_kept = attempt(
                data, state, threshold * data.items[item].temperature_scale, is_complete
            )
        else:
            is_kept = False
        if is_kept:
            _note_if_best(data, state)
    annealing.is_valid = _is_valid(data, state)
    save_positions(data, state)


@kernel
def anneal(data: Data, state: State, moves: int) -> None:
    """The only entry: a second one would compile all the shared steps again."""
    _anneal(by_reference(data), by_reference(state), moves)
