"""A facility that must front a passage does so for half its shorter side."""

from collections.abc import Iterator

from solvers.evaluation.verdict import Violation
from solvers.geometry.collisions import site_index
from solvers.geometry.resolved import ResolvedLayout


def violations(layout: ResolvedLayout) -> Iterator[Violation]:
    rows = layout.bodies.placed
    if len(rows := rows[layout.arrays.fronts[rows]]):
        lacking = site_index(layout.shapes).lack_frontage(layout.bodies[rows], layout.tolerance)
        for row in rows[lacking]:
            yield Violation.of(layout, row, "frontage", "{} does not front a passage")
