"""One facility's trips from many places, by the evaluator's routers.

It serves where the search's distance tables do not: for vehicles, escape routes and lifts.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solvers.advice.right_of_way import RightOfWay, Way
from solvers.evaluation import Verdict
from solvers.evaluation.rules.escape import EscapePlan, exit_stands
from solvers.geometry.arrays import Flags, Floats, Indices, lengths
from solvers.geometry.bodies import Bodies
from solvers.geometry.footprint import Footprint
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Escape, Placement, Point, Project, Traveller
from solvers.routing.free_space import Router
from solvers.routing.routers import RouterCache, free_space_of


class _Choices(NamedTuple):
    """Pairs of stands. Each trip takes the shortest of its own."""

    trip: Indices
    # A start and an end for each. One that `moves` is an offset from the facility's centre.
    stands: Floats
    moves: Flags
    legs: Floats


class RoutedPlaces:
    def __init__(
        self, project: Project, name: str, at: Placement, now: Verdict, routers: RouterCache
    ) -> None:
        """`at` gives its size, and `now` is the verdict on the current layout, with routes."""
        self._project, self._name, self._at, self._routers = project, name, at, routers
        others = {n: p for n, p in project.layout.placements.items() if n != name}
        self._rest = rest = ResolvedLayout(project, replace(project.layout, placements=others))
        self._row = rest.arrays.index.get(name, -1)
        self._routers_of = {t: routers.router(rest, t) for t in rest.arrays.flows_by_traveller}
        self._rights = {
            traveller: RightOfWay(router, rest.site, _ways_of(project, now, name, traveller))
            for traveller, router in self._routers_of.items()
            if traveller.width
        }
        if escape := project.escape:
            self._on_foot = free_space_of(
                routers.router(rest, Traveller("around_walls", escape.width))
            )
            self._exits = exit_stands(escape, self._on_foot.visibility.ground)
            plan = EscapePlan(ResolvedLayout(project), escape, routers)
            ways = [
                Way(route.points[1:-1], escape.max_length - route.length)
                for route in plan.from_ports
                if route.facility != name and math.isfinite(route.length)
            ]
            ways += (Way(((x, y),)) for x, y in self._exits.tolist())
            self._way_out = RightOfWay(self._on_foot, replace(rest.site, lifts=()), ways)

    def unhindered_travel(self, centres: Floats, turn: float) -> Floats:
        """As if no facility were in any vehicle's way."""
        costs, layout = np.zeros(len(centres)), self._at_origin(turn)
        for traveller in self._routers_of:
            choices, weights = self._trips(layout, traveller, 0.0)
            router = self._routers.router(self._rest, traveller._replace(width=0.0))
            costs += _weighted(_shortest(router, choices, centres)[0], weights)
        return costs

    def travel(self, centres: Floats, turn: float) -> Floats:
        """Infinite where it has no route or no way out, or may take another's."""
        costs, layout = np.zeros(len(centres)), self._at_origin(turn)
        footprint = Footprint.of(self._project.facility[self._name], self._at)
        bodies = Bodies.copies(footprint, centres, turn)
        if self._project.escape:
            costs[~self._keeps_escape(layout, self._project.escape, bodies)] = np.inf
        for traveller, router in self._routers_of.items():
            left = np.flatnonzero(np.isfinite(costs))
            choices, weights = self._trips(layout, traveller, traveller.width)
            found, ways_from = _shortest(router, choices, centres[left])
            costs[left] += _weighted(found, weights)
            if right := self._rights.get(traveller):
                routed = np.flatnonzero(np.isfinite(costs[left]))
                own = [ways_from(place, math.inf) for place in routed.tolist()]
                costs[left[routed[~right.is_kept(bodies[left[routed]], own)]]] = np.inf
        return costs

    def _at_origin(self, turn: float) -> ResolvedLayout:
        at = replace(self._at, centre=(0.0, 0.0), turn=turn)
        return ResolvedLayout(self._project, self._rest.layout.placing({self._name: at}))

    def _trips(
        self, layout: ResolvedLayout, traveller: Traveller, width: float
    ) -> tuple[_Choices, Floats]:
        """Its flows by that traveller, and their weights. A pool's are shared evenly."""
        arrays, pairs, ends = layout.arrays, layout.arrays.port_pairs, layout.trip_ends(width)
        ports, is_own = np.column_stack([pairs.start, pairs.end]), pairs.owner == self._row
        wanted = is_own[ports].any(axis=1) & ~np.isnan(layout.ports[ports, 0]).any(axis=1)
        rows = np.flatnonzero(wanted & arrays.flows_by_traveller[traveller][pairs.flow])
        pair, *stands = ends.combinations(pairs.start[rows], pairs.end[rows])
        flows, trip = np.unique(pairs.flow[rows[pair]], return_inverse=True)
        both = np.column_stack(stands)
        choices = _Choices(
            trip, ends.stands[both], is_own[ports[rows[pair]]], ends.legs[both].sum(1)
        )
        return choices, (arrays.weights / arrays.alternatives)[flows]

    def _keeps_escape(self, layout: ResolvedLayout, escape: Escape, bodies: Bodies) -> Flags:
        if not escape.exits or self._row < 0:
            return np.full(len(bodies.centre), self._row < 0)
        ports: list[Point | None] = [
            port.at for port in self._project.facility[self._name].ports
        ] or [None]
        ends = layout.ends_at([(self._row, at) for at in ports], escape.width)
        stand, door = np.indices((len(ends.legs), len(escape.exits))).reshape(2, -1)
        last_legs = lengths(self._exits - [each.at for each in escape.exits])
        choices = _Choices(
            np.arange(len(ports)).repeat(ends.counts)[stand],
            np.stack([ends.stands[stand], self._exits[door]], axis=1),
            np.tile((True, False), (len(stand), 1)),
            ends.legs[stand] + last_legs[door],
        )
        found, ways_from = _shortest(self._on_foot, choices, bodies.centre)
        good = found.max(axis=1, initial=0.0) <= escape.max_length
        near = np.flatnonzero(good)
        own = [ways_from(place, escape.max_length) for place in near.tolist()]
        good[near] = self._way_out.is_kept(bodies[near], own)
        return good


def _ways_of(project: Project, now: Verdict, name: str, traveller: Traveller) -> list[Way]:
    """Of the trips between other facilities, without the legs into them."""
    return [
        Way(route.points[1:-1] or route.points)
        for route in now.routes
        if name not in (route.flow.source, route.flow.target) and math.isfinite(route.length)
        if project.traveller_of(route.flow) == traveller
    ]


def _shortest(
    router: Router, choices: _Choices, centres: Floats
) -> tuple[Floats, Callable[[int, float], list[Way]]]:
    """The trips' lengths for each centre, and the ways from one under a greatest length."""
    count = len(choices.trip)
    if not (count and len(centres)):
        return np.zeros((len(centres), 0)), lambda place, longest: []
    stands = choices.stands + choices.moves[..., None] * centres[:, None, None]
    starts, ends = (stands[:, :, end].reshape(-1, 2) for end in (0, 1))
    measured, bends = router.measure(starts, ends)
    table = measured.reshape(-1, count) + choices.legs
    columns = (np.flatnonzero(choices.trip == trip) for trip in np.unique(choices.trip))
    best = np.column_stack([own[table[:, own].argmin(axis=1)] for own in columns])
    found = np.take_along_axis(table, best, axis=1)

    def ways_from(place: int, longest: float) -> list[Way]:
        return [
            Way((tuple(starts[pair]), *bends(pair), tuple(ends[pair])), longest - length)
            for pair, length in zip(
                (place * count + best[place]).tolist(), found[place], strict=True
            )
        ]

    return found, ways_from


def _weighted(found: Floats, weights: Floats) -> Floats:
    """A trip without a route counts even at a weight of 0."""
    is_routed = np.isfinite(found)
    total = np.where(is_routed, found, 0.0) @ weights[: found.shape[1]]
    return np.where(is_routed.all(axis=1), total, np.inf)
