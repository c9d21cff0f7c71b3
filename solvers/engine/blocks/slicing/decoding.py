"""Decoding a forest into the cell of every node.

A pinwheel is four cells round a fifth, which no sequence of cuts can make. A twisted cut with the
pattern on the left stands for the pinwheel on the right; without the pattern, a twist means
nothing. Its SIDE and END say which of the four grandchildren is A.

    +---+-------+        +---+-------+
    | A |   B   |        |   |   B   |
    +---+--+----+        | A +--+----+
    |  E   |    |        |   |E |    |
    +------+ C  |        +---+--+ C  |
    |  D   |    |        |  D   |    |
    +------+----+        +------+----+
"""

import math
from typing import NamedTuple

import numpy as np

from solvers.compiled import inlined, routine
from solvers.compiled.lanes import Singles
from solvers.engine.blocks.slicing.trees import CHILD, END, SIDE, TRAIT, TWISTED, Genes

# The rows of the nodes' numbers: a node's cell, the area and the claims of the leaves below it,
# and the spare area that one claim earns in its room.
LEFT, BOTTOM, WIDTH, HEIGHT, AREA, CLAIM, RATE = range(7)


class ForestShape(NamedTuple):
    """The shape that all forests of a round share, and working space for one of them."""

    cuts: int
    leaves: int
    # The leaves after the facilities are spacers, which hold nothing but spare area.
    facilities: int
    has_slack: bool
    nodes: Singles
    order: Genes


@inlined
def decode(forest: ForestShape, genes: Genes, rooms: Singles) -> float:
    """Work out every node's cell. Returns the area by which the rooms overflow.

    A room is given by its left, bottom, width and height.
    """
    cuts, nodes, order = forest.cuts, forest.nodes, forest.order
    _order_cuts(genes, cuts, len(rooms), order)
    _add_up(genes, cuts, order, nodes[AREA])
    if forest.has_slack:
        for leaf in range(cuts, cuts + forest.leaves):
            nodes[CLAIM, np.uint64(leaf)] = genes[TRAIT, np.uint64(leaf)]
        _add_up(genes, cuts, order, nodes[CLAIM])
    overflow = 0.0
    for room in range(len(rooms)):
        top, area = genes[CHILD, 2 * cuts + room], rooms[room, WIDTH] * rooms[room, HEIGHT]
        for row in range(AREA):
            nodes[row, top] = rooms[room, row]
        nodes[RATE, top] = max(area - nodes[AREA, top], 0.0) / max(nodes[CLAIM, top], 1.0)
        overflow += max(nodes[AREA, top] - area * (1 + 2e-6) - 1e-6, 0.0)
    for index in range(cuts):
        cut = int(order[index])
        trait = int(genes[TRAIT, cut])
        if nodes[WIDTH, cut] == IN_PINWHEEL:
            continue
        is_twisted = trait >> TWISTED & 1 and can_twist(genes, cuts, cut, trait)
        if not (is_twisted and _lay_out_pinwheel(genes, cut, nodes)):
            _divide(genes, cut, forest.has_slack, nodes)
    return overflow


@inlined
def _order_cuts(genes: Genes, cuts: int, rooms: int, order: Genes) -> None:
    """Parents before their children. A leaf is written too, and then written over."""
    count = np.uint64(0)
    for slot in range(2 * cuts, 2 * cuts + rooms):
        order[count] = genes[CHILD, slot]
        count += np.uint64(genes[CHILD, slot] < cuts)
    for index in range(cuts):
        slot = 2 * int(order[index])
        first, second = genes[CHILD, slot], genes[CHILD, slot + 1]
        order[count] = first
        count += np.uint64(first < cuts)
        order[count] = second
        count += np.uint64(second < cuts)


@inlined
def _add_up(genes: Genes, cuts: int, order: Genes, sums: Singles) -> None:
    for index in range(cuts - 1, -1, -1):
        cut = int(order[np.uint64(index)])
        sums[cut] = sums[genes[CHILD, 2 * cut]] + sums[genes[CHILD, 2 * cut + 1]]


@inlined
def _divide(genes: Genes, cut: int, has_slack: bool, nodes: Singles) -> None:
    first, second = genes[CHILD, 2 * cut], genes[CHILD, 2 * cut + 1]
    one, other = nodes[AREA, first], nodes[AREA, second]
    if has_slack:
        rate = nodes[RATE, first] = nodes[RATE, second] = nodes[RATE, cut]
        one += rate * nodes[CLAIM, first]
        other += rate * nodes[CLAIM, second]
    across = int(genes[TRAIT, cut]) & 1
    along = 1 - across
    start, length = nodes[LEFT + along, cut], nodes[WIDTH + along, cut]
    scale = np.float32(1) / (one + other)
    nodes[LEFT + across, first] = nodes[LEFT + across, second] = nodes[LEFT + across, cut]
    nodes[WIDTH + across, first] = nodes[WIDTH + across, second] = nodes[WIDTH + across, cut]
    nodes[LEFT + along, first] = start
    nodes[LEFT + along, second] = start + length * (one * scale)
    nodes[WIDTH + along, first] = length * (one * scale)
    nodes[WIDTH + along, second] = length * (other * scale)


# In place of the width of the cuts inside a wheel, which have no cells of their own.
IN_PINWHEEL = -1.0
MIN_SHARE = 1e-6


@routine
def can_twist(genes: Genes, cuts: int, cut: int, trait: int) -> bool:
    side, end = (trait >> SIDE) & 1, (trait >> END) & 1
    near, far = int(genes[CHILD, 2 * cut + side]), int(genes[CHILD, 2 * cut + 1 - side])
    if near >= cuts or far >= cuts:
        return False
    inner = int(genes[CHILD, 2 * far + end])
    crossing = (int(genes[TRAIT, near]) ^ trait) & (int(genes[TRAIT, far]) ^ trait)
    return inner < cuts and (crossing & ~(int(genes[TRAIT, inner]) ^ trait) & 1) == 1


@routine
def _lay_out_pinwheel(genes: Genes, cut: int, nodes: Singles) -> bool:
    """Give the five parts their cells, unless one has no area."""
    trait = int(genes[TRAIT, cut])
    side, end, rate = (trait >> SIDE) & 1, (trait >> END) & 1, nodes[RATE, cut]
    near, far = int(genes[CHILD, 2 * cut + side]), int(genes[CHILD, 2 * cut + 1 - side])
    inner = int(genes[CHILD, 2 * far + end])
    outer = 2 * near + end, 2 * near + 1 - end, 2 * far + 1 - end
    slots = (*outer, 2 * inner + 1 - side, 2 * inner + side)
    a, b = _weight(genes, slots[0], nodes, rate), _weight(genes, slots[1], nodes, rate)
    c, d = _weight(genes, slots[2], nodes, rate), _weight(genes, slots[3], nodes, rate)
    e = _weight(genes, slots[4], nodes, rate)
    whole = a + b + c + d + e
    if min(min(a, b), min(min(c, d), e)) < MIN_SHARE * whole:
        return False
    u1, u2, v1, v2 = _lines(a / whole, b / whole, c / whole, d / whole)
    along_u = (0.0, u1), (u1, 1.0), (u2, 1.0), (0.0, u2), (u1, u2)
    along_v = (0.0, v2), (0.0, v1), (v1, 1.0), (v2, 1.0), (v1, v2)
    for part in range(5):
        node = int(genes[CHILD, slots[part]])
        _stretch(nodes, cut, node, trait & 1, along_u[part], end)
        _stretch(nodes, cut, node, 1 - (trait & 1), along_v[part], side)
        nodes[RATE, node] = rate
    nodes[WIDTH, near] = nodes[WIDTH, far] = nodes[WIDTH, inner] = IN_PINWHEEL
    return True


@routine
def _weight(genes: Genes, slot: int, nodes: Singles, rate: float) -> float:
    node = genes[CHILD, slot]
    return float(np.float64(nodes[AREA, node] + rate * nodes[CLAIM, node]))


@routine
def _lines(a: float, b: float, c: float, d: float) -> tuple[float, float, float, float]:
    """In the unit square, from A's corner: the two lines across u and the two across v.

    The areas of A, B and D give each line in terms of u1, and that of C a quadratic for it.
    """
    middle, last = (1 - d) * (1 - b) + a - c * (1 + a), a * (1 - b - c)
    u1 = 2 * last / (middle + math.sqrt(max(middle * middle - 4 * (1 - c - d) * last, 0.0)))
    return u1, d * u1 / (u1 - a), b / (1 - u1), a / u1


@routine
def _stretch(
    nodes: Singles, cut: int, node: int, axis: int, span: tuple[float, float], backwards: int
) -> None:
    length = nodes[WIDTH + axis, cut]
    nodes[LEFT + axis, node] = nodes[LEFT + axis, cut] + length * (
        1 - span[1] if backwards else span[0]
    )
    nodes[WIDTH + axis, node] = length * (span[1] - span[0])
