"""The annealing loop, and the bookkeeping between its moves."""

import numpy as np

from solvers.compiled import kernel, routine
from solvers.compiled.random import below, exponential, uniform
from solvers.compiled.reference import by_reference
from solvers.engine.placement.costs import absence, fill_spots, keep_trips, trips_after
from solvers.engine.placement.moves.mix import propose
from solvers.engine.placement.overlap import overlap
from solvers.engine.placement.strips import enlist, find_near
from solvers.engine.placement.tables import NEIGHBOURS, Plant, State, wide
from solvers.engine.placement.trial import attempt, seat

MOVES_A_REVIEW = 32
MIN_PRICE_A_PULL = 0.18
HIGHEST_PRICE = 1e25


@routine
def _find_enough(plant: Plant, state: State, unit: int) -> int:
    """Look ever further round a unit, until there are neighbours enough in `state.found`."""
    grow, wanted = plant.units[unit].side, min(NEIGHBOURS, len(state.places) - 1)
    found = find_near(plant, state, unit, grow)
    while found < wanted:
        grow *= 2
        found = find_near(plant, state, unit, grow)
    return found


@routine
def _find_neighbours(plant: Plant, state: State, unit: int) -> None:
    """List the units with the least gap to this one, nearest first."""
    place, listed, gaps = state.places[unit], state.neighbours[unit], state.neighbour_gaps
    for slot in range(NEIGHBOURS):
        gaps[slot] = np.inf
    mine = plant.poses[place.pose]
    for index in range(_find_enough(plant, state, unit)):
        other = state.found[index]
        theirs = plant.poses[state.places[other].pose]
        gap_x = abs(state.places[other].x - place.x) - theirs.ex - mine.ex
        gap_y = abs(state.places[other].y - place.y) - theirs.ey - mine.ey
        gap, slot = max(gap_x, gap_y) + 0.3 * min(gap_x, gap_y), NEIGHBOURS - 1
        if gap < gaps[slot]:
            while slot and gaps[slot - 1] > gap:
                gaps[slot], listed[slot] = gaps[slot - 1], listed[slot - 1]
                slot -= 1
            gaps[slot], listed[slot] = gap, other


@routine
def _reprice(plant: Plant, state: State, unit: int, depth: float) -> None:
    """Raise the price of a unit that is in deeper than allowed, else lower it if any depth is.

    Overlap that heat makes comes and goes, and leaves the price alone. In an overfull row it
    stays, so the price climbs until a unit leaves, while the layout is still hot enough to adapt.
    """
    dial, rules, price = state.dial[0], plant.units[unit], state.prices[unit]
    if dial.allowance > 0:
        excess = min(depth / (dial.allowance * rules.side) - 1, 1.0)
    else:
        excess = 1.0 if depth > 0 else 0.0
    change = 1 + dial.learning * abs(excess)
    price = price * change if excess > 0 else price / change
    least = max(dial.least_price, MIN_PRICE_A_PULL * rules.pull)
    state.prices[unit] = min(max(price, least), HIGHEST_PRICE)


@routine
def _review(plant: Plant, state: State) -> None:
    """Look after the next unit; while the last overlaps are driven out, often a suspect."""
    dial, count = state.dial[0], len(plant.movable)
    is_pressing = dial.allowance == 0 and uniform(state.rng) < dial.focus
    if is_pressing:
        unit = state.suspects[below(state.rng, len(state.suspects))]
    else:
        dial.turn = (dial.turn + 1) % count
        unit = plant.movable[dial.turn]
    _, depth, _ = overlap(plant, state, unit, wide(0), wide(0))
    _reprice(plant, state, unit, depth)
    is_away = plant.ground.has_homes and absence(plant.units[unit], state.places[unit])[0] > 0
    if not is_pressing and (is_away or depth > dial.allowance * plant.units[unit].side):
        state.suspects[below(state.rng, len(state.suspects))] = unit
    _find_neighbours(plant, state, unit)


@routine
def _note_if_best(state: State) -> None:
    dial = state.dial[0]
    if not dial.clashes and dial.cost < dial.best_cost and dial.away <= dial.max_away:
        dial.best_cost = dial.cost
        for unit in range(len(state.places)):
            state.best[unit] = state.places[unit]


@routine
def _anneal(plant: Plant, state: State, moves: int) -> None:
    """Try that many moves at the temperature and allowance on the dial."""
    dial = state.dial[0]
    for move in range(moves):
        if move % MOVES_A_REVIEW == 0:
            _review(plant, state)
        pool = state.suspects if uniform(state.rng) < dial.focus else plant.movable
        unit = pool[below(state.rng, len(pool))]
        propose(plant, state, unit)
        threshold = plant.units[unit].heat * dial.temperature * exponential(state.rng)
        if dial.wishes and attempt(plant, state, threshold):
            _note_if_best(state)


@routine
def _take_stock(plant: Plant, state: State) -> None:
    """Bring places that were set from outside onto the site, and work out all that follows."""
    dial = state.dial[0]
    dial.cost, dial.clashes, dial.away, dial.is_stale = 0.0, 0, 0, 0
    for unit in range(len(state.places)):
        place = state.places[unit]
        seat(plant, state, unit, place.x, place.y, place.pose)
        fill_spots(plant, state, unit)
        enlist(plant, state, unit)
    for unit in range(len(state.places)):
        _find_neighbours(plant, state, unit)
    # Marking units as moving, one after the other, has each overlap counted once.
    for unit in range(len(state.places)):
        dial.clashes += overlap(plant, state, unit, wide(0), wide(0))[2]
        state.places[unit].moving = 1
    for unit in range(len(state.places)):
        away, charge = absence(plant.units[unit], state.places[unit])
        dial.away += away
        dial.cost += charge + trips_after(plant, state, unit, np.inf)
        keep_trips(plant, state, unit)
    for unit in range(len(state.places)):
        state.places[unit].moving = 0
    _note_if_best(state)


@kernel
def anneal(plant: Plant, state: State, moves: int) -> None:
    """The only entry: a second one would compile all the shared steps again."""
    if state.dial[0].is_stale:
        _take_stock(by_reference(plant), by_reference(state))
    _anneal(by_reference(plant), by_reference(state), moves)
