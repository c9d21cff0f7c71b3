"""A facility that must front a passage does so for half its shorter side."""

from collections.abc import Iterator

import numpy as np
import shapely

from solvers.evaluation.verdict import Violation
from solvers.geometry.collisions import site_index
from solvers.geometry.resolved import ResolvedLayout


def violations(layout: ResolvedLayout) -> Iterator[Violation]:
    rows = layout.bodies.placed
    if len(rows := rows[layout.arrays.fronts[rows]]):
        missing = site_index(layout.shapes).missing_frontage(layout.bodies[rows], layout.tolerance)
        for hit in np.flatnonzero(missing > layout.tolerance):
            text = "{} does not front a passage" + _shortfall(layout, rows[hit], missing[hit])
            yield Violation.of(layout, rows[hit], "frontage", text)


def _shortfall(layout: ResolvedLayout, row: int, missing: float) -> str:
    if not layout.site.passages:
        return ""
    (outer,) = layout.bodies[np.array([row])].with_clearance().polygons()
    gap = shapely.distance(outer, layout.shapes.passage_area)
    if gap > layout.tolerance:
        return f": it is {layout.length(gap)} too far from the nearest"
    return f": it needs {layout.length(missing)} more along it"
