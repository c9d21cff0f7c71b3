"""Calls that compile this package's kernels."""

from solvers.engine.placement.chain import MarkovChain
from solvers.engine.placement.feasible_regions import FeasibleRegions, SiteRequirement
from solvers.engine.placement.problem import PlacementProblem, RelocationRules
from solvers.engine.placement.sweep import TurnedRectangle
from solvers.model import Facility, Flow, Project, Site
from solvers.routing.tables import building

_PAIR = Project(
    facilities=(Facility("a", size=(1.0, 1.0)), Facility("b", size=(1.0, 1.0))),
    flows=(Flow("a", "b", 1.0),),
)


def annealing() -> None:
    chain = MarkovChain(PlacementProblem(_PAIR, RelocationRules()), 0)
    chain.start_from(chain.scattered())


def regions_and_polish() -> None:
    need = SiteRequirement(TurnedRectangle(1.0, 1.0, 1.0, 0.0, 0.0), None, True)
    FeasibleRegions(Site(), (0.0, 0.0, 9.0, 9.0)).regions(need)
    building.warm_up()
