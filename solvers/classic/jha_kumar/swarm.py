"""`pso-passages`: the swarm of the paper's sections II.B and IV.

Section IV drops the random factors, has no inertia and admits to diverging, so the update is
that of eqs. a and b with a falling inertia. The paper's particle holds only the keys that sort
into the order; here further keys hold the other segments, the turns and the rows' shares.
"""

from collections.abc import Iterator

from solvers.classic.common.runs import ITERATION, warm_up_with
from solvers.classic.common.swarm import KEY_RANGE, Swarm, order_of
from solvers.classic.jha_kumar.methods import PSO_PASSAGES
from solvers.classic.jha_kumar.scoring import RowRuns
from solvers.search.results import Frame
from solvers.search.worker import Worker


class RowSwarm(RowRuns):
    def __init__(self, worker: Worker) -> None:
        super().__init__(worker, int(worker.settings["particles"]))

    def run(self) -> Iterator[int]:
        free = self.problem.free
        swarm = Swarm(self.settings, len(free) + self.genes.shape[1], self.numpy_rng)
        for iteration in range(self.run_length):
            self.orders = free[order_of(swarm.positions[:, : len(free)])]
            self.genes = (swarm.positions[:, len(free) :] / KEY_RANGE).clip(0, 1)
            yield from self.score()
            swarm.fly(self.scores, iteration / self.run_length, self.rng)
            yield ITERATION

    def frame(self) -> Frame:
        return self.showing("swarm")


def search(worker: Worker) -> None:
    RowSwarm(worker).search()


def warm_up() -> None:
    warm_up_with(PSO_PASSAGES, RowSwarm)
