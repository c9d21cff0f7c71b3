"""A facility with a zone stands inside it."""

from collections.abc import Iterator

import numpy as np

from solvers.evaluation.verdict import Violation
from solvers.formatting import called
from solvers.geometry.collisions import site_index
from solvers.geometry.resolved import ResolvedLayout


def violations(layout: ResolvedLayout) -> Iterator[Violation]:
    bodies, zones = layout.bodies, site_index(layout.shapes).zones
    for zone, members in layout.arrays.rows_by_zone.items():
        members = members[~np.isnan(bodies.centre[members, 0])]
        for row in members[zones[zone].left_by(bodies[members].grown(-layout.tolerance))]:
            yield Violation.of(layout, row, "zone", "{} is not inside " + called("zone", zone))
