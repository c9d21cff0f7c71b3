"""No body stands on a passage or in the approach to a door."""

from collections.abc import Iterator

from solvers.evaluation.verdict import Violation
from solvers.geometry.collisions import site_index
from solvers.geometry.resolved import ResolvedLayout


def violations(layout: ResolvedLayout) -> Iterator[Violation]:
    areas, rows = site_index(layout.shapes).clear_areas, layout.bodies.placed
    cores = layout.bodies[rows].grown(-layout.tolerance)
    for hit, area in areas.met_by(cores).T.tolist():
        rule, name, shape = areas.named[area]
        text = f"{{}} blocks {name} by {layout.depth_in(rows[hit], shape)}"
        yield Violation.of(layout, rows[hit], rule, text, areas.contact(area, cores, hit))
