"""Turned rectangles by separating axes: against each other, and swept along the site's edges.

The stretches on which a sweep meets no edge make up the rectangle's feasible regions.

An edge is a row (x0, y0, x1, y1, kind). The edges of each kind bound one area: the centre has to
be inside both, with the body clear of `BODY` edges and the clearance clear of `CLEARANCE` edges.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import kernel, routine
from solvers.engine.placement.data import PoseRow

Floats = NDArray[np.float64]

BODY, CLEARANCE = 1, 2
PARALLEL = 1e-9
# A region is a row: a corner, the direction of one side, the length of that side and of the other.
X, Y, COS, SIN, LENGTH, DEPTH = range(6)


class TurnedRectangle(NamedTuple):
    half_width: float
    half_height: float
    cos: float
    sin: float
    clearance: float


class Sweep(NamedTuple):
    """A rectangle, and the edges that it is swept against."""

    shape: TurnedRectangle
    edges: Floats
    slack: float
    # Room for a row (start, end, kind of edge crossed) for each edge.
    spans: Floats


class SweepLine(NamedTuple):
    """The strip, `depth` wide to the left of a line, in which a centre travels."""

    x: float
    y: float
    cos: float
    sin: float
    depth: float


@routine
def _reach_of(shape: TurnedRectangle | PoseRow, grow: float, nx: float, ny: float) -> float:
    """How far the rectangle extends from its centre in a direction."""
    along, across = nx * shape.cos + ny * shape.sin, ny * shape.cos - nx * shape.sin
    return (shape.half_width + grow) * abs(along) + (shape.half_height + grow) * abs(across)


@routine
def band_depth(banded: PoseRow, clearance: float, other: PoseRow, dx: float, dy: float) -> float:
    """How deep one body is in another's clearance, by separating axes."""
    depth = np.inf
    for nx, ny in (
        (banded.cos, banded.sin),
        (-banded.sin, banded.cos),
        (other.cos, other.sin),
        (-other.sin, other.cos),
    ):
        both = _reach_of(banded, clearance, nx, ny) + _reach_of(other, 0.0, nx, ny)
        depth = min(depth, both - abs(nx * dx + ny * dy))
    return depth


@routine
def _within(offset: float, rate: float, reach: float, slack: float) -> tuple[float, float]:
    """The range of t in which |offset + rate t| is less than `reach`."""
    if abs(rate) < PARALLEL:
        return (-np.inf, np.inf) if abs(offset) < reach - slack else (np.inf, -np.inf)
    return -offset / rate - reach / abs(rate), -offset / rate + reach / abs(rate)


@routine
def _blocked(
    edge: Floats, shape: TurnedRectangle, line: SweepLine, slack: float
) -> tuple[float, float]:
    """The stretch of the line on which the rectangle meets an edge, by separating axes."""
    grow = shape.clearance if edge[4] == CLEARANCE else 0.0
    ex, ey = (edge[2] - edge[0]) / 2, (edge[3] - edge[1]) / 2
    sx, sy = -line.sin * line.depth / 2, line.cos * line.depth / 2
    dx, dy = line.x + sx - edge[0] - ex, line.y + sy - edge[1] - ey
    half = np.sqrt(ex * ex + ey * ey)
    start, end = -np.inf, np.inf
    for nx, ny in (
        (-line.sin, line.cos),
        (line.cos, line.sin),
        (shape.cos, shape.sin),
        (-shape.sin, shape.cos),
        (-ey / half, ex / half),
    ):
        reach = _reach_of(shape, grow, nx, ny) + abs(nx * ex + ny * ey) + abs(nx * sx + ny * sy)
        low, high = _within(nx * dx + ny * dy, nx * line.cos + ny * line.sin, reach, slack)
        start, end = max(start, low), min(end, high)
        if start + slack > end:
            break
    return start, end


@routine
def _sort_by_start(spans: Floats, count: int) -> None:
    """Shell's sort, which compiles in a fraction of the time of numba's own."""
    for gap in (701, 132, 23, 4, 1):
        for index in range(gap, count):
            row = index
            while row >= gap and spans[row - gap, 0] > spans[row, 0]:
                for k in range(3):
                    spans[row, k], spans[row - gap, k] = spans[row - gap, k], spans[row, k]
                row -= gap


@routine
def _free_spans(sweep: Sweep, line: SweepLine) -> int:
    """Write the stretches of the line on which the rectangle may stand, and count them."""
    (shape, edges, slack, spans), count = sweep, 0
    band = _reach_of(shape, shape.clearance, -line.sin, line.cos) + line.depth / 2
    for index in range(len(edges)):
        edge = edges[index]
        first = (edge[1] - line.y) * line.cos - (edge[0] - line.x) * line.sin - line.depth / 2
        second = (edge[3] - line.y) * line.cos - (edge[2] - line.x) * line.sin - line.depth / 2
        if min(first, second) < band and max(first, second) > -band:
            start, end = _blocked(edge, shape, line, slack)
            if start + slack <= end:
                spans[count, 0], spans[count, 1] = start, end
                spans[count, 2] = edge[4] if (first > 0) != (second > 0) else 0.0
                count += 1
    _sort_by_start(spans, count)
    free, inside, reached = 0, 0, -np.inf
    for index in range(count):
        start, end, crossed = spans[index, 0], spans[index, 1], int(spans[index, 2])
        if inside == BODY | CLEARANCE and start >= reached - slack:
            spans[free, 0], spans[free, 1] = reached, max(start, reached)
            free += 1
        inside ^= crossed
        reached = max(reached, end)
    return free


@routine
def _write(region: Floats, line: SweepLine, start: float, end: float) -> None:
    region[X], region[Y] = line.x + start * line.cos, line.y + start * line.sin
    region[COS], region[SIN] = line.cos, line.sin
    region[LENGTH], region[DEPTH] = end - start, line.depth


@routine
def _grow_or_add(
    regions: Floats, count: int, line: SweepLine, start: float, end: float, slack: float
) -> int:
    """Extend the regions that a free span continues upwards; add one if none is as wide."""
    matched = False
    for index in range(count):
        region = regions[index]
        left, right = region[X] - line.x - start, line.x + end - region[X] - region[LENGTH]
        if region[Y] + region[DEPTH] >= line.y - slack and min(left, right) >= -slack:
            region[DEPTH] = line.y + line.depth - region[Y]
            matched |= max(left, right) <= slack
    if matched or count == len(regions):
        return count
    _write(regions[count], line, start, end)
    return count + 1


@kernel
def open_regions(sweep: Sweep, levels: Floats, regions: Floats) -> int:
    """Upright boxes of centres, from the slabs between `levels` and from the levels themselves."""
    (_, edges, slack, spans), count = sweep, 0
    for step in range(2 * len(levels) - 1):
        bottom, top = levels[step // 2], levels[(step + 1) // 2]
        line = SweepLine(edges[0, 0], bottom, 1.0, 0.0, top - bottom)
        for span in range(_free_spans(sweep, line)):
            count = _grow_or_add(regions, count, line, spans[span, 0], spans[span, 1], slack)
    return count


@routine
def _frontage(
    shape: TurnedRectangle, line: SweepLine, offset: float, slack: float
) -> tuple[float, float]:
    """The stretch of a passage edge, `offset` left of the centre, that the clearance covers."""
    start, end = -np.inf, np.inf
    for nx, ny in ((shape.cos, shape.sin), (-shape.sin, shape.cos)):
        reach = _reach_of(shape, shape.clearance, nx, ny)
        across, along = ny * line.cos - nx * line.sin, nx * line.cos + ny * line.sin
        low, high = _within(offset * across, along, reach, -slack)
        start, end = max(start, low), min(end, high)
    return start, end


@kernel
def frontage_regions(sweep: Sweep, passage_edges: Floats, setback: float, regions: Floats) -> int:
    """Lines of centres at which the body fronts an edge, which has its passage on the left."""
    shape, _, slack, spans = sweep
    count, needed = 0, min(shape.half_width, shape.half_height)
    for index in range(len(passage_edges)):
        x, y = passage_edges[index, 0], passage_edges[index, 1]
        dx, dy = passage_edges[index, 2] - x, passage_edges[index, 3] - y
        length = np.sqrt(dx * dx + dy * dy)
        cos, sin = dx / length, dy / length
        offset = _reach_of(shape, setback, -sin, cos)
        line = SweepLine(x + sin * offset, y - cos * offset, cos, sin, 0.0)
        first, last = _frontage(shape, line, offset, slack)
        if min(length, last - first) < needed - slack:
            continue
        for span in range(_free_spans(sweep, line)):
            start = max(spans[span, 0], needed - last)
            end = min(spans[span, 1], length - needed - first)
            if start <= end and count < len(regions):
                _write(regions[count], line, start, end)
                count += 1
    return count
