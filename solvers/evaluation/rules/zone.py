"""A facility with a zone stands inside it."""

from collections.abc import Iterator

from solvers.evaluation.verdict import Violation
from solvers.formatting import called
from solvers.geometry.collisions import site_index
from solvers.geometry.resolved import ResolvedLayout


def violations(layout: ResolvedLayout) -> Iterator[Violation]:
    bodies, zones = layout.bodies, site_index(layout.shapes).zones
    for zone, members in layout.arrays.rows_by_zone.items():
        members = layout.placed_among(members)
        for row in members[zones[zone].left_by(bodies[members].grown(-layout.tolerance))]:
            depth = layout.depth_beyond(row, layout.shapes.zones[zone])
            text = f"{{}} is not inside {called('zone', zone)}: it reaches {depth} out"
            yield Violation.of(layout, row, "zone", text)
