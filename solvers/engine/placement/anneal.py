"""The loop of simulated annealing (Kirkpatrick et al. 1983), with adaptive penalty weights."""

import numpy as np

from solvers.compiled import kernel, routine
from solvers.compiled.random import below, exponential, uniform
from solvers.compiled.records import int64
from solvers.compiled.reference import by_reference
from solvers.engine.placement.costs import fill_ports, keep_trips, trips_after
from solvers.engine.placement.data import NEIGHBOURS, ChainState, ProblemData
from solvers.engine.placement.metropolis import attempt, relocation
from solvers.engine.placement.moves.mix import propose_move
from solvers.engine.placement.neighbours import find_near, update_index
from solvers.engine.placement.overlap import overlap
from solvers.engine.placement.parameters import PENALTY
from solvers.engine.placement.projection import project_onto_site


@routine
def _find_enough(data: ProblemData, state: ChainState, facility: int) -> int:
    """Widen the search round a facility until `state.found` holds enough neighbours."""
    grow, wanted = data.facilities[facility].side, min(NEIGHBOURS, len(state.places) - 1)
    found = find_near(data, state, facility, grow)
    while found < wanted:
        grow *= 2
        found = find_near(data, state, facility, grow)
    return found


@routine
def _find_neighbours(data: ProblemData, state: ChainState, facility: int) -> None:
    """List the facilities with the least gap to this one, nearest first."""
    place, listed, gaps = state.places[facility], state.neighbours[facility], state.neighbour_gaps
    for slot in range(NEIGHBOURS):
        gaps[slot] = np.inf
    mine = data.poses[place.pose]
    for index in range(_find_enough(data, state, facility)):
        other = state.found[index]
        theirs = data.poses[state.places[other].pose]
        gap_x = abs(state.places[other].x - place.x) - theirs.ex - mine.ex
        gap_y = abs(state.places[other].y - place.y) - theirs.ey - mine.ey
        gap, slot = max(gap_x, gap_y) + 0.3 * min(gap_x, gap_y), NEIGHBOURS - 1
        if gap < gaps[slot]:
            while slot and gaps[slot - 1] > gap:
                gaps[slot], listed[slot] = gaps[slot - 1], listed[slot - 1]
                slot -= 1
            gaps[slot], listed[slot] = gap, other


@routine
def _adapt_penalty(data: ProblemData, state: ChainState, facility: int, depth: float) -> None:
    """Raise a facility's penalty weight if it overlaps more deeply than allowed, else lower it.

    Thermal overlap comes and goes, and leaves the weight alone. In an overfull row it stays, so
    the weight climbs until a facility leaves, while the layout is still hot enough to adapt.
    """
    annealing, own = state.annealing[0], data.facilities[facility]
    if annealing.allowed_overlap > 0:
        excess = min(depth / (annealing.allowed_overlap * own.side) - 1, 1.0)
    else:
        excess = 1.0 if depth > 0 else 0.0
    weight, change = state.penalty_weights[facility], 1 + annealing.adaptation * abs(excess)
    weight = weight * change if excess > 0 else weight / change
    least = max(annealing.min_penalty_weight, PENALTY.min_weight_by_flow * own.flow_weight)
    state.penalty_weights[facility] = min(max(weight, least), PENALTY.max_weight)


@routine
def _review(data: ProblemData, state: ChainState) -> None:
    """Update one facility's penalty weight and neighbours: the next, or one of the focus list."""
    annealing, count = state.annealing[0], len(data.movable)
    is_focused = annealing.allowed_overlap == 0 and uniform(state.rng) < annealing.focus
    if is_focused:
        facility = state.focus_list[below(state.rng, len(state.focus_list))]
    else:
        annealing.reviewed = (annealing.reviewed + 1) % count
        facility = data.movable[annealing.reviewed]
    _, depth, _ = overlap(data, state, facility, int64(0), int64(0))
    _adapt_penalty(data, state, facility, depth)
    own, place = data.facilities[facility], state.places[facility]
    is_relocated = data.constants.counts_moves and relocation(own, place)[0] > 0
    if not is_focused and (is_relocated or depth > annealing.allowed_overlap * own.side):
        state.focus_list[below(state.rng, len(state.focus_list))] = facility
    _find_neighbours(data, state, facility)


@routine
def _note_if_best(state: ChainState) -> None:
    annealing = state.annealing[0]
    is_valid = not annealing.overlaps and annealing.relocated <= annealing.max_relocated
    if is_valid and annealing.cost < annealing.best_cost:
        annealing.best_cost = annealing.cost
        for facility in range(len(state.places)):
            state.best[facility] = state.places[facility]


@routine
def _anneal(data: ProblemData, state: ChainState, moves: int) -> None:
    """Try that many moves, each against a threshold drawn by the Metropolis criterion."""
    annealing = state.annealing[0]
    for move in range(moves):
        if move % PENALTY.moves_between_reviews == 0:
            _review(data, state)
        pool = state.focus_list if uniform(state.rng) < annealing.focus else data.movable
        facility = pool[below(state.rng, len(pool))]
        propose_move(data, state, facility)
        temperature = data.facilities[facility].temperature_scale * annealing.temperature
        threshold = temperature * exponential(state.rng)
        if annealing.movers and attempt(data, state, threshold):
            _note_if_best(state)


@routine
def _recompute(data: ProblemData, state: ChainState) -> None:
    """Project places that were set from outside onto the site, and recompute every total."""
    annealing = state.annealing[0]
    annealing.cost, annealing.overlaps, annealing.relocated, annealing.is_stale = 0.0, 0, 0, 0
    for facility in range(len(state.places)):
        place = state.places[facility]
        project_onto_site(data, state, facility, place.x, place.y, place.pose)
        fill_ports(data, state, facility)
        update_index(data, state, facility)
    for facility in range(len(state.places)):
        _find_neighbours(data, state, facility)
    # Marking facilities as moving, one after the other, has each overlap counted once.
    annealing.penalty = 0.0
    for facility in range(len(state.places)):
        penalty, _, count = overlap(data, state, facility, int64(0), int64(0))
        annealing.penalty += penalty
        annealing.overlaps += count
        state.places[facility].moving = 1
    for facility in range(len(state.places)):
        relocated, charge = relocation(data.facilities[facility], state.places[facility])
        annealing.relocated += relocated
        annealing.cost += charge + trips_after(data, state, facility, np.inf)
        keep_trips(data, state, facility)
    for facility in range(len(state.places)):
        state.places[facility].moving = 0
    _note_if_best(state)


@kernel
def anneal(data: ProblemData, state: ChainState, moves: int) -> None:
    """The only entry: a second one would compile all the shared steps again."""
    if state.annealing[0].is_stale:
        _recompute(by_reference(data), by_reference(state))
    _anneal(by_reference(data), by_reference(state), moves)
