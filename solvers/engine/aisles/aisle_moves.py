"""Moves of a drawn aisle: shifting it with its rows, and lengthening or shortening it."""

import math

import numpy as np

from solvers.compiled import routine
from solvers.compiled.random import below, exponential, uniform
from solvers.compiled.records import int64
from solvers.engine.aisles.collisions import aisle_box, body_box, box_depth
from solvers.engine.aisles.data import Aisle
from solvers.engine.aisles.data import AisleChainState as State
from solvers.engine.aisles.data import AisleProblemData as Data
from solvers.engine.aisles.draws import signed
from solvers.engine.aisles.metropolis import current_energy, refresh
from solvers.engine.aisles.network import find_junctions


@routine
def _offset(aisle: Aisle) -> float:
    """The y of a drawn aisle along x, or the x of one along y. Its other coordinate is 0."""
    return aisle.x + aisle.y


@routine
def _carry_items(data: Data, state: State, number: int, step: float, reach: float) -> bool:
    """Take along its rows, and what is within `reach` and free to go that way."""
    aisle = state.aisles[number]
    box = aisle_box(aisle)
    for item in range(len(data.items)):
        place = state.places[item]
        is_in_row = place.row >> 1 == number
        may_go = (
            place.row < 0
            or state.rows[place.row].nx * aisle.dy + state.rows[place.row].ny * aisle.dx == 0
        )
        if is_in_row and data.items[item].rank < 0 and not data.items[item].is_held:
            return False
        is_free = data.items[item].rank >= 0 or data.items[item].is_held
        if is_free and (is_in_row or (may_go and box_depth(box, body_box(data, place)) > -reach)):
            state.positions[item].x = place.x + step * aisle.dy
            state.positions[item].y = place.y + step * aisle.dx
    return True


@routine
def _shift(data: Data, state: State, number: int, step: float) -> bool:
    """Sideways. The aisles that end on it stay joined, and so do those that it crosses."""
    aisle, slack = state.aisles[number], 3 * data.constants.slack
    reach = (
        data.constants.side * uniform(state.rng) * 2
        if uniform(state.rng) < data.tuning.carry_near
        else -data.constants.side
    )
    if not _carry_items(data, state, number, step, reach):
        return False
    was = _offset(aisle)
    for index in range(data.constants.given_aisles, state.annealing[0].aisles):
        other = state.aisles[index]
        crosses = other.dx != aisle.dx and aisle.low - slack <= _offset(other) <= aisle.high + slack
        if crosses and other.low - slack <= was <= other.high + slack:
            other.low = was + step if other.low > was - slack else min(other.low, was + step)
            other.high = was + step if other.high < was + slack else max(other.high, was + step)
            if other.high - other.low < other.half_width:
                return False
    aisle.x, aisle.y = (was + step) * aisle.dy, (was + step) * aisle.dx
    return True


@routine
def _joining(state: State, number: int, end: float, sign: float) -> float:
    """`end`, or the centre line of a crossing aisle that it would graze."""
    aisle = state.aisles[number]
    for index in range(state.annealing[0].aisles):
        other = state.aisles[index]
        if other.dx * aisle.dx + other.dy * aisle.dy == 0:
            x0, y0, x1, y1 = aisle_box(other)
            at, low, high = (other.x, y0, y1) if aisle.dx else (other.y, x0, x1)
            short = sign * (at - end)
            if (
                low < _offset(aisle) < high
                and -aisle.half_width < short < aisle.half_width + other.half_width
            ):
                return at
    return end


@routine
def _resize(data: Data, state: State, number: int) -> bool:
    aisle, sign = state.aisles[number], 2.0 * below(state.rng, 2) - 1.0
    was = aisle.high if sign > 0 else aisle.low
    step = data.constants.side * data.tuning.aisle_reach * signed(state) * uniform(state.rng)
    end = _joining(state, number, was + step, sign)
    aisle.low, aisle.high = (aisle.low, end) if sign > 0 else (end, aisle.high)
    return end != was and aisle.high - aisle.low > 2 * aisle.half_width


@routine
def _propose(data: Data, state: State) -> bool:
    annealing, given = state.annealing[0], data.constants.given_aisles
    number, grid = given + below(state.rng, annealing.aisles - given), annealing.alignment_grid
    if grid:
        offset = _offset(state.aisles[number])
        is_aligned = abs(np.rint(offset / grid) * grid - offset) < 1e-6 * grid
        step = np.rint(offset / grid + 0.4 * signed(state)) * grid - offset
        return not is_aligned and _shift(data, state, number, step)
    if uniform(state.rng) < data.tuning.resize_aisle:
        return _resize(data, state, number)
    warmth = math.sqrt(annealing.temperature / data.constants.flow_weight / data.constants.side)
    step = data.constants.side * data.tuning.aisle_stride * max(warmth, 0.05) * signed(state) ** 3
    return _shift(data, state, number, step)


@routine
def save_positions(data: Data, state: State) -> None:
    for item in range(len(data.items)):
        at, place = state.positions[item], state.places[item]
        at.x, at.y, at.pose, at.row = place.x, place.y, place.pose, place.row


@routine
def _copy_memory(state: State, source: int, target: int) -> None:
    words, copy = state.memory[source], state.memory[target]
    for index in range(np.uint64(len(words))):
        copy[index] = words[index]


@routine
def _is_within(data: Data, state: State, limit: float) -> bool:
    """Make a move of an aisle, and say whether the energy is then at most `limit`."""
    annealing = state.annealing[0]
    save_positions(data, state)
    if not (_propose(data, state) and find_junctions(data, state)):
        return False
    if annealing.networks > annealing.max_networks:
        return False
    return refresh(data, state, limit) and annealing.relocated <= annealing.max_relocated


@routine
def attempt_aisle_moves(data: Data, state: State) -> None:
    """Each evaluates the whole layout again. A few in a row share the copy to go back to."""
    annealing, energy = state.annealing[0], current_energy(data, state)
    _copy_memory(state, int64(0), int64(1))
    for _ in range(data.tuning.aisle_moves_in_a_row):
        if _is_within(data, state, energy + annealing.temperature * exponential(state.rng)):
            energy = annealing.energy
            _copy_memory(state, int64(0), int64(1))
        else:
            _copy_memory(state, int64(1), int64(0))
