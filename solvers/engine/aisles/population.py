"""The solutions that a search works on, and how the best of them reach the user."""

import threading

import numpy as np

from solvers.engine.aisles.chain import AisleChain, AisleSolution
from solvers.engine.aisles.cooling import Cooler, CoolingPlan
from solvers.engine.aisles.data import BY_LANE, BY_PASSAGE
from solvers.engine.aisles.finish import aligned, layout_of, passages_of, pruned
from solvers.engine.aisles.problem import AisleProblem
from solvers.engine.aisles.schedule_parameters import EVOLUTION
from solvers.engine.frame_cost import cost_of_flows
from solvers.search.worker import Worker


class Lineage:
    """What stems from one start, by record-to-record travel (Dueck 1993). Threads may share one."""

    def __init__(self, solution: AisleSolution) -> None:
        self.best = self._latest = solution
        self._lock = threading.Lock()

    def parent(self, tolerance: float) -> AisleSolution:
        """The latest solution that was kept, if it costs at most that share more than the best."""
        return self._latest if self._is_within(self._latest, tolerance) else self.best

    def consider(self, found: AisleSolution, tolerance: float = 0.0) -> None:
        with self._lock:
            if found.rank < self.best.rank:
                self.best = self._latest = found
            elif self._is_within(found, tolerance):
                self._latest = found

    def _is_within(self, solution: AisleSolution, tolerance: float) -> bool:
        return solution.rank < (not self.best.is_valid, self.best.cost * (1 + tolerance))


class AisleSearch:
    """One thread's chain, with what it shows and offers."""

    def __init__(self, worker: Worker, problem: AisleProblem) -> None:
        self.worker, self.problem, self.chain = worker, problem, AisleChain(problem, worker.seed)
        self.cooler, self.random = Cooler(worker, self.chain, self._show), self.chain.random
        self.count = max(1, len(problem.data.movable))
        self._flow_weights = np.array(problem.trips.flow_weights())
        self._offered: set[AisleSolution] = set()

    def exact(self, solution: AisleSolution) -> AisleSolution:
        """With the routes of roaming travellers found exactly, and their lanes gone."""
        self.chain.start_from(
            solution.positions, () if self.problem.drawn_kind == BY_LANE else solution.runs, True
        )
        return self.chain.current()

    def patch(self, parent: AisleSolution, size: int) -> np.ndarray:
        """The items that are nearest to some of the faults, or else to a few of the items."""
        movable, random = self.problem.data.movable, self.random
        centres = (parent.positions["x"] + 1j * parent.positions["y"])[movable]
        seeds = centres[:0]
        if not parent.is_valid:
            self.chain.load(parent)
            seeds = random.permutation(centres[self.chain.state.penalties[movable] > 0])[:3]
        if not len(centres):
            return movable
        seeds = seeds if len(seeds) else random.choice(centres, random.integers(1, 4))
        distances = abs(centres[:, None] - seeds).min(axis=1)
        return movable[np.argsort(distances, kind="stable")[:size]]

    def cool_patch(
        self, parent: AisleSolution, patch: np.ndarray, plan: CoolingPlan
    ) -> AisleSolution:
        """Anneal these items again, while all else stays."""
        self.chain.confine_to(patch)
        self.chain.load(parent)
        found = self.cooler.cool(plan)
        self.chain.confine_to(None)
        return found

    def offer(self, solution: AisleSolution) -> bool:
        """Finish a solution and hand it to the evaluator. Returns whether that accepts it."""
        if solution in self._offered:
            return solution.is_valid
        self._offered.add(solution)
        if self.problem.can_route_exactly and not solution.is_exact:
            solution = self.exact(solution)
            if not solution.is_valid:
                solution = self.cooler.cool(
                    CoolingPlan(EVOLUTION.exact_repair_moves * self.count, 0.9, steps=2)
                )
        if solution.is_valid:
            solution = aligned(self.cooler, pruned(self.chain, solution))
        return self.worker.offer(layout_of(self.chain, solution)).verdict.valid

    def _show(self) -> None:
        problem, solution = self.problem, self.chain.current()
        passages = passages_of(problem, solution.runs) if problem.drawn_kind == BY_PASSAGE else ()
        layout, state = problem.layout(solution.positions, passages), self.chain.state
        no_route = problem.data.constants.no_route
        cost = cost_of_flows(state.trip_costs[0], self._flow_weights, no_route)
        cost += solution.is_exact * state.paths["detour"][: len(problem.data.roaming)].sum()
        if problem.relocation.repair:  # then the flows only break ties
            cost /= problem.flow_scale
        self.worker.show(layout, float(cost))
