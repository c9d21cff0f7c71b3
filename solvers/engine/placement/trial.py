"""Trying the move that `State.wishes` describes, and keeping or undoing it."""

import numpy as np

from solvers.compiled import routine
from solvers.engine.placement.costs import (
    absence,
    fill_spots,
    keep_trips,
    trips_after,
    trips_before,
)
from solvers.engine.placement.nearest import HINTS_A_CELL, miss, onto_berth
from solvers.engine.placement.overlap import needed_distance, overlap, someone_hit
from solvers.engine.placement.strips import enlist
from solvers.engine.placement.tables import Plant, Record, State, wide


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
def _lift_and_seat(plant: Plant, state: State, first: int, last: int) -> tuple[float, int]:
    """Put these movers at their new places. Returns the charge and number of their old overlaps."""
    dial, charge, clashes = state.dial[0], 0.0, 0
    for index in range(first, last):
        entry = state.wishes[index]
        state.before[index] = state.places[entry.unit]
        if dial.clashes:
            priced, _, count = overlap(plant, state, entry.unit, index + 1, dial.wishes)
            charge, clashes = charge + priced, clashes + count
        seat(plant, state, entry.unit, entry.x, entry.y, entry.pose)
    return charge, clashes


@routine
def _bring_followers(plant: Plant, state: State) -> tuple[float, int]:
    """As `_lift_and_seat`, for the other movers and for all that they push aside."""
    dial, shoved = state.dial[0], 0
    charge, clashes = _lift_and_seat(plant, state, dial.leaders, dial.wishes)
    while shoved < dial.wishes < dial.shoves:
        if _shove(plant, state, state.wishes[shoved].unit):
            priced, count = _lift_and_seat(plant, state, dial.wishes - 1, dial.wishes)
            charge, clashes = charge + priced, clashes + count
        else:
            shoved += 1
    return charge, clashes


@routine
def _new_overlaps(plant: Plant, state: State, limit: float) -> tuple[float, int]:
    """The charge and number of the movers' overlaps; it gives up above `limit`."""
    charge, clashes = 0.0, 0
    for index in range(state.dial[0].wishes):
        priced, _, count = overlap(plant, state, state.wishes[index].unit, wide(0), index)
        charge, clashes = charge + priced, clashes + count
        if charge > limit:
            break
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
def _all_trips_before(plant: Plant, state: State, movers: int) -> float:
    total = 0.0
    for index in range(movers):
        total += trips_before(plant, state, state.wishes[index].unit)
    return total


@routine
def _all_trips_after(plant: Plant, state: State, movers: int, limit: float) -> float:
    total = 0.0
    for index in range(movers):
        unit, old_bank = state.wishes[index].unit, state.before[index].bank
        if state.places[unit].bank == old_bank:
            state.places[unit].bank = len(state.spots) // 2 - old_bank
            fill_spots(plant, state, unit)
    for index in range(movers):
        total += trips_after(plant, state, state.wishes[index].unit, limit - total)
        if total > limit:
            break
    return total


@routine
def _finish(plant: Plant, state: State, seated: int, keep: bool) -> None:
    for index in range(state.dial[0].wishes):
        unit = state.wishes[index].unit
        if keep:
            keep_trips(plant, state, unit)
            enlist(plant, state, unit)
        elif index < seated:
            state.places[unit] = state.before[index]
        state.places[unit].moving = 0
    state.dial[0].wishes = 0


@routine
def _is_hopeless(plant: Plant, state: State, budget: float) -> bool:
    """Whether the leaders' own trips already grow by more than `budget`.

    Most moves fail here, which saves working out whom they would push aside.
    """
    leaders = state.dial[0].leaders
    limit = budget + _all_trips_before(plant, state, leaders)
    return _all_trips_after(plant, state, leaders, limit) > limit


@routine
def _is_worth(plant: Plant, state: State, budget: float, old_clashes: int) -> bool:
    """Judge a move whose units are all seated, and if it passes, bring the totals up to date."""
    dial = state.dial[0]
    away, absence_charge = _absence_change(plant, state)
    if away > 0 and dial.away + away > dial.max_away:
        return False
    old_trips = _all_trips_before(plant, state, dial.wishes)
    budget += old_trips - absence_charge - away * dial.toll
    charge, clashes = _new_overlaps(plant, state, budget)
    if charge > budget:
        return False
    trips = _all_trips_after(plant, state, dial.wishes, budget - charge)
    if charge + trips > budget:
        return False
    dial.cost += trips - old_trips + absence_charge
    dial.clashes += clashes - old_clashes
    dial.away += away
    return True


@routine
def attempt(plant: Plant, state: State, threshold: float) -> bool:
    """Make the wished move unless it adds more than `threshold` to the cost and charges."""
    dial = state.dial[0]
    charge, clashes = _lift_and_seat(plant, state, wide(0), dial.leaders)
    may_screen = dial.shoves and not plant.ground.has_homes
    if may_screen and _is_hopeless(plant, state, threshold + charge):
        _finish(plant, state, dial.leaders, False)
        return False
    more_charge, more_clashes = _bring_followers(plant, state)
    keep = _is_worth(plant, state, threshold + charge + more_charge, clashes + more_clashes)
    _finish(plant, state, dial.wishes, keep)
    return keep
