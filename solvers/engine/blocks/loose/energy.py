"""The cost and the overlaps of sixteen arrangements at once, one in each lane."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import inlined
from solvers.engine.blocks.lanes import LANES, Lanes, Singles, load, root, spread, store

# A batch holds, for each item, these four rows of lanes. Half sizes include the clearance.
X, Y, HALF_WIDTH, HALF_HEIGHT = (row * LANES for row in range(4))
ITEM = 4 * LANES
# The columns of `Model.bonds`.
PULL, PUSH, REACH, CENTRES, GAP_X, GAP_Y, PRICE = range(7)
Body = tuple[Lanes, Lanes, Lanes, Lanes]


class Model(NamedTuple):
    """Its items are the facilities, then the holes in the floor, then the anchors."""

    facilities: int
    straight: bool
    # By facility, of its halves: the product, the least and the greatest width and the least
    # longer side. Then the clearance, and the box that it must stay in.
    limits: Singles
    # Of each facility's overlap with each facility and hole.
    prices: Singles
    # Facility `i` has the links from `link_starts[i]` to `link_starts[i + 1]`.
    link_starts: NDArray[np.uint32]
    link_ends: NDArray[np.uint32]
    link_weights: Singles
    # Likewise its ratings and separations.
    bond_starts: NDArray[np.uint32]
    bond_ends: NDArray[np.uint32]
    bonds: Singles


@inlined
def body_of(batch: Singles, item: int) -> Body:
    at = item * ITEM
    centre = load(batch, at + X), load(batch, at + Y)
    return centre[0], centre[1], load(batch, at + HALF_WIDTH), load(batch, at + HALF_HEIGHT)


@inlined
def put(batch: Singles, item: int, body: Body) -> None:
    at = item * ITEM
    store(batch, at + X, body[0])
    store(batch, at + Y, body[1])
    store(batch, at + HALF_WIDTH, body[2])
    store(batch, at + HALF_HEIGHT, body[3])


@inlined
def depth(one: Body, other: Body) -> Lanes:
    """How far two bodies must move to come apart."""
    across = one[2] + other[2] - abs(one[0] - other[0])
    return max(min(across, one[3] + other[3] - abs(one[1] - other[1])), 0)


@inlined
def distance(one: Body, other: Body, straight: bool) -> Lanes:
    dx, dy = one[0] - other[0], one[1] - other[1]
    return root(dx * dx + dy * dy) if straight else abs(dx) + abs(dy)


@inlined
def bond_lack(rule: Singles, one: Body, other: Body) -> Lanes:
    """How far two bodies must move to keep a separation."""
    lack_x = rule[GAP_X] + one[2] + other[2] - abs(one[0] - other[0])
    lack_y = rule[GAP_Y] + one[3] + other[3] - abs(one[1] - other[1])
    return max(max(min(lack_x, lack_y), rule[CENTRES] - distance(one, other, True)), 0)


@inlined
def bond_charge(rule: Singles, one: Body, other: Body, firmness: float) -> Lanes:
    apart, lack = distance(one, other, True), bond_lack(rule, one, other)
    rating = rule[PULL] * apart + rule[PUSH] * max(rule[REACH] - apart, 0)
    return rating + rule[PRICE] * lack * (lack + firmness)


@inlined
def relocate(model: Model, batch: Singles, facility: int, new: Body, firmness: float) -> Lanes:
    """Give a facility a new body. Returns the rise in energy."""
    old, rise = body_of(batch, facility), spread(0)
    for item in range(model.prices.shape[1]):
        other = body_of(batch, item)
        now, was = depth(new, other), depth(old, other)
        rise += model.prices[facility, item] * ((now - was) * (now + was + firmness))
    for link in range(model.link_starts[facility], model.link_starts[facility + 1]):
        other = body_of(batch, int(model.link_ends[link]))
        longer = distance(new, other, model.straight) - distance(old, other, model.straight)
        rise += model.link_weights[link] * longer
    for bond in range(model.bond_starts[facility], model.bond_starts[facility + 1]):
        other, rule = body_of(batch, int(model.bond_ends[bond])), model.bonds[bond]
        rise += bond_charge(rule, new, other, firmness) - bond_charge(rule, old, other, firmness)
    put(batch, facility, new)
    return rise
