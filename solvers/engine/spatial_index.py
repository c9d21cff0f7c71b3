"""The spatial index, which finds the boxes near a place without looking at the others.

The site is cut into strips along x and along y. For each of a box's four sides and each strip, a
bit set holds the boxes whose side lies in that strip or further out. Those that can meet a box are
the intersection of four such sets.
"""

from typing import Protocol

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from solvers.compiled import inlined, routine
from solvers.compiled.records import int64

Sides = tuple[int, int, int, int]
BitSets = NDArray[np.uint64]

STRIPS = 128
LAST = STRIPS - 1
ONE = np.uint64(1)


class StripGrid(Protocol):
    """The lower left corner of the site, and how many strips there are to a unit of length."""

    @property
    def x0(self) -> float: ...
    @property
    def y0(self) -> float: ...
    @property
    def strips_by_x(self) -> float: ...
    @property
    def strips_by_y(self) -> float: ...


def empty_index(boxes: int) -> tuple[BitSets, NDArray[np.int64]]:
    """The sets, and for each box the strips at which its sides are entered."""
    sets = np.zeros((4, STRIPS, (boxes + 63) // 64), np.uint64)
    return sets, np.full((boxes, 4), STRIPS, np.int64)


@inlined
def strip_at(offset: float) -> int:
    return int(min(max(offset, 0.0), float(LAST)))


@inlined
def sides_of(grid: StripGrid, x0: float, y0: float, x1: float, y1: float) -> Sides:
    """The strips of the left, bottom, right and top of a box."""
    return (
        strip_at((x0 - grid.x0) * grid.strips_by_x),
        strip_at((y0 - grid.y0) * grid.strips_by_y),
        strip_at((x1 - grid.x0) * grid.strips_by_x),
        strip_at((y1 - grid.y0) * grid.strips_by_y),
    )


@routine
def enter(sets: BitSets, entered: NDArray[np.int64], box: int, sides: Sides) -> None:
    """Bring the sets up to date with where a box is."""
    left, bottom, right, top = sides
    for side, now in enumerate((left, bottom, LAST - right, LAST - top)):
        was, entered[box, side] = entered[box, side], now
        for strip in range(min(was, now), max(was, now)):
            sets[side, strip, box >> 6] ^= ONE << np.uint64(box & 63)


@inlined
def meeting(sets: BitSets, sides: Sides, word: int) -> np.uint64:
    """One word of the set of boxes that may meet a box with these sides."""
    left, bottom, right, top = sides
    at = np.uint64(word)
    by_x = sets[0, np.uint64(right), at] & sets[2, np.uint64(LAST - left), at]
    return by_x & sets[1, np.uint64(top), at] & sets[3, np.uint64(LAST - bottom), at]


@routine
def list_meeting(sets: BitSets, sides: Sides, found: NDArray[np.int64]) -> int:
    """Fill `found` with the boxes that may meet a box with these sides. Returns their number."""
    count = 0
    for word in range(sets.shape[2]):
        members = meeting(sets, sides, word)
        while members:
            found[np.uint64(count)] = 64 * word + int64(trailing_zeros(members))
            members &= members - ONE
            count += 1
    return count


def index_of(grid: StripGrid, boxes: NDArray[np.float64]) -> BitSets:
    """The sets for boxes that never move, given as rows of left, bottom, right and top."""
    offsets = (boxes - [grid.x0, grid.y0] * 2) * ([grid.strips_by_x, grid.strips_by_y] * 2)
    first = offsets.clip(0, LAST).astype(int) * (1, 1, -1, -1) + (0, 0, LAST, LAST)
    members = first.T[:, None] <= np.arange(STRIPS)[:, None]
    members = np.pad(members, ((0, 0), (0, 0), (0, -len(boxes) % 64)))
    return np.ascontiguousarray(np.packbits(members, axis=2, bitorder="little")).view("<u8")
