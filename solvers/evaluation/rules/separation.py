"""Two facilities keep the distance that a separation asks for."""

from collections.abc import Iterator

import numpy as np

from solvers.evaluation.verdict import Violation
from solvers.geometry.arrays import Flags, Floats, lengths
from solvers.geometry.bodies import Bodies
from solvers.geometry.resolved import ResolvedLayout


def violations(layout: ResolvedLayout) -> Iterator[Violation]:
    arrays, bodies, units = layout.arrays, layout.bodies, layout.project.units
    rules, pairs, limits = arrays.separations
    if not rules:
        return
    lacks = _shortfalls(bodies[pairs[:, 0]], bodies[pairs[:, 1]], limits)
    narrow, near = lacks > layout.tolerance
    for number in np.flatnonzero(narrow | near).tolist():
        rows = pairs[number].tolist()
        x, y, centres = limits[number].tolist()
        if not narrow[number]:
            need = f"their centres must be {centres:g} {units} apart"
        elif x == y:
            need = f"they must be {x:g} {units} apart"
        else:
            need = f"they must be {x:g} {units} apart along x or {y:g} {units} along y"
        by = layout.length(lacks[0 if narrow[number] else 1, number])
        message = f"{arrays.label(rows[0])} and {arrays.label(rows[1])} are {by} too close: {need}"
        yield Violation("separation", message, arrays.ids(*rows), bodies.middle(*rows))


def too_close(a: Bodies, b: Bodies, limits: Floats, tolerance: float) -> Flags:
    return _shortfalls(a, b, limits).max(axis=0) > tolerance


def _shortfalls(a: Bodies, b: Bodies, limits: Floats) -> Floats:
    """Two rows: what the gap lacks along the better of x and y, and what the centres lack."""
    gaps = np.abs(a.upright[0] - b.upright[0]) - a.upright[1] - b.upright[1]
    return np.stack(
        [(limits[..., :2] - gaps).min(axis=1), limits[..., 2] - lengths(a.centre - b.centre)]
    )
