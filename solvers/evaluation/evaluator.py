"""Puts the rules and the trips together into a verdict."""

from dataclasses import replace

import numpy as np

from solvers.evaluation.limits import routing_excess
from solvers.evaluation.pools import shares_of
from solvers.evaluation.rules import PLACEMENT_RULES, own_passages, route, slide, unplaced
from solvers.evaluation.rules.escape import EscapePlan
from solvers.evaluation.trips import Trips, trips_in
from solvers.evaluation.verdict import Route, Verdict, Violation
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
        if excess := routing_excess(project, layout or project.layout):
            return Verdict(0.0, (Violation("route", excess),), missing_flows=len(project.flows))
        resolved = ResolvedLayout(project, layout)
        arrays = resolved.arrays
        self._latest = trips = trips_in(resolved, self.routers, routes, self._latest)
        shares = shares_of(arrays, trips.lengths)
        rules = (unplaced.violations, slide.violations, own_passages.violations, *PLACEMENT_RULES)
        violations = [violation for rule in rules for violation in rule(resolved)]
        violations += route.violations(resolved, trips, shares > 0)
        plan = project.escape and EscapePlan(resolved, project.escape, self.routers)
        violations += plan.violations(explained=routes) if plan else ()
        is_measured = np.isfinite(trips.lengths)
        travelled = np.where(is_measured, trips.lengths, 0.0) * shares
        by_scenario = arrays.scenario_weights @ travelled if project.scenarios else ()
        return Verdict(
            cost=float((arrays.weights * travelled).sum()) + arrays.fixed_cost,
            violations=tuple(violations),
            routes=_routes(trips, shares),
            closeness=_closeness(resolved),
            escapes=plan.routes if plan else (),
            missing_flows=len(np.unique(arrays.origin[~is_measured & (shares > 0)])),
            scenario_costs=tuple(float(cost) + arrays.fixed_cost for cost in by_scenario),
        )


def evaluate(project: Project, layout: Layout | None = None, *, routes: bool = True) -> Verdict:
    """For a single layout. Keep an `Evaluator` for several."""
    return Evaluator()(project, layout, routes=routes)


def _routes(trips: Trips, shares: Floats) -> tuple[Route, ...]:
    return tuple(
        way if share == 1 else replace(way, flow=replace(way.flow, amount=share * way.flow.amount))
        for way, share in zip(trips.routes or (), shares.tolist(), strict=False)
        if way and share
    )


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
