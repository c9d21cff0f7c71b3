"""Running a chain in slices, so that the search can show it, pause and stop."""

from solvers.engine.placement.chain import Chain
from solvers.evaluation import evaluate
from solvers.search.worker import Worker

MOVES_AN_ITERATION = 100


class Pace:
    def __init__(self, worker: Worker, chain: Chain) -> None:
        self.worker, self.chain = worker, chain
        self.moves = 0
        # About 15 ms, since a move takes longer the more units there are.
        self.slice = MOVES_AN_ITERATION * max(5, 60_000 // (250 + len(chain.plant.units)))
        self._first_progress = worker.progress

    @property
    def is_over(self) -> bool:
        return not self.worker.advance(0)

    @property
    def is_cut_off(self) -> bool:
        """Whether there is no leave to go on, not even to finish off a layout."""
        return self.worker.stopped or self.worker.seconds_left <= 0

    @property
    def moves_left(self) -> float:
        """At the rate so far."""
        spent = self.worker.progress - self._first_progress
        return self.moves * (1 - self.worker.progress) / spent if spent > 0 else float("inf")

    def run(self, moves: float) -> int:
        """One slice of at most about that many moves. Returns how many it had."""
        iterations = max(1, int(min(moves, self.slice)) // MOVES_AN_ITERATION)
        self.chain.run(iterations * MOVES_AN_ITERATION)
        self.moves += iterations * MOVES_AN_ITERATION
        if self.worker.frame_is_due:
            self._show()
        self.worker.advance(iterations)
        return iterations * MOVES_AN_ITERATION

    def _show(self) -> None:
        problem, state = self.chain.problem, self.chain.state
        layout, cost = problem.layout(state.places), float(state.trip_costs[0].sum())
        if problem.aims.repair:  # then the trips are the ways from home
            cost = evaluate(problem.project, layout, routes=False).cost
        self.worker.show(layout, cost)
