"""Each function calls some of the kernels once, so that they are compiled or loaded."""

import numpy as np

from solvers.engine.blocks.grid.annealer import GridAnnealer
from solvers.engine.blocks.penalty.annealer import PenaltyAnnealer
from solvers.engine.blocks.problem import BlockProblem, problem_of
from solvers.engine.blocks.slicing.annealer import SlicingAnnealer
from solvers.engine.blocks.tiling.backtracking import search_tilings
from solvers.geometry.boxes import rectangle
from solvers.model import Facility, Floor, Flow, Project, Site
from solvers.routing.tables import building


def slicing() -> None:
    SlicingAnnealer(_example(), np.random.default_rng(0)).begin(1, None).step(0, 0)


def penalty_and_grid() -> None:
    problem, rng = _example(), np.random.default_rng(0)
    PenaltyAnnealer(problem, rng).begin(1, None).step(0, 0)
    cells = np.array([[0.5, 0.5, 1, 1], [1.5, 0.5, 1, 1]])
    GridAnnealer(problem, cells, rng).begin(1, None).step(0, 0)
    building.warm_up()


def tiling() -> None:
    """No strip as wide as the rigid facility can be filled, so composites are needed."""
    areas = (Facility(str(n), area=area) for n, area in enumerate((0.5, 3, 5.25, 5.25)))
    facilities = Facility("rigid", size=(1, 1)), *areas
    problem = problem_of(Project(site=Site(Floor(rectangle(0, 0, 5, 3))), facilities=facilities))
    next(b for _, b in search_tilings(problem, np.random.default_rng(0)) if b is not None)


def _example() -> BlockProblem:
    facilities = Facility("a", size=(1, 1)), Facility("b", size=(1, 1))
    return problem_of(Project(facilities=facilities, flows=(Flow("a", "b", 1),)))
