"""Where moving bodies may snap along one axis: to neighbours, and to square or slanted edges."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from designer.canvas.shapes import meeting
from designer.canvas.snapping.targets import Targets
from solvers.geometry.arrays import Floats
from solvers.geometry.boxes import Box
from solvers.geometry.footprint import Body
from solvers.model import Point

# In reaches: how far off a neighbour may be to line up with, and how much a contact is preferred.
LINE_UP_WITHIN, CONTACT_BONUS = 20, 0.4


class SnapCandidate(NamedTuple):
    rank: float
    correction: float
    kind: str
    guide: tuple[Point, Point]


class _Lines(NamedTuple):
    """Lines across the axis: the side of the box that is at `own` may come to rest at `at`."""

    kind: str
    own: float
    at: Floats
    low: Floats
    high: Floats


def nearest_candidate(
    targets: Targets, box: Box, clearance: Floats, axis: int, reach: float
) -> SnapCandidate | None:
    """`clearance` holds its width on each side, in the order of a box."""
    low, high = box[1 - axis], box[3 - axis]
    candidates, neighbours = [], _neighbours(targets, box, clearance, axis)
    for lines in (*neighbours, *_site(targets, box, clearance, axis)):
        contact = lines.kind != "in line"
        apart = np.maximum(lines.low - high, low - lines.high)
        miss = abs(lines.at - lines.own)
        near = (miss <= reach) & (apart <= (clearance.max() if contact else LINE_UP_WITHIN * reach))
        if near.any():
            best = int(np.argmin(np.where(near, miss, np.inf)))
            at = float(lines.at[best])
            span = min(low, float(lines.low[best])), max(high, float(lines.high[best]))
            a, b = ((across, at) if axis else (at, across) for across in span)
            rank = float(miss[best]) - contact * CONTACT_BONUS * reach
            candidates.append(SnapCandidate(rank, at - lines.own, lines.kind, (a, b)))
    return min(candidates, default=None)


def _neighbours(targets: Targets, box: Box, clearance: Floats, axis: int) -> Iterator[_Lines]:
    others = targets.boxes
    first, last, span = others[:, axis], others[:, axis + 2], others[:, [1 - axis, 3 - axis]].T
    after = np.maximum(others[:, axis + 6], last + clearance[axis])
    before = np.minimum(others[:, axis + 4], first - clearance[axis + 2])
    yield _Lines("clearance", box[axis], after, *span)
    yield _Lines("clearance", box[axis + 2], before, *span)
    yield _Lines("in line", box[axis], first, *span)
    yield _Lines("in line", box[axis + 2], last, *span)
    yield _Lines("in line", (box[axis] + box[axis + 2]) / 2, (first + last) / 2, *span)


def _site(targets: Targets, box: Box, clearance: Floats, axis: int) -> Iterator[_Lines]:
    edges, gaps = targets.barriers
    at, across = (edges.imag, edges.real) if axis else (edges.real, edges.imag)
    run = across[:, 1] - across[:, 0]
    square = abs(at[:, 1] - at[:, 0]) < 1e-7 * abs(run)
    free_above = run < 0 if axis else run > 0
    for side, sign, facing in ((axis, 1, free_above), (axis + 2, -1, ~free_above)):
        chosen = square & facing
        gap = np.where(gaps[chosen] < 0, 0.0, np.maximum(gaps[chosen], clearance[side]))
        span = across[chosen].min(axis=1), across[chosen].max(axis=1)
        yield _Lines("edge", box[side], at[chosen, 0] + sign * gap, *span)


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
