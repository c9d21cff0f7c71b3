"""A body keeps out of the zones that it is barred from, and of those that are too low for it."""

from collections.abc import Iterator

import shapely

from solvers.evaluation.verdict import Violation
from solvers.formatting import called
from solvers.geometry.resolved import ResolvedLayout


def violations(layout: ResolvedLayout) -> Iterator[Violation]:
    for zone, rows in layout.arrays.barred_from(layout.site.zones):
        rows = layout.placed_among(rows)
        area, name = layout.shapes.zones[zone.id], called("zone", zone.id)
        cores = layout.bodies[rows].grown(-layout.tolerance).polygons()
        for row in rows[shapely.intersects(area, cores)].tolist():
            facility, depth = layout.arrays.facilities[row], layout.depth_in(row, area)
            if zone.id in facility.not_in:
                yield Violation.of(layout, row, "not-in", "{} reaches " + f"{depth} into {name}")
            if facility.is_too_tall_for(zone):
                excess = layout.length(facility.height - (zone.headroom or 0.0))
                text = f"is {excess} too tall for {name}, and reaches {depth} into it"
                yield Violation.of(layout, row, "headroom", "{} " + text)
