"""No body meets another body, or another's clearance."""

from collections.abc import Iterator

import numpy as np

from solvers.evaluation.verdict import Violation
from solvers.geometry.arrays import Floats
from solvers.geometry.bodies import Bodies
from solvers.geometry.collisions import near_pairs
from solvers.geometry.project_arrays import ProjectArrays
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
        for hit in hits[:left].tolist():
            rows = (second[hit], first[hit]) if not in_second[hit] else (first[hit], second[hit])
            yield _collision(layout.arrays, *rows, overlap[hit], tuple(places[hit].tolist()))
        if (left := left - len(hits)) < 0:
            yield Violation("overlap", f"More than {MAX_COLLISIONS} pairs of facilities collide")
            return


def _collision(
    arrays: ProjectArrays, one: int, other: int, overlap: bool, where: Point
) -> Violation:
    names, ids = (arrays.label(one), arrays.label(other)), arrays.ids(one, other)
    if overlap:
        return Violation("overlap", "{} and {} overlap".format(*names), ids, where)
    return Violation("clearance", "{} stands in the clearance of {}".format(*names), ids, where)


def _middles(a: Bodies, b: Bodies) -> Floats:
    """The middle of what the boxes round two bodies share, or of the gap between them."""
    low = np.maximum(a.centre - a.reach, b.centre - b.reach)
    return (low + np.minimum(a.centre + a.reach, b.centre + b.reach)) / 2
