"""Every facility has a place."""

from collections.abc import Iterator

import numpy as np

from solvers.evaluation.verdict import Violation
from solvers.geometry.resolved import ResolvedLayout


def violations(layout: ResolvedLayout) -> Iterator[Violation]:
    for row in np.flatnonzero(np.isnan(layout.bodies.centre[:, 0])).tolist():
        yield Violation(
            "unplaced", f"{layout.arrays.label(row)} is not placed", layout.arrays.ids(row)
        )
