"""The solutions that a search works on, and how the best of them reach the user."""

import threading

import numpy as np

from solvers.compiled.records import records
from solvers.engine.aisles.chain import AisleChain, AisleSolution
from solvers.engine.aisles.cooling import Cooler, CoolingPlan
from solvers.engine.aisles.data import BY_LANE, BY_PASSAGE, ItemPosition
from solvers.engine.aisles.finish import aligned, layout_of, passages_of, pruned
from solvers.engine.aisles.parameters import EVOLUTION
from solvers.engine.aisles.problem import AisleProblem
from solvers.engine.frame_cost import cost_of_flows
from solvers.search.worker import Worker


class Lineage:
    """The best solution so far that stems from one start. Threads may share one."""

    def __init__(self, solution: AisleSolution) -> None:
        self.best, self.lock = solution, threading.Lock()

    def consider(self, chain: AisleChain, found: AisleSolution, parent: AisleSolution) -> None:
        """Take `found` if it is better; if `parent` has been replaced, only what it changed."""
        if found.rank >= parent.rank:
            return
        with self.lock:
            best = self.best
            if best is not parent and parent.runs in (found.runs, best.runs):
                is_changed = found.positions != parent.positions
                positions = records(
                    ItemPosition, np.where(is_changed, found.positions, best.positions)
                )
                chain.start_from(
                    positions, best.runs if found.runs == parent.runs else found.runs, best.is_exact
                )
                found = min(found, chain.current(), key=lambda solution: solution.rank)
            if found.rank < best.rank:
                self.best = found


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
