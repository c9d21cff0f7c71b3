"""Bringing moving bodies to rest against an edge that runs along neither axis."""

from collections.abc import Sequence

import numpy as np

from designer.canvas.shapes import meeting
from designer.canvas.snapping.boxes import SnapCandidate
from designer.canvas.snapping.targets import Targets
from solvers.geometry.footprint import Body
from solvers.model import Point

# An axis that meets the edge at a flatter angle than this sine would send the bodies far along it.
MIN_APPROACH = 0.45


def slanted_candidate(
    targets: Targets, bodies: Sequence[Body], step: Point, axis: int, reach: float
) -> SnapCandidate | None:
    """The correction along `axis` that makes the bodies, moved by `step`, just touch an edge."""
    hull, band = (
        np.array([complex(*xy) for body in bodies for xy in corners(body)]) + complex(*step)
        for corners in (Body.corners, Body.clearance_corners)
    )
    edges, gaps = targets.barriers
    room = reach + gaps.max(initial=0.0)
    xs, ys = band.real, band.imag
    near = meeting(edges, (xs.min() - room, ys.min() - room, xs.max() + room, ys.max() + room))
    candidates = []
    for (start, end), gap in zip(edges[near].tolist(), gaps[near].tolist(), strict=True):
        if not (length := abs(end - start)):
            continue
        along = (end - start) / length
        approach = -along.real if axis else along.imag
        if not MIN_APPROACH <= abs(approach) < 1 - 1e-12:
            continue
        # In the edge's own frame, x runs along it and the free side has negative y.
        seen = (hull - start) / along + 1j * max(gap, 0.0)
        if gap >= 0:
            seen = np.concatenate([seen, (band - start) / along])
        miss = -float(seen.imag.max())
        touching = seen.real[seen.imag >= -miss - 1e-6 * length]
        if abs(miss) <= reach and touching.max() >= 0 and touching.min() <= length:
            guide = (start.real, start.imag), (end.real, end.imag)
            candidates.append(SnapCandidate(abs(miss / approach), -miss / approach, "edge", guide))
    return min(candidates, default=None)
