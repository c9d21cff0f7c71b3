"""Where the portfolio enters the row annealer."""

from solvers.engine.rows.anneal import anneal
from solvers.engine.rows.corridor import Corridor, corridor_of
from solvers.engine.rows.data import blank_chain
from solvers.engine.rows.parameters import ROUNDS
from solvers.engine.rows.problem import RowProblem
from solvers.engine.rows.rounds import RowSearch
from solvers.geometry.boxes import rectangle
from solvers.model import Facility, Floor, Flow, Project, Site
from solvers.search.worker import Worker


def search(worker: Worker, corridor: Corridor) -> None:
    """Leaves the general engines as much of the budget as they may put to use: perhaps all."""
    problem = worker.shared(RowProblem, lambda: RowProblem(corridor))
    if problem.data is not None:
        share = 1.0 if problem.is_exact else ROUNDS.share_if_inexact
        RowSearch(worker.stage(share), problem, problem.data).run()


def warm_up() -> None:
    project = Project(
        site=Site(Floor(rectangle(0, 0, 9, 2))),
        facilities=tuple(Facility(name, size=(1.0, 1.0)) for name in "abc"),
        flows=(Flow("a", "b", 1.0),),
    )
    corridor = corridor_of(project)
    data = RowProblem(corridor).data if corridor else None
    assert data is not None
    anneal(data, blank_chain(data, 3, 1, 0), 0, 0, 0)
