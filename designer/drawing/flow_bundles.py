"""Routes merged where they share a line, so that hundreds of flows draw as a few bundles."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from designer.drawing.segments import NO_SEGMENTS, Segments, segments_of
from solvers.evaluation.verdict import Route

# Legs share a line if their angles differ by less than this, and their offsets by less than this
# share of the whole picture.
SAME_ANGLE, SAME_OFFSET = 1e-5, 1e-5


class FlowBundles(NamedTuple):
    """Straight pieces, the heaviest first, each pointing the way that most of its amount goes."""

    segments: Segments
    amounts: NDArray[np.float64]
    # The part of each amount that goes the other way.
    against: NDArray[np.float64]


def bundled_by_vehicle(routes: Sequence[Route], first: str | None) -> dict[str | None, FlowBundles]:
    """`first` is the id of the vehicle that carries the flows that name none."""
    groups = defaultdict(list)
    for route in routes:
        groups[route.flow.vehicle or first].append(route)
    return {name: bundled(own) for name, own in groups.items()}


def bundled(routes: Sequence[Route]) -> FlowBundles:
    legs = segments_of([route.points for route in routes])
    counts = [max(0, len(route.points) - 1) for route in routes]
    amounts = np.repeat(np.array([route.flow.amount for route in routes], float), counts)
    slack = SAME_OFFSET * (abs(legs - legs[0, 0]).max() if len(legs) else 0.0)
    real = (abs(legs[:, 1] - legs[:, 0]) > slack) & (amounts > 0)
    if not real.any():
        return FlowBundles(NO_SEGMENTS, np.empty(0), np.empty(0))
    legs, amounts = legs[real], amounts[real]
    heading = (legs[:, 1] - legs[:, 0]) / abs(legs[:, 1] - legs[:, 0])
    # An arbitrary oblique direction separates forwards from backwards: few legs are square to it.
    backwards = (heading * np.exp(-0.7j)).real < 0
    legs[backwards], heading[backwards] = legs[backwards, ::-1], -heading[backwards]
    own = (legs - legs[0, 0]) * heading.conj()[:, None]
    line = np.round(np.angle(heading) / SAME_ANGLE), np.round(own[:, 0].imag / slack)

    # Sweep along each line, adding a leg's amount at its start and subtracting it at its end.
    order = np.lexsort((own.real.ravel(), *(np.repeat(key, 2) for key in line)))

    def carried(values: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.cumsum(np.outer(values, (1, -1)).ravel()[order])[:-1]

    points = legs.ravel()[order]
    pieces = np.column_stack([points[:-1], points[1:]])
    used = (carried(np.ones(len(legs))) > 0) & (abs(np.diff(points)) > slack)
    pieces, total, back = pieces[used], carried(amounts)[used], carried(amounts * backwards)[used]
    flipped = back > total / 2
    pieces[flipped], back[flipped] = pieces[flipped, ::-1], (total - back)[flipped]
    heaviest = np.argsort(-total, kind="stable")
    return FlowBundles(pieces[heaviest], total[heaviest], back[heaviest])
