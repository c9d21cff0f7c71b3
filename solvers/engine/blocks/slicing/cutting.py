"""From a forest to the cell of every node."""

from typing import NamedTuple

import numpy as np

from solvers.compiled import inlined
from solvers.engine.blocks.lanes import Singles
from solvers.engine.blocks.slicing.trees import (
    AREA,
    CHILD,
    CLAIM,
    HEIGHT,
    LEFT,
    RATE,
    TRAIT,
    TWISTED,
    WIDTH,
    Genes,
)
from solvers.engine.blocks.slicing.wheels import IN_PINWHEEL, _lay_out_pinwheel, can_twist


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
        if not (
            trait >> TWISTED & 1
            and can_twist(genes, cuts, cut, trait)
            and _lay_out_pinwheel(genes, cut, nodes)
        ):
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
