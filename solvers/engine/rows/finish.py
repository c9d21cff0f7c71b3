"""Finishing a round's best rows: a descent, and edges on round numbers."""

import math

import numpy as np

from solvers.compiled.records import Records
from solvers.engine.rows.anneal import anneal
from solvers.engine.rows.data import BEST, RowsChain, RowsData, Slot, copy_members, slots_of
from solvers.engine.rows.problem import RowProblem

DESCENT_MOVES = 300
# Costs are summed in single precision.
NOISE = 5e-7


def finished(
    problem: RowProblem, data: RowsData, chain: RowsChain, max_moves: int
) -> tuple[Records[Slot], float]:
    """The slots and their cost. Uses up the population."""
    annealing = chain.annealing[0]
    annealing["temperature"] = 0.0
    copy_members(chain, np.array([BEST]))
    anneal(data, chain, 0, 1, min(max_moves, DESCENT_MOVES * len(problem.movable)))
    slots, cost = slots_of(chain, BEST), float(annealing["best_cost"])
    halves = data.poses["half_length"][slots["pose"]]
    edges = slots["x"] - halves - problem.corridor.ends[0]
    grid = 10.0 ** math.floor(math.log10(data.mean_length / 2))
    shifted = edges - edges.min() + _rounded(edges.min(), grid)
    # Without locked facilities, rows can mostly shift as a whole, and some gaps do not matter.
    steps = grid, grid / 2, grid / 10, grid / 100
    for trial in (*(_rounded(e, step) for step in steps for e in (shifted, edges)), shifted):
        if _cost_at(data, chain, slots["x"] + trial - edges) <= cost * (1 + NOISE):
            return slots_of(chain, 0), cost
    return slots, cost


def _rounded(lengths: np.ndarray, step: float) -> np.ndarray:
    return np.round(lengths / step) * step


def _cost_at(data: RowsData, chain: RowsChain, centres: np.ndarray) -> float:
    """Of the best member's orders at these centres, which become member 0."""
    copy_members(chain, np.array([BEST]))
    for row, own in enumerate(np.split(centres, [chain.member_counts[0]])):
        chain.members[row, 1 : len(own) + 1]["x"] = own
    anneal(data, chain, 0, 1, 0)
    return math.inf if chain.annealing[0]["overrun"] else float(chain.annealing[0]["cost"])
