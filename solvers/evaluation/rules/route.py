"""Every flow between placed facilities has a route."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from solvers.evaluation.blockages import Blockages
from solvers.evaluation.trips import Trips
from solvers.evaluation.verdict import Violation
from solvers.geometry.arrays import Flags
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.storeys import are_joined
from solvers.model import Traveller
from solvers.routing.routers import free_space_of

# Finding a cause takes a few milliseconds, and a heap of facilities breaks every route.
MAX_EXPLAINED = 60


def violations(layout: ResolvedLayout, trips: Trips, used: Flags) -> Iterator[Violation]:
    """The causes are sought only where routes were asked for."""
    arrays, pairs, trip_ends = layout.arrays, layout.arrays.port_pairs, cache(layout.trip_ends)

    @cache
    def blockages(traveller: Traveller) -> Blockages:
        who = f"the {layout.project.vehicle[traveller.vehicle or ''].label.lower()}"
        return Blockages(layout, traveller, who, free_space_of(trips.routers[traveller]))

    for count, number in enumerate(np.flatnonzero(np.isinf(trips.lengths) & used).tolist()):
        flow = arrays.flows[number]
        source, target = arrays.index[flow.source], arrays.index[flow.target]
        message = f"There is no route from {arrays.label(source)} to {arrays.label(target)}"
        traveller, cause, where = layout.project.traveller_of(flow), "", None
        is_explained = trips.routes and count < MAX_EXPLAINED
        if is_explained and not are_joined(
            layout.site, *map(layout.bodies.middle, (source, target))
        ):
            cause = "no lift joins their levels"
            message = f"{message}: {cause}"
        elif is_explained and traveller.width:
            ends, own = trip_ends(traveller.width), pairs.flow == number
            starts, stops = ends.stands_of(pairs.start[own]), ends.stands_of(pairs.end[own])
            cause, where = blockages(traveller).between(source, starts, target, stops)
            message = f"{message}: {cause}"
        ids = arrays.ids(source, target)
        yield Violation("route", message, ids, where or layout.bodies.middle(source), cause)
