"""Bringing a point onto the nearest berth."""

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import kernel, routine
from solvers.engine.placement.sweep import COS, DEPTH, LENGTH, SIN, Floats, X, Y

Hints = NDArray[np.int32]

# Each cell of a grid lists the berths that are nearest to a few points in it, then -1.
HINTS_A_CELL = 8
SAMPLES = tuple((u, v) for u in (0.5, 0.1, 0.9) for v in (0.5, 0.1, 0.9))


@routine
def onto_berth(berths: Floats, berth: int, x: float, y: float) -> tuple[float, float]:
    cos, sin = berths[berth, COS], berths[berth, SIN]
    dx, dy = x - berths[berth, X], y - berths[berth, Y]
    along = min(max(dx * cos + dy * sin, 0.0), berths[berth, LENGTH])
    across = min(max(dy * cos - dx * sin, 0.0), berths[berth, DEPTH])
    x, y = along * cos - across * sin, along * sin + across * cos
    return berths[berth, X] + x, berths[berth, Y] + y


@routine
def miss(berths: Floats, berth: int, x: float, y: float) -> float:
    """The squared distance from a point to a berth."""
    px, py = onto_berth(berths, berth, x, y)
    return (px - x) ** 2 + (py - y) ** 2


@routine
def _nearest_of(berths: Floats, choice: NDArray[np.int64], count: int, x: float, y: float) -> int:
    best, least = 0, np.inf
    for index in range(count):
        distance = miss(berths, choice[index], x, y)
        if distance < least:
            best, least = choice[index], distance
            if least < 1e-18:
                break
    return best


@routine
def _shortlist(berths: Floats, x: float, y: float, cell: float, choice: NDArray[np.int64]) -> int:
    """The berths that can be the nearest to some point of the cell round (x, y)."""
    least = np.inf
    for berth in range(len(berths)):
        least = min(least, miss(berths, berth, x, y))
    limit, count = (np.sqrt(least) + 1.5 * cell) ** 2, 0
    for berth in range(len(berths)):
        if miss(berths, berth, x, y) <= limit:
            choice[count] = berth
            count += 1
    return count


@routine
def _covering(berths: Floats, left: float, bottom: float, cell: float) -> int:
    """The first berth that holds a whole cell, or -1. Any berth with a depth is upright."""
    for berth in range(len(berths)):
        spare_x = berths[berth, X] + berths[berth, LENGTH] - left - cell
        spare_y = berths[berth, Y] + berths[berth, DEPTH] - bottom - cell
        if min(left - berths[berth, X], bottom - berths[berth, Y], spare_x, spare_y) >= 0:
            return berth
    return -1


@routine
def _note(listed: Hints, berth: int) -> None:
    for slot in range(len(listed)):
        if listed[slot] < 0 or listed[slot] == berth:
            listed[slot] = berth
            return


@kernel
def fill_hints(
    berths: Floats,
    first: int,
    x0: float,
    y0: float,
    cell: float,
    hints: Hints,
    choice: NDArray[np.int64],
) -> None:
    """Fill the grid of one region, whose berths are numbered from `first`."""
    for row in range(hints.shape[0]):
        for column in range(hints.shape[1]):
            left, bottom = x0 + column * cell, y0 + row * cell
            hints[row, column, 0] = _covering(berths, left, bottom, cell)
            if hints[row, column, 0] >= 0:
                hints[row, column, 0] += first
                continue
            count = _shortlist(berths, left + cell / 2, bottom + cell / 2, cell, choice)
            for u, v in SAMPLES:
                best = _nearest_of(berths, choice, count, left + u * cell, bottom + v * cell)
                _note(hints[row, column], first + best)
