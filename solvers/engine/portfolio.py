"""`auto`: picks its techniques by the problem's properties."""

from solvers.engine.aisles import entry as aisles
from solvers.engine.blocks import entry as blocks
from solvers.engine.choices.race import search_choices
from solvers.engine.method import needs_aisle_engine
from solvers.engine.placement import entry as placement
from solvers.engine.pools import search_pools
from solvers.search.worker import Worker


def search(worker: Worker) -> None:
    search_pools(worker, lambda stage: search_choices(stage, _search_plain))


def _search_plain(worker: Worker) -> None:
    """For a project without pools, clusters or sliding passages."""
    if needs_aisle_engine(worker.project) and worker.project.facilities:
        aisles.search(worker)
        return
    if not worker.project.movable:
        worker.offer(worker.project.layout)
        return
    stays_near = placement.relocation_rules_of(worker).stay_near_initial
    share = 0.0 if stays_near else blocks.share_of_budget(worker.project)
    if share:
        blocks.search(worker.stage(share))
    if share < 1 and not worker.stopped:
        placement.search(worker.stage(1.0))
