"""`pso-grid`: the baseline of the paper's Table 11.

The paper says only that a "traditional" swarm shares its layout procedure. Here a particle has a
key for each facility, sorted into the order, and the constants are the customary ones.
"""

from collections.abc import Iterator

from solvers.classic.common.runs import ITERATION, warm_up_with
from solvers.classic.common.swarm import Swarm, order_of
from solvers.classic.zarali.methods import PSO_GRID
from solvers.classic.zarali.placing import GridRuns
from solvers.search.results import Frame, View
from solvers.search.worker import Worker


class GridSwarm(GridRuns):
    def __init__(self, worker: Worker) -> None:
        super().__init__(worker, int(worker.settings["particles"]))

    def run(self) -> Iterator[int]:
        free = self.problem.free
        swarm = Swarm(self.settings, len(free), self.numpy_rng)
        for iteration in range(self.run_length):
            self.orders = free[order_of(swarm.positions)]
            yield from self.lay_out()
            swarm.fly(self.costs, iteration / self.run_length, self.rng)
            yield ITERATION

    def frame(self) -> Frame:
        first = self.orders[self.leader, 0]
        facility = self.problem.facilities[first]
        view = View(
            self.caption(f"the best particle's order, and where the swarm puts {facility.label}"),
            lines=(self.path(self.leader),),
            dots=self.problem.centres(self.layouts[:, first]),
            active=(facility.id,),
        )
        layout = self.problem.layout(self.layouts[self.leader])
        return Frame(layout, float(self.costs[self.leader]), view)


def search(worker: Worker) -> None:
    GridSwarm(worker).search()


def warm_up() -> None:
    warm_up_with(PSO_GRID, GridSwarm)
