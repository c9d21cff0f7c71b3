"""What the trips of a unit cost, and what leaving home does."""

import numpy as np

from solvers.compiled import inlined, routine
from solvers.engine.placement.tables import ATTRACTS, TRAVELS, Plant, Record, State
from solvers.routing.tables.lookup import distance, locate


@inlined
def fill_spots(plant: Plant, state: State, unit: int) -> None:
    place, first = state.places[unit], plant.units[unit].first_spot
    offset = plant.poses[place.pose].first_offset
    for spot in range(plant.units[unit].spot_count):
        x, y = place.x + plant.offsets[offset + spot, 0], place.y + plant.offsets[offset + spot, 1]
        locate(plant.travel, x, y, state.spots[place.bank + first + spot])


@inlined
def leg_cost(plant: Plant, state: State, leg: Record) -> float:
    first_out = leg.first_out + state.places[leg.source].bank
    first_in = leg.first_in + state.places[leg.target].bank
    if leg.kind == TRAVELS:
        length = np.inf
        for start in range(first_out, first_out + leg.outs):
            for end in range(first_in, first_in + leg.ins):
                length = min(length, distance(plant.travel, state.spots[start], state.spots[end]))
        return leg.weight * length
    a, b = state.spots[first_out], state.spots[first_in]
    length = np.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2)
    if leg.kind == ATTRACTS:
        return leg.weight * length
    return leg.weight * max(0.0, plant.ground.closeness_reach - length)


@routine
def _share(state: State, unit: int, leg: Record) -> float:
    """A trip between two moving units is met twice."""
    return 0.5 if leg.other != unit and state.places[leg.other].moving else 1.0


@routine
def trips_before(plant: Plant, state: State, unit: int) -> float:
    total, first = 0.0, plant.units[unit].first_leg
    for index in range(first, first + plant.units[unit].leg_count):
        leg = plant.legs[index]
        total += _share(state, unit, leg) * state.trip_costs[0, leg.trip]
    return total


@routine
def trips_after(plant: Plant, state: State, unit: int, limit: float) -> float:
    """Gives up, with some sum above `limit`, as soon as it passes that."""
    total, first = 0.0, plant.units[unit].first_leg
    for index in range(first, first + plant.units[unit].leg_count):
        leg = plant.legs[index]
        cost = leg_cost(plant, state, leg)
        state.trip_costs[1, leg.trip] = cost
        total += _share(state, unit, leg) * cost
        if total > limit:
            break
    return total


@routine
def keep_trips(plant: Plant, state: State, unit: int) -> None:
    first = plant.units[unit].first_leg
    for index in range(first, first + plant.units[unit].leg_count):
        trip = plant.legs[index].trip
        state.trip_costs[0, trip] = state.trip_costs[1, trip]


@routine
def absence(unit: Record, place: Record) -> tuple[int, float]:
    """Whether a unit is away from home, as 0 or 1, and the charge for that."""
    if place.pose != unit.home_pose:
        return 1, unit.charge + unit.refit
    if place.x != unit.home_x or place.y != unit.home_y:
        return 1, unit.charge
    return 0, 0.0
