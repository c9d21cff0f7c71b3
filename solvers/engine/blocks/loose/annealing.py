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
    if_less,
    load,
    root,
    spread,
    store,
    total,
)
from solvers.engine.blocks.loose.energy import (
    Body,
    Model,
    body_of,
    bond_charge,
    bond_lack,
    depth,
    distance,
    put,
    relocate,
)

NOISE = 1024
SHIFT, RESHAPE, TURN, JUMP, SWAP, SWAP_SHAPES, CARRY = range(7)
KINDS = np.repeat(np.arange(7, dtype=np.uint8), [30, 25, 5, 15, 10, 10, 5])


class Heat(NamedTuple):
    temperature: float
    firmness: float
    # How far each facility may go in one shift.
    steps: Singles
    # Lanes draw from two rows of `NOISE` random numbers: uniform from -1 to 1, and exponential.
    noise: Singles
    rng: Generator


@inlined
def _draw(heat: Heat) -> Lanes:
    return load(heat.noise, below(heat.rng, NOISE - LANES))


@inlined
def _halves(model: Model, facility: int, half_width: Lanes) -> tuple[Lanes, Lanes]:
    """The allowed half sizes that are nearest to a half width."""
    limits = model.limits[facility]
    product, long, band = limits[0], limits[3], limits[4]
    half = half_width - band
    half = if_less(product, half * abs(half), max(half, long), min(half, product / long))
    half = min(max(half, limits[1]), limits[2])
    return half + band, product / half + band


@inlined
def _confined(model: Model, facility: int, body: Body) -> Body:
    limits = model.limits[facility]
    x = min(max(body[0], limits[5] + body[2]), limits[7] - body[2])
    y = min(max(body[1], limits[6] + body[3]), limits[8] - body[3])
    return x, y, body[2], body[3]


@inlined
def _shifted(old: Body, step: float, heat: Heat) -> Body:
    dx, dy = _draw(heat), _draw(heat)
    return (
        old[0] + dx * abs(dx) * dx * dx * step,
        old[1] + dy * abs(dy) * dy * dy * step,
        old[2],
        old[3],
    )


@inlined
def _reshaped(old: Body, halves: tuple[Lanes, Lanes], heat: Heat) -> Body:
    """Along each axis, one edge or the centre stays."""
    keep_x, keep_y = _draw(heat), _draw(heat)
    keep_x = if_less(abs(keep_x), 0.33, 0, if_less(keep_x, 0, -1, 1))
    keep_y = if_less(abs(keep_y), 0.33, 0, if_less(keep_y, 0, -1, 1))
    x, y = old[0] + keep_x * (halves[0] - old[2]), old[1] + keep_y * (halves[1] - old[3])
    return x, y, halves[0], halves[1]


@inlined
def _beside(other: Body, halves: tuple[Lanes, Lanes], heat: Heat) -> Body:
    side, along = _draw(heat), _draw(heat)
    sign, along = if_less(side, 0, -1, 1), along * abs(along)
    x = other[0] + (other[2] + halves[0]) * if_less(abs(side), 0.5, sign, along)
    y = other[1] + (other[3] + halves[1]) * if_less(abs(side), 0.5, along, sign)
    return x, y, halves[0], halves[1]


@inlined
def _partner(model: Model, facility: int, rng: Generator) -> int:
    """Mostly an item that the facility has a flow with."""
    first, end = int(model.link_starts[facility]), int(model.link_starts[facility + 1])
    if first == end or below(rng, 3) == 0:
        return below(rng, model.facilities)
    return int(model.link_ends[first + below(rng, end - first)])


@inlined
def _proposal(model: Model, kind: int, facility: int, old: Body, other: Body, heat: Heat) -> Body:
    step = heat.steps[facility]
    if kind in (SHIFT, CARRY):
        return _shifted(old, step, heat)
    stretch = _draw(heat)
    if kind == RESHAPE:
        wanted = old[2] * (1 + stretch * abs(stretch) * min(step, 0.9))
    elif kind == TURN:
        wanted = old[3]
    elif kind == JUMP:
        wanted = if_less(stretch, 0, old[2], old[3]) * (1 + 0.5 * _draw(heat))
    elif kind == SWAP:
        wanted = other[2] * root(old[2] * old[3] / (other[2] * other[3]))
    else:
        wanted = if_less(stretch, 0, other[2], old[2] * old[3] / other[3])
    halves = _halves(model, facility, wanted)
    if kind == JUMP:
        return _beside(other, halves, heat)
    return _reshaped(old if kind < JUMP else other, halves, heat)


@inlined
def _kept(rise: Lanes, bar: Lanes, new: Body, old: Body) -> Body:
    return (
        if_less(rise, bar, new[0], old[0]),
        if_less(rise, bar, new[1], old[1]),
        if_less(rise, bar, new[2], old[2]),
        if_less(rise, bar, new[3], old[3]),
    )


@inlined
def _carried(old: Body, leader_was: Body, leader: Body) -> Body:
    return old[0] + leader[0] - leader_was[0], old[1] + leader[1] - leader_was[1], old[2], old[3]


@inlined
def _try(model: Model, batch: Singles, kind: int, one: int, two: int, heat: Heat) -> None:
    """Move `one`, by reference to `two`. A swap or a carry then moves `two` as well."""
    first, second, rise = body_of(batch, one), body_of(batch, two), spread(0)
    for turn in range(1 + (kind >= SWAP)):
        facility, old, other = (two, second, first) if turn else (one, first, second)
        if kind == CARRY and turn:
            new = _carried(old, first, body_of(batch, one))
        else:
            new = _proposal(model, kind, facility, old, other, heat)
        rise += relocate(model, batch, facility, _confined(model, facility, new), heat.firmness)
    bar = heat.temperature * load(heat.noise, NOISE + below(heat.rng, NOISE - LANES))
    put(batch, one, _kept(rise, bar, body_of(batch, one), first))
    if kind >= SWAP:
        put(batch, two, _kept(rise, bar, body_of(batch, two), second))


@kernel
def anneal(model: Model, batches: Singles, heat: Heat, moves: int) -> None:
    """Try `moves` moves in every lane."""
    count, rng = model.facilities, heat.rng
    for batch in batches:
        for _ in range(moves):
            kind, one = int(KINDS[below(rng, len(KINDS))]), below(rng, count)
            two = _partner(model, one, rng) if kind in (JUMP, CARRY) else below(rng, count)
            if kind < JUMP or (one != two and (kind == JUMP or two < count)):
                _try(model, batch, kind, one, two, heat)


@kernel
def survey(
    model: Model, batches: Singles, firmness: float, scores: Singles, depths: Singles
) -> None:
    """Each lane's cost and its charge for overlaps, and each pair's overlap over all lanes.

    What a facility lacks of its separations counts as an overlap with itself.
    """
    for index in range(len(batches)):
        batch, cost, charge = batches[index], spread(0), spread(0)
        for facility in range(model.facilities):
            body = body_of(batch, facility)
            for item in range(facility + 1, model.prices.shape[1]):
                deep = depth(body, body_of(batch, item))
                charge += model.prices[facility, item] * deep * (deep + firmness)
                depths[facility, item] += total(deep)
            for link in range(model.link_starts[facility], model.link_starts[facility + 1]):
                if model.link_ends[link] > facility:
                    other = body_of(batch, int(model.link_ends[link]))
                    cost += model.link_weights[link] * distance(body, other, model.straight)
            for bond in range(model.bond_starts[facility], model.bond_starts[facility + 1]):
                other, rule = body_of(batch, int(model.bond_ends[bond])), model.bonds[bond]
                depths[facility, facility] += total(bond_lack(rule, body, other)) / 2
                if model.bond_ends[bond] > facility:
                    cost += bond_charge(rule, body, other, firmness)
        store(scores, index * LANES, cost)
        store(scores, (len(batches) + index) * LANES, charge)
