"""Which projects the block annealers take, and which of them run."""

import numpy as np
import shapely

from solvers.engine.blocks.contest import Contest
from solvers.engine.blocks.grid.annealer import GridAnnealer
from solvers.engine.blocks.grid.cells import cells_for
from solvers.engine.blocks.loose.annealer import LooseAnnealer
from solvers.engine.blocks.problem import Problem, free_ground, movable, problem_of
from solvers.engine.blocks.rounds import Annealer
from solvers.engine.blocks.shapes import square_turns
from solvers.engine.blocks.slicing.annealer import SlicingAnnealer
from solvers.measure.memory import by_identity
from solvers.model import Project
from solvers.search.worker import Worker

# Of the free ground: from here on it is crowded, and from here on without room to manoeuvre.
CROWDED, FULL = 0.8, 0.995
# Beyond these, a site is too intricate to be treated as a box with holes.
MOST_CORNERS, MOST_HOLES = 5000, 150


def share_of_budget(project: Project) -> float:
    """How much of a search should go to `search`, from 0 to 1."""
    problem = _problem(project)
    if problem is None:
        return 0.0
    is_flexible = not problem.shapes.rigid.any()
    if len(problem.fronting):
        return 0.7 if problem.fill > CROWDED and problem.shapes.rigid.mean() < 0.5 else 0.0
    # Ports and clearances are treated only roughly here.
    is_plain = not any(f.ports or f.clearance for f in problem.facilities)
    if cells_for(problem) is not None:
        return 1.0 if is_plain and problem.fill > FULL else 0.5
    if problem.fill > FULL:
        return 1.0
    if is_plain and is_flexible and not problem.routed and not len(problem.ground.holes):
        return 1.0
    if problem.fill > CROWDED:
        return 0.8 if is_plain else 0.4
    return 0.5 if is_plain and not problem.routed else 0.0


def search(worker: Worker) -> None:
    """For a project whose share is above 0."""
    problem = _problem(worker.project)
    assert problem is not None
    rng = np.random.default_rng(worker.seed % 2**64)
    Contest(worker, problem, _annealers(problem, rng), rng).run()


def _annealers(problem: Problem, rng: np.random.Generator) -> list[Annealer]:
    """The one that is surest to find a valid layout comes first."""
    if (cells := cells_for(problem)) is not None:
        annealers: list[Annealer] = [GridAnnealer(problem, cells, rng)]
        may_turn = problem.shapes.narrowest[0] < problem.shapes.widest[0]
        return annealers + [SlicingAnnealer(problem, rng)] * bool(may_turn and problem.fill > FULL)
    annealers = [SlicingAnnealer(problem, rng)]
    if problem.fill < FULL and not problem.routed and not len(problem.fronting):
        annealers.append(LooseAnnealer(problem, rng))
    return annealers


@by_identity
def _problem(project: Project) -> Problem | None:
    facilities = movable(project)
    if not facilities or any(not square_turns(f) for f in facilities):
        return None
    free = free_ground(project)
    if free.is_empty or shapely.get_num_coordinates(free) > MOST_CORNERS:
        return None
    problem = problem_of(project)
    return (
        problem if len(problem.ground.cells) and len(problem.ground.holes) <= MOST_HOLES else None
    )
