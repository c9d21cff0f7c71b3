"""Operators that several methods share: roulette selection, shuffling and the particle swarm."""

from collections.abc import Mapping

import numpy as np

from solvers.compiled import kernel, routine
from solvers.compiled.random import Generator, below, uniform
from solvers.geometry.arrays import Floats, Indices


@routine
def roulette(rng: Generator, weights: Floats, count: int) -> int:
    """One of the first `count` indices, in proportion to its weight; any if all weigh nothing."""
    total = 0.0
    for index in range(count):
        total += weights[index]
    if not total > 0:
        return below(rng, count)
    left = uniform(rng) * total
    for index in range(count - 1):
        left -= weights[index]
        if left < 0:
            return index
    return count - 1


@routine
def roulette_by_sums(rng: Generator, running_sums: Floats) -> int:
    """The same from the running sums of the weights, by bisection."""
    mark = uniform(rng) * running_sums[-1]
    low, high = 0, len(running_sums) - 1
    while low < high:
        middle = (low + high) // 2
        if running_sums[middle] > mark:
            high = middle
        else:
            low = middle + 1
    return low


@routine
def shuffle(rng: Generator, order: Indices) -> None:
    """Fisher–Yates."""
    for last in range(len(order) - 1, 0, -1):
        other = below(rng, last + 1)
        order[last], order[other] = order[other], order[last]


KEY_RANGE = 4.0


def order_of(keys: Floats) -> Indices:
    """The smallest-position-value rule: indices by rising key, along the last axis."""
    return np.argsort(keys, axis=-1, kind="stable").astype(np.int64, copy=False)


class Swarm:
    """Particle swarm optimisation (Kennedy and Eberhart 1995), on keys from 0 to `KEY_RANGE`."""

    def __init__(self, settings: Mapping[str, float], keys: int, numpy_rng: np.random.Generator):
        self.settings = settings
        shape = int(settings["particles"]), keys
        self.positions = numpy_rng.uniform(0, KEY_RANGE, shape)
        self.velocities = numpy_rng.uniform(-settings["vmax"], settings["vmax"], shape)
        self.own_bests = self.positions.copy()
        self.own_costs = np.full(shape[0], np.inf)

    def fly(self, costs: Floats, progress: float, rng: Generator) -> None:
        """Note the costs of the present positions, and move. `progress` lowers the inertia."""
        settings = self.settings
        inertia = settings["inertia"] + progress * (settings["final_inertia"] - settings["inertia"])
        factors = float(inertia), float(settings["c1"]), float(settings["c2"])
        state = self.positions, self.velocities, self.own_bests, self.own_costs
        _fly(state, costs, factors, float(settings["vmax"]), rng)


@kernel
def _fly(
    state: tuple[Floats, ...],
    costs: Floats,
    factors: tuple[float, float, float],
    vmax: float,
    rng: Generator,
) -> None:
    positions, velocities, own_bests, own_costs = state
    particles, keys = positions.shape
    leader = 0
    for particle in range(particles):
        if costs[particle] < own_costs[particle]:
            own_costs[particle] = costs[particle]
            for key in range(keys):
                own_bests[particle, key] = positions[particle, key]
        if own_costs[particle] < own_costs[leader]:
            leader = particle
    inertia, c1, c2 = factors
    for particle in range(particles):
        for key in range(keys):
            here = positions[particle, key]
            speed = inertia * velocities[particle, key]
            speed += c1 * uniform(rng) * (own_bests[particle, key] - here)
            speed += c2 * uniform(rng) * (own_bests[leader, key] - here)
            velocities[particle, key] = max(-vmax, min(vmax, speed))
            positions[particle, key] += velocities[particle, key]
