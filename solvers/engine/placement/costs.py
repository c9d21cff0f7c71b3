"""The cost of a facility's trips, before and after a move."""

import numpy as np

from solvers.compiled import inlined, routine
from solvers.engine.placement.data import ATTRACTS, TRAVELS, ChainState, ProblemData, TermRow
from solvers.routing.tables.lookup import distance, locate


@inlined
def fill_ports(data: ProblemData, state: ChainState, facility: int) -> None:
    place, first = state.places[facility], data.facilities[facility].first_port
    offset = data.poses[place.pose].first_offset
    for port in range(data.facilities[facility].port_count):
        x, y = place.x + data.offsets[offset + port, 0], place.y + data.offsets[offset + port, 1]
        locate(data.distances, x, y, state.ports[place.buffer + first + port])


@inlined
def term_cost(data: ProblemData, state: ChainState, term: TermRow) -> float:
    first_out = term.first_out + state.places[term.source].buffer
    first_in = term.first_in + state.places[term.target].buffer
    if term.kind == TRAVELS:
        length = np.inf
        for start in range(first_out, first_out + term.outs):
            for end in range(first_in, first_in + term.ins):
                length = min(length, distance(data.distances, state.ports[start], state.ports[end]))
        return term.weight * length
    a, b = state.ports[first_out], state.ports[first_in]
    length = np.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2)
    if term.kind == ATTRACTS:
        return term.weight * length
    return term.weight * max(0.0, data.constants.closeness_reach - length)


@routine
def _share(state: ChainState, facility: int, term: TermRow) -> float:
    """A trip between two movers is in the lists of both, and counts half in each."""
    return 0.5 if term.other != facility and state.places[term.other].moving else 1.0


@routine
def trips_before(data: ProblemData, state: ChainState, facility: int) -> float:
    total, first = 0.0, data.facilities[facility].first_term
    for index in range(first, first + data.facilities[facility].term_count):
        term = data.terms[index]
        total += _share(state, facility, term) * state.trip_costs[0, term.trip]
    return total


@routine
def trips_after(data: ProblemData, state: ChainState, facility: int, limit: float) -> float:
    """At the proposed places. Stops early, with some sum above `limit`, on passing that."""
    total, first = 0.0, data.facilities[facility].first_term
    for index in range(first, first + data.facilities[facility].term_count):
        term = data.terms[index]
        cost = term_cost(data, state, term)
        state.trip_costs[1, term.trip] = cost
        total += _share(state, facility, term) * cost
        if total > limit:
            break
    return total


@routine
def keep_trips(data: ProblemData, state: ChainState, facility: int) -> None:
    first = data.facilities[facility].first_term
    for index in range(first, first + data.facilities[facility].term_count):
        trip = data.terms[index].trip
        state.trip_costs[0, trip] = state.trip_costs[1, trip]
