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
    narrow, near = too_close(bodies[pairs[:, 0]], bodies[pairs[:, 1]], limits, layout.tolerance)
    for number in np.flatnonzero(narrow | near).tolist():
        rows = pairs[number].tolist()
        x, y, centres = limits[number].tolist()
        if not narrow[number]:
            need = f"their centres must be {centres:g} {units} apart"
        elif x == y:
            need = f"they must be {x:g} {units} apart"
        else:
            need = f"they must be {x:g} {units} apart along x or {y:g} {units} along y"
        message = f"{arrays.label(rows[0])} and {arrays.label(rows[1])} are too close: {need}"
        yield Violation("separation", message, arrays.ids(*rows), bodies.middle(*rows))


def too_close(a: Bodies, b: Bodies, limits: Floats, tolerance: float) -> tuple[Flags, Flags]:
    """Whether the gap is too narrow along both x and y, and whether the centres are too near."""
    offsets = np.abs(a.centre - b.centre)
    narrow = offsets - a.reach - b.reach < limits[..., :2] - tolerance
    return narrow[:, 0] & narrow[:, 1], lengths(offsets) < limits[..., 2] - tolerance
