"""Searching with pools of identical machines, by location and allocation in turn (Cooper 1963).

Each stage searches with the loads shared out as is best in the layout found so far.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solvers.engine.placement.entry import relocation_rules_of
from solvers.evaluation import Evaluator
from solvers.evaluation.pools import shares_of
from solvers.geometry.project_arrays import ProjectArrays
from solvers.model import Flow, Layout, Project
from solvers.search.features import uses
from solvers.search.worker import Worker

# The shares of the budget by which the stages end.
STAGES = (0.1, 0.3, 1.0)


def search_pools(worker: Worker, search: Callable[[Worker], None]) -> None:
    """`search` gets projects without pools."""
    project = worker.project
    if not uses(project, "pools"):
        search(worker)
        return
    single = tuple(replace(facility, pool=None) for facility in project.facilities)
    locks = {name: at for name, at in project.layout.placements.items() if at.locked}
    for until in STAGES:
        layout = best.layout.placing(locks) if (best := worker.best()) else project.layout
        stage = replace(project, facilities=single, flows=_allocated(worker, layout), routings=())
        if not worker.stopped:
            stays = relocation_rules_of(worker).stay_near_initial
            search(worker.stage(until, stage if stays else stage.with_layout(layout)))


def _allocated(worker: Worker, layout: Layout) -> tuple[Flow, ...]:
    """The flows of each machine. Without a whole layout, as if the distances were random."""
    project: Project = replace(worker.project, clusters=())
    verdict = Evaluator(worker.routers)(project, layout)
    if not verdict.missing_flows:
        return tuple(route.flow for route in verdict.routes)
    arrays = ProjectArrays(project, layout)
    shares = shares_of(arrays, np.random.default_rng(worker.seed % 2**64).random(len(arrays.flows)))
    pairs = zip(arrays.flows, shares.tolist(), strict=True)
    return tuple(replace(flow, amount=flow.amount * share) for flow, share in pairs if share)
