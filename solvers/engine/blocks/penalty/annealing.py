"""Annealing batches of sixteen arrangements.

All lanes try the same kind of move on the same facilities, each with its own random numbers, and
each accepts or refuses by itself. So there is no branch to mispredict.
"""

from typing import NamedTuple

import numpy as np

from solvers.compiled import inlined, kernel
from solvers.compiled.random import Generator, below
from solvers.engine.blocks.lanes import (
    LANES,
    Lanes,
    Singles,
    broadcast,
    if_less,
    lane_sum,
    load,
    sqrt_of,
    store,
)
from solvers.engine.blocks.penalty.energy import (
    LaneBodies,
    PenaltyData,
    body_of,
    depth,
    distance,
    pair_energy,
    put,
    relocate,
    separation_shortfall,
)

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
def _draw(settings: StepSettings) -> Lanes:
    return load(settings.noise, below(settings.rng, NOISE - LANES))


@inlined
def _halves(data: PenaltyData, facility: int, half_width: Lanes) -> tuple[Lanes, Lanes]:
    """The allowed half sizes that are nearest to a half width."""
    limits = data.limits[facility]
    product, long, band = limits[0], limits[3], limits[4]
    half = half_width - band
    half = if_less(product, half * abs(half), max(half, long), min(half, product / long))
    half = min(max(half, limits[1]), limits[2])
    return half + band, product / half + band


@inlined
def _confined(data: PenaltyData, facility: int, body: LaneBodies) -> LaneBodies:
    limits = data.limits[facility]
    x = min(max(body[0], limits[5] + body[2]), limits[7] - body[2])
    y = min(max(body[1], limits[6] + body[3]), limits[8] - body[3])
    return x, y, body[2], body[3]


@inlined
def _shifted(old: LaneBodies, step: float, settings: StepSettings) -> LaneBodies:
    dx, dy = _draw(settings), _draw(settings)
    return (
        old[0] + dx * abs(dx) * dx * dx * step,
        old[1] + dy * abs(dy) * dy * dy * step,
        old[2],
        old[3],
    )


@inlined
def _reshaped(old: LaneBodies, halves: tuple[Lanes, Lanes], settings: StepSettings) -> LaneBodies:
    """Along each axis, one edge or the centre stays."""
    keep_x, keep_y = _draw(settings), _draw(settings)
    keep_x = if_less(abs(keep_x), 0.33, 0, if_less(keep_x, 0, -1, 1))
    keep_y = if_less(abs(keep_y), 0.33, 0, if_less(keep_y, 0, -1, 1))
    x, y = old[0] + keep_x * (halves[0] - old[2]), old[1] + keep_y * (halves[1] - old[3])
    return x, y, halves[0], halves[1]


@inlined
def _beside(other: LaneBodies, halves: tuple[Lanes, Lanes], settings: StepSettings) -> LaneBodies:
    side, along = _draw(settings), _draw(settings)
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
    settings: StepSettings,
) -> LaneBodies:
    step = settings.steps[facility]
    if kind in (SHIFT, CARRY):
        return _shifted(old, step, settings)
    stretch = _draw(settings)
    if kind == RESHAPE:
        wanted = old[2] * (1 + stretch * abs(stretch) * min(step, 0.9))
    elif kind == TURN:
        wanted = old[3]
    elif kind == JUMP:
        wanted = if_less(stretch, 0, old[2], old[3]) * (1 + 0.5 * _draw(settings))
    elif kind == SWAP:
        wanted = other[2] * sqrt_of(old[2] * old[3] / (other[2] * other[3]))
    else:
        wanted = if_less(stretch, 0, other[2], old[2] * old[3] / other[3])
    halves = _halves(data, facility, wanted)
    if kind == JUMP:
        return _beside(other, halves, settings)
    return _reshaped(old if kind < JUMP else other, halves, settings)


@inlined
def _kept(rise: Lanes, threshold: Lanes, new: LaneBodies, old: LaneBodies) -> LaneBodies:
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
    data: PenaltyData, batch: Singles, kind: int, one: int, two: int, settings: StepSettings
) -> None:
    """Move `one`, by reference to `two`. A swap or a carry then moves `two` as well."""
    first, second, rise = body_of(batch, one), body_of(batch, two), broadcast(0)
    for turn in range(1 + (kind >= SWAP)):
        facility, old, other = (two, second, first) if turn else (one, first, second)
        if kind == CARRY and turn:
            new = _carried(old, first, body_of(batch, one))
        else:
            new = _proposal(data, kind, facility, old, other, settings)
        rise += relocate(
            data, batch, facility, _confined(data, facility, new), settings.linear_depth
        )
    threshold = settings.temperature * load(
        settings.noise, NOISE + below(settings.rng, NOISE - LANES)
    )
    put(batch, one, _kept(rise, threshold, body_of(batch, one), first))
    if kind >= SWAP:
        put(batch, two, _kept(rise, threshold, body_of(batch, two), second))


@kernel
def anneal(data: PenaltyData, batches: Singles, settings: StepSettings, moves: int) -> None:
    """Try `moves` moves in every lane."""
    count, rng = data.facilities, settings.rng
    for batch in batches:
        for _ in range(moves):
            kind, one = int(KINDS[below(rng, len(KINDS))]), below(rng, count)
            two = _partner(data, one, rng) if kind in (JUMP, CARRY) else below(rng, count)
            if kind < JUMP or (one != two and (kind == JUMP or two < count)):
                _try(data, batch, kind, one, two, settings)


@kernel
def measure(
    data: PenaltyData, batches: Singles, linear_depth: float, scores: Singles, depths: Singles
) -> None:
    """Each lane's cost and its charge for overlaps, and each pair's overlap over all lanes.

    What a facility lacks of its separations counts as an overlap with itself.
    """
    for index in range(len(batches)):
        batch, cost, charge = batches[index], broadcast(0), broadcast(0)
        for facility in range(data.facilities):
            body = body_of(batch, facility)
            for item in range(facility + 1, data.penalty_weights.shape[1]):
                deep = depth(body, body_of(batch, item))
                charge += data.penalty_weights[facility, item] * deep * (deep + linear_depth)
                depths[facility, item] += lane_sum(deep)
            for link in range(data.link_starts[facility], data.link_starts[facility + 1]):
                if data.link_ends[link] > facility:
                    other = body_of(batch, int(data.link_ends[link]))
                    cost += data.link_weights[link] * distance(body, other, data.straight)
            for rule_index in range(data.rule_starts[facility], data.rule_starts[facility + 1]):
                other, rule = (
                    body_of(batch, int(data.rule_ends[rule_index])),
                    data.pair_rules[rule_index],
                )
                depths[facility, facility] += lane_sum(separation_shortfall(rule, body, other)) / 2
                if data.rule_ends[rule_index] > facility:
                    cost += pair_energy(rule, body, other, linear_depth)
        store(scores, index * LANES, cost)
        store(scores, (len(batches) + index) * LANES, charge)
