"""Every flow between placed facilities has a route."""

from collections.abc import Iterator

import numpy as np

from solvers.evaluation.trips import Trips
from solvers.evaluation.verdict import Violation
from solvers.geometry.resolved import ResolvedLayout


def violations(layout: ResolvedLayout, trips: Trips) -> Iterator[Violation]:
    arrays = layout.arrays
    for number in np.flatnonzero(np.isinf(trips.lengths)).tolist():
        flow = arrays.flows[number]
        source, target = arrays.index[flow.source], arrays.index[flow.target]
        message = f"There is no route from {arrays.label(source)} to {arrays.label(target)}"
        yield Violation("route", message, arrays.ids(source, target), layout.bodies.middle(source))
