"""A facility keeps its limits on area, aspect ratio and side."""

from collections.abc import Iterator

import numpy as np

from solvers.evaluation.verdict import Violation
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.site import RATIO_TOLERANCE


def violations(layout: ResolvedLayout) -> Iterator[Violation]:
    units = layout.project.units
    short, long = 2 * np.sort(layout.bodies.half_size).T
    area, aspect = short * long, long / short
    min_area, max_area, min_aspect, max_aspect, min_side = layout.arrays.shape_limits
    less, more = 1 - RATIO_TOLERANCE, 1 + RATIO_TOLERANCE
    of_area, of_aspect = ("an area", f" {units}²", area), ("an aspect ratio", "", aspect)
    of_side = ("a side", f" {units}", short)
    for rule, broken, (what, unit, value), side, limit in (
        ("area", area < min_area * less, of_area, "less", min_area),
        ("area", area > max_area * more, of_area, "more", max_area),
        ("aspect", aspect < min_aspect * less, of_aspect, "less", min_aspect),
        ("aspect", aspect > max_aspect * more, of_aspect, "more", max_aspect),
        ("side", short < min_side - layout.tolerance, of_side, "less", min_side),
    ):
        for row in broken.nonzero()[0].tolist():
            figures = f"{value[row]:g}{unit}, {side} than {limit[row]:g}{unit}"
            yield Violation.of(layout, row, rule, "{} has " + f"{what} of {figures}")
