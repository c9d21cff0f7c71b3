"""The rules and the costs that the kernels of all published methods share."""

import math

from solvers.classic.common.data import (
    ABSENT,
    BOTTOM,
    CENTRES,
    CLEARANCE,
    EVERYONE,
    GAP_X,
    GAP_Y,
    HALF_X,
    HALF_Y,
    LEFT,
    QUARTER,
    RECTILINEAR,
    REPULSION,
    RIGHT,
    ROUTED,
    TOP,
    ZONE,
    ClassicData,
    Link,
    X,
    Y,
)
from solvers.compiled import inlined, routine
from solvers.geometry.arrays import Flags, Floats


@inlined
def is_placed(places: Floats, facility: int) -> bool:
    return places[facility, QUARTER] != ABSENT


def placed_mask(places: Floats) -> Flags:
    return places[:, QUARTER] != ABSENT


@inlined
def put(places: Floats, facility: int, x: float, y: float, pose: Floats) -> None:
    """`pose` holds the extent along x and y, and the number of quarter turns."""
    places[facility, X], places[facility, Y] = x, y
    places[facility, HALF_X], places[facility, HALF_Y] = pose[0] / 2, pose[1] / 2
    places[facility, QUARTER] = pose[2]


@routine
def copy_rows(source: Floats, target: Floats) -> None:
    for row in range(source.shape[0]):
        for column in range(source.shape[1]):
            target[row, column] = source[row, column]


@inlined
def overhang(limits: Floats, places: Floats, facility: int, axis: int) -> float:
    """How far a body sticks out of its limits along an axis."""
    centre, half = places[facility, X + axis], places[facility, HALF_X + axis]
    below, above = limits[facility, LEFT + axis], limits[facility, RIGHT + axis]
    return max(0.0, below - centre + half) + max(0.0, centre + half - above)


@inlined
def meets(data: ClassicData, places: Floats, facility: int, box: Floats) -> bool:
    """Whether a facility stands on a keep-out."""
    if box[ZONE] != EVERYONE and box[ZONE] != data.limits[facility, ZONE]:
        return False
    room = box[CLEARANCE] * data.limits[facility, CLEARANCE] - data.tolerance
    x, y = places[facility, X], places[facility, Y]
    half_x, half_y = places[facility, HALF_X] + room, places[facility, HALF_Y] + room
    across = box[LEFT] - half_x < x and x < box[RIGHT] + half_x
    return across and box[BOTTOM] - half_y < y and y < box[TOP] + half_y


@inlined
def clashes(data: ClassicData, places: Floats, facility: int, other: int) -> bool:
    """Whether two facilities overlap or are too close."""
    if other == facility or not is_placed(places, other):
        return False
    gaps, tolerance = data.gaps, data.tolerance
    dx = abs(places[facility, X] - places[other, X])
    dy = abs(places[facility, Y] - places[other, Y])
    least_dx = places[facility, HALF_X] + places[other, HALF_X] + gaps[facility, other, GAP_X]
    least_dy = places[facility, HALF_Y] + places[other, HALF_Y] + gaps[facility, other, GAP_Y]
    if dx + tolerance < least_dx and dy + tolerance < least_dy:
        return True
    return (dx + tolerance) ** 2 + (dy + tolerance) ** 2 < gaps[facility, other, CENTRES] ** 2


@routine
def fits(data: ClassicData, places: Floats, facility: int) -> bool:
    """Whether a facility breaks no rule where it stands."""
    for axis in range(2):
        if overhang(data.limits, places, facility, axis) > data.tolerance:
            return False
    for other in range(len(places)):
        if clashes(data, places, facility, other):
            return False
    index = 0
    while index < len(data.keep_outs):
        if meets(data, places, facility, data.keep_outs[index]):
            return False
        index += 1
    return True


@inlined
def port_at(ports: Floats, places: Floats, facility: int, port: int, axis: int) -> float:
    return places[facility, X + axis] + ports[port, int(places[facility, QUARTER]), axis]


@inlined
def link_length(data: ClassicData, places: Floats, link: Link) -> float:
    """What a link is charged for; nothing while one of its ends is absent."""
    source, target, kind, ports = link.source, link.target, link.kind, data.ports
    if not (is_placed(places, source) and is_placed(places, target)):
        return 0.0
    length = math.inf
    for out in range(link.first_out, link.end_out):
        for into in range(link.first_in, link.end_in):
            dx = port_at(ports, places, source, out, 0) - port_at(ports, places, target, into, 0)
            dy = port_at(ports, places, source, out, 1) - port_at(ports, places, target, into, 1)
            way = abs(dx) + abs(dy) if kind == RECTILINEAR else math.sqrt(dx * dx + dy * dy)
            length = min(length, way)
    return max(0.0, data.reach - length) if kind == REPULSION else length


@routine
def cost(data: ClassicData, places: Floats) -> float:
    """Of all links but the routed ones."""
    total = 0.0
    for link in range(len(data.links)):
        if data.links[link].kind != ROUTED:
            total += data.weights[link] * link_length(data, places, data.links[link])
    return total
