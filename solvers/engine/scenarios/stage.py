"""A stage of a search on one blend of the scenarios, which is a project without scenarios."""

from solvers.geometry.arrays import Floats
from solvers.model import Project
from solvers.search.results import Candidate
from solvers.search.worker import Worker


class BlendedStage(Worker):
    """Its engine sees every layout scored by the blend. The search still ranks them by its aim."""

    def __init__(self, worker: Worker, until: float, project: Project, shares: Floats) -> None:
        vars(self).update(vars(worker.stage(until, project)))
        self.objective = worker.objective.blended(shares)

    def best(self) -> Candidate | None:
        valid = (self.objective.rescored(c) for c in self.candidates() if c.verdict.valid)
        return min(valid, key=lambda candidate: candidate.score, default=None)
