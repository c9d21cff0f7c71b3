"""`auto`: picks its techniques by the problem's properties."""

from solvers.engine.blocks import entry as blocks
from solvers.engine.choices import search_choices
from solvers.engine.placement import entry as placement
from solvers.search.worker import Worker


def search(worker: Worker) -> None:
    search_choices(worker, _search_plain)


def _search_plain(worker: Worker) -> None:
    """For a project without clusters or sliding passages."""
    layout = worker.project.layout
    if all(
        f.id in layout.placements and layout.placements[f.id].locked
        for f in worker.project.facilities
    ):
        worker.offer(layout)
        return
    share = (
        0.0
        if placement.relocation_rules_of(worker).stay_near_initial
        else blocks.share_of_budget(worker.project)
    )
    if share:
        blocks.search(worker.stage(share))
    if share < 1 and not worker.stopped:
        placement.search(worker.stage(1.0))
