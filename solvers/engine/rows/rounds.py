"""Rounds of population annealing (Hukushima and Iba 2003), each from random rows."""

import numpy as np

from solvers.engine.blocks.population import resample, two_stage_schedule
from solvers.engine.rows.anneal import anneal
from solvers.engine.rows.data import RowsChain, RowsData, blank_chain, copy_members, slots_of
from solvers.engine.rows.finish import finished
from solvers.engine.rows.parameters import ROUNDS
from solvers.engine.rows.problem import RowProblem
from solvers.search.worker import Worker

MOVES_AN_ITERATION = 100
# A slice of about 10 ms lays out this many facilities, and costs this many blocks of flows.
WORK_A_SLICE = 6_000_000
NEAR = 1.02


class RowSearch:
    """One thread's rounds."""

    def __init__(self, worker: Worker, problem: RowProblem, data: RowsData) -> None:
        self._worker, self._problem, self._data = worker, problem, data
        self._random = np.random.default_rng(worker.seed % 2**64)
        self._count = len(problem.movable)
        self._slice = max(MOVES_AN_ITERATION, WORK_A_SLICE // (4 * self._count + len(data.blocks)))
        self._moves, self._first_progress = 0, worker.progress
        self._offered: set[str] = set()
        self._least = np.inf

    def run(self) -> None:
        """Gives up early if the facilities do not fit into the rows."""
        worker, moves = self._worker, float(ROUNDS.first_moves * self._count)
        while worker.advance(0):
            self._cool(self._scattered(moves), moves)
            if worker.progress > ROUNDS.gives_up_at and self._least == np.inf:
                return
            moves = min(moves * ROUNDS.growth, ROUNDS.max_moves * self._count**2)
            if (left := self._moves_left()) < 2 * moves:
                moves = max(left, ROUNDS.first_moves * self._count)

    def _moves_left(self) -> float:
        """At the rate so far."""
        spent = self._worker.progress - self._first_progress
        return self._moves * (ROUNDS.deadline - self._worker.progress) / max(spent, 1e-9)

    def _scattered(self, moves: float) -> RowsChain:
        """A population for a round of that length, in random poses and orders."""
        size = int(np.clip(moves / self._count**2 / ROUNDS.member_moves, 1, ROUNDS.max_members))
        chain = blank_chain(self._data, self._count, size, int(self._random.integers(2**63)))
        poses, stretches = self._data.poses, self._data.stretches[0]
        start = stretches.mean() - self._count * self._data.mean_length / 4
        for member in range(size):
            shuffled = self._random.permutation(len(poses))
            chosen = shuffled[np.unique(poses["facility"][shuffled], return_index=True)[1]]
            self._random.shuffle(chosen)
            for row in (0, 1):
                own = chosen[(poses["y"][chosen] > 0) == row]
                slots = chain.members[2 * member + row, 1 : len(own) + 1]
                slots["pose"], slots["x"] = own, start
                chain.member_counts[2 * member + row] = len(own)
        return chain

    def _cool(self, chain: RowsChain, moves: float) -> None:
        """Ends by the deadline, however few moves it has had."""
        worker, annealing = self._worker, chain.annealing[0]
        unit = self._problem.flow_weight * self._data.mean_length
        begun, first, size = worker.progress, self._moves, len(chain.energies)
        window = (ROUNDS.deadline if begun < ROUNDS.deadline else 1.0) - begun
        annealing["best_cost"], phase = np.inf, 0.0
        while True:
            temperature = unit * two_stage_schedule(ROUNDS.temperature, ROUNDS.quench_share, phase)
            if phase:
                self._resample(chain, 1 / temperature - 1 / annealing["temperature"])
            annealing["temperature"] = temperature
            annealing["penalty_weight"] = self._problem.flow_weight * two_stage_schedule(
                ROUNDS.penalty_weight, ROUNDS.quench_share, phase
            )
            if not self._step(chain, moves / ROUNDS.steps / size) or phase == 1:
                break
            phase = min(1.0, max((self._moves - first) / moves, (worker.progress - begun) / window))
        if annealing["best_cost"] < np.inf:
            self._report(chain)

    def _report(self, chain: RowsChain) -> None:
        """Results near the least are offered too, as alternatives."""
        slots, cost = finished(self._problem, self._data, chain, self._slice)
        if (figure := f"{cost:.6g}") not in self._offered and cost <= self._least * NEAR:
            self._offered.add(figure)
            if self._worker.offer(self._problem.layout(slots)).verdict.valid:
                self._least = min(self._least, cost)

    def _step(self, chain: RowsChain, moves: float) -> bool:
        """That many moves for each member. Says whether to go on."""
        worker, size = self._worker, len(chain.energies)
        slices = 1 + int(moves // self._slice)
        iterations = max(1, round(moves / slices / MOVES_AN_ITERATION))
        together = max(1, self._slice // (iterations * MOVES_AN_ITERATION))
        for first in list(range(0, size, together)) * slices:
            stop = min(size, first + together)
            anneal(self._data, chain, first, stop, iterations * MOVES_AN_ITERATION)
            self._moves += (stop - first) * iterations * MOVES_AN_ITERATION
            if worker.frame_is_due:
                cost = float(chain.annealing[0]["cost"]) + self._problem.fixed_cost
                worker.show(self._problem.layout(slots_of(chain, stop - 1)), cost)
            if not worker.advance((stop - first) * iterations):
                return False
        return True

    def _resample(self, chain: RowsChain, cooling: float) -> None:
        sources = resample(chain.energies, cooling, self._random)
        copy_members(chain, sources)
