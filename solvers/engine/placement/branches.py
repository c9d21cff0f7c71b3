"""The tree of heaviest trips. What hangs together in it is moved together."""

import heapq

import numpy as np
from numpy.typing import NDArray

from solvers.engine.placement.tables import Records


def hang_branches(units: Records, legs: Records) -> NDArray[np.int64]:
    """Note each unit's parent and branch, and return the order in which branches are runs."""
    middle = _middle(*_spanning_tree(units, legs, 0))
    order, parents = _spanning_tree(units, legs, middle)
    counts, first = _branch_counts(order, parents), np.zeros(len(units), np.int64)
    taken = np.ones(len(units), np.int64)
    for unit in order[1:]:
        first[unit] = first[parents[unit]] + taken[parents[unit]]
        taken[parents[unit]] += counts[unit]
    units["parent"], units["first_branch"], units["branch_count"] = parents, first, counts
    return np.argsort(first).astype(np.int64)


def _spanning_tree(units: Records, legs: Records, root: int) -> tuple[list[int], list[int]]:
    """Prim's order and parents. A unit that no trip leads to hangs on the root."""
    weights, others = legs["weight"].tolist(), legs["other"].tolist()
    waiting = [(0.0 if unit != root else -np.inf, unit, root) for unit in range(len(units))]
    heapq.heapify(waiting)
    order, parents = [], [-1] * len(units)
    while waiting:
        _, unit, parent = heapq.heappop(waiting)
        if parents[unit] < 0:
            parents[unit] = parent
            order.append(unit)
            first = units["first_leg"][unit]
            for leg in range(first, first + units["leg_count"][unit]):
                heapq.heappush(waiting, (-weights[leg], others[leg], unit))
    return order, parents


def _branch_counts(order: list[int], parents: list[int]) -> list[int]:
    counts = [1] * len(order)
    for unit in reversed(order[1:]):
        counts[parents[unit]] += counts[unit]
    return counts


def _middle(order: list[int], parents: list[int]) -> int:
    """The root that leaves no branch with more than half of the units."""
    counts = _branch_counts(order, parents)
    return min((unit for unit in order if 2 * counts[unit] > len(order)), key=counts.__getitem__)
