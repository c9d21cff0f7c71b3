"""How a budget is spent: restarts that grow longer, then reheats and patches of the best.

Patches are large neighbourhood search (Shaw 1998). A whole round leaves small faults all over a
plant, and another leaves as many elsewhere. Gains made patch by patch add up, also across threads.
"""

import math
import threading

import numpy as np
from numpy.typing import NDArray

from solvers.compiled.records import Records, records
from solvers.engine.placement.chain import MarkovChain, MoveBudget
from solvers.engine.placement.coarse.entry import (
    anneal_coarse_first,
    suits_coarse_model,
)
from solvers.engine.placement.cooling import AnnealingRound, anneal_round, geometric
from solvers.engine.placement.data import Place, centres_of
from solvers.engine.placement.finish import finished
from solvers.engine.placement.parameters import ROUNDS


class Incumbent:
    """The best valid places so far. Threads may share one."""

    def __init__(self) -> None:
        self.places: Records[Place] | None = None
        self.cost = float("inf")
        self._lock = threading.Lock()

    def consider(
        self, chain: MarkovChain, places: Records[Place], since: Records[Place] | None = None
    ) -> None:
        """Take `places` if they are better; with `since`, only what they changed since then."""
        with self._lock:
            if since is not None and self.places is not None:
                kept = ["x", "y", "pose"]
                places = records(Place, np.where(places[kept] != since[kept], places, self.places))
            chain.start_from(places)
            if chain.best_cost < self.cost:
                self.places, self.cost = chain.state.best.copy(), chain.best_cost

    def load_into(self, chain: MarkovChain) -> None:
        assert self.places is not None
        chain.start_from(self.places)


class ResultReporter:
    """Offers the results of rounds, and spends the polish on those that may win."""

    def __init__(self, budget: MoveBudget) -> None:
        self.budget = budget
        self.least = float("inf")

    def report(self, best: Incumbent | None = None, thorough: bool = True) -> None:
        chain, worker = self.budget.chain, self.budget.worker
        if not chain.has_best:
            if worker.best() is None:
                worker.offer(chain.problem.layout(chain.state.places))
            return
        cost, places = chain.best_cost, chain.state.best.copy()
        if abs(cost - self.least) <= 1e-7 * cost:
            return  # the same as before
        may_win = cost <= self.least * (1 + ROUNDS.polish_within)
        worker.offer(finished(self.budget, thorough and may_win))
        if chain.best_cost < cost:
            cost, places = chain.best_cost, chain.state.best.copy()
        self.least = min(self.least, cost)
        if best:
            best.consider(chain, places)


def search_freely(budget: MoveBudget) -> None:
    worker, reporter = budget.worker, ResultReporter(budget)
    # A repeatable search cannot depend on how far the other threads are.
    best = Incumbent() if worker.options.iterations else worker.shared(Incumbent, Incumbent)
    _first_round(budget, reporter, best)
    _restarts(budget, reporter, best)
    if found := worker.best():  # the layout that the search began with may be better still
        best.consider(budget.chain, budget.chain.places_of(found.layout))
    if best.places is not None:
        _improve(budget, reporter, best)


def _first_round(budget: MoveBudget, reporter: ResultReporter, best: Incumbent) -> None:
    """A short round, for an early valid layout. Every other thread starts from the current one."""
    chain, layout = budget.chain, budget.worker.project.layout
    is_warm = bool(layout.placements) and budget.worker.index % 2 == 0
    chain.start_from(chain.places_of(layout) if is_warm else chain.scattered())
    moves = ROUNDS.first_moves * len(chain.data.movable)
    anneal_round(budget, AnnealingRound(moves, 0.6 if is_warm else 0.0, ROUNDS.deadline))
    reporter.report(best, thorough=budget.is_over)


def _restarts(budget: MoveBudget, reporter: ResultReporter, best: Incumbent) -> None:
    """Rounds from random places, for their share of the budget or until a layout is valid."""
    chain, worker = budget.chain, budget.worker
    count = len(chain.data.movable)
    moves, ample = ROUNDS.first_moves * count, ROUNDS.max_moves * count
    start = min(0.0, ROUNDS.extra_heat * math.log(ROUNDS.large_plant / count))
    project, until = chain.problem.project, ROUNDS.restarts_until
    if is_coarse := suits_coarse_model(project):
        ample = ROUNDS.max_population_moves * count
        until = ROUNDS.populations_until if count >= ROUNDS.many_in_rows else until
    while not budget.is_over:
        is_valid = best.places is not None
        end = until if is_valid else ROUNDS.deadline
        left = budget.moves_left * (end - worker.progress) / (1 - worker.progress or 1)
        if left <= (moves / 2 if is_valid else 0):
            return
        moves = min(ROUNDS.growth * moves, ample)
        is_last = left < (ROUNDS.growth if moves < ample else 1.5) * moves
        length = left if is_last else moves
        # A first valid layout of a tight floor needs the adaptive penalties all the way.
        if is_coarse and is_valid:
            anneal_coarse_first(budget, length, ROUNDS.deadline)
        else:
            chain.start_from(chain.scattered())
            anneal_round(budget, AnnealingRound(length, start, ROUNDS.deadline))
        if not is_last:
            _patch_briefly(budget, min(moves, ROUNDS.max_moves * count) / 3, best)
        reporter.report(best)
        if is_last and is_valid:
            return


def _improve(budget: MoveBudget, reporter: ResultReporter, best: Incumbent) -> None:
    """Patches mend small faults, and reheats lead to other arrangements like the best."""
    worker, moves = budget.worker, ROUNDS.reheat_moves * len(budget.chain.data.movable)
    may_reheat, reheat_at = budget.moves_left > ROUNDS.min_reheats * moves, budget.moves + moves
    while worker.progress < ROUNDS.deadline and not budget.is_over:
        until = min(ROUNDS.deadline, worker.progress + ROUNDS.report_every)
        while worker.progress < until and not budget.is_over:
            if may_reheat and budget.moves >= reheat_at and worker.progress < ROUNDS.reheats_until:
                _reheat(budget, moves, best)
                reheat_at = budget.moves + moves // 3
            _improve_a_patch(budget, best)
        best.load_into(budget.chain)
        reporter.report(best)


def _reheat(budget: MoveBudget, moves: int, best: Incumbent) -> None:
    chain = budget.chain
    best.load_into(chain)
    start = chain.random.uniform(0.1, 0.5)
    anneal_round(budget, AnnealingRound(moves, start, ROUNDS.deadline, may_keep_start=False))
    _patch_briefly(budget, moves / 3, best)
    if chain.has_best:
        best.consider(chain, chain.state.best.copy())


def _patch_briefly(budget: MoveBudget, moves: float, best: Incumbent) -> None:
    """A round's result is a poor guide to its promise until its plainest faults are mended."""
    chain, own, until = budget.chain, Incumbent(), budget.moves + moves
    if chain.has_best and chain.best_cost <= best.cost * (1 + ROUNDS.patch_within):
        own.consider(chain, chain.state.best.copy())
    if own.places is not None:
        while budget.moves < until and not budget.is_over:
            _improve_a_patch(budget, own)
        own.load_into(chain)


def _improve_a_patch(budget: MoveBudget, incumbent: Incumbent) -> None:
    chain, before = budget.chain, incumbent.places
    assert before is not None
    facilities = _random_patch(chain, before)
    chain.confine_to(facilities)
    chain.start_from(before)
    cost = float(chain.annealing["cost"])
    moves, start = ROUNDS.patch_moves * len(facilities), chain.random.uniform(0.0, 0.65)
    anneal_round(budget, AnnealingRound(moves, start, steps=ROUNDS.patch_steps))
    chain.confine_to(None)
    if chain.best_cost < cost * (1 - 1e-9):
        incumbent.consider(chain, chain.state.best.copy(), since=before)


def _random_patch(chain: MarkovChain, places: Records[Place]) -> NDArray[np.intp]:
    """The facilities nearest to one, two or three of them, so that distant ones can swap too."""
    movable, random = chain.data.movable, chain.random
    centres = centres_of(places)[movable]
    seeds = random.choice(centres, random.choice((1, 2, 3), p=(0.25, 0.35, 0.4)))
    count = round(geometric(*ROUNDS.patch_sizes, random.random()))
    return movable[np.argsort(abs(centres[:, None] - seeds).min(axis=1), kind="stable")[:count]]
