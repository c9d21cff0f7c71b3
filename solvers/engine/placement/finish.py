"""Finishing a round's best places: descent, a linear programme, and alignment of edges."""

import math

import numpy as np
from numpy.typing import NDArray

from solvers.engine.placement.chain import MarkovChain, MoveBudget
from solvers.engine.placement.data import centres_of
from solvers.engine.placement.polish import polished
from solvers.model import Layout

# One linear programme moves at most this many facilities, which keeps it short enough to stop.
WINDOW = 60
# Trust radii, in a mean facility's side.
RADII = (0.4, 0.1, 0.02, 0.002)
MAX_REPEATS = 4
# What one programme counts as, so that a budget of iterations is spent on them too.
ITERATIONS_A_FACILITY = 2
PROHIBITIVE = 1e7
MAX_RESTORED = 30
# Under routed metrics, which are looked up only so exactly, lining up may cost about this share.
ALIGNMENT_LOSS = 2e-4


def finished(budget: MoveBudget, thorough: bool) -> Layout:
    chain, annealing = budget.chain, budget.chain.annealing
    chain.start_from(chain.state.best)
    chain.penalty_weights[:] = annealing["min_penalty_weight"] = PROHIBITIVE * chain.flow_weight
    annealing["temperature"] = annealing["focus"] = 0.0
    if thorough:
        _descend(budget)
        # Along passages, cost leaps at junctions, which a linear model would fall off.
        if chain.problem.project.metric != "passages" and not chain.data.constants.has_tilts:
            _polish(budget)
    _align(budget)
    _restore_unconnected(chain)
    return chain.problem.layout(chain.state.best if annealing["overlaps"] else chain.state.places)


def _descend(budget: MoveBudget) -> None:
    left = 200 * len(budget.chain.data.movable)
    while left > 0 and not budget.is_cut_off:
        left -= budget.run(left)


def _polish(budget: MoveBudget) -> None:
    for radius in RADII:
        for free in _windows(budget.chain):
            for _ in range(MAX_REPEATS):
                if budget.is_cut_off or not _improves(budget, free, radius * budget.chain.side):
                    break


def _improves(budget: MoveBudget, free: NDArray[np.bool_], radius: float) -> bool:
    chain = budget.chain
    before, cost = chain.state.places.copy(), float(chain.annealing["cost"])
    places = polished(chain, free, radius, budget.worker.seconds_left)
    budget.worker.advance(ITERATIONS_A_FACILITY * int(free.sum()))
    if places is not None:
        chain.start_from(places)
        # Exact contacts are worth the little that was gained by overlaps within the slack.
        if not chain.annealing["overlaps"] and chain.annealing["cost"] <= cost * (1 + 1e-6):
            return bool(chain.annealing["cost"] < cost * (1 - 1e-5))
        chain.start_from(before)
    return False


def _windows(chain: MarkovChain) -> list[NDArray[np.bool_]]:
    """Groups of facilities that stand together, and between them hold all that may be shifted."""
    facilities, centres = chain.data.facilities, centres_of(chain.state.places)
    may_shift = facilities["rank"] >= 0
    if chain.data.constants.counts_moves:
        may_shift &= centres != facilities["initial_x"] + 1j * facilities["initial_y"]
    waiting, windows = may_shift.copy(), []
    while waiting.any():
        distances = abs(centres - centres[chain.random.choice(np.flatnonzero(waiting))])
        window = np.zeros(len(facilities), bool)
        window[np.argsort(np.where(may_shift, distances, np.inf))[:WINDOW]] = True
        windows.append(window & may_shift)
        waiting &= ~window
    return windows


def _align(budget: MoveBudget) -> None:
    """Put edges on round numbers, then in line with their neighbours', where that is near."""
    chain, annealing = budget.chain, budget.chain.annealing
    count = len(chain.data.movable)
    is_routed = chain.problem.project.metric in ("around_walls", "passages")
    loss = annealing["cost"] * (ALIGNMENT_LOSS if is_routed else 1e-7)
    annealing["temperature"] = loss / count / 4
    coarse = 10.0 ** math.floor(math.log10(chain.side / 10))
    for grid in (coarse / 10, coarse, -1.0):
        annealing["alignment_grid"] = grid
        chain.run(min(budget.slice, 40 * count))
    annealing["alignment_grid"] = 0.0


def _restore_unconnected(chain: MarkovChain) -> None:
    """A facility without flows stays exactly where it was, unless its place is wanted."""
    facilities = chain.data.facilities
    is_tied_only = (facilities["term_count"] == 1) & (facilities["initial_pose"] >= 0)
    unconnected = [facility for facility in chain.problem.initial_ports if is_tied_only[facility]]
    if not unconnected or chain.annealing["overlaps"] or _restores(chain, unconnected):
        return
    for facility in unconnected[:MAX_RESTORED]:
        _restores(chain, [facility])


def _restores(chain: MarkovChain, group: list[int]) -> bool:
    before, rows = chain.state.places.copy(), chain.data.facilities[group]
    places = before.copy()
    for field in ("x", "y", "pose"):
        places[field][group] = rows[f"initial_{field}"]
    chain.start_from(places)
    if not chain.annealing["overlaps"]:
        return True
    chain.start_from(before)
    return False
