"""Sharing loads among identical machines: each goes to the best one within an even share."""

from collections import defaultdict
from collections.abc import Hashable

import numpy as np

from solvers.geometry.arrays import Floats
from solvers.geometry.project_arrays import ProjectArrays


def shares_of(arrays: ProjectArrays, lengths: Floats) -> Floats:
    """For each of `arrays.flows`, the share that it carries of the flow that it stands for.

    It is a transportation problem. Every machine of a pool takes in and sends out the same number
    of trips, and a product leaves from the machines that it came to.
    """
    rows, shares = np.flatnonzero(arrays.alternatives > 1), 1 / arrays.alternatives
    if not len(rows) or np.isnan(lengths[rows]).any():
        return shares
    from solvers.linear_programme import LinearProgramme  # slow to import

    finite = np.isfinite(lengths[rows])
    longest = 1e3 * lengths[rows][finite].max(initial=1.0)
    costs = arrays.weights[rows] * np.where(finite, lengths[rows], longest)
    programme = LinearProgramme()
    programme.add_variables(costs / (costs.max() or 1.0), 0.0, 1.0)
    for terms in _balances(arrays, rows.tolist()):
        variables, factors = np.array(list(terms)), np.array(list(terms.values()))
        if largest := np.abs(factors).max():
            # The even split obeys every balance, and so gives its right-hand side.
            even = factors @ shares[rows[variables]] / largest
            programme.add_constraints(variables[None], factors / largest, even, even)
    if (best := programme.solve()) is not None:
        shares[rows] = np.where(best > 1e-9, best, 0.0)
    return shares


def _balances(arrays: ProjectArrays, rows: list[int]) -> list[dict[int, float]]:
    """The sums that stay as in an even split, each as factors by variable."""
    sums: dict[Hashable, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    signs: dict[Hashable, set[int]] = defaultdict(set)
    for variable, row in enumerate(rows):
        flow = arrays.flows[row]
        sums["whole", arrays.origin[row]][variable] = 1.0
        for name, sign in ((flow.source, -1), (flow.target, 1)):
            if arrays.facilities[arrays.index[name]].pool:
                sums["load", name, sign][variable] += flow.amount
                if flow.product:
                    sums["product", name, flow.product][variable] += sign * flow.amount
                    signs["product", name, flow.product].add(sign)
    # A product that only arrives or only leaves has nothing to keep in balance.
    return [terms for key, terms in sums.items() if len(signs[key]) != 1]
