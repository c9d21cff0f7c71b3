"""How a budget is spent: fresh rounds that grow longer, then patches of the best layout."""

from solvers.engine.sites.cooling import Round, anneal_round
from solvers.engine.sites.finish import finished
from solvers.engine.sites.pace import Pace
from solvers.engine.sites.patches import Incumbent, mend_a_patch

FIRST_MOVES_A_UNIT = 400
GROWTH = 5
# A longer round gains less than another fresh start does.
AMPLE_MOVES_A_UNIT = 35_000
# The share of the budget for fresh rounds, and the share by which patching has to end.
FRESH_UNTIL, DEADLINE = 0.45, 0.975
# While patching, the best layout is handed in after each such share of the budget.
HAND_IN_EVERY = 0.09
# A layout this much dearer than the best is worth neither patching nor a polish.
HOPELESS = 0.03


def search_freely(pace: Pace) -> None:
    worker, keeper = pace.worker, Keeper(pace)
    # A repeatable search cannot depend on how far the other threads are.
    best = Incumbent() if worker.options.iterations else worker.shared(Incumbent, Incumbent)
    _first_round(pace, keeper, best)
    _fresh_rounds(pace, keeper, best)
    if found := worker.best():  # the layout that the search began with may be better still
        best.consider(pace.chain, pace.chain.places_of(found.layout))
    while best.places is not None and worker.progress < DEADLINE and not pace.is_over:
        until = min(DEADLINE, worker.progress + HAND_IN_EVERY)
        while worker.progress < until and not pace.is_over:
            mend_a_patch(pace, best)
        pace.chain.start_from(best.places)
        keeper.hand_in(best)


def _first_round(pace: Pace, keeper: "Keeper", best: Incumbent) -> None:
    """Short, for an early valid layout. Every other thread sets out from the current one."""
    chain, layout = pace.chain, pace.worker.project.layout
    is_warm = bool(layout.placements) and pace.worker.index % 2 == 0
    chain.start_from(chain.places_of(layout) if is_warm else chain.scattered())
    moves = FIRST_MOVES_A_UNIT * len(chain.plant.movable)
    anneal_round(pace, Round(moves, 0.5 if is_warm else 0.0, DEADLINE))
    keeper.hand_in(best, thorough=pace.is_over)


def _fresh_rounds(pace: Pace, keeper: "Keeper", best: Incumbent) -> None:
    """Until their share of the budget is spent, and beyond that while nothing is valid."""
    chain, worker = pace.chain, pace.worker
    moves, ample = (
        each * len(chain.plant.movable) for each in (FIRST_MOVES_A_UNIT, AMPLE_MOVES_A_UNIT)
    )
    while not pace.is_over:
        is_valid = best.places is not None
        end = FRESH_UNTIL if is_valid else DEADLINE
        left = pace.moves_left * (end - worker.progress) / (1 - worker.progress or 1)
        if left <= (moves / 2 if is_valid else 0):
            return
        moves = min(GROWTH * moves, ample)
        is_last = left < (GROWTH if moves < ample else 1.5) * moves
        chain.start_from(chain.scattered())
        anneal_round(pace, Round(left if is_last else moves, 0.0, DEADLINE))
        if not is_last and chain.dial["best_cost"] <= best.cost * (1 + HOPELESS):
            _patch_briefly(pace, moves / 3)
        keeper.hand_in(best)
        if is_last and is_valid:
            return


def _patch_briefly(pace: Pace, moves: float) -> None:
    """A round's result is a poor guide to its promise until its plainest faults are mended."""
    own, until = Incumbent(), pace.moves + moves
    own.consider(pace.chain, pace.chain.state.best.copy())
    if own.places is not None:
        while pace.moves < until and not pace.is_over:
            mend_a_patch(pace, own)
        pace.chain.start_from(own.places)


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
