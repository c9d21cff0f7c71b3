"""Neither a body nor its clearance meets a wall or an obstacle."""

from collections.abc import Iterator

from solvers.evaluation.verdict import Violation
from solvers.geometry.collisions import site_index
from solvers.geometry.resolved import ResolvedLayout


def violations(layout: ResolvedLayout) -> Iterator[Violation]:
    solids, rows = site_index(layout.shapes).solids, layout.bodies.placed
    bodies = layout.bodies[rows]
    outer = bodies.with_clearance(-layout.tolerance)
    if not (hits := solids.met_by(outer)).size:
        return
    by_body = set(map(tuple, solids.met_by(bodies.grown(-layout.tolerance)).T.tolist()))
    for hit, solid in hits.T.tolist():
        rule, name, shape = solids.named[solid]
        is_body = (hit, solid) in by_body
        who, depth = (
            "{}" if is_body else "The clearance of {}",
            layout.depth_in(rows[hit], shape, not is_body),
        )
        yield Violation.of(
            layout,
            rows[hit],
            rule,
            f"{who} meets {name} by {depth}",
            solids.contact(solid, outer, hit),
        )
