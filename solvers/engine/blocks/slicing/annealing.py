"""Annealing a population of forests."""

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import inlined, kernel
from solvers.compiled.random import Generator, below, exponential
from solvers.engine.blocks.lanes import Singles, copy
from solvers.engine.blocks.slicing.scoring import Model, cut_up, misfit, travel
from solvers.engine.blocks.slicing.trees import (
    TRAIT,
    Genes,
    climb,
    exchange,
    graft,
    nearby,
    reclaim,
    reflect,
)

Floats = NDArray[np.float64]

# The columns of the scores. PLAN is the caller's number for the member's rooms.
COST, FAULT, PLAN = range(3)
# The kinds of move, and how many in a hundred are of each.
SWAP, SWAP_NEAR, SWAP_TREES, GRAFT_NEAR, GRAFT_BY_FLOW, GRAFT_ANYWHERE, TURN, MIRROR = range(8)
KINDS = np.repeat(np.arange(8, dtype=np.uint8), [20, 10, 12, 26, 10, 6, 6, 10])


@inlined
def _mutate(model: Model, genes: Genes, rng: Generator) -> bool:
    cuts, nodes = model.cuts, model.cuts + model.leaves
    kind, leaf = KINDS[below(rng, len(KINDS))], cuts + below(rng, model.leaves)
    if model.has_slack and below(rng, 5) == 0:
        return reclaim(genes, leaf, int(leaf - cuts >= model.facilities), rng)
    if kind >= TURN:
        return _turn(model, genes, kind, rng)
    one = leaf if kind == SWAP or below(rng, 3) == 0 else below(rng, nodes)
    if kind == SWAP:
        other = cuts + below(rng, model.leaves)
    elif kind in (SWAP_NEAR, GRAFT_NEAR):
        other = nearby(genes, cuts, one, rng)
    elif kind == GRAFT_BY_FLOW and len(model.partners):
        pair = below(rng, len(model.partners))
        one = climb(genes, cuts, int(model.partners[pair, 0]), below(rng, 5) // 2)
        other = climb(genes, cuts, int(model.partners[pair, 1]), below(rng, 3))
    else:
        other = below(rng, nodes)
    if kind <= SWAP_TREES:
        moved = exchange(genes, cuts, one, other)
    else:
        moved = graft(genes, cuts, one, other, below(rng, 4))
    if moved and one < cuts and below(rng, 2):
        reflect(genes, cuts, one, 1 + below(rng, 7), model.order)
    return moved


@inlined
def _turn(model: Model, genes: Genes, kind: int, rng: Generator) -> bool:
    if model.cuts == 0:
        return False
    cut = below(rng, model.cuts)
    if kind == TURN:
        genes[TRAIT, cut] ^= 1
    else:
        reflect(genes, model.cuts, cut, 1 + below(rng, 7), model.order)
    return True


@kernel
def anneal(
    model: Model,
    members: Genes,
    rooms: Singles,
    scores: Floats,
    temperature: float,
    price: float,
    may_overflow: bool,
    moves: int,
    rng: Generator,
) -> int:
    """Try `moves` moves on each member.

    The last two rows are no members: one keeps the best valid forest seen, one is working space.
    Returns how many moves ended in a valid forest.
    """
    best, trial, valid = len(members) - 2, members[-1], 0
    for member in range(best):
        genes, cost, fault, spill = members[member], np.inf, np.inf, np.inf
        for move in range(moves + 1):
            copy(genes, trial)
            valid += fault == 0
            if move and not _mutate(model, trial, rng):
                continue
            new_spill = cut_up(model, trial, rooms[member])
            if new_spill > 0 and spill == 0 and not may_overflow:
                continue
            new_fault = misfit(model)
            bar = cost + price * (fault - new_fault) + temperature * exponential(rng)
            # A move that fits worse would have to save a tenth of the cost: as good as never.
            if bar < 0.9 * cost and new_fault > fault:
                continue
            new_cost = travel(model)
            if new_cost <= bar:
                copy(trial, genes)
                cost, fault, spill = new_cost, new_fault, new_spill
            if new_fault == 0 and new_cost < scores[best, COST]:
                copy(trial, members[best])
                scores[best, COST], scores[best, PLAN] = new_cost, scores[member, PLAN]
        scores[member, COST], scores[member, FAULT] = cost, fault
    return valid
