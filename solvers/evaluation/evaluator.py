"""Puts the rules and the trips together into a verdict."""

import numpy as np

from solvers.evaluation.rules import PLACEMENT_RULES, route, slide, unplaced
from solvers.evaluation.trips import Trips, trips_in
from solvers.evaluation.verdict import Verdict
from solvers.geometry.arrays import Floats, lengths
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Layout, Project
from solvers.routing.routers import RouterCache


class Evaluator:
    """Evaluates one layout after another, reusing routers and trips. Threads may share one."""

    def __init__(self, routers: RouterCache | None = None) -> None:
        self.routers = routers or RouterCache()
        self._latest: Trips | None = None

    def __call__(
        self, project: Project, layout: Layout | None = None, *, routes: bool = True
    ) -> Verdict:
        """Of `layout`, or the project's current one. A flow without a route costs nothing."""
        resolved = ResolvedLayout(project, layout)
        router = self.routers.router(resolved, project.metric)
        self._latest = trips = trips_in(resolved, router, routes, self._latest)
        rules = (unplaced.violations, slide.violations, *PLACEMENT_RULES)
        violations = [violation for rule in rules for violation in rule(resolved)]
        travelled = np.where(np.isfinite(trips.lengths), trips.lengths, 0.0)
        return Verdict(
            cost=float((resolved.arrays.weights * travelled).sum()) + resolved.arrays.fixed_cost,
            violations=(*violations, *route.violations(resolved, trips)),
            routes=tuple(filter(None, trips.routes or ())),
            closeness=_closeness(resolved),
        )


def evaluate(project: Project, layout: Layout | None = None, *, routes: bool = True) -> Verdict:
    """For a single layout. Keep an `Evaluator` for several."""
    return Evaluator()(project, layout, routes=routes)


def _closeness(layout: ResolvedLayout) -> float:
    pairs, values = layout.arrays.ratings
    if not len(values):
        return 0.0
    apart = lengths(layout.bodies.centre[pairs[:, 0]] - layout.bodies.centre[pairs[:, 1]])
    return float(closeness_charges(layout.project, values, apart).sum())


def closeness_charges(project: Project, values: Floats, apart: Floats) -> Floats:
    """For ratings of these values at these distances; nothing where the distance is NaN."""
    charged = np.where(values >= 0, apart, project.closeness_reach - apart)
    return project.rating_weight * np.abs(values) * np.fmax(charged, 0.0)
