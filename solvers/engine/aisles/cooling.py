"""One round of annealing: geometric cooling, then a quench that removes the last faults."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from solvers.engine.aisles.chain import AisleChain, AisleSolution
from solvers.engine.aisles.parameters import PENALTY
from solvers.engine.aisles.schedule_parameters import COOLING
from solvers.engine.placement.cooling import geometric
from solvers.search.worker import Worker

MOVES_AN_ITERATION = 100
# What a move with exact routes counts as.
EXACT_MOVE = 5
# In moves: about 15 ms.
SLICE = 20_000
# What the rest of a round is given when the search is stopped.
SLICES_AFTER_STOP = 5


def work_of_a_move(is_exact: bool) -> int:
    return EXACT_MOVE if is_exact else 1


@dataclass(frozen=True)
class CoolingPlan:
    moves: float
    # Where on the way from hot (0) to cold (1) it sets in.
    start: float = 0.0
    # The worker's progress by which it has to be over, however few moves it has had.
    deadline: float = 1.0
    steps: int = 25
    # Whether the solution that it sets out from may remain its best.
    may_keep_start: bool = False
    # Whether it finishes a round that a stop has interrupted.
    is_after_stop: bool = False


class Cooler:
    """Runs a chain in slices, so that the search can show it, pause and stop."""

    def __init__(self, worker: Worker, chain: AisleChain, show: Callable[[], None]) -> None:
        self.worker, self.chain, self._show = worker, chain, show
        self.work, self._first_progress = 0.0, worker.progress
        self._weight, self._side = chain.problem.flow_weight, chain.problem.side

    @property
    def is_over(self) -> bool:
        return not self.worker.advance(0)

    def moves_until(self, progress: float) -> float:
        """How many there is time for, at the rate so far."""
        spent = self.worker.progress - self._first_progress
        left = max(0.0, progress - self.worker.progress)
        return self.work * left / spent / self._work_of_a_move if spent > 0 else math.inf

    def run(self, moves: float) -> int:
        """One slice of at most about that many moves. Returns how many it had."""
        each = self._work_of_a_move
        iterations = max(1, int(min(moves * each, SLICE)) // MOVES_AN_ITERATION)
        self.chain.run(moves := iterations * MOVES_AN_ITERATION // each)
        self.work += moves * each
        if self.worker.frame_is_due:
            self._show()
        self.worker.advance(iterations)
        return moves

    def cool(self, plan: CoolingPlan) -> AisleSolution:
        chain, annealing, worker = self.chain, self.chain.annealing, self.worker
        length, begun = max(1.0, plan.moves) * (1 - COOLING.quench_share), worker.progress
        window = (plan.deadline - begun) * (1 - COOLING.quench_share)
        annealing["adaptation"], annealing["focus"] = (
            self._adaptation(PENALTY.adaptation, length),
            PENALTY.focus,
        )
        annealing["aisle_share"] = 0.0 if annealing["is_exact"] else self._aisle_share()
        chain.state.penalty_weights[:] = self._weight * geometric(*PENALTY.min_weight, plan.start)
        done, share = 0, 0.0
        while (
            share < 1
            and window > 0
            and not (self.worker.is_cut_off if plan.is_after_stop else self.is_over)
        ):
            along = plan.start + (1 - plan.start) * share
            annealing["temperature"] = self._temperature(along)
            annealing["allowed_overlap"] = geometric(*PENALTY.allowed_overlap, along)
            annealing["min_penalty_weight"] = self._weight * geometric(*PENALTY.min_weight, along)
            done += self.run(length / plan.steps)
            share = max(done / length, (worker.progress - begun) / window)
        if worker.stopped and 0 < share < 1 and not plan.is_after_stop:
            moves = min(plan.moves, SLICES_AFTER_STOP * SLICE / self._work_of_a_move)
            return self.cool(replace(plan, moves=moves, start=along, is_after_stop=True))
        if not plan.may_keep_start:
            chain.forget_best()
        return self.quench(plan.moves * COOLING.quench_share, self._temperature(1.0))

    def quench(self, moves: float, temperature: float) -> AisleSolution:
        """Cool to a standstill while penalty weights only rise, and go on until all is valid."""
        chain, annealing, count = self.chain, self.chain.annealing, len(self.chain.data.reviewed)
        annealing["allowed_overlap"], annealing["adaptation"] = (
            0.0,
            self._adaptation(PENALTY.adaptation / 4, moves),
        )
        done = 0
        while done < moves and not self.worker.is_cut_off:
            annealing["temperature"] = geometric(temperature, temperature / 400, done / moves)
            annealing["focus"] = 0.5 if annealing["faults"] else 0.0
            done += self.run(moves / 6)
            moves = min(moves, SLICE) if self.worker.stopped else moves
        annealing["temperature"], annealing["adaptation"], annealing["focus"] = (
            temperature,
            0.3,
            0.5,
        )
        limit = done + max(moves, COOLING.min_repair_moves * count)
        while done < limit and not chain.has_best and not self.worker.is_cut_off:
            done += self.run(50 * count)
        return chain.result()

    @property
    def _work_of_a_move(self) -> int:
        return work_of_a_move(self.chain.annealing["is_exact"])

    def _temperature(self, along: float) -> float:
        is_exact = self.chain.annealing["is_exact"]
        ends = COOLING.exact_temperature if is_exact else COOLING.temperature
        return geometric(*ends, along) * self._weight * self._side

    def _aisle_share(self) -> float:
        """Moving aisles takes about as long as a move of each item, and filling the tables."""
        tables = len(self.chain.state.tables) * float(self.chain.annealing["nodes"]) ** 3 / 2000
        return COOLING.aisle_time / (1.2 * len(self.chain.data.items) + tables + 10)

    def _adaptation(self, exponent: float, moves: float) -> float:
        reviews = moves / PENALTY.moves_between_reviews / max(1, len(self.chain.data.reviewed))
        return math.expm1(min(0.4, exponent / max(1.0, reviews)))
