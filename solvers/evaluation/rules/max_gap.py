"""Two facilities with a greatest gap are no further apart than that."""

from collections.abc import Iterator

import shapely

from solvers.evaluation.verdict import Violation
from solvers.geometry.resolved import ResolvedLayout


def violations(layout: ResolvedLayout) -> Iterator[Violation]:
    arrays, (rules, pairs, _) = layout.arrays, layout.arrays.separations
    for rule, rows in zip(rules, pairs, strict=True):
        if rule.max_gap is not None and len(layout.placed_among(rows)) == 2:
            excess = shapely.distance(*layout.bodies[rows].polygons()) - rule.max_gap
            if excess > layout.tolerance:
                message = (
                    f"{' and '.join(map(arrays.label, rows))} are {layout.length(excess)} too far"
                    f" apart: the gap may be {layout.length(rule.max_gap)}"
                )
                yield Violation("max-gap", message, arrays.ids(*rows), layout.bodies.middle(*rows))
