"""`auto`: picks its techniques by the problem's properties."""

from solvers.engine.blocks import entry as blocks
from solvers.engine.choices.race import search_choices
from solvers.engine.placement import entry as placement
from solvers.search.worker import Worker


def search(worker: Worker) -> None:
    search_choices(worker, _search_plain)


def _search_plain(worker: Worker) -> None:
    """For a project without clusters or sliding passages."""
    if not worker.project.movable:
        worker.offer(worker.project.layout)
        return
    stays_near = placement.relocation_rules_of(worker).stay_near_initial
    share = 0.0 if stays_near else blocks.share_of_budget(worker.project)
    if share:
        blocks.search(worker.stage(share))
    if share < 1 and not worker.stopped:
        placement.search(worker.stage(1.0))
