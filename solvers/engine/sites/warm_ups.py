"""Calls that compile this package's kernels."""

import numpy as np

from solvers.engine.sites.berths import Need, Survey
from solvers.engine.sites.chain import Chain
from solvers.engine.sites.problem import Aims, Problem
from solvers.engine.sites.slopes import measure_slopes
from solvers.engine.sites.sweep import Footprint
from solvers.engine.travel.lookup import SPOT
from solvers.engine.travel.tables import travel_for
from solvers.model import Facility, Flow, Project, Site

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
    travel = travel_for(Site(), "rectilinear", (0.0, 0.0, 9.0, 9.0))
    measure_slopes(travel, np.zeros((1, 4)), 1.0, np.zeros(2, SPOT))
