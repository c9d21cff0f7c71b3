"""How a budget is spent: rounds that grow longer, then fresh starts and reheats of the best."""

from solvers.engine.sites.cooling import Round, anneal_round
from solvers.engine.sites.finish import finished
from solvers.engine.sites.pace import Pace

FIRST_MOVES_A_UNIT = 400
GROWTH = 5
# A round of this many moves times the square of the units gains little from being longer.
AMPLE = 2500
# From this share of the budget on, the best layout is reheated instead of starting afresh.
REHEATS_FROM = 0.6
# The share of the budget that is left for finishing the last round.
DEADLINE = 0.975
# A layout this much dearer than the best is not worth a polish.
HOPELESS = 0.03


def search_freely(pace: Pace) -> None:
    chain, worker = pace.chain, pace.worker
    count = len(chain.plant.movable)
    moves, ample = FIRST_MOVES_A_UNIT * count, AMPLE * max(count, 8) ** 2
    keeper = Keeper(pace)
    is_warm = bool(worker.project.layout.placements) and worker.index % 2 == 0
    chain.start_from(chain.places_of(worker.project.layout) if is_warm else chain.scattered())
    anneal_round(pace, Round(moves, 0.5 if is_warm else 0.0, DEADLINE))
    keeper.hand_in(thorough=pace.is_over)
    while worker.progress < DEADLINE - 0.01 and not pace.is_over:
        moves = min(GROWTH * moves, ample)
        left = pace.moves_left * (DEADLINE - worker.progress) / (1 - worker.progress or 1)
        best = worker.best()
        if best and worker.progress > REHEATS_FROM:
            chain.start_from(chain.places_of(best.layout))
            plan = Round(min(left, moves / 6), chain.random.uniform(0.3, 0.7), DEADLINE)
        else:
            chain.start_from(chain.scattered())
            is_last = left < (GROWTH + 1 if moves < ample else 1.5) * moves
            plan = Round(max(moves, left) if is_last else moves, 0.0, DEADLINE)
        anneal_round(pace, plan)
        keeper.hand_in()


class Keeper:
    """Offers the results of rounds, and spends the polish on those that may win."""

    def __init__(self, pace: Pace) -> None:
        self.pace = pace
        self.least = float("inf")

    def hand_in(self, thorough: bool = True) -> None:
        chain, worker = self.pace.chain, self.pace.worker
        if not chain.has_best:
            if worker.best() is None:
                worker.offer(chain.problem.layout(chain.state.places))
            return
        cost = float(chain.dial["best_cost"])
        if self.least * (1 - 1e-7) <= cost <= self.least * (1 + 1e-7):
            return  # a reheat that found nothing better than its start
        self.least = min(self.least, cost)
        worker.offer(finished(self.pace, thorough and cost <= self.least * (1 + HOPELESS)))
        self.least = min(self.least, float(chain.dial["cost"]))
