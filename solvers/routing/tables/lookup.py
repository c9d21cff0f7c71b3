"""`locate` a point once, then ask for its `distance` to others.

A grid lies over the site. Each vertex has a label: for `passages` the edge or corner that its link
heads for, for `around_walls` a sample point that it sees. A point takes labels only from those
vertices of its cell that it sees, so it is never mistaken for one across a wall, and it takes no
link that a wall cuts.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import inlined, routine
from solvers.compiled.records import KernelRecord

RECTILINEAR, EUCLIDEAN, AROUND_WALLS, PASSAGES = range(4)
NOWHERE = -1


class Position(KernelRecord):
    """A point, as `locate` finds it."""

    x: float
    y: float
    link: float  # the way to a centre line
    along: float  # how far along the edge `label` the link lands
    tie_along: float
    tie: int  # another edge that is just as near, or NOWHERE
    label: int  # the edge or the sample; NOWHERE for a point that cannot be reached


class TableFeature(KernelRecord):
    """An edge of the passage network, a corner, or the side of a solid. It begins at (x, y)."""

    x: float
    y: float
    dx: float  # an edge's direction, or the step to a side's end
    dy: float
    length: float  # of an edge, or of a corner's link
    along: float  # where a corner's link lands
    edge: int  # an edge's `edge` is itself
    tail: int
    head: int
    two_way: bool
    follows: bool  # whether the edge before this one is part of the same straight line
    goes_on: bool  # and the edge after it


POSITION, FEATURE = Position.dtype("i4"), TableFeature.dtype("i4")
# The first and last corner between two samples, and the way between those. `first` is
# IN_SIGHT if there is no corner. `rivals` has a bit for each neighbour of the start, and then of
# the end, whose own way may be shorter for a point near the sample.
DETOUR = np.dtype(
    [("between", "f4"), ("first", "u2"), ("last", "u2"), ("rivals", "u2")], align=True
)
NEIGHBOURS = 8
IN_SIGHT = 2**16 - 1


class DistanceTables(NamedTuple):
    """The defaults are for the metrics that need no grid."""

    metric: int
    # The distance where there is no way: far above any real one, but finite.
    no_route: float
    tolerance: float = 0.0
    # The grid's lower left corner, the side of a cell, and the cells along x and y.
    left: float = 0.0
    bottom: float = 0.0
    pitch: float = 1.0
    columns: int = 1
    rows: int = 1
    # For each cell its one label, or below NOWHERE minus the index of its list. The lists come
    # after the cells: four vertices' labels, a count, and that many sides that cut the cell
    # or a link from it.
    cells: NDArray[np.int32] = np.full(1, NOWHERE, np.int32)
    features: NDArray[np.void] = np.zeros(0, FEATURE)
    # From each junction to each.
    junctions: NDArray[np.float64] = np.zeros((0, 0))
    # From each sample to each.
    detours: NDArray[np.void] = np.zeros((0, 0), DETOUR)
    # For each sample, those round it.
    neighbours: NDArray[np.int32] = np.zeros((0, NEIGHBOURS), np.int32)


@inlined
def locate(tables: DistanceTables, x: float, y: float, position: Position) -> None:
    position.x, position.y = x, y
    if tables.metric < AROUND_WALLS:
        return
    scale = 1.0 / tables.pitch
    column = int(min(max((x - tables.left) * scale, 0.0), tables.columns - 1.0))
    row = int(min(max((y - tables.bottom) * scale, 0.0), tables.rows - 1.0))
    label = tables.cells[np.uint64(row * tables.columns + column)]
    position.tie = NOWHERE
    if label < NOWHERE:
        _locate_in_mixed_cell(tables, column, row, -label, position)
    elif label == NOWHERE or tables.metric == AROUND_WALLS:
        position.label = label
    else:
        position.link, position.label, position.along = _land(tables, label, x, y)


@inlined
def distance(tables: DistanceTables, a: Position, b: Position) -> float:
    """From `a` to `b`, both filled by `locate`."""
    if tables.metric == RECTILINEAR:
        return abs(a.x - b.x) + abs(a.y - b.y)
    if tables.metric == EUCLIDEAN:
        return _straight(a.x - b.x, a.y - b.y)
    if a.label < 0 or b.label < 0:
        return tables.no_route
    if tables.metric == AROUND_WALLS:
        return _round_corners(tables, a, b)
    between = _along_lines(tables, a.label, a.along, b.label, b.along)
    if a.tie >= 0 or b.tie >= 0:
        between = min(between, _by_other_landings(tables, a, b))
    return min(a.link + between + b.link, tables.no_route)


@inlined
def _straight(x: float, y: float) -> float:
    return math.sqrt(x * x + y * y)


@inlined
def _round_corners(tables: DistanceTables, a: Position, b: Position) -> float:
    detour = tables.detours[np.uint64(a.label), np.uint64(b.label)]
    if detour.first == IN_SIGHT:
        return _straight(a.x - b.x, a.y - b.y)
    length = _by_detour(tables, a.label, b.label, a, b)
    if detour.rivals:
        length = min(length, _by_rivals(tables, detour.rivals, a, b))
    return min(length, tables.no_route)


@inlined
def _by_detour(tables: DistanceTables, start: int, end: int, a: Position, b: Position) -> float:
    """From `a` to `b` by the corners between the samples `start` and `end`."""
    detour = tables.detours[np.uint64(start), np.uint64(end)]
    first, last = tables.features[detour.first], tables.features[detour.last]
    ends = _straight(a.x - first.x, a.y - first.y) + _straight(b.x - last.x, b.y - last.y)
    return ends + detour.between


@routine
def _by_rivals(tables: DistanceTables, rivals: int, a: Position, b: Position) -> float:
    least = tables.no_route
    for bit in range(NEIGHBOURS):
        if rivals >> bit & 1:
            least = min(least, _by_detour(tables, tables.neighbours[a.label, bit], b.label, a, b))
        if rivals >> (NEIGHBOURS + bit) & 1:
            least = min(least, _by_detour(tables, a.label, tables.neighbours[b.label, bit], a, b))
    return least


@inlined
def _along_lines(
    tables: DistanceTables, start: int, behind: float, end: int, beyond: float
) -> float:
    """From `behind` along the edge `start` to `beyond` along the edge `end`."""
    one, other = tables.features[np.uint64(start)], tables.features[np.uint64(end)]
    slack, never, table = tables.tolerance, tables.no_route, tables.junctions
    ahead, short = one.length - behind, other.length - beyond
    back = behind if one.two_way | (behind <= slack) else never
    against = short if other.two_way | (short <= slack) else never
    tail, head = np.uint64(one.tail), np.uint64(one.head)
    near, far = np.uint64(other.tail), np.uint64(other.head)
    by_near = min(back + table[tail, near], ahead + table[head, near]) + beyond
    by_far = min(back + table[tail, far], ahead + table[head, far]) + against
    direct = (start == end) & (one.two_way | (beyond - behind >= -slack))
    return abs(beyond - behind) if direct else min(by_near, by_far)


@routine
def _by_other_landings(tables: DistanceTables, a: Position, b: Position) -> float:
    least = tables.no_route
    for choice in range(1, 4):
        start, behind = (a.tie, a.tie_along) if choice & 1 else (a.label, a.along)
        end, beyond = (b.tie, b.tie_along) if choice & 2 else (b.label, b.along)
        if start >= 0 and end >= 0:
            least = min(least, _along_lines(tables, start, behind, end, beyond))
    return least


@inlined
def _land(tables: DistanceTables, label: int, x: float, y: float) -> tuple[float, int, float]:
    """The link by way of an edge's line or a corner: its length, its edge and how far along."""
    feature = tables.features[np.uint64(label)]
    if feature.edge != label:
        link = _straight(x - feature.x, y - feature.y) + feature.length
        return link, feature.edge, feature.along
    along = (x - feature.x) * feature.dx + (y - feature.y) * feature.dy
    while along > feature.length and feature.goes_on:
        along -= feature.length
        feature = tables.features[np.uint64(feature.edge + 1)]
    while along < 0 and feature.follows:
        feature = tables.features[np.uint64(feature.edge - 1)]
        along += feature.length
    along = min(max(along, 0.0), feature.length)
    link = _straight(x - feature.x - along * feature.dx, y - feature.y - along * feature.dy)
    return link, feature.edge, along


@routine
def _locate_in_mixed_cell(
    tables: DistanceTables, column: int, row: int, at: int, position: Position
) -> None:
    position.label, position.link = NOWHERE, math.inf
    tried, best = NOWHERE, math.inf
    for vertex in range(4):
        label = tables.cells[at + vertex]
        if label == NOWHERE or label == tried:  # noqa: SIM109
            continue
        x = tables.left + (column + (vertex & 1)) * tables.pitch
        y = tables.bottom + (row + (vertex >> 1)) * tables.pitch
        if _is_hidden(tables, at + 4, position, x - position.x, y - position.y):
            continue
        if tables.metric == AROUND_WALLS:
            position.label = label
            return
        tried = label
        link, edge, along = _land(tables, label, position.x, position.y)
        # A link that is cut serves only if every other is cut too.
        rank = link + tables.no_route * _is_cut(tables, at + 4, position, label, edge, along)
        if rank < best - tables.tolerance:
            position.link, position.label, position.along, position.tie = link, edge, along, NOWHERE
            best = rank
        elif rank <= best + tables.tolerance and edge != position.label:
            position.tie, position.tie_along = edge, along


@inlined
def _is_cut(
    tables: DistanceTables, at: int, position: Position, label: int, edge: int, along: float
) -> bool:
    """Whether one of the sides listed at `at` crosses the first leg of a link."""
    target = tables.features[np.uint64(label)]
    x, y = target.x, target.y
    if target.edge == label:
        target = tables.features[np.uint64(edge)]
        x, y = target.x + along * target.dx, target.y + along * target.dy
    return _is_hidden(tables, at, position, x - position.x, y - position.y)


@inlined
def _is_hidden(tables: DistanceTables, at: int, position: Position, dx: float, dy: float) -> bool:
    """Whether one of the sides listed at `at` crosses the step (dx, dy) from the position."""
    for index in range(at + 1, at + 1 + tables.cells[at]):
        side = tables.features[tables.cells[index]]
        x, y = side.x - position.x, side.y - position.y
        start, offset = dx * y - dy * x, x * side.dy - y * side.dx
        turn = dx * side.dy - dy * side.dx
        if start * (start + turn) <= 0 and offset * (offset - turn) < 0:
            return True
    return False
