"""The facilities near a place, from the spatial index."""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from solvers.compiled import inlined, routine
from solvers.compiled.records import int64
from solvers.engine.placement.data import ChainState, ProblemData
from solvers.engine.spatial_index import ONE, Sides, enter, meeting, sides_of


@inlined
def _sides(data: ProblemData, state: ChainState, facility: int, grow: float) -> Sides:
    """The strips of the left, bottom, right and top of a facility's box, grown beyond its band."""
    place, grow = state.places[facility], grow + data.facilities[facility].band
    x, y = data.poses[place.pose].ex + grow, data.poses[place.pose].ey + grow
    return sides_of(data.constants, place.x - x, place.y - y, place.x + x, place.y + y)


@routine
def update_index(data: ProblemData, state: ChainState, facility: int) -> None:
    enter(state.strips, state.indexed, facility, _sides(data, state, facility, 0.0))


@routine
def find_near(data: ProblemData, state: ChainState, facility: int, grow: float) -> int:
    """Fill `state.found` with the facilities at rest that may be too near, or `grow` from that.

    Returns their number.
    """
    own, count = data.facilities[facility], 0
    near = far = _sides(data, state, facility, grow)
    if own.separation_block:
        far = _sides(data, state, facility, grow + own.separation)
    for word in range(state.strips.shape[2]):
        members = meeting(state.strips, near, word)
        if own.separation_block:
            members |= meeting(state.strips, far, word) & data.separated[own.separation_block, word]
        while members:
            other = 64 * word + int64(trailing_zeros(members))
            members &= members - ONE
            state.found[np.uint64(count)] = other
            count += (other != facility) & (state.places[np.uint64(other)].moving == 0)
    return count
