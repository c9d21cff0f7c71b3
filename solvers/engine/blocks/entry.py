"""Which projects the block annealers take, and which of them run."""

from dataclasses import replace

import numpy as np
import shapely

from solvers.engine.blocks.frame import main_direction
from solvers.engine.blocks.grid.annealer import GridAnnealer
from solvers.engine.blocks.grid.cells import cells_for
from solvers.engine.blocks.parameters import SUITABILITY
from solvers.engine.blocks.penalty.annealer import PenaltyAnnealer
from solvers.engine.blocks.population import Annealer
from solvers.engine.blocks.problem import BlockProblem, free_region, problem_of
from solvers.engine.blocks.scheduler import AnnealerScheduler
from solvers.engine.blocks.slicing.annealer import SlicingAnnealer
from solvers.engine.blocks.slicing.pinning import PinningAnnealer
from solvers.engine.blocks.windows import WindowSearch
from solvers.memoising import by_identity
from solvers.model import Project
from solvers.search.features import unsupported, uses
from solvers.search.worker import Worker

SUPPORTED = {
    *("rigid", "flexible", "ports", "clearances", "zones", "frontage"),
    *("slanted turns", "only slanted turns"),
    *("rectilinear", "euclidean", "around_walls", "passages"),
    *("open ground", "irregular floor", "building", "slanted edges", "locks", "slanted locks"),
    *("separations", "centre distances", "ratings"),
}


def share_of_budget(project: Project, stays_near: bool = False) -> float:
    """How much of a search should go to `search`, from 0 to 1."""
    problem = _problem(project)
    if problem is None or stays_near:
        return _share_of_windows(problem) if problem else 0.0
    # These are only approximated here, so free placement must have its turn.
    is_plain = not uses(project, "ports", "clearances", "zones", "separations")
    if cells_for(problem) is not None:
        return 1.0 if is_plain and problem.fill > SUITABILITY.full else 0.5
    return _share_of_areas(problem, is_plain)


def _share_of_windows(problem: BlockProblem) -> float:
    """Free placement moves facilities singly, for which it needs free floor or equal sizes."""
    fill, shapes = problem.fill, problem.shapes
    if fill > SUITABILITY.overfull or (problem.count > 1 and shapes.common_gap is not None):
        return 0.0
    if fill > SUITABILITY.full:
        return 0.9
    return 0.5 if fill > SUITABILITY.crowded and not shapes.rigid.all() else 0.0


def _share_of_areas(problem: BlockProblem, is_plain: bool) -> float:
    fill, shapes = problem.fill, problem.shapes
    if fill > SUITABILITY.overfull:
        return 0.0
    if len(problem.fronting):
        return 0.5 if fill > SUITABILITY.crowded and shapes.rigid.mean() < 0.5 else 0.0
    if fill > SUITABILITY.full and not uses(problem.project, "clearances"):
        return 1.0 if is_plain else 0.8
    if is_plain and not (shapes.rigid.any() or problem.routed or len(problem.floor.holes)):
        return 1.0
    if fill > SUITABILITY.crowded:
        return 0.8 if is_plain else 0.4
    needs_detail = uses(problem.project, "ports", "clearances")
    return 0.0 if needs_detail or problem.routed else 0.5


def search(worker: Worker, share: float = 1.0, stays_near: bool = False) -> None:
    """For a project whose `share` is above 0. `stays_near` is for repairs and few moves."""
    found = _problem(worker.project)
    assert found is not None
    problem = worker.shared(found, lambda: replace(found, routers=worker.routers))
    rng = np.random.default_rng(worker.seed % 2**64)
    if stays_near:
        WindowSearch(worker.stage(share), problem, rng).run()
        return
    AnnealerScheduler(worker.stage(share), problem, _annealers(problem, rng), rng).run()
    # Free placement seldom finds a first layout where the shapes must fit the floor closely.
    is_tight = problem.fill > SUITABILITY.crowded and problem.shapes.rigid.mean() < 0.5
    if is_tight and not (worker.best() or worker.stopped or uses(worker.project, "clearances")):
        overtime = worker.stage(SUITABILITY.overtime)
        if overtime.advance(0):
            AnnealerScheduler(overtime, problem, _annealers(problem, rng), rng).run()


def _annealers(problem: BlockProblem, rng: np.random.Generator) -> list[Annealer]:
    """The one that is surest to find a valid layout comes first."""
    if (cells := cells_for(problem)) is not None:
        annealers: list[Annealer] = [GridAnnealer(problem, cells, rng)]
        may_turn = problem.shapes.narrowest[0] < problem.shapes.widest[0]
        return annealers + [SlicingAnnealer(problem, rng)] * bool(
            may_turn and problem.fill > SUITABILITY.full
        )
    if problem.fill > SUITABILITY.full and len(problem.locked_bodies):
        return [SlicingAnnealer(problem, rng), PinningAnnealer(problem, rng)]
    if problem.fill > SUITABILITY.full or problem.routed or len(problem.fronting):
        return [SlicingAnnealer(problem, rng)]
    if problem.fill < SUITABILITY.roomy and problem.count <= SUITABILITY.max_without_slicing:
        return [PenaltyAnnealer(problem, rng)]
    return [SlicingAnnealer(problem, rng), PenaltyAnnealer(problem, rng)]


@by_identity
def _problem(project: Project) -> BlockProblem | None:
    if not project.movable or any(unsupported(project, SUPPORTED)):
        return None
    if (turn := main_direction(project)) is None:
        return None
    free = free_region(project, turn)
    if free.is_empty or shapely.get_num_coordinates(free) > SUITABILITY.max_corners:
        return None
    problem = problem_of(project, turn)
    floor = problem.floor
    return problem if len(floor.cells) and len(floor.holes) <= SUITABILITY.max_holes else None
