"""Each flow's trip in a layout."""

import math
from dataclasses import dataclass

import numpy as np

from solvers.evaluation.verdict import Route
from solvers.geometry.arrays import Floats, Indices, least_of_each
from solvers.geometry.project_arrays import ProjectArrays
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Flow, Point
from solvers.routing.routers import Router


@dataclass(frozen=True)
class Trips:
    arrays: ProjectArrays
    router: Router
    ports: Floats
    # For each flow: NaN if an end is not placed, infinite if there is no way.
    lengths: Floats
    # For each flow, if routes were asked for.
    routes: list[Route | None] | None


def trips_in(
    layout: ResolvedLayout, router: Router, with_routes: bool, latest: Trips | None
) -> Trips:
    """Of `latest`, if it had the same router, the trips whose ends have not moved are kept.

    A router that depends on placements is never the same after any facility has moved.
    """
    arrays, pairs, ports = layout.arrays, layout.arrays.port_pairs, layout.ports
    before = _earlier_trips(latest, arrays, router, with_routes)
    moved = (ports != before.ports).any(axis=1)
    stale = np.zeros(len(arrays.flows), bool)
    stale[pairs.flow[moved[pairs.start] | moved[pairs.end]]] = True
    placed = ~np.isnan(ports[:, 0])
    rows = np.flatnonzero(stale[pairs.flow] & placed[pairs.start] & placed[pairs.end])
    flow, starts, ends = pairs.flow[rows], ports[pairs.start[rows]], ports[pairs.end[rows]]
    measured, bends = router.measure(starts, ends)
    best = _shortest(flow, measured, len(pairs.flow) > len(arrays.flows))
    lengths = np.where(stale, np.nan, before.lengths)
    lengths[flow[best]] = measured[best]
    routes = None
    if before.routes is not None:
        routes = before.routes.copy()
        for number in np.flatnonzero(np.isnan(lengths)).tolist():
            routes[number] = None
        columns = (best, flow[best], measured[best], starts[best], ends[best])
        for trip, number, length, start, end in zip(*(c.tolist() for c in columns), strict=True):
            between = bends(trip) if math.isfinite(length) else []
            routes[number] = _route(arrays.flows[number], length, tuple(start), between, tuple(end))
    return Trips(arrays, router, ports, lengths, routes)


def _earlier_trips(
    latest: Trips | None, arrays: ProjectArrays, router: Router, with_routes: bool
) -> Trips:
    """The latest trips if they can be built upon, else those of an empty layout."""
    is_alike = latest and (latest.routes is not None) == with_routes
    if latest and is_alike and latest.arrays is arrays and latest.router is router:
        return latest
    ports, count = np.full_like(arrays.port_pairs.offset, np.nan), len(arrays.flows)
    routes: list[Route | None] | None = [None] * count if with_routes else None
    return Trips(arrays, router, ports, np.full(count, np.nan), routes)


def _shortest(flow: Indices, measured: Floats, has_choices: bool) -> Indices:
    return least_of_each(flow, measured) if has_choices else np.arange(len(flow))


def _route(flow: Flow, length: float, start: Point, between: list[Point], end: Point) -> Route:
    points = [start]
    for point in between:
        if point != points[-1]:
            points.append(point)
    if len(points) == 1 or points[-1] != end:
        points.append(end)
    return Route(flow, length, tuple(points))
