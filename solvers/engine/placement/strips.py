"""Finding the units near a place without looking at the others.

The site is cut into strips along x and along y. For each of a box's four sides and each strip,
a set of bits holds the units whose side lies in that strip or further out. The units that can
meet a box are those that four such sets have in common.
"""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from solvers.compiled import inlined, routine
from solvers.engine.placement.tables import STRIPS, Plant, State, wide

Sides = tuple[int, int, int, int]

LAST = STRIPS - 1
ONE = np.uint64(1)


@inlined
def _strip(offset: float) -> int:
    return int(min(max(offset, 0.0), float(LAST)))


@inlined
def _sides(plant: Plant, state: State, unit: int, grow: float) -> Sides:
    """The strips of the left, bottom, right and top of a unit's box, grown beyond its band."""
    ground, place = plant.ground, state.places[unit]
    pose, x, y = plant.poses[place.pose], place.x - ground.x0, place.y - ground.y0
    grow += plant.units[unit].band
    return (
        _strip((x - pose.ex - grow) * ground.strips_by_x),
        _strip((y - pose.ey - grow) * ground.strips_by_y),
        _strip((x + pose.ex + grow) * ground.strips_by_x),
        _strip((y + pose.ey + grow) * ground.strips_by_y),
    )


@routine
def enlist(plant: Plant, state: State, unit: int) -> None:
    """Bring the sets up to date with where a unit stands."""
    left, bottom, right, top = _sides(plant, state, unit, 0.0)
    for side, now in enumerate((left, bottom, LAST - right, LAST - top)):
        was, state.enlisted[unit, side] = state.enlisted[unit, side], now
        for strip in range(min(was, now), max(was, now)):
            state.strips[side, strip, unit >> 6] ^= ONE << np.uint64(unit & 63)


@inlined
def _meeting(state: State, sides: Sides, word: int) -> np.uint64:
    left, bottom, right, top = sides
    sets, at = state.strips, np.uint64(word)
    by_x = sets[0, np.uint64(right), at] & sets[2, np.uint64(LAST - left), at]
    return by_x & sets[1, np.uint64(top), at] & sets[3, np.uint64(LAST - bottom), at]


@routine
def find_near(plant: Plant, state: State, unit: int, grow: float) -> int:
    """Fill `state.found` with the units at rest that may be too near, or `grow` from that.

    Returns their number.
    """
    rules, count = plant.units[unit], 0
    near = far = _sides(plant, state, unit, grow)
    if rules.rule_row:
        far = _sides(plant, state, unit, grow + rules.separation)
    for word in range(state.strips.shape[2]):
        members = _meeting(state, near, word)
        if rules.rule_row:
            members |= _meeting(state, far, word) & plant.separated[rules.rule_row, word]
        while members:
            other = 64 * word + wide(trailing_zeros(members))
            members &= members - ONE
            state.found[np.uint64(count)] = other
            count += (other != unit) & (state.places[np.uint64(other)].moving == 0)
    return count
