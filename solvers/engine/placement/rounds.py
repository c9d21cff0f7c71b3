"""How a budget is spent: fresh rounds that grow longer, then reheats and patches of the best."""

import math

from solvers.engine.placement.cooling import Round, anneal_round
from solvers.engine.placement.finish import finished
from solvers.engine.placement.pace import Pace
from solvers.engine.placement.patches import Incumbent, mend_a_patch

FIRST_MOVES_A_UNIT = 400
GROWTH = 5
# A longer round gains less than another fresh start does.
AMPLE_MOVES_A_UNIT = 35_000
# The shares of the budget by which fresh rounds, reheats and patches have to end.
FRESH_UNTIL, REHEATS_UNTIL, DEADLINE = 0.55, 0.87, 0.975
# In a plant with more units than this, whole families find their places only when it is hotter.
MANY_UNITS, EARLIER_START = 120, 0.18
REHEAT_MOVES_A_UNIT = 10_000
# A reheat seldom wins, so it is tried only if there is time for this many.
MIN_REHEATS = 8
# While patching, the best layout is handed in after each such share of the budget.
HAND_IN_EVERY = 0.09
# A layout this much dearer than the best is worth no polish; this much, no patching.
HOPELESS, UNPROMISING = 0.03, 0.01


def search_freely(pace: Pace) -> None:
    worker, keeper = pace.worker, Keeper(pace)
    # A repeatable search cannot depend on how far the other threads are.
    best = Incumbent() if worker.options.iterations else worker.shared(Incumbent, Incumbent)
    _first_round(pace, keeper, best)
    _fresh_rounds(pace, keeper, best)
    if found := worker.best():  # the layout that the search began with may be better still
        best.consider(pace.chain, pace.chain.places_of(found.layout))
    if best.places is not None:
        _improve(pace, keeper, best)


def _first_round(pace: Pace, keeper: "Keeper", best: Incumbent) -> None:
    """Short, for an early valid layout. Every other thread sets out from the current one."""
    chain, layout = pace.chain, pace.worker.project.layout
    is_warm = bool(layout.placements) and pace.worker.index % 2 == 0
    chain.start_from(chain.places_of(layout) if is_warm else chain.scattered())
    moves = FIRST_MOVES_A_UNIT * len(chain.plant.movable)
    anneal_round(pace, Round(moves, 0.6 if is_warm else 0.0, DEADLINE))
    keeper.hand_in(best, thorough=pace.is_over)


def _fresh_rounds(pace: Pace, keeper: "Keeper", best: Incumbent) -> None:
    """Until their share of the budget is spent, and beyond that while nothing is valid."""
    chain, worker = pace.chain, pace.worker
    moves, ample = (
        each * len(chain.plant.movable) for each in (FIRST_MOVES_A_UNIT, AMPLE_MOVES_A_UNIT)
    )
    start = min(0.0, EARLIER_START * math.log(MANY_UNITS / len(chain.plant.movable)))
    while not pace.is_over:
        is_valid = best.places is not None
        end = FRESH_UNTIL if is_valid else DEADLINE
        left = pace.moves_left * (end - worker.progress) / (1 - worker.progress or 1)
        if left <= (moves / 2 if is_valid else 0):
            return
        moves = min(GROWTH * moves, ample)
        is_last = left < (GROWTH if moves < ample else 1.5) * moves
        chain.start_from(chain.scattered())
        anneal_round(pace, Round(left if is_last else moves, start, DEADLINE))
        if not is_last:
            _patch_briefly(pace, moves / 3, best)
        keeper.hand_in(best)
        if is_last and is_valid:
            return


def _improve(pace: Pace, keeper: "Keeper", best: Incumbent) -> None:
    """Patches mend small faults, and reheats lead to other arrangements like the best."""
    worker, moves = pace.worker, REHEAT_MOVES_A_UNIT * len(pace.chain.plant.movable)
    may_reheat, reheat_at = pace.moves_left > MIN_REHEATS * moves, pace.moves + moves
    while worker.progress < DEADLINE and not pace.is_over:
        until = min(DEADLINE, worker.progress + HAND_IN_EVERY)
        while worker.progress < until and not pace.is_over:
            if may_reheat and pace.moves >= reheat_at and worker.progress < REHEATS_UNTIL:
                _reheat(pace, moves, best)
                reheat_at = pace.moves + moves // 3
            mend_a_patch(pace, best)
        best.lend_to(pace.chain)
        keeper.hand_in(best)


def _reheat(pace: Pace, moves: int, best: Incumbent) -> None:
    chain = pace.chain
    best.lend_to(chain)
    start = chain.random.uniform(0.1, 0.5)
    anneal_round(pace, Round(moves, start, DEADLINE, may_keep_start=False))
    _patch_briefly(pace, moves / 3, best)
    if chain.has_best:
        best.consider(chain, chain.state.best.copy())


def _patch_briefly(pace: Pace, moves: float, best: Incumbent) -> None:
    """A round's result is a poor guide to its promise until its plainest faults are mended."""
    chain, own, until = pace.chain, Incumbent(), pace.moves + moves
    if chain.has_best and chain.dial["best_cost"] <= best.cost * (1 + UNPROMISING):
        own.consider(chain, chain.state.best.copy())
    if own.places is not None:
        while pace.moves < until and not pace.is_over:
            mend_a_patch(pace, own)
        own.lend_to(chain)


class Keeper:
    """Offers the results of rounds, and spends the polish on those that may win."""

    def __init__(self, pace: Pace) -> None:
        self.pace = pace
        self.least = float("inf")

    def hand_in(self, best: Incumbent | None = None, thorough: bool = True) -> None:
        chain, worker = self.pace.chain, self.pace.worker
        if not chain.has_best:
            if worker.best() is None:
                worker.offer(chain.problem.layout(chain.state.places))
            return
        cost, places = float(chain.dial["best_cost"]), chain.state.best.copy()
        if abs(cost - self.least) <= 1e-7 * cost:
            return  # the same as before
        worker.offer(finished(self.pace, thorough and cost <= self.least * (1 + HOPELESS)))
        if chain.has_best and chain.dial["best_cost"] < cost:
            cost, places = float(chain.dial["best_cost"]), chain.state.best.copy()
        self.least = min(self.least, cost)
        if best:
            best.consider(chain, places)
