"""`exact`: the paper's mixed-integer model, solved by HiGHS. An iteration is a node of its tree.

It starts from nothing, and reports the `bound` that no layout can beat and the `gap` to it.
"""

import math
from contextlib import closing

from solvers.classic.common.problem import ClassicProblem
from solvers.classic.miri_razavi.model import MixedIntegerModel
from solvers.classic.miri_razavi.solver_process import SolverUpdate, solve_in_process
from solvers.linear_programme import LinearProgramme
from solvers.model import Layout
from solvers.search.results import View
from solvers.search.worker import Worker

LARGEST_INTEGER = 2**31 - 1


def search(worker: Worker) -> None:
    max_nodes = min(worker.options.iterations or LARGEST_INTEGER, LARGEST_INTEGER)
    programme = LinearProgramme(
        random_seed=worker.seed % LARGEST_INTEGER,
        mip_max_nodes=max_nodes,
        mip_rel_gap=float(worker.settings["gap"]),
        # The usual 1e-6, times the size of the site, would be an overlap that the evaluator sees.
        mip_feasibility_tolerance=1e-7,
    )
    model = MixedIntegerModel(ClassicProblem(worker.project), programme)
    if not all(worker.advance(0) for _ in model.build()):
        return
    counted, latest = 0, SolverUpdate(0, 0.0)
    with closing(solve_in_process(programme)) as stream:
        for update in stream:
            latest = update or latest
            if update and update.values is not None:
                worker.offer(model.layout(update.values))
            if latest.status == "kInfeasible":
                worker.give_up("the model proves that no layout obeys every rule")
                return
            _publish(worker, latest)
            # HiGHS ends a budget of nodes itself, so that it always ends at the same point.
            nodes = max(0, min(latest.nodes, max_nodes - (not latest.status)))
            if not worker.advance(nodes - counted):
                return
            counted = nodes


def _publish(worker: Worker, update: SolverUpdate) -> None:
    best, bound = worker.best(), max(0.0, update.bound) if math.isfinite(update.bound) else 0.0
    caption = f"{update.nodes} nodes: no layout yet, and none can cost less than {bound:,.6g}"
    if best:
        cost = best.verdict.cost
        bound = cost if bound >= cost * (1 - 1e-6) - 1e-9 else bound
        gap = 1 - bound / cost if cost else 0.0
        worker.report(gap=gap)
        caption = f"{update.nodes} nodes: no layout can cost less than {bound:,.6g} (gap {gap:.1%})"
    worker.report(bound=bound)
    if worker.frame_is_due:
        shown = (best.layout, best.verdict.cost) if best else (Layout(), math.inf)
        worker.show(*shown, View(caption))


def warm_up() -> None:
    """There is nothing to compile, but importing this module should not count as searching."""
