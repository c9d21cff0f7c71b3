"""The nodal method of section III.B: trips along upright passages, which may slide."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solvers.classic.common.data import (
    ABSENT,
    CLEARANCE,
    END_IN,
    END_OUT,
    FIRST_IN,
    FIRST_OUT,
    KIND,
    LEFT,
    QUARTER,
    RIGHT,
    ROUTED,
    SOURCE,
    TARGET,
    ClassicData,
    Floats,
    Integers,
    port_at,
)
from solvers.compiled import inlined, routine
from solvers.model import Site

# Columns of `legs`, the straight runs of the passages. A leg runs along AXIS from START to END,
# at LEVEL on the other axis. Its body goes on past an end at which the passage bends.
AXIS, LEVEL, START, END, HALF_WIDTH, ONE_WAY, PAST_START, PAST_END = range(8)
# Columns of `landings`: a port's way to a leg, and the nearest junction on either side of it.
WALK, LEG, AT, BEFORE, AFTER = range(5)


class Network(NamedTuple):
    legs: Floats
    # The first `in_use[0]` rows count.
    junctions: Floats
    in_use: Integers
    between: Floats
    # For each port.
    owners: Integers
    landings: Floats
    tolerance: float


def legs_of(site: Site) -> Floats:
    rows = []
    for passage in site.passages:
        half, last = passage.width / 2, len(passage.points) - 2
        for index, (start, end) in enumerate(pairwise(passage.points)):
            axis = int(abs(end[1] - start[1]) > abs(end[0] - start[0]))
            line = axis, start[1 - axis], start[axis], end[axis]
            rows.append((*line, half, passage.one_way, half * (index > 0), half * (index < last)))
    return np.array(rows, float)


def empty_network(legs: Floats, data: ClassicData, tolerance: float) -> Network:
    upright = int(legs[:, AXIS].sum())
    most = 2 * len(legs) + upright * (len(legs) - upright)
    owners = np.zeros(len(data.ports), np.int64)
    for link in data.links:
        owners[link[FIRST_OUT] : link[END_OUT]] = link[SOURCE]
        owners[link[FIRST_IN] : link[END_IN]] = link[TARGET]
    graph = np.zeros((most, 2)), np.zeros(1, np.int64), np.zeros((most, most))
    return Network(legs.copy(), *graph, owners, np.zeros((len(owners), 5)), tolerance)


@routine
def connect(network: Network) -> None:
    """Find the junctions of the legs as they lie now, and the shortest ways between them."""
    legs, junctions, between = network.legs, network.junctions, network.between
    count = _find_junctions(legs, junctions, network.tolerance)
    network.in_use[0] = count
    for first in range(count):
        for second in range(count):
            between[first, second] = 0.0 if first == second else math.inf
            for leg in range(len(legs)):
                if _is_on(network, leg, first) and _is_on(network, leg, second):
                    axis = int(legs[leg, AXIS])
                    way = _along(network, leg, junctions[first, axis], junctions[second, axis])
                    between[first, second] = min(between[first, second], way)
    for via in range(count):
        for first in range(count):
            for second in range(count):
                way = between[first, via] + between[via, second]
                between[first, second] = min(between[first, second], way)


@routine
def _find_junctions(legs: Floats, junctions: Floats, tolerance: float) -> int:
    count = 0
    for leg in range(len(legs)):
        axis, level = int(legs[leg, AXIS]), legs[leg, LEVEL]
        # Its two ends, and then where each other leg's level would cut it.
        for other in range(-2, len(legs) * axis):
            at = legs[leg, START - 1 - other] if other < 0 else legs[other, LEVEL]
            x, y = (level, at) if axis else (at, level)
            known = other >= 0 and legs[other, AXIS] == axis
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
def _holds(legs: Floats, leg: int, x: float, y: float, tolerance: float) -> bool:
    at, level = (y, x) if legs[leg, AXIS] else (x, y)
    return abs(level - legs[leg, LEVEL]) + abs(at - _nearest(legs, leg, at)) <= tolerance


@inlined
def _nearest(legs: Floats, leg: int, at: float) -> float:
    start, end = legs[leg, START], legs[leg, END]
    return max(min(start, end), min(max(start, end), at))


@inlined
def _is_on(network: Network, leg: int, junction: int) -> bool:
    x, y = network.junctions[junction, 0], network.junctions[junction, 1]
    return _holds(network.legs, leg, x, y, network.tolerance)


@inlined
def _along(network: Network, leg: int, start: float, end: float) -> float:
    """The length of a trip on one leg; infinite against a one-way passage."""
    legs, length = network.legs, abs(end - start)
    against = (end - start) * (legs[leg, END] - legs[leg, START]) < 0
    return math.inf if legs[leg, ONE_WAY] and against and length > network.tolerance else length


@routine
def routed_cost(data: ClassicData, network: Network, places: Floats) -> tuple[float, int]:
    """The cost of the routed links that have a way, and the number that have none."""
    for port in range(len(network.owners)):
        facility = network.owners[port]
        if places[facility, QUARTER] != ABSENT:
            x, y = (
                port_at(data.ports, places, facility, port, 0),
                port_at(data.ports, places, facility, port, 1),
            )
            _land(network, data.keep_outs, x, y, network.landings[port])
    total, lost = 0.0, 0
    for index in range(len(data.links)):
        link = data.links[index]
        placed = min(places[link[SOURCE], QUARTER], places[link[TARGET], QUARTER]) != ABSENT
        if placed and link[KIND] == ROUTED:
            length = math.inf
            for out in range(link[FIRST_OUT], link[END_OUT]):
                for into in range(link[FIRST_IN], link[END_IN]):
                    length = min(length, _trip(network, out, into))
            lost += length == math.inf
            total += 0.0 if length == math.inf else data.weights[index] * length
    return total, lost


@routine
def _land(network: Network, keep_outs: Floats, x: float, y: float, landing: Floats) -> None:
    legs = network.legs
    landing[WALK] = math.inf
    for leg in range(len(legs)):
        axis = int(legs[leg, AXIS])
        at, level = (y, x) if axis else (x, y)
        foot = _nearest(legs, leg, at)
        walk = math.sqrt((foot - at) ** 2 + (legs[leg, LEVEL] - level) ** 2)
        if walk < landing[WALK]:
            walk += _detour(keep_outs, axis, foot, level, legs[leg, LEVEL])
        if walk < landing[WALK]:
            landing[WALK], landing[LEG], landing[AT] = walk, leg, foot
    leg = int(landing[LEG])
    below = above = math.inf
    landing[BEFORE] = landing[AFTER] = -1
    for junction in range(network.in_use[0]):
        if _is_on(network, leg, junction):
            ahead = network.junctions[junction, int(legs[leg, AXIS])] - landing[AT]
            if -network.tolerance <= ahead < above:
                above, landing[AFTER] = ahead, junction
            if -network.tolerance <= -ahead < below:
                below, landing[BEFORE] = -ahead, junction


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
    first, last = int(start[LEG]), int(end[LEG])
    length = _along(network, first, start[AT], end[AT]) if first == last else math.inf
    for sides in range(4):
        leaving, joining = int(start[BEFORE + sides // 2]), int(end[BEFORE + sides % 2])
        if min(leaving, joining) >= 0:
            way = network.between[leaving, joining]
            way += _along(
                network, first, start[AT], junctions[leaving, int(network.legs[first, AXIS])]
            )
            way += _along(network, last, junctions[joining, int(network.legs[last, AXIS])], end[AT])
            length = min(length, way)
    return start[WALK] + length + end[WALK]
