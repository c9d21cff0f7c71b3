"""The edges of passages that run along x or y.

A kerb is a row of: the axis that it is square to, where it crosses that axis, and its two ends.
"""

import numpy as np
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from solvers.compiled import inlined
from solvers.engine.blocks.free_floor import TOLERANCE
from solvers.engine.blocks.shapes import Floats
from solvers.geometry.polygons import edges_of


def passage_edges_of(passages: BaseGeometry) -> Floats:
    starts, ends = edges_of(passages.simplify(TOLERANCE))
    lows, highs = np.minimum(starts, ends), np.maximum(starts, ends)
    edge, axis = np.nonzero(highs - lows < TOLERANCE)
    return np.column_stack([axis, lows[edge, axis], lows[edge, 1 - axis], highs[edge, 1 - axis]])


@inlined
def frontage_shortfall(
    edge: NDArray[np.floating], x0: float, y0: float, x1: float, y1: float, length: float
) -> float:
    """How far a box is from touching a kerb over `length`."""
    if edge[0] > 0:
        x0, y0, x1, y1 = y0, x0, y1, x1
    shared = min(y1, edge[3]) - max(y0, edge[2])
    return float(min(abs(x0 - edge[1]), abs(x1 - edge[1])) + max(length - shared, 0.0))
