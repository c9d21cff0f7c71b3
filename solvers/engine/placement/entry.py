"""Where the portfolio enters free placement."""

from solvers.engine.placement.chain import Chain
from solvers.engine.placement.few_moves import search_near_home
from solvers.engine.placement.pace import Pace
from solvers.engine.placement.problem import Aims, Problem
from solvers.engine.placement.rounds import search_freely
from solvers.search.worker import Worker


def aims_of(worker: Worker) -> Aims:
    return Aims(worker.objective.move_charges, worker.options.max_moves, worker.options.repair)


def search(worker: Worker) -> None:
    aims = aims_of(worker)
    problem = worker.shared(Problem, lambda: Problem(worker.project, aims))
    if not len(problem.plant.movable):
        worker.offer(worker.project.layout)
        return
    pace = Pace(worker, Chain(problem, worker.seed))
    if aims.keep_home:
        search_near_home(pace)
    else:
        search_freely(pace)
