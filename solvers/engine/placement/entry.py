"""Where the portfolio enters free placement."""

from solvers.engine.placement.chain import MarkovChain, MoveBudget
from solvers.engine.placement.few_moves import search_near_initial
from solvers.engine.placement.problem import PlacementProblem, RelocationRules
from solvers.engine.placement.rounds import search_freely
from solvers.search.worker import Worker


def relocation_rules_of(worker: Worker) -> RelocationRules:
    options = worker.options
    return RelocationRules(worker.objective.move_charges, options.max_moves, options.repair)


def search(worker: Worker) -> None:
    relocation = relocation_rules_of(worker)
    problem = worker.shared(
        PlacementProblem, lambda: PlacementProblem(worker.project, relocation, worker.routers)
    )
    if not len(problem.data.movable):
        worker.offer(worker.project.layout)
        return
    # The rounds are planned for what the preparation has left of the budget.
    budget = MoveBudget(worker.stage(1.0), MarkovChain(problem, worker.seed))
    if relocation.stay_near_initial:
        search_near_initial(budget)
    else:
        search_freely(budget)
