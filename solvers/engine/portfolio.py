"""`auto`: picks its techniques by the problem's properties."""

from solvers.engine import area_ranges
from solvers.engine.aisles import entry as aisles
from solvers.engine.blocks import entry as blocks
from solvers.engine.choices.race import search_choices
from solvers.engine.method import needs_aisle_engine
from solvers.engine.placement import entry as placement
from solvers.engine.pools import search_pools
from solvers.engine.rows import entry as rows
from solvers.engine.rows.corridor import corridor_of
from solvers.engine.scenarios.reweighting import search_scenarios
from solvers.search.worker import Worker


def search(worker: Worker) -> None:
    has_ranges = area_ranges.has_area_ranges(worker)
    main = worker.stage(1 - area_ranges.RESERVE) if has_ranges else worker
    search_scenarios(main, _search_blend)
    if has_ranges:
        area_ranges.enlarge(worker)


def _search_blend(worker: Worker) -> None:
    """For a project without scenarios."""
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
    if not stays_near and (corridor := corridor_of(worker.project)):
        rows.search(worker, corridor)
        if worker.best() and not worker.advance(0):
            return
        worker = worker.stage(1.0)
    if share := blocks.share_of_budget(worker.project, stays_near):
        blocks.search(worker, share, stays_near)
    if share < 1 and not worker.stopped:
        placement.search(worker.stage(1.0))
