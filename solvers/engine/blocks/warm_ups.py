"""Each function calls some of the kernels once, so that they are compiled or loaded."""

import numpy as np

from solvers.engine.blocks.grid.annealer import GridAnnealer
from solvers.engine.blocks.penalty.annealer import PenaltyAnnealer
from solvers.engine.blocks.problem import BlockProblem, problem_of
from solvers.engine.blocks.slicing.annealer import SlicingAnnealer
from solvers.model import Facility, Flow, Project
from solvers.routing.tables import building


def slicing() -> None:
    SlicingAnnealer(_example(), np.random.default_rng(0)).begin(1, None).step(0, 0)


def penalty_and_grid() -> None:
    problem, rng = _example(), np.random.default_rng(0)
    PenaltyAnnealer(problem, rng).begin(1, None).step(0, 0)
    cells = np.array([[0.5, 0.5, 1, 1], [1.5, 0.5, 1, 1]])
    GridAnnealer(problem, cells, rng).begin(1, None).step(0, 0)
    building.warm_up()


def _example() -> BlockProblem:
    facilities = Facility("a", size=(1, 1)), Facility("b", size=(1, 1))
    return problem_of(Project(facilities=facilities, flows=(Flow("a", "b", 1),)))
