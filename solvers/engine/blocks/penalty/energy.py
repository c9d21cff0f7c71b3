"""The cost and the overlaps of sixteen arrangements at once, one in each lane."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import inlined
from solvers.engine.blocks.lanes import LANES, Lanes, Singles, broadcast, load, sqrt_of, store

# A batch holds, for each item, these four rows of lanes. Half sizes include the clearance.
X, Y, HALF_WIDTH, HALF_HEIGHT = (row * LANES for row in range(4))
ITEM = 4 * LANES
# The columns of `PenaltyData.pair_rules`.
ATTRACTION, REPULSION, REACH, CENTRES, GAP_X, GAP_Y, PENALTY_WEIGHT = range(7)
LaneBodies = tuple[Lanes, Lanes, Lanes, Lanes]


class PenaltyData(NamedTuple):
    """Its items are the facilities, then the holes in the floor, then the anchors."""

    facilities: int
    straight: bool
    # By facility, of its halves: the product, the least and the greatest width and the least
    # longer side. Then the clearance, and the box that it must stay in.
    limits: Singles
    # Of each facility's overlap with each facility and hole.
    penalty_weights: Singles
    # Facility `i` has the links from `link_starts[i]` to `link_starts[i + 1]`.
    link_starts: NDArray[np.uint32]
    link_ends: NDArray[np.uint32]
    link_weights: Singles
    # Likewise its ratings and separations.
    rule_starts: NDArray[np.uint32]
    rule_ends: NDArray[np.uint32]
    pair_rules: Singles


@inlined
def body_of(batch: Singles, item: int) -> LaneBodies:
    at = item * ITEM
    centre = load(batch, at + X), load(batch, at + Y)
    return centre[0], centre[1], load(batch, at + HALF_WIDTH), load(batch, at + HALF_HEIGHT)


@inlined
def put(batch: Singles, item: int, body: LaneBodies) -> None:
    at = item * ITEM
    store(batch, at + X, body[0])
    store(batch, at + Y, body[1])
    store(batch, at + HALF_WIDTH, body[2])
    store(batch, at + HALF_HEIGHT, body[3])


@inlined
def depth(one: LaneBodies, other: LaneBodies) -> Lanes:
    """How far two bodies must move to come apart."""
    across = one[2] + other[2] - abs(one[0] - other[0])
    return max(min(across, one[3] + other[3] - abs(one[1] - other[1])), 0)


@inlined
def distance(one: LaneBodies, other: LaneBodies, straight: bool) -> Lanes:
    dx, dy = one[0] - other[0], one[1] - other[1]
    return sqrt_of(dx * dx + dy * dy) if straight else abs(dx) + abs(dy)


@inlined
def separation_shortfall(rule: Singles, one: LaneBodies, other: LaneBodies) -> Lanes:
    """How far two bodies must move to keep a separation."""
    short_x = rule[GAP_X] + one[2] + other[2] - abs(one[0] - other[0])
    short_y = rule[GAP_Y] + one[3] + other[3] - abs(one[1] - other[1])
    return max(max(min(short_x, short_y), rule[CENTRES] - distance(one, other, True)), 0)


@inlined
def pair_energy(rule: Singles, one: LaneBodies, other: LaneBodies, linear_depth: float) -> Lanes:
    apart, shortfall = distance(one, other, True), separation_shortfall(rule, one, other)
    rating = rule[ATTRACTION] * apart + rule[REPULSION] * max(rule[REACH] - apart, 0)
    return rating + rule[PENALTY_WEIGHT] * shortfall * (shortfall + linear_depth)


@inlined
def relocate(
    data: PenaltyData, batch: Singles, facility: int, new: LaneBodies, linear_depth: float
) -> Lanes:
    """Give a facility a new body. Returns the rise in energy."""
    old, rise = body_of(batch, facility), broadcast(0)
    for item in range(data.penalty_weights.shape[1]):
        other = body_of(batch, item)
        now, was = depth(new, other), depth(old, other)
        rise += data.penalty_weights[facility, item] * ((now - was) * (now + was + linear_depth))
    for link in range(data.link_starts[facility], data.link_starts[facility + 1]):
        other = body_of(batch, int(data.link_ends[link]))
        longer = distance(new, other, data.straight) - distance(old, other, data.straight)
        rise += data.link_weights[link] * longer
    for rule_index in range(data.rule_starts[facility], data.rule_starts[facility + 1]):
        other, rule = body_of(batch, int(data.rule_ends[rule_index])), data.pair_rules[rule_index]
        rise += pair_energy(rule, new, other, linear_depth) - pair_energy(
            rule, old, other, linear_depth
        )
    put(batch, facility, new)
    return rise
