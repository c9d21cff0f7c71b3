"""Which projects the block annealers take, and which of them run."""

import numpy as np
import shapely

from solvers.engine.blocks.grid.annealer import GridAnnealer
from solvers.engine.blocks.grid.cells import cells_for
from solvers.engine.blocks.penalty.annealer import PenaltyAnnealer
from solvers.engine.blocks.population import Annealer
from solvers.engine.blocks.problem import BlockProblem, free_region, movable, problem_of
from solvers.engine.blocks.scheduler import AnnealerScheduler
from solvers.engine.blocks.shapes import square_turns
from solvers.engine.blocks.slicing.annealer import SlicingAnnealer
from solvers.engine.blocks.slicing.pinning import PinningAnnealer
from solvers.memoising import by_identity
from solvers.model import Project
from solvers.search.worker import Worker

# How much of the free ground the facilities take.
ROOMY, CROWDED, FULL, OVERFULL = 0.45, 0.8, 0.995, 1.00001
# With more facilities, only slicing gives a first layout quickly.
MAX_WITHOUT_SLICING = 60
# Beyond these, a site is too intricate to be treated as a box with holes.
MAX_CORNERS, MAX_HOLES = 5000, 150


def share_of_budget(project: Project) -> float:
    """How much of a search should go to `search`, from 0 to 1."""
    problem = _problem(project)
    if problem is None:
        return 0.0
    # These are treated only roughly here, so the search for sites must have its turn.
    is_rough = any(f.ports or f.clearance or f.zone for f in problem.facilities)
    is_plain = not (is_rough or project.separations)
    if cells_for(problem) is not None:
        return 1.0 if is_plain and problem.fill > FULL else 0.5
    return _share_of_areas(problem, is_plain)


def _share_of_areas(problem: BlockProblem, is_plain: bool) -> float:
    fill, shapes = problem.fill, problem.shapes
    if fill > OVERFULL:
        return 0.0
    if len(problem.fronting):
        return 0.5 if fill > CROWDED and shapes.rigid.mean() < 0.5 else 0.0
    if fill > FULL and not shapes.clearance.any():
        return 1.0 if is_plain else 0.8
    if is_plain and not (shapes.rigid.any() or problem.routed or len(problem.floor.holes)):
        return 1.0
    if fill > CROWDED:
        return 0.8 if is_plain else 0.4
    needs_detail = any(facility.ports or facility.clearance for facility in problem.facilities)
    return 0.0 if needs_detail or problem.routed else 0.5


def search(worker: Worker) -> None:
    """For a project whose share is above 0."""
    problem = _problem(worker.project)
    assert problem is not None
    rng = np.random.default_rng(worker.seed % 2**64)
    AnnealerScheduler(worker, problem, _annealers(problem, rng), rng).run()


def _annealers(problem: BlockProblem, rng: np.random.Generator) -> list[Annealer]:
    """The one that is surest to find a valid layout comes first."""
    if (cells := cells_for(problem)) is not None:
        annealers: list[Annealer] = [GridAnnealer(problem, cells, rng)]
        may_turn = problem.shapes.narrowest[0] < problem.shapes.widest[0]
        return annealers + [SlicingAnnealer(problem, rng)] * bool(may_turn and problem.fill > FULL)
    if problem.fill > FULL and len(problem.locked_bodies):
        return [SlicingAnnealer(problem, rng), PinningAnnealer(problem, rng)]
    if problem.fill > FULL or problem.routed or len(problem.fronting):
        return [SlicingAnnealer(problem, rng)]
    if problem.fill < ROOMY and problem.count <= MAX_WITHOUT_SLICING:
        return [PenaltyAnnealer(problem, rng)]
    return [SlicingAnnealer(problem, rng), PenaltyAnnealer(problem, rng)]


@by_identity
def _problem(project: Project) -> BlockProblem | None:
    facilities = movable(project)
    if not facilities or any(not square_turns(f) for f in facilities):
        return None
    free = free_region(project)
    if free.is_empty or shapely.get_num_coordinates(free) > MAX_CORNERS:
        return None
    problem = problem_of(project)
    return problem if len(problem.floor.cells) and len(problem.floor.holes) <= MAX_HOLES else None
