"""One thread's Markov chain as Python sees it, and the budget of moves that it runs on."""

import numpy as np
from numpy.typing import NDArray

from solvers.compiled.records import Records, zeros
from solvers.engine.frame_cost import cost_of_flows
from solvers.engine.placement.anneal import anneal
from solvers.engine.placement.data import FOCUS_LIST_LENGTH, Place, blank_state
from solvers.engine.placement.problem import PlacementProblem, rank_movable
from solvers.model import Layout
from solvers.search.worker import Worker

MOVES_AN_ITERATION = 100


class MarkovChain:
    def __init__(self, problem: PlacementProblem, seed: int) -> None:
        self.problem, self.data = problem, problem.data
        self.random = np.random.default_rng(seed % 2**64)
        self.state = blank_state(self.data, problem.port_count, problem.trip_count, seed)
        for row, port in problem.initial_ports.items():
            in_both_buffers = self.state.ports[port :: problem.port_count]
            in_both_buffers[["x", "y"]] = self.data.facilities[["initial_x", "initial_y"]][row]
        self.annealing = self.state.annealing[0]
        limit, count = problem.relocation.max_moves, len(self.data.facilities)
        self.annealing["max_relocated"] = count if limit is None else min(limit, count)
        self.penalty_weights = self.state.penalty_weights
        table = self.data.facilities[self.data.movable]
        # The force and the length that temperatures and penalty weights are measured in.
        self.flow_weight = float(table["flow_weight"].mean())
        self.side = float(table["side"].mean())
        facilities = [problem.project.facilities[row] for row in self.data.movable]
        self.frontage_share = sum(each.fronts_passage for each in facilities) / len(facilities)

    @property
    def best_cost(self) -> float:
        """Of `state.best`. Infinite until the chain has had valid places."""
        return float(self.annealing["best_cost"])

    @property
    def has_best(self) -> bool:
        return self.best_cost < np.inf

    def set_temperature(self, temperature: float) -> None:
        """In the units of `parameters`."""
        self.annealing["temperature"] = temperature * self.flow_weight * self.side

    def run(self, moves: int) -> None:
        anneal(self.data, self.state, moves)

    def start_from(self, places: Records[Place]) -> None:
        """Go on from these places, and forget the best so far."""
        self.state.places[:] = places
        self.annealing["best_cost"], self.annealing["is_stale"] = np.inf, 1
        self.run(0)

    def confine_to(self, movable: NDArray[np.intp] | None) -> None:
        """Let only these facilities move; with None, all that may."""
        self.data = self.problem.data
        if movable is not None:
            table = self.data.facilities.copy()
            self.data = self.data._replace(facilities=table, movable=rank_movable(table, movable))
        self.state.focus_list[:] = np.resize(self.data.movable, FOCUS_LIST_LENGTH)

    def scattered(self) -> Records:
        """Random places, but for the locked facilities."""
        table, box = self.data.facilities, self.problem.box
        places, free = zeros(Place, len(table)), self.data.movable
        places["x"], places["y"] = table["initial_x"], table["initial_y"]
        places["pose"] = table["initial_pose"]
        # Groups that condense far apart would be slow to meet, so all start in one crowd.
        crowd = float(np.linalg.norm(table["side"])) / 2
        for axis, low, high in (("x", box[0], box[2]), ("y", box[1], box[3])):
            spread = min(crowd, (high - low) / 2) * self.random.uniform(-1, 1, len(free))
            places[axis][free] = (low + high) / 2 + spread
        choice = self.random.integers(table["pose_count"][free])
        places["pose"][free] = table["first_pose"][free] + choice
        return places

    def places_of(self, layout: Layout) -> Records:
        """What the layout has not placed is scattered."""
        places = self.scattered()
        for row in self.data.movable.tolist():
            if placement := layout.placements.get(self.problem.project.facilities[row].id):
                places["x"][row], places["y"][row] = placement.centre
                places["pose"][row] = self.problem.pose_like(row, placement)
        return places


class MoveBudget:
    """Runs a chain in slices, so that the search can show it, pause and stop."""

    def __init__(self, worker: Worker, chain: MarkovChain) -> None:
        self.worker, self.chain = worker, chain
        self.moves = 0
        # About 15 ms, since a move takes longer the more facilities there are.
        self.slice = MOVES_AN_ITERATION * max(5, 60_000 // (250 + len(chain.data.facilities)))
        self._first_progress = worker.progress

    @property
    def is_over(self) -> bool:
        return not self.worker.advance(0)

    @property
    def is_cut_off(self) -> bool:
        return self.worker.is_cut_off

    @property
    def moves_left(self) -> float:
        """At the rate so far."""
        spent = self.worker.progress - self._first_progress
        return self.moves * (1 - self.worker.progress) / spent if spent > 0 else float("inf")

    def run(self, moves: float) -> int:
        """One slice of at most about that many moves. Returns how many it had."""
        iterations = max(1, int(min(moves, self.slice)) // MOVES_AN_ITERATION)
        self.chain.run(iterations * MOVES_AN_ITERATION)
        if self.worker.frame_is_due:
            self._show()
        self.spend(iterations)
        return iterations * MOVES_AN_ITERATION

    def spend(self, iterations: int) -> None:
        self.moves += iterations * MOVES_AN_ITERATION
        self.worker.advance(iterations)

    def _show(self) -> None:
        problem, state = self.chain.problem, self.chain.state
        layout = problem.layout(state.places)
        if problem.relocation.repair:  # then the trips are the distances moved
            cost = problem.evaluate(problem.project, layout, routes=False).cost
        else:
            no_route = problem.data.distances.no_route
            cost = cost_of_flows(state.trip_costs[0], problem.flow_weights, no_route)
        self.worker.show(layout, cost)
