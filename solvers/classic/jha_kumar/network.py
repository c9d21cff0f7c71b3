"""The nodal method of section III.B: trips along upright passages, which may slide."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solvers.classic.common.data import CLEARANCE, LEFT, RIGHT, ROUTED, ClassicData
from solvers.classic.common.rules import is_placed, port_at
from solvers.compiled import inlined, routine
from solvers.compiled.records import KernelRecord, Records, records_of, zeros
from solvers.geometry.arrays import Floats, Indices
from solvers.model import Site


class Leg(KernelRecord):
    """A straight run of a passage: along `axis` from `start` to `end`, at `level` on the other."""

    axis: int
    level: float
    start: float
    end: float
    half_width: float
    one_way: bool
    # How far its body goes on past an end at which the passage bends.
    past_start: float
    past_end: float


class PortAccess(KernelRecord):
    """A port's way to a leg, and the nearest junction on either side of it, or -1."""

    walk: float
    leg: int
    at: float
    before: int
    after: int


class Network(NamedTuple):
    legs: Records[Leg]
    # The first `in_use[0]` rows count.
    junctions: Floats
    in_use: Indices
    between: Floats
    # For each port.
    owners: Indices
    landings: Records[PortAccess]
    tolerance: float


def legs_of(site: Site) -> Records[Leg]:
    rows = []
    for passage in site.passages:
        half, last = passage.width / 2, len(passage.points) - 2
        for index, (start, end) in enumerate(pairwise(passage.points)):
            axis = int(abs(end[1] - start[1]) > abs(end[0] - start[0]))
            line = axis, start[1 - axis], start[axis], end[axis]
            rows.append((*line, half, passage.one_way, half * (index > 0), half * (index < last)))
    return records_of(Leg, rows)


def empty_network(legs: Records[Leg], data: ClassicData, tolerance: float) -> Network:
    upright = int(legs["axis"].sum())
    most = 2 * len(legs) + upright * (len(legs) - upright)
    owners = np.zeros(len(data.ports), np.int64)
    for source, target, first_out, end_out, first_in, end_in, _ in data.links.tolist():
        owners[first_out:end_out], owners[first_in:end_in] = source, target
    graph = np.zeros((most, 2)), np.zeros(1, np.int64), np.zeros((most, most))
    return Network(legs.copy(), *graph, owners, zeros(PortAccess, len(owners)), tolerance)


@routine
def connect(network: Network) -> None:
    """Find the junctions of the legs, and the shortest ways between them (Floyd–Warshall)."""
    legs, junctions, between = network.legs, network.junctions, network.between
    count = _find_junctions(legs, junctions, network.tolerance)
    network.in_use[0] = count
    for first in range(count):
        for second in range(count):
            between[first, second] = 0.0 if first == second else math.inf
            for leg in range(len(legs)):
                if _is_on(network, leg, first) and _is_on(network, leg, second):
                    axis = legs[leg].axis
                    way = _along(network, leg, junctions[first, axis], junctions[second, axis])
                    between[first, second] = min(between[first, second], way)
    for via in range(count):
        for first in range(count):
            for second in range(count):
                way = between[first, via] + between[via, second]
                between[first, second] = min(between[first, second], way)


@routine
def _find_junctions(legs: Records[Leg], junctions: Floats, tolerance: float) -> int:
    count = 0
    for leg in range(len(legs)):
        axis, level = legs[leg].axis, legs[leg].level
        # Its two ends, and then where each other leg's level would cut it.
        for other in range(-2, len(legs) * axis):
            at = legs[other].level if other >= 0 else (legs[leg].start, legs[leg].end)[-1 - other]
            x, y = (level, at) if axis else (at, level)
            known = other >= 0 and legs[other].axis == axis
            for junction in range(count):
                known |= (
                    abs(junctions[junction, 0] - x) + abs(junctions[junction, 1] - y) <= tolerance
                )
            meeting = 0
            for third in range(len(legs)):
                meeting += _holds(legs, third, x, y, tolerance)
            if meeting > 1 and not known:
                junctions[count, 0], junctions[count, 1] = x, y
                count += 1
    return count


@inlined
def _holds(legs: Records[Leg], leg: int, x: float, y: float, tolerance: float) -> bool:
    at, level = (y, x) if legs[leg].axis else (x, y)
    return abs(level - legs[leg].level) + abs(at - _nearest(legs, leg, at)) <= tolerance


@inlined
def _nearest(legs: Records[Leg], leg: int, at: float) -> float:
    start, end = legs[leg].start, legs[leg].end
    return max(min(start, end), min(max(start, end), at))


@inlined
def _is_on(network: Network, leg: int, junction: int) -> bool:
    x, y = network.junctions[junction, 0], network.junctions[junction, 1]
    return _holds(network.legs, leg, x, y, network.tolerance)


@inlined
def _along(network: Network, leg: int, start: float, end: float) -> float:
    """The length of a trip on one leg; infinite against a one-way passage."""
    legs, length = network.legs, abs(end - start)
    against = (end - start) * (legs[leg].end - legs[leg].start) < 0
    return math.inf if legs[leg].one_way and against and length > network.tolerance else length


@routine
def routed_cost(data: ClassicData, network: Network, places: Floats) -> tuple[float, int]:
    """The cost of the routed links that have a way, and the number that have none."""
    for port in range(len(network.owners)):
        facility = network.owners[port]
        if is_placed(places, facility):
            x = port_at(data.ports, places, facility, port, 0)
            y = port_at(data.ports, places, facility, port, 1)
            _land(network, data.keep_outs, x, y, network.landings[port])
    total, lost = 0.0, 0
    for index in range(len(data.links)):
        link = data.links[index]
        both = is_placed(places, link.source) and is_placed(places, link.target)
        if both and link.kind == ROUTED:
            length = math.inf
            for out in range(link.first_out, link.end_out):
                for into in range(link.first_in, link.end_in):
                    length = min(length, _trip(network, out, into))
            lost += length == math.inf
            total += 0.0 if length == math.inf else data.weights[index] * length
    return total, lost


@routine
def _land(network: Network, keep_outs: Floats, x: float, y: float, landing: PortAccess) -> None:
    legs = network.legs
    landing.walk = math.inf
    for leg in range(len(legs)):
        axis = legs[leg].axis
        at, level = (y, x) if axis else (x, y)
        foot = _nearest(legs, leg, at)
        walk = math.sqrt((foot - at) ** 2 + (legs[leg].level - level) ** 2)
        if walk < landing.walk:
            walk += _detour(keep_outs, axis, foot, level, legs[leg].level)
        if walk < landing.walk:
            landing.walk, landing.leg, landing.at = walk, leg, foot
    leg = landing.leg
    below = above = math.inf
    landing.before = landing.after = -1
    for junction in range(network.in_use[0]):
        if _is_on(network, leg, junction):
            ahead = network.junctions[junction, legs[leg].axis] - landing.at
            if -network.tolerance <= ahead < above:
                above, landing.after = ahead, junction
            if -network.tolerance <= -ahead < below:
                below, landing.before = -ahead, junction


@inlined
def _detour(keep_outs: Floats, axis: int, at: float, start: float, end: float) -> float:
    """Roughly what walls and obstacles add to a walk at right angles to `axis`."""
    detour, low, high = 0.0, min(start, end), max(start, end)
    for box in range(len(keep_outs)):
        crossed = keep_outs[box, LEFT + 1 - axis] > low and keep_outs[box, RIGHT + 1 - axis] < high
        if crossed and keep_outs[box, CLEARANCE]:
            aside = min(at - keep_outs[box, LEFT + axis], keep_outs[box, RIGHT + axis] - at)
            detour = max(detour, aside)
    return detour


@routine
def _trip(network: Network, out: int, into: int) -> float:
    start, end, junctions = network.landings[out], network.landings[into], network.junctions
    first, last = start.leg, end.leg
    length = _along(network, first, start.at, end.at) if first == last else math.inf
    for sides in range(4):
        leaving = start.after if sides // 2 else start.before
        joining = end.after if sides % 2 else end.before
        if min(leaving, joining) >= 0:
            way = network.between[leaving, joining]
            way += _along(network, first, start.at, junctions[leaving, network.legs[first].axis])
            way += _along(network, last, junctions[joining, network.legs[last].axis], end.at)
            length = min(length, way)
    return start.walk + length + end.walk
