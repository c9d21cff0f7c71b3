"""Rules on a facility by itself: that it has a place, and its area and shape."""

from collections.abc import Iterator

import numpy as np

from solvers.evaluation.verdict import Violation
from solvers.geometry.bodies import Bodies
from solvers.geometry.project_arrays import ProjectArrays
from solvers.geometry.site import RATIO_TOLERANCE


def unplaced(arrays: ProjectArrays, bodies: Bodies) -> Iterator[Violation]:
    for row in np.flatnonzero(np.isnan(bodies.centre[:, 0])).tolist():
        yield Violation("unplaced", f"{arrays.label(row)} is not placed", arrays.ids(row))


def shape_faults(
    arrays: ProjectArrays, bodies: Bodies, tolerance: float, units: str
) -> Iterator[Violation]:
    short, long = 2 * np.sort(bodies.half).T
    area, aspect = short * long, long / short
    least_area, max_area, least_aspect, max_aspect, least_side = arrays.shape_limits
    less, more = 1 - RATIO_TOLERANCE, 1 + RATIO_TOLERANCE
    of_area, of_aspect = ("an area", f" {units}²", area), ("an aspect ratio", "", aspect)
    of_side = ("a side", f" {units}", short)
    for rule, broken, (what, unit, value), side, limit in (
        ("area", area < least_area * less, of_area, "less", least_area),
        ("area", area > max_area * more, of_area, "more", max_area),
        ("aspect", aspect < least_aspect * less, of_aspect, "less", least_aspect),
        ("aspect", aspect > max_aspect * more, of_aspect, "more", max_aspect),
        ("side", short < least_side - tolerance, of_side, "less", least_side),
    ):
        for row in broken.nonzero()[0].tolist():
            figures = f"{value[row]:g}{unit}, {side} than {limit[row]:g}{unit}"
            message = f"{arrays.label(row)} has {what} of {figures}"
            yield Violation(rule, message, arrays.ids(row), bodies.place(row))
