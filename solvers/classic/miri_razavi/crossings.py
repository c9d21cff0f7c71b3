"""Section 4-1-1: the cheapest free place for one facility, among the crossings of a few lines.

A line is an x or a y for the facility's centre. It puts a port in line with a linked port, or an
edge against or in line with another edge, at the distance that the rules want.
"""

import math
from typing import NamedTuple

from solvers.classic.common.data import (
    ABSENT,
    BOTTOM,
    CENTRES,
    CLEARANCE,
    HALF_X,
    HALF_Y,
    LEFT,
    QUARTER,
    RIGHT,
    ROUTED,
    TOP,
    ClassicData,
    X,
    Y,
)
from solvers.classic.common.routed import RoutedDistances, routed_length
from solvers.classic.common.rules import cost, fits, is_placed, link_length, port_at, put
from solvers.compiled import inlined, kernel, routine
from solvers.compiled.random import Generator, below
from solvers.compiled.records import KernelRecord, Records
from solvers.geometry.arrays import Floats, Indices


class BestCrossing(KernelRecord):
    cost: float
    x: float
    y: float
    pose: int
    # How many crossings have had this cost.
    ties: int


class CandidateLines(NamedTuple):
    # By pose and axis, of which `counts` are in use.
    lines: Floats
    counts: Indices
    # The body must lie in one of these two boxes: the site as it is, and turned.
    windows: Floats
    best: Records[BestCrossing]
    # The edges of passages, as boxes without area.
    passage_edges: Floats


class Insertion(NamedTuple):
    """One facility that is to be added to `places`."""

    data: ClassicData
    places: Floats
    facility: int
    poses: Floats
    links: Indices
    fronts: bool


@kernel
def frame_site(
    places: Floats, insets: Floats, sides: Floats, facility: int, windows: Floats
) -> None:
    """Eqs. 38 to 46: how far a floating site can reach round the facilities that are placed."""
    for axis in range(2):
        low, high = math.inf, -math.inf
        for other in range(len(places)):
            if is_placed(places, other):
                reach = places[other, HALF_X + axis] + insets[other]
                low = min(low, places[other, X + axis] - reach)
                high = max(high, places[other, X + axis] + reach)
        for turned in range(2):
            side = sides[turned, axis]
            room = side - insets[facility] if high - low <= side * (1 + 1e-9) else -math.inf
            windows[turned, LEFT + axis], windows[turned, RIGHT + axis] = high - room, low + room


@kernel
def draw_lines(task: Insertion, group: Indices, mesh: CandidateLines) -> None:
    """From the facility's `links`, the edges of its split `group`, and the site."""
    data, places, facility, poses, _, _ = task
    for pose in range(len(poses)):
        for axis in range(2):
            lines, half = mesh.lines[pose, axis], poses[pose, axis] / 2
            count = _port_lines(task, int(poses[pose, 2]), axis, lines)
            for other in group:
                if is_placed(places, other):
                    centre, reach = places[other, X + axis], places[other, HALF_X + axis]
                    beside = reach + half + data.gaps[facility, other, axis]
                    gaps = data.gaps[facility, other]
                    for away in (beside, reach - half, gaps[CENTRES] or beside):
                        lines[count], lines[count + 1] = centre - away, centre + away
                        count += 2
            for box in range(len(data.keep_outs)):
                away = half + data.keep_outs[box, CLEARANCE] * data.limits[facility, CLEARANCE]
                lines[count] = data.keep_outs[box, LEFT + axis] - away
                lines[count + 1] = data.keep_outs[box, RIGHT + axis] + away
                count += 2
            for turned in range(2):
                lines[count] = mesh.windows[turned, LEFT + axis] + half
                lines[count + 1] = mesh.windows[turned, RIGHT + axis] - half
                count += 2
            mesh.counts[pose, axis] = _thin_out(lines, count, data.tolerance)


@routine
def _port_lines(task: Insertion, quarter: int, axis: int, lines: Floats) -> int:
    data, places, facility, count = task.data, task.places, task.facility, 0
    for index in task.links:
        link = data.links[index]
        leaves = link.source == facility
        other = link.target if leaves else link.source
        if is_placed(places, other):
            for out in range(link.first_out, link.end_out):
                for into in range(link.first_in, link.end_in):
                    own, theirs = (out, into) if leaves else (into, out)
                    line = port_at(data.ports, places, other, theirs, axis)
                    lines[count] = line - data.ports[own, quarter, axis]
                    count += 1
    return count


@routine
def _thin_out(lines: Floats, count: int, tolerance: float) -> int:
    """Drop repeated and infinite lines, and return how many are left."""
    kept = 0
    for index in range(count):
        wanted = abs(lines[index]) < math.inf
        for earlier in range(kept):
            wanted &= abs(lines[earlier] - lines[index]) > tolerance
        lines[kept] = lines[index]
        kept += wanted
    return kept


@kernel
def try_crossings(
    task: Insertion,
    mesh: CandidateLines,
    routed: RoutedDistances,
    span: tuple[int, int],
    rng: Generator,
) -> None:
    """Improve `mesh.best` along the upright lines numbered in `span`. Ties are drawn by lot."""
    (data, places, facility, poses, links, fronts), best = task, mesh.best[0]
    for pose in range(len(poses)):
        for across in range(span[0], min(span[1], mesh.counts[pose, 0])):
            for up in range(mesh.counts[pose, 1]):
                x, y = mesh.lines[pose, 0, across], mesh.lines[pose, 1, up]
                put(places, facility, x, y, poses[pose])
                if not _in_site(mesh.windows, places, facility, data.tolerance):
                    continue
                if fronts and not _fronts(data, mesh.passage_edges, places, facility):
                    continue
                threshold = best.cost * (1 + 1e-9)
                total = _link_cost(data, routed, places, links, threshold)
                if total <= threshold and fits(data, places, facility):
                    best.ties = 1 if total < best.cost * (1 - 1e-9) else best.ties + 1
                    if below(rng, best.ties) == 0:
                        best.cost, best.pose = total, pose
                        best.x, best.y = x, y
    put(places, facility, best.x, best.y, poses[best.pose])
    if best.cost == math.inf:
        places[facility, QUARTER] = ABSENT


@inlined
def _link_cost(
    data: ClassicData, routed: RoutedDistances, places: Floats, links: Indices, threshold: float
) -> float:
    """The cost of these links, or enough of it to pass `threshold`."""
    total = 0.0
    for link in links:
        if data.links[link].kind == ROUTED:
            total += data.weights[link] * routed_length(data, routed, places, link)
        else:
            total += data.weights[link] * link_length(data, places, data.links[link])
        if total > threshold:
            break
    return total


@routine
def _fronts(data: ClassicData, passage_edges: Floats, places: Floats, facility: int) -> bool:
    """Whether the body with its clearance has half its shorter side of passage edge."""
    length, room = 0.0, data.limits[facility, CLEARANCE] + data.tolerance
    x, y = places[facility, X], places[facility, Y]
    half_x, half_y = places[facility, HALF_X] + room, places[facility, HALF_Y] + room
    for edge in passage_edges:
        across = min(edge[RIGHT], x + half_x) - max(edge[LEFT], x - half_x)
        up = min(edge[TOP], y + half_y) - max(edge[BOTTOM], y - half_y)
        length += across + up if min(across, up) >= 0 else 0.0
    return length >= min(half_x, half_y) - room


@inlined
def _in_site(windows: Floats, places: Floats, facility: int, tolerance: float) -> bool:
    for turned in range(2):
        inside = True
        for axis in range(2):
            centre, half = places[facility, X + axis], places[facility, HALF_X + axis] - tolerance
            inside &= windows[turned, LEFT + axis] <= centre - half
            inside &= centre + half <= windows[turned, RIGHT + axis]
        if inside:
            return True
    return False


@kernel
def total_cost(data: ClassicData, places: Floats) -> float:
    return cost(data, places)
