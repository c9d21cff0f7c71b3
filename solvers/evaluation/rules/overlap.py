"""No body meets another body, or another's clearance."""

from collections.abc import Iterator

import numpy as np

from solvers.evaluation.verdict import Violation
from solvers.geometry.arrays import Floats
from solvers.geometry.bodies import Bodies
from solvers.geometry.collisions import near_pairs, thickness
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Point

# A thousand facilities in one heap would otherwise make half a million.
MAX_COLLISIONS = 2000


def violations(layout: ResolvedLayout) -> Iterator[Violation]:
    bodies, tolerance = layout.bodies, layout.tolerance
    cores = bodies.grown(-tolerance / 2)
    outer = bodies.with_clearance(-tolerance / 2)
    left = MAX_COLLISIONS
    for first, second in near_pairs(outer, bodies.placed):
        a, b = cores[first], cores[second]
        in_first, in_second = outer[first].meet(b), outer[second].meet(a)
        hits = np.flatnonzero(in_first | in_second)
        if not len(hits):
            continue
        overlap, places = a.meet(b), _middles(a, b)
        in_clearance = np.where(in_second, a.depths_in(outer[second]), b.depths_in(outer[first]))
        depths = np.where(overlap, a.depths_in(b), in_clearance) + tolerance
        for hit in hits[:left].tolist():
            rows = (second[hit], first[hit]) if not in_second[hit] else (first[hit], second[hit])
            yield _collision(layout, *rows, overlap[hit], depths[hit], tuple(places[hit].tolist()))
        if (left := left - len(hits)) < 0:
            yield Violation("overlap", f"More than {MAX_COLLISIONS} pairs of facilities collide")
            return


def _collision(
    layout: ResolvedLayout, one: int, other: int, overlap: bool, depth: float, where: Point
) -> Violation:
    arrays, both = layout.arrays, layout.bodies[np.array([one, other])]
    if len(both.shaped_rows):
        theirs = (both if overlap else both.with_clearance()).polygons()[1]
        depth = thickness(both.polygons()[0] & theirs)
    first, second, by = arrays.label(one), arrays.label(other), layout.length(depth)
    if overlap:
        return Violation(
            "overlap", f"{first} and {second} overlap by {by}", arrays.ids(one, other), where
        )
    message = f"{first} stands in the clearance of {second} by {by}"
    return Violation("clearance", message, arrays.ids(one, other), where)


def _middles(a: Bodies, b: Bodies) -> Floats:
    """The middle of what the boxes round two bodies share, or of the gap between them."""
    return (np.maximum(a.corners[0], b.corners[0]) + np.minimum(a.corners[1], b.corners[1])) / 2
