"""Calls that compile this package's kernels."""

import numpy as np

from solvers.engine.placement.berths import Need, Survey
from solvers.engine.placement.chain import Chain
from solvers.engine.placement.problem import Aims, Problem
from solvers.engine.placement.slopes import measure_slopes
from solvers.engine.placement.sweep import Footprint
from solvers.model import Facility, Flow, Project, Site
from solvers.routing.tables.building import distance_tables
from solvers.routing.tables.lookup import POSITION

_PAIR = Project(
    facilities=(Facility("a", size=(1.0, 1.0)), Facility("b", size=(1.0, 1.0))),
    flows=(Flow("a", "b", 1.0),),
)


def annealing() -> None:
    chain = Chain(Problem(_PAIR, Aims()), 0)
    chain.start_from(chain.scattered())


def kerbs_and_polish() -> None:
    Survey(Site(), (0.0, 0.0, 9.0, 9.0)).berths(
        Need(Footprint(1.0, 1.0, 1.0, 0.0, 0.0), None, True)
    )
    travel = distance_tables(Site(), "rectilinear", (0.0, 0.0, 9.0, 9.0))
    measure_slopes(travel, np.zeros((1, 4)), 1.0, np.zeros(2, POSITION))
