"""Where the portfolio enters the aisle engine."""

from solvers.engine.aisles.chain import AisleChain
from solvers.engine.aisles.data import BY_PASSAGE
from solvers.engine.aisles.evolution import Evolution
from solvers.engine.aisles.few_moves import search_near_initial
from solvers.engine.aisles.population import AisleSearch
from solvers.engine.aisles.problem import AisleProblem
from solvers.engine.placement.entry import relocation_rules_of
from solvers.engine.placement.problem import RelocationRules
from solvers.model import Facility, Flow, Project
from solvers.routing.routers import RouterCache
from solvers.search.worker import Worker

# The share of the budget after which the aisles are redrawn, if nothing valid has kept them.
KEEP_AISLES_UNTIL = 0.3


def search(worker: Worker) -> None:
    """A search of a selection or near the current layout keeps that layout's aisles, if it can."""
    project, stays = worker.project, relocation_rules_of(worker).stay_near_initial
    if (
        not project.draw_passages
        or not project.layout.passages
        or not (stays or worker.options.only is not None)
    ):
        _search(worker, redraws=True)
        return
    _search(worker.stage(KEEP_AISLES_UNTIL), redraws=False)
    if not worker.stopped:
        _search(worker.stage(1.0), redraws=worker.best() is None)


def _search(worker: Worker, redraws: bool) -> None:
    relocation = relocation_rules_of(worker)
    problem = worker.shared(
        (AisleProblem, redraws),
        lambda: AisleProblem(worker.project, relocation, redraws, worker.routers),
    )
    # The rounds are planned for what the preparation has left of the budget.
    worker = worker.stage(1.0)
    needs_aisles = problem.drawn_kind == BY_PASSAGE or (
        problem.drawn_kind and not problem.can_route_exactly
    )
    if relocation.stay_near_initial and not needs_aisles:
        search_near_initial(AisleSearch(worker, problem))
    else:
        Evolution(AisleSearch(worker, problem)).run()


def warm_up() -> None:
    pair = Facility("a", size=(1.0, 1.0)), Facility("b", size=(1.0, 1.0))
    project = Project(facilities=pair, flows=(Flow("a", "b", 1.0),))
    AisleChain(AisleProblem(project, RelocationRules(), True, RouterCache()), 0).scatter(())
