"""The cost between ports, and turning ports towards their partners after annealing."""

import numpy as np

from solvers.engine.blocks.problem import BlockProblem
from solvers.geometry.arrays import Floats
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Layout
from solvers.routing.tables.building import distances

PASSES = 2


def travel_cost(problem: BlockProblem, layout: Layout) -> float:
    """The evaluator's cost, but from the distance tables, which is quick enough for a frame."""
    resolved = ResolvedLayout(problem.project, layout)
    everything = np.arange(len(resolved.arrays.port_pairs.flow))
    return _cost(problem, resolved, resolved.ports, everything)


def with_best_turns(problem: BlockProblem, bodies: Floats) -> Layout:
    """Gives one facility after another the cheapest of the turns that keep its body."""
    layout, choices = problem.layout(bodies), problem.placements(bodies)
    resolved, chosen = ResolvedLayout(problem.project, layout), {}
    pairs, ports = resolved.arrays.port_pairs, resolved.ports.copy()
    ported = [pair for pair in zip(problem.facilities, choices, strict=True) if pair[0].ports]
    for facility, placements in ported * PASSES:
        own = pairs.owner == resolved.arrays.index[facility.id]
        used = np.flatnonzero(own[pairs.start] | own[pairs.end])
        turned = [[at.to_site(offset) for offset in pairs.offset[own]] for at in placements]
        costs = []
        for points in turned:
            ports[own] = np.reshape(points, (-1, 2))
            costs.append(_cost(problem, resolved, ports, used))
        best = int(np.argmin(costs))
        chosen[facility.id], ports[own] = placements[best], np.reshape(turned[best], (-1, 2))
    return layout.placing(chosen)


def _cost(
    problem: BlockProblem, resolved: ResolvedLayout, ports: Floats, used: np.ndarray
) -> float:
    """Of the flows whose pairs of ports are `used`. Each flow takes its shortest pair."""
    if not len(used):
        return 0.0
    pairs = resolved.arrays.port_pairs
    lengths = distances(problem.travel, ports[pairs.start[used]], ports[pairs.end[used]])
    flows, firsts = np.unique(pairs.flow[used], return_index=True)
    return float(np.minimum.reduceat(lengths, firsts) @ resolved.arrays.weights[flows])
