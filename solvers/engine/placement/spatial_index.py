"""The spatial index, which finds the facilities near a place without looking at the others.

The site is cut into strips along x and along y. For each of a box's four sides and each strip, a
bit set holds the facilities whose side lies in that strip or further out. Those that can meet a
box are the intersection of four such sets.
"""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from solvers.compiled import inlined, routine
from solvers.compiled.records import int64
from solvers.engine.placement.data import STRIPS, ChainState, ProblemData

Sides = tuple[int, int, int, int]

LAST = STRIPS - 1
ONE = np.uint64(1)


@inlined
def _strip(offset: float) -> int:
    return int(min(max(offset, 0.0), float(LAST)))


@inlined
def _sides(data: ProblemData, state: ChainState, facility: int, grow: float) -> Sides:
    """The strips of the left, bottom, right and top of a facility's box, grown beyond its band."""
    constants, place = data.constants, state.places[facility]
    pose, x, y = data.poses[place.pose], place.x - constants.x0, place.y - constants.y0
    grow += data.facilities[facility].band
    return (
        _strip((x - pose.ex - grow) * constants.strips_by_x),
        _strip((y - pose.ey - grow) * constants.strips_by_y),
        _strip((x + pose.ex + grow) * constants.strips_by_x),
        _strip((y + pose.ey + grow) * constants.strips_by_y),
    )


@routine
def update_index(data: ProblemData, state: ChainState, facility: int) -> None:
    """Bring the sets up to date with where a facility stands."""
    left, bottom, right, top = _sides(data, state, facility, 0.0)
    for side, now in enumerate((left, bottom, LAST - right, LAST - top)):
        was, state.indexed[facility, side] = state.indexed[facility, side], now
        for strip in range(min(was, now), max(was, now)):
            state.strips[side, strip, facility >> 6] ^= ONE << np.uint64(facility & 63)


@inlined
def _meeting(state: ChainState, sides: Sides, word: int) -> np.uint64:
    left, bottom, right, top = sides
    sets, at = state.strips, np.uint64(word)
    by_x = sets[0, np.uint64(right), at] & sets[2, np.uint64(LAST - left), at]
    return by_x & sets[1, np.uint64(top), at] & sets[3, np.uint64(LAST - bottom), at]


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
        members = _meeting(state, near, word)
        if own.separation_block:
            members |= _meeting(state, far, word) & data.separated[own.separation_block, word]
        while members:
            other = 64 * word + int64(trailing_zeros(members))
            members &= members - ONE
            state.found[np.uint64(count)] = other
            count += (other != facility) & (state.places[np.uint64(other)].moving == 0)
    return count
