"""Each flow's trip in a layout."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solvers.evaluation.verdict import Route
from solvers.geometry.arrays import Floats, Indices, least_of_each
from solvers.geometry.project_arrays import PortPairs, ProjectArrays
from solvers.geometry.resolved import ResolvedLayout, TripEnds
from solvers.model import Point, Traveller
from solvers.routing.free_space import Router
from solvers.routing.routers import RouterCache


@dataclass(frozen=True)
class Trips:
    arrays: ProjectArrays
    routers: dict[Traveller, Router]
    ports: Floats
    # For each flow: NaN if an end is not placed, infinite if there is no way.
    lengths: Floats
    # For each flow, if routes were asked for.
    routes: list[Route | None] | None


def trips_in(
    layout: ResolvedLayout, cache: RouterCache, with_routes: bool, latest: Trips | None
) -> Trips:
    """Of `latest`, the trips are kept whose router is the same and whose ends have not moved.

    A router that depends on placements is never the same in another layout.
    """
    arrays, pairs, ports = layout.arrays, layout.arrays.port_pairs, layout.ports
    before = _reusable(latest, arrays, with_routes)
    moved, placed = (ports != before.ports).any(axis=1), ~np.isnan(ports[:, 0])
    if not placed.any():  # a router may take seconds to build
        return _reusable(None, arrays, with_routes)
    stale = np.zeros(len(arrays.flows), bool)
    stale[pairs.flow[moved[pairs.start] | moved[pairs.end]]] = True
    trips = Trips(arrays, {}, ports, before.lengths.copy(), before.routes and before.routes.copy())
    for traveller, carried in arrays.flows_by_traveller.items():
        router = trips.routers[traveller] = cache.router(layout, traveller)
        due = carried & stale if router is before.routers.get(traveller) else carried
        trips.lengths[due] = np.nan
        if trips.routes:
            for number in np.flatnonzero(due).tolist():
                trips.routes[number] = None
        rows = np.flatnonzero(due[pairs.flow] & placed[pairs.start] & placed[pairs.end])
        _measure(trips, router, pairs, rows, layout.trip_ends(traveller.width))
    return trips


def _reusable(latest: Trips | None, arrays: ProjectArrays, with_routes: bool) -> Trips:
    """The latest trips if they can be built upon, else those of an empty layout."""
    if latest and latest.arrays is arrays and (latest.routes is not None) == with_routes:
        return latest
    ports, count = np.full_like(arrays.port_pairs.offset, np.nan), len(arrays.flows)
    routes: list[Route | None] | None = [None] * count if with_routes else None
    return Trips(arrays, {}, ports, np.full(count, np.nan), routes)


def _measure(trips: Trips, router: Router, pairs: PortPairs, rows: Indices, ends: TripEnds) -> None:
    """Fill in the flows of these port pairs, each by its shortest pair of ends."""
    pair, start, end = ends.combinations(pairs.start[rows], pairs.end[rows])
    flow, rows = pairs.flow[rows[pair]], rows[pair]
    measured, bends = router.measure(ends.stands[start], ends.stands[end])
    measured = ends.legs[start] + measured + ends.legs[end]
    has_choices = (flow[1:] == flow[:-1]).any()
    best = least_of_each(flow, measured) if has_choices else np.arange(len(flow))
    trips.lengths[flow[best]] = measured[best]
    if trips.routes:
        ports = trips.ports[pairs.start[rows]], trips.ports[pairs.end[rows]]
        columns = (flow, measured, *ports, ends.stands[start], ends.stands[end])
        for trip, number, length, *points in zip(
            best.tolist(), *(c[best].tolist() for c in columns), strict=True
        ):
            source, target, first, last = map(tuple, points)
            between = [first, *bends(trip), last] if math.isfinite(length) else []
            way = path_through(source, between, target)
            trips.routes[number] = Route(trips.arrays.flows[number], length, way)


def path_through(start: Point, between: Sequence[Point], end: Point) -> tuple[Point, ...]:
    """At least the two ends, and no point twice in a row."""
    points = [start]
    for point in between:
        if point != points[-1]:
            points.append(point)
    if len(points) == 1 or points[-1] != end:
        points.append(end)
    return tuple(points)
