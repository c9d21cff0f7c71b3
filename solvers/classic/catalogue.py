"""The published methods, in the order in which they are listed."""

from solvers.classic.chang_lin.methods import ACS_BAYS
from solvers.classic.jha_kumar.methods import GA_PASSAGES, PSO_PASSAGES
from solvers.classic.luo_waden.methods import ACO_CARTESIAN, ACO_POLAR, GA_CONTINUOUS
from solvers.classic.miri_razavi.methods import CONSTRUCT_IMPROVE, EXACT
from solvers.classic.zarali.methods import ACO_GRID, PSO_GRID
from solvers.search.method import Method

CLASSIC_METHODS: tuple[Method, ...] = (
    ACO_GRID,
    PSO_GRID,
    ACO_POLAR,
    ACO_CARTESIAN,
    GA_CONTINUOUS,
    ACS_BAYS,
    PSO_PASSAGES,
    GA_PASSAGES,
    CONSTRUCT_IMPROVE,
    EXACT,
)
