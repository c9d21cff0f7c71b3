"""Each trip's ends, length and slopes, from which the polish builds its linear programme."""

import numpy as np

from solvers.compiled import kernel, routine
from solvers.engine.placement.sweep import Floats
from solvers.engine.placement.tables import Records
from solvers.routing.tables.lookup import DistanceTables, distance, locate


@routine
def _length(travel: DistanceTables, scratch: Records, ends: Floats) -> float:
    for end in range(2):
        locate(travel, ends[2 * end], ends[2 * end + 1], scratch[end])
    return distance(travel, scratch[0], scratch[1])


@kernel
def measure_slopes(travel: DistanceTables, ends: Floats, step: float, scratch: Records) -> Floats:
    """For each row (x0, y0, x1, y1): the length, then its four derivatives."""
    found = np.empty((len(ends), 5))
    for trip in range(len(ends)):
        # -1 stands for the ends as they are.
        for moved in range(-1, 4):
            ends[trip, moved] += step * (moved >= 0)
            length = _length(travel, scratch, ends[trip])
            ends[trip, moved] -= step * (moved >= 0)
            found[trip, moved + 1] = (length - found[trip, 0]) / step if moved >= 0 else length
    return found
