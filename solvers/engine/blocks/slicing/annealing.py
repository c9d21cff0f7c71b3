"""Simulated annealing of a population of forests, with a penalty for infeasibility."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import inlined, kernel
from solvers.compiled.lanes import Singles, copy
from solvers.compiled.random import Generator, below, exponential
from solvers.compiled.records import KernelRecord, Records
from solvers.engine.blocks.slicing import energy, trees
from solvers.engine.blocks.slicing.decoding import ForestShape, can_twist, decode
from solvers.engine.blocks.slicing.trees import SIDE, TRAIT, TWISTED, Genes
from solvers.routing.tables.lookup import DistanceTables

# The kinds of move, and how often each is tried.
SWAP, SWAP_NEAR, SWAP_TREES, GRAFT_NEAR, GRAFT_BY_FLOW, GRAFT_ANYWHERE = range(6)
TURN, MIRROR, TWIST = range(6, 9)
KINDS = np.repeat(np.arange(9, dtype=np.uint8), [20, 10, 12, 26, 10, 6, 6, 10, 20])


class MemberScore(KernelRecord):
    cost: float
    infeasibility: float
    # The caller's number for the member's rooms.
    plan: int


class SlicingData(NamedTuple):
    forest: ForestShape
    rules: energy.FitRules
    direct: energy.DirectFlows
    routed_flows: energy.RoutedFlows
    travel: DistanceTables
    # The leaves at the two ends of each flow, both ways round.
    partners: NDArray[np.uint32]
    # Working space.
    points: Singles


@inlined
def _mutate(
    forest: ForestShape, partners: NDArray[np.uint32], genes: Genes, rng: Generator
) -> bool:
    """Make one random move. Returns whether there was one to make."""
    cuts, nodes = forest.cuts, forest.cuts + forest.leaves
    kind, leaf = KINDS[below(rng, len(KINDS))], cuts + below(rng, forest.leaves)
    if forest.has_slack and below(rng, 5) == 0:
        return trees.change_claim(genes, leaf, int(leaf - cuts >= forest.facilities), rng)
    if kind >= TURN:
        return cuts > 0 and _turn(genes, cuts, kind, forest.order, rng)
    one = leaf if kind == SWAP or below(rng, 3) == 0 else below(rng, nodes)
    if kind == SWAP:
        other = cuts + below(rng, forest.leaves)
    elif kind in (SWAP_NEAR, GRAFT_NEAR):
        other = trees.nearby(genes, cuts, one, rng)
    elif kind == GRAFT_BY_FLOW and len(partners):
        pair = below(rng, len(partners))
        one = trees.climb(genes, cuts, int(partners[pair, 0]), below(rng, 5) // 2)
        other = trees.climb(genes, cuts, int(partners[pair, 1]), below(rng, 3))
    else:
        other = below(rng, nodes)
    if kind <= SWAP_TREES:
        moved = trees.exchange(genes, cuts, one, other)
    else:
        moved = trees.graft(genes, cuts, one, other, below(rng, 4))
    if moved and one < cuts and below(rng, 2):
        trees.reflect(genes, cuts, one, 1 + below(rng, 7), forest.order)
    return moved


@inlined
def _turn(genes: Genes, cuts: int, kind: int, stack: Genes, rng: Generator) -> bool:
    cut = below(rng, cuts)
    if kind == TURN:
        genes[TRAIT, cut] ^= 1
    elif kind == MIRROR:
        trees.reflect(genes, cuts, cut, 1 + below(rng, 7), stack)
    else:
        was = int(genes[TRAIT, cut])
        now = was & 1 if was >> TWISTED & 1 else was & 1 | 1 << TWISTED | below(rng, 4) << SIDE
        genes[TRAIT, cut] = now
        return bool(was >> TWISTED & 1) or can_twist(genes, cuts, cut, now)
    return True


@kernel
def anneal(
    data: SlicingData,
    members: Genes,
    rooms: Singles,
    scores: Records[MemberScore],
    temperature: float,
    penalty_weight: float,
    may_overflow: bool,
    moves: int,
    rng: Generator,
) -> int:
    """Try `moves` moves on each member, and accept them by the Metropolis criterion.

    The last two rows are no members: one keeps the best valid forest seen, one is working space.
    Returns how many moves ended in a valid forest.
    """
    best, trial, valid = len(members) - 2, members[-1], 0
    for member in range(best):
        genes, cost, violation, overflow = members[member], np.inf, np.inf, np.inf
        for move in range(moves + 1):
            copy(genes, trial)
            valid += violation == 0
            if move and not _mutate(data.forest, data.partners, trial, rng):
                continue
            new_overflow = decode(data.forest, trial, rooms[member])
            if new_overflow > 0 and overflow == 0 and not may_overflow:
                continue
            new_violation = energy.infeasibility(data.rules, data.forest.nodes, data.points)
            threshold = (
                cost + penalty_weight * (violation - new_violation) + temperature * exponential(rng)
            )
            # A move that fits worse would have to save a tenth of the cost, which is very rare.
            if threshold < 0.9 * cost and new_violation > violation:
                continue
            new_cost = energy.direct_cost(data.direct, data.points)
            if len(data.routed_flows.pairs):
                new_cost += energy.routed_cost(data.routed_flows, data.travel, data.points)
            if new_cost <= threshold:
                copy(trial, genes)
                cost, violation, overflow = new_cost, new_violation, new_overflow
            if new_violation == 0 and new_cost < scores[best].cost:
                copy(trial, members[best])
                scores[best].cost, scores[best].plan = new_cost, scores[member].plan
        scores[member].cost, scores[member].infeasibility = cost, violation
    return valid
