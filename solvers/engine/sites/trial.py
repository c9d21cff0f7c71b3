"""Trying the move that `State.wishes` describes, and keeping or undoing it."""

import numpy as np

from solvers.compiled import routine
from solvers.engine.sites.costs import absence, fill_spots, keep_trips, trips_after, trips_before
from solvers.engine.sites.nearest import HINTS_A_CELL, miss, onto_berth
from solvers.engine.sites.overlap import (
    needed_distance,
    overlap,
    park,
    someone_hit,
    unpark,
)
from solvers.engine.sites.tables import Plant, Record, State, wide


@routine
def wish(state: State, unit: int, x: float, y: float, pose: int) -> None:
    entry = state.wishes[state.dial[0].wishes]
    entry.unit, entry.x, entry.y, entry.pose = unit, x, y, pose
    state.places[unit].moving = 1
    state.dial[0].wishes += 1


@routine
def _nearest_berth(plant: Plant, pose: Record, berth: int, x: float, y: float) -> int:
    least = np.inf
    if 0 <= berth - pose.first_berth < pose.berth_count:
        least = miss(plant.berths, berth, x, y)
        if least <= plant.ground.slack**2:
            return berth
    ground, hints = plant.ground, plant.hints
    row = int(min(max((y - ground.y0) / ground.cell, 0.0), hints.shape[1] - 1))
    column = int(min(max((x - ground.x0) / ground.cell, 0.0), hints.shape[2] - 1))
    for slot in range(HINTS_A_CELL):
        hint = wide(hints[pose.region, row, column, slot])
        if hint < 0:
            break
        distance = miss(plant.berths, hint, x, y)
        if distance < least:
            berth, least = hint, distance
    return berth


@routine
def seat(plant: Plant, state: State, unit: int, x: float, y: float, pose: int) -> None:
    """Put a unit as near to (x, y) as the site allows. Home is allowed wherever it is."""
    place, rules = state.places[unit], plant.units[unit]
    is_home = pose == rules.home_pose and x == rules.home_x and y == rules.home_y
    if plant.poses[pose].region < 0 and not is_home:
        pose = rules.first_pose
    if plant.poses[pose].region >= 0:
        place.berth = _nearest_berth(plant, plant.poses[pose], place.berth, x, y)
    if not is_home:
        x, y = onto_berth(plant.berths, place.berth, x, y)
    place.x, place.y, place.pose = x, y, pose


@routine
def _push(plant: Plant, state: State, unit: int, other: int) -> None:
    """Wish `other` out of `unit` by the shorter way that its berth leaves open."""
    place, victim = state.places[unit], state.places[other]
    need_x, need_y = needed_distance(plant, unit, place.pose, other, victim.pose)
    x = place.x + (need_x if victim.x > place.x else -need_x)
    y = place.y + (need_y if victim.y > place.y else -need_y)
    by_x = (x - victim.x) ** 2 + 16 * miss(plant.berths, victim.berth, x, victim.y)
    by_y = (y - victim.y) ** 2 + 16 * miss(plant.berths, victim.berth, victim.x, y)
    if by_x < by_y:
        wish(state, other, x, victim.y, victim.pose)
    else:
        wish(state, other, victim.x, y, victim.pose)


@routine
def _shove(plant: Plant, state: State, unit: int) -> bool:
    """Add one unit that `unit` has run into to the move, if there is one that can give way."""
    other = someone_hit(plant, state, unit)
    if other < 0 or plant.units[other].rank < 0:
        return False
    _push(plant, state, unit, other)
    return True


@routine
def _lift_and_seat(plant: Plant, state: State) -> tuple[float, int]:
    """Park the movers at their new places. Returns the charge and number of their old overlaps."""
    dial, charge, clashes, seated, shoved = state.dial[0], 0.0, 0, 0, 0
    while seated < dial.wishes:
        entry = state.wishes[seated]
        state.before[seated] = state.places[entry.unit]
        park(state, entry.unit)
        if dial.clashes:
            priced, _, count = overlap(plant, state, entry.unit)
            charge, clashes = charge + priced, clashes + count
        seat(plant, state, entry.unit, entry.x, entry.y, entry.pose)
        seated += 1
        while shoved < seated == dial.wishes < dial.shoves:
            if not _shove(plant, state, state.wishes[shoved].unit):
                shoved += 1
    return charge, clashes


@routine
def _set_down(plant: Plant, state: State, limit: float) -> tuple[float, int]:
    """The charge and number of the movers' new overlaps; it gives up above `limit`."""
    charge, clashes = 0.0, 0
    for index in range(state.dial[0].wishes):
        unit = state.wishes[index].unit
        priced, _, count = overlap(plant, state, unit)
        charge, clashes = charge + priced, clashes + count
        if charge > limit:
            break
        unpark(plant, state, unit)
    return charge, clashes


@routine
def _absence_change(plant: Plant, state: State) -> tuple[int, float]:
    away, charge = 0, 0.0
    if plant.ground.has_homes:
        for index in range(state.dial[0].wishes):
            unit = state.wishes[index].unit
            was = absence(plant.units[unit], state.before[index])
            now = absence(plant.units[unit], state.places[unit])
            away, charge = away + now[0] - was[0], charge + now[1] - was[1]
    return away, charge


@routine
def _all_trips_before(plant: Plant, state: State) -> float:
    total = 0.0
    for index in range(state.dial[0].wishes):
        total += trips_before(plant, state, state.wishes[index].unit)
    return total


@routine
def _all_trips_after(plant: Plant, state: State, limit: float) -> float:
    total = 0.0
    for index in range(state.dial[0].wishes):
        unit = state.wishes[index].unit
        state.places[unit].bank = len(state.spots) // 2 - state.places[unit].bank
        fill_spots(plant, state, unit)
    for index in range(state.dial[0].wishes):
        total += trips_after(plant, state, state.wishes[index].unit, limit - total)
        if total > limit:
            break
    return total


@routine
def _finish(plant: Plant, state: State, keep: bool) -> None:
    for index in range(state.dial[0].wishes):
        unit = state.wishes[index].unit
        if keep:
            keep_trips(plant, state, unit)
        else:
            state.places[unit] = state.before[index]
            unpark(plant, state, unit)
        state.places[unit].moving = 0
    state.dial[0].wishes = 0


@routine
def attempt(plant: Plant, state: State, threshold: float) -> bool:
    """Make the wished move unless it adds more than `threshold` to the cost and charges."""
    dial = state.dial[0]
    old_charge, old_clashes = _lift_and_seat(plant, state)
    away, absence_charge = _absence_change(plant, state)
    old_trips = _all_trips_before(plant, state)
    budget = threshold + old_charge + old_trips - absence_charge - away * dial.toll
    keep = away <= 0 or dial.away + away <= dial.most_away
    if keep:
        charge, clashes = _set_down(plant, state, budget)
        trips = _all_trips_after(plant, state, budget - charge) if charge <= budget else np.inf
        keep = charge + trips <= budget
        if keep:
            dial.cost += trips - old_trips + absence_charge
            dial.clashes += clashes - old_clashes
            dial.away += away
    _finish(plant, state, keep)
    return keep
