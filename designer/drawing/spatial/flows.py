"""Flows in three dimensions: ribbons on the floor along routes, or else arcs through the air."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from heapq import nlargest
from statistics import median
from typing import NamedTuple

from designer.drawing.flow_bundles import bundled
from solvers.evaluation.analysis.rides import lift_traffic, without_rides
from solvers.evaluation.verdict import Route
from solvers.model import Flow, Project

MAX_RIBBONS, MAX_ARCS = 250, 40
# Of a typical facility's shorter side: the width of the greatest flow.
WIDEST = 0.45
# Of the greatest flow's width.
NARROWEST = 0.08
# Of an arc's length on the plan.
RISE = 0.2
ARC_STEPS = 12

# The index of a storey, a point of the plan, and a height above that storey.
Spot = tuple[int, complex, float]


class Ribbon(NamedTuple):
    start: complex
    end: complex
    width: float


class Arc(NamedTuple):
    start: Spot
    end: Spot
    # Of the greatest flow's trips.
    share: float


@dataclass(frozen=True)
class SpatialFlows:
    ribbons: Sequence[Ribbon] = ()
    # Pairs of facilities, each with its share of the greatest pair's trips.
    pairs: Sequence[tuple[str, str, float]] = ()
    # By lift: for each stop, the trips from there to the next, as a share of the greatest flow.
    lifts: Mapping[str, Sequence[float]] = field(default_factory=dict)


def routed_flows(project: Project, routes: Iterable[Route]) -> SpatialFlows:
    """A trip that goes direct would be hidden under the machines, so it becomes an arc."""
    on_floor, direct = list[Route](), list[Flow]()
    for route in routes:
        is_routed = project.traveller_of(route.flow).metric in ("around_walls", "passages")
        if is_routed and math.isfinite(route.length):
            on_floor.append(route)
        else:
            direct.append(route.flow)
    bundles = bundled(list(without_rides(project.site.lifts, on_floor)))
    rides = lift_traffic(project.site.lifts, on_floor)
    most = max(
        (*bundles.amounts[:1], *(n for each in rides for n in each.between_stops)), default=0
    )
    widest = WIDEST * median([min(f.default_size) for f in project.facilities] or [0])
    heaviest = zip(bundles.segments[:MAX_RIBBONS].tolist(), bundles.amounts.tolist(), strict=False)
    return SpatialFlows(
        [Ribbon(a, b, widest * max(NARROWEST, trips / most)) for (a, b), trips in heaviest],
        direct_flows(direct).pairs,
        {each.lift.id: [n / (most or 1) for n in each.between_stops] for each in rides},
    )


def direct_flows(flows: Iterable[Flow]) -> SpatialFlows:
    """For a layout without routes, such as those of a running search."""
    trips: dict[tuple[str, str], float] = defaultdict(float)
    for flow in flows:
        if flow.amount and flow.source != flow.target:
            trips[min(flow.source, flow.target), max(flow.source, flow.target)] += flow.amount
    pairs = nlargest(MAX_ARCS, trips, key=trips.__getitem__)
    return SpatialFlows(pairs=[(*pair, trips[pair] / trips[pairs[0]]) for pair in pairs])


def arc_points(
    start: complex, start_height: float, end: complex, end_height: float
) -> tuple[list[complex], list[float]]:
    """The points of a parabola, and their heights."""
    shares = [step / ARC_STEPS for step in range(ARC_STEPS + 1)]
    rise, climb = 4 * RISE * abs(end - start), end_height - start_height
    heights = [start_height + s * climb + rise * s * (1 - s) for s in shares]
    return [start + s * (end - start) for s in shares], heights
