"""A project as the arrays that kernels read, and the rules and costs that they share."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import inlined, routine

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

# A layout is an array of "spots", a row for each facility. QUARTER is ABSENT until it is placed.
X, Y, HALF_X, HALF_Y, QUARTER = range(5)
ABSENT = -1.0
# Columns of a box. Both `limits` and `keep_outs` have two more.
LEFT, BOTTOM, RIGHT, TOP = range(4)
CLEARANCE, ZONE = 4, 5
# In `keep_outs`, CLEARANCE is 1 if a clearance must avoid the box too, and ZONE may be:
EVERYONE = -1.0
# The last axis of `gaps`.
GAP_X, GAP_Y, CENTRES = range(3)
# Columns of `links`. Each end's ports are a range of rows of `ports`.
SOURCE, TARGET, FIRST_OUT, END_OUT, FIRST_IN, END_IN, KIND = range(7)
# Kinds of link. A REPULSION is charged for the distance by which it is shorter than `reach`.
RECTILINEAR, STRAIGHT, REPULSION, ROUTED = range(4)


class Tables(NamedTuple):
    # For each facility: the box that its body stays in, its clearance and its zone's number.
    limits: Floats
    keep_outs: Floats
    # For each pair: what must lie between the bodies along x or along y, and between the centres.
    gaps: Floats
    links: Integers
    weights: Floats
    # Offsets from the centre, by port, number of quarter turns and axis.
    ports: Floats
    reach: float
    # Lengths that differ by less are equal.
    hair: float


@inlined
def put(spots: Floats, unit: int, x: float, y: float, pose: Floats) -> None:
    """`pose` holds the extent along x and y, and the number of quarter turns."""
    spots[unit, X], spots[unit, Y] = x, y
    spots[unit, HALF_X], spots[unit, HALF_Y] = pose[0] / 2, pose[1] / 2
    spots[unit, QUARTER] = pose[2]


@routine
def copy_rows(source: Floats, target: Floats) -> None:
    for row in range(source.shape[0]):
        for column in range(source.shape[1]):
            target[row, column] = source[row, column]


@inlined
def overhang(limits: Floats, spots: Floats, unit: int, axis: int) -> float:
    """How far a body sticks out of its limits along an axis."""
    centre, half = spots[unit, X + axis], spots[unit, HALF_X + axis]
    below, above = limits[unit, LEFT + axis], limits[unit, RIGHT + axis]
    return max(0.0, below - centre + half) + max(0.0, centre + half - above)


@inlined
def meets(tables: Tables, spots: Floats, unit: int, box: Floats) -> bool:
    """Whether a facility stands on a keep-out."""
    if box[ZONE] != EVERYONE and box[ZONE] != tables.limits[unit, ZONE]:
        return False
    room = box[CLEARANCE] * tables.limits[unit, CLEARANCE] - tables.hair
    x, y = spots[unit, X], spots[unit, Y]
    half_x, half_y = spots[unit, HALF_X] + room, spots[unit, HALF_Y] + room
    across = box[LEFT] - half_x < x and x < box[RIGHT] + half_x
    return across and box[BOTTOM] - half_y < y and y < box[TOP] + half_y


@inlined
def clashes(tables: Tables, spots: Floats, unit: int, other: int) -> bool:
    """Whether two facilities overlap or are too close."""
    if other == unit or spots[other, QUARTER] == ABSENT:
        return False
    gaps, hair = tables.gaps, tables.hair
    dx, dy = abs(spots[unit, X] - spots[other, X]), abs(spots[unit, Y] - spots[other, Y])
    least_dx = spots[unit, HALF_X] + spots[other, HALF_X] + gaps[unit, other, GAP_X]
    least_dy = spots[unit, HALF_Y] + spots[other, HALF_Y] + gaps[unit, other, GAP_Y]
    if dx + hair < least_dx and dy + hair < least_dy:
        return True
    return (dx + hair) ** 2 + (dy + hair) ** 2 < gaps[unit, other, CENTRES] ** 2


@routine
def fits(tables: Tables, spots: Floats, unit: int) -> bool:
    """Whether a facility breaks no rule where it stands."""
    for axis in range(2):
        if overhang(tables.limits, spots, unit, axis) > tables.hair:
            return False
    for other in range(len(spots)):
        if clashes(tables, spots, unit, other):
            return False
    index = 0
    while index < len(tables.keep_outs):
        if meets(tables, spots, unit, tables.keep_outs[index]):
            return False
        index += 1
    return True


@inlined
def port_at(ports: Floats, spots: Floats, unit: int, port: int, axis: int) -> float:
    return spots[unit, X + axis] + ports[port, int(spots[unit, QUARTER]), axis]


@inlined
def link_length(tables: Tables, spots: Floats, link: int) -> float:
    """What a link is charged for; nothing while one of its ends is absent."""
    links, ports = tables.links, tables.ports
    source, target, kind = links[link, SOURCE], links[link, TARGET], links[link, KIND]
    if spots[source, QUARTER] == ABSENT or spots[target, QUARTER] == ABSENT:
        return 0.0
    length = math.inf
    for out in range(links[link, FIRST_OUT], links[link, END_OUT]):
        for into in range(links[link, FIRST_IN], links[link, END_IN]):
            dx = port_at(ports, spots, source, out, 0) - port_at(ports, spots, target, into, 0)
            dy = port_at(ports, spots, source, out, 1) - port_at(ports, spots, target, into, 1)
            way = abs(dx) + abs(dy) if kind == RECTILINEAR else math.sqrt(dx * dx + dy * dy)
            length = min(length, way)
    return max(0.0, tables.reach - length) if kind == REPULSION else length


@routine
def cost(tables: Tables, spots: Floats) -> float:
    """Of all links but the routed ones."""
    total = 0.0
    for link in range(len(tables.links)):
        if tables.links[link, KIND] != ROUTED:
            total += tables.weights[link] * link_length(tables, spots, link)
    return total
