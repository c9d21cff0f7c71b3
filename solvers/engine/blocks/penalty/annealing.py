"""Simulated annealing of sixteen layouts at once, one in each lane of a vector register.

The energy is the cost plus a penalty for overlap. All lanes try the same kind of move on the same
facilities, each with its own random numbers, and each applies the Metropolis criterion by itself.
So there is no branch to mispredict.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import inlined, kernel, lanes
from solvers.compiled.lanes import LANES, Lanes, Singles, if_less, load, store
from solvers.compiled.random import Generator, below

# A batch holds, for each item, these four rows of lanes. Half sizes include the clearance.
X, Y, HALF_WIDTH, HALF_HEIGHT = (row * LANES for row in range(4))
ITEM = 4 * LANES
# The columns of `PenaltyData.limits`: of a facility's half sizes, the product, the least and the
# greatest width and the least longer side. Then its clearance, and the box that it must stay in.
PRODUCT, NARROWEST, WIDEST, LONG, CLEARANCE, X0, Y0, X1, Y1 = range(9)
# The columns of `PenaltyData.pair_rules`.
ATTRACTION, REPULSION, REACH, CENTRES, GAP_X, GAP_Y, PENALTY_WEIGHT = range(7)
LaneBodies = tuple[Lanes, Lanes, Lanes, Lanes]


class PenaltyData(NamedTuple):
    """Its items are the facilities, then the holes in the floor, then the locked ones."""

    facilities: int
    straight: bool
    # Of the frame's turn, since rectilinear distance follows the site's axes.
    cos: float
    sin: float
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
def straight_distance(one: LaneBodies, other: LaneBodies) -> Lanes:
    dx, dy = one[0] - other[0], one[1] - other[1]
    return lanes.sqrt(dx * dx + dy * dy)


@inlined
def distance(data: PenaltyData, one: LaneBodies, other: LaneBodies) -> Lanes:
    if data.straight:
        return straight_distance(one, other)
    dx, dy = one[0] - other[0], one[1] - other[1]
    if data.sin:
        dx, dy = data.cos * dx - data.sin * dy, data.sin * dx + data.cos * dy
    return abs(dx) + abs(dy)


@inlined
def separation_shortfall(rule: Singles, one: LaneBodies, other: LaneBodies) -> Lanes:
    """How far two bodies must move to keep a separation."""
    short_x = rule[GAP_X] + one[2] + other[2] - abs(one[0] - other[0])
    short_y = rule[GAP_Y] + one[3] + other[3] - abs(one[1] - other[1])
    return max(max(min(short_x, short_y), rule[CENTRES] - straight_distance(one, other)), 0)


@inlined
def pair_energy(rule: Singles, one: LaneBodies, other: LaneBodies, linear_depth: float) -> Lanes:
    apart, shortfall = straight_distance(one, other), separation_shortfall(rule, one, other)
    rating = rule[ATTRACTION] * apart + rule[REPULSION] * max(rule[REACH] - apart, 0)
    return rating + rule[PENALTY_WEIGHT] * shortfall * (shortfall + linear_depth)


@inlined
def relocate(
    data: PenaltyData, batch: Singles, facility: int, new: LaneBodies, linear_depth: float
) -> Lanes:
    """Give a facility a new body. Returns the rise in energy."""
    old, rise = body_of(batch, facility), lanes.broadcast(0)
    for item in range(data.penalty_weights.shape[1]):
        other = body_of(batch, item)
        now, was = depth(new, other), depth(old, other)
        rise += data.penalty_weights[facility, item] * ((now - was) * (now + was + linear_depth))
    for link in range(data.link_starts[facility], data.link_starts[facility + 1]):
        other = body_of(batch, int(data.link_ends[link]))
        longer = distance(data, new, other) - distance(data, old, other)
        rise += data.link_weights[link] * longer
    for row in range(data.rule_starts[facility], data.rule_starts[facility + 1]):
        other, rule = body_of(batch, int(data.rule_ends[row])), data.pair_rules[row]
        now = pair_energy(rule, new, other, linear_depth)
        rise += now - pair_energy(rule, old, other, linear_depth)
    put(batch, facility, new)
    return rise


NOISE = 1024
SHIFT, RESHAPE, TURN, JUMP, SWAP, SWAP_SHAPES, CARRY = range(7)
KINDS = np.repeat(np.arange(7, dtype=np.uint8), [30, 25, 5, 15, 10, 10, 5])


class StepSettings(NamedTuple):
    temperature: float
    linear_depth: float
    # How far each facility may go in one shift.
    steps: Singles
    # Lanes draw from two rows of `NOISE` random numbers: uniform from -1 to 1, and exponential.
    noise: Singles
    rng: Generator


@inlined
def _uniform(step: StepSettings) -> Lanes:
    return load(step.noise, below(step.rng, NOISE - LANES))


@inlined
def _halves(data: PenaltyData, facility: int, half_width: Lanes) -> tuple[Lanes, Lanes]:
    """The allowed half sizes that are nearest to a half width."""
    limits = data.limits[facility]
    product, long, band = limits[PRODUCT], limits[LONG], limits[CLEARANCE]
    half = half_width - band
    half = if_less(product, half * abs(half), max(half, long), min(half, product / long))
    half = min(max(half, limits[NARROWEST]), limits[WIDEST])
    return half + band, product / half + band


@inlined
def _confined(data: PenaltyData, facility: int, body: LaneBodies) -> LaneBodies:
    limits = data.limits[facility]
    x = min(max(body[0], limits[X0] + body[2]), limits[X1] - body[2])
    y = min(max(body[1], limits[Y0] + body[3]), limits[Y1] - body[3])
    return x, y, body[2], body[3]


@inlined
def _shifted(old: LaneBodies, reach: float, step: StepSettings) -> LaneBodies:
    dx, dy = _uniform(step), _uniform(step)
    x, y = old[0] + dx * abs(dx) * dx * dx * reach, old[1] + dy * abs(dy) * dy * dy * reach
    return x, y, old[2], old[3]


@inlined
def _reshaped(old: LaneBodies, halves: tuple[Lanes, Lanes], step: StepSettings) -> LaneBodies:
    """Along each axis, one edge or the centre stays."""
    keep_x, keep_y = _uniform(step), _uniform(step)
    keep_x = if_less(abs(keep_x), 0.33, 0, if_less(keep_x, 0, -1, 1))
    keep_y = if_less(abs(keep_y), 0.33, 0, if_less(keep_y, 0, -1, 1))
    x, y = old[0] + keep_x * (halves[0] - old[2]), old[1] + keep_y * (halves[1] - old[3])
    return x, y, halves[0], halves[1]


@inlined
def _beside(other: LaneBodies, halves: tuple[Lanes, Lanes], step: StepSettings) -> LaneBodies:
    side, along = _uniform(step), _uniform(step)
    sign, along = if_less(side, 0, -1, 1), along * abs(along)
    x = other[0] + (other[2] + halves[0]) * if_less(abs(side), 0.5, sign, along)
    y = other[1] + (other[3] + halves[1]) * if_less(abs(side), 0.5, along, sign)
    return x, y, halves[0], halves[1]


@inlined
def _partner(data: PenaltyData, facility: int, rng: Generator) -> int:
    """Mostly an item that the facility has a flow with."""
    first, end = int(data.link_starts[facility]), int(data.link_starts[facility + 1])
    if first == end or below(rng, 3) == 0:
        return below(rng, data.facilities)
    return int(data.link_ends[first + below(rng, end - first)])


@inlined
def _proposal(
    data: PenaltyData,
    kind: int,
    facility: int,
    old: LaneBodies,
    other: LaneBodies,
    step: StepSettings,
) -> LaneBodies:
    reach = step.steps[facility]
    if kind in (SHIFT, CARRY):
        return _shifted(old, reach, step)
    stretch = _uniform(step)
    if kind == RESHAPE:
        wanted = old[2] * (1 + stretch * abs(stretch) * min(reach, 0.9))
    elif kind == TURN:
        wanted = old[3]
    elif kind == JUMP:
        wanted = if_less(stretch, 0, old[2], old[3]) * (1 + 0.5 * _uniform(step))
    elif kind == SWAP:
        wanted = other[2] * lanes.sqrt(old[2] * old[3] / (other[2] * other[3]))
    else:
        wanted = if_less(stretch, 0, other[2], old[2] * old[3] / other[3])
    halves = _halves(data, facility, wanted)
    if kind == JUMP:
        return _beside(other, halves, step)
    return _reshaped(old if kind < JUMP else other, halves, step)


@inlined
def _metropolis(rise: Lanes, threshold: Lanes, new: LaneBodies, old: LaneBodies) -> LaneBodies:
    return (
        if_less(rise, threshold, new[0], old[0]),
        if_less(rise, threshold, new[1], old[1]),
        if_less(rise, threshold, new[2], old[2]),
        if_less(rise, threshold, new[3], old[3]),
    )


@inlined
def _carried(old: LaneBodies, leader_was: LaneBodies, leader: LaneBodies) -> LaneBodies:
    return old[0] + leader[0] - leader_was[0], old[1] + leader[1] - leader_was[1], old[2], old[3]


@inlined
def _try(
    data: PenaltyData, batch: Singles, kind: int, one: int, two: int, step: StepSettings
) -> None:
    """Move `one`, by reference to `two`. A swap or a carry then moves `two` as well."""
    first, second, rise = body_of(batch, one), body_of(batch, two), lanes.broadcast(0)
    for turn in range(1 + (kind >= SWAP)):
        facility, old, other = (two, second, first) if turn else (one, first, second)
        if kind == CARRY and turn:
            new = _carried(old, first, body_of(batch, one))
        else:
            new = _proposal(data, kind, facility, old, other, step)
        rise += relocate(data, batch, facility, _confined(data, facility, new), step.linear_depth)
    threshold = step.temperature * load(step.noise, NOISE + below(step.rng, NOISE - LANES))
    put(batch, one, _metropolis(rise, threshold, body_of(batch, one), first))
    if kind >= SWAP:
        put(batch, two, _metropolis(rise, threshold, body_of(batch, two), second))


@kernel
def anneal(data: PenaltyData, batches: Singles, step: StepSettings, moves: int) -> None:
    """Try `moves` moves in every lane."""
    count, rng = data.facilities, step.rng
    for batch in batches:
        for _ in range(moves):
            kind, one = int(KINDS[below(rng, len(KINDS))]), below(rng, count)
            two = _partner(data, one, rng) if kind in (JUMP, CARRY) else below(rng, count)
            if kind < JUMP or (one != two and (kind == JUMP or two < count)):
                _try(data, batch, kind, one, two, step)


@kernel
def measure(
    data: PenaltyData, batches: Singles, linear_depth: float, scores: Singles, depths: Singles
) -> None:
    """Each lane's cost and its penalty for overlaps, and each pair's overlap over all lanes.

    What a facility lacks of its separations counts as an overlap with itself.
    """
    for index in range(len(batches)):
        batch, cost, penalty = batches[index], lanes.broadcast(0), lanes.broadcast(0)
        for facility in range(data.facilities):
            body = body_of(batch, facility)
            for item in range(facility + 1, data.penalty_weights.shape[1]):
                deep = depth(body, body_of(batch, item))
                penalty += data.penalty_weights[facility, item] * deep * (deep + linear_depth)
                depths[facility, item] += lanes.total(deep)
            for link in range(data.link_starts[facility], data.link_starts[facility + 1]):
                if data.link_ends[link] > facility:
                    other = body_of(batch, int(data.link_ends[link]))
                    cost += data.link_weights[link] * distance(data, body, other)
            for row in range(data.rule_starts[facility], data.rule_starts[facility + 1]):
                other, rule = (body_of(batch, int(data.rule_ends[row])), data.pair_rules[row])
                depths[facility, facility] += (
                    lanes.total(separation_shortfall(rule, body, other)) / 2
                )
                if data.rule_ends[row] > facility:
                    cost += pair_energy(rule, body, other, linear_depth)
        store(scores, index * LANES, cost)
        store(scores, (len(batches) + index) * LANES, penalty)
