"""A body stays inside the margin, and its clearance inside the outline."""

from collections.abc import Iterator

import numpy as np

from solvers.evaluation.verdict import Violation
from solvers.geometry.collisions import site_index
from solvers.geometry.resolved import ResolvedLayout


def violations(layout: ResolvedLayout) -> Iterator[Violation]:
    index, rows = site_index(layout.shapes), layout.bodies.placed
    if not index.floor or not index.inside:
        return
    bodies = layout.bodies[rows]
    cores = bodies.grown(-layout.tolerance)
    in_margin = index.inside.left_by(cores)
    hits = np.flatnonzero(in_margin | index.floor.left_by(bodies.with_clearance(-layout.tolerance)))
    if not len(hits):
        return
    for hit, outside in zip(hits, index.floor.left_by(cores[hits]), strict=True):
        row, shapes = rows[hit], layout.shapes
        assert shapes.floor is not None and shapes.inside is not None
        if outside:
            message = "{} leaves the floor by " + layout.depth_beyond(row, shapes.floor)
        elif in_margin[hit]:
            message = f"{{}} stands {layout.depth_beyond(row, shapes.inside)} in the floor's margin"
        else:
            message = "The clearance of {} leaves the floor by " + layout.depth_beyond(
                row, shapes.floor, True
            )
        yield Violation.of(layout, row, "floor", message)
