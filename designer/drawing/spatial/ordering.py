"""The order in which to paint convex prisms that stand on one floor, from the back to the front."""

import numpy as np
import shapely

from designer.drawing.spatial.prisms import Points
from solvers.geometry.arrays import Floats, Indices


def back_to_front(lefts: Points, rights: Points, bottoms: Floats, boxes: Floats) -> list[int]:
    """`lefts` and `rights` are each one's outermost corners, across (real) and away (imaginary).

    The line between those lies inside the prism. So of two that share some width of the picture,
    the one whose line is further away there is behind. `boxes` are those in the picture.
    """
    shapes = np.asarray(shapely.box(*boxes.T))
    one, other = shapely.STRtree(shapes).query(shapes)
    low = np.maximum(lefts.real[one], lefts.real[other])
    high = np.minimum(rights.real[one], rights.real[other])
    slack = 1e-9 * (np.abs(rights - lefts).max() or 1.0)
    shared = (one < other) & (high - low > slack)
    one, other, across = one[shared], other[shared], (low + high)[shared] / 2

    def depths(rows: Indices) -> Floats:
        run = rights[rows] - lefts[rows]
        return lefts.imag[rows] + run.imag * (across - lefts.real[rows]) / run.real

    gap = depths(one) - depths(other)
    is_behind = np.where(np.abs(gap) > slack, gap > 0, bottoms[one] <= bottoms[other])
    pairs = np.where(is_behind, [one, other], [other, one])
    return _topological(pairs.T.tolist(), (-(lefts + rights).imag).tolist())


def _topological(pairs: list[list[int]], nearness: list[float]) -> list[int]:
    """The first of each pair comes first. Prisms that overlap can form a circle, which is cut."""
    later: list[list[int]] = [[] for _ in nearness]
    waits = [0] * len(nearness)
    for first, second in pairs:
        later[first].append(second)
        waits[second] += 1
    furthest = iter(sorted(range(len(nearness)), key=nearness.__getitem__))
    ready, order = [row for row, count in enumerate(waits) if not count], list[int]()
    while len(order) < len(nearness):
        row = ready.pop() if ready else next(row for row in furthest if waits[row] > 0)
        waits[row] = -1
        order.append(row)
        for other in later[row]:
            waits[other] -= 1
            if not waits[other]:
                ready.append(other)
    return order
