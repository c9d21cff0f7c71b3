"""Calls that compile this package's kernels."""

from solvers.engine.placement.chain import MarkovChain
from solvers.engine.placement.feasible_regions import FeasibleRegions, SiteRequirement
from solvers.engine.placement.problem import PlacementProblem, RelocationRules
from solvers.engine.placement.sweep import TurnedRectangle
from solvers.model import Facility, Flow, Project, Site
from solvers.routing.tables import building


def annealing() -> None:
    pair = tuple(Facility(name, size=(1.0, 1.0)) for name in "ab")
    project = Project(facilities=pair, flows=(Flow("a", "b", 1.0),))
    chain = MarkovChain(PlacementProblem(project, RelocationRules()), 0)
    chain.start_from(chain.scattered())


def regions_and_polish() -> None:
    need = SiteRequirement(TurnedRectangle(1.0, 1.0, 1.0, 0.0, 0.0), None, True)
    FeasibleRegions(Site(), (0.0, 0.0, 9.0, 9.0)).regions(need)
    building.warm_up()
