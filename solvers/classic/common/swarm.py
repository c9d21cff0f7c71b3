"""The particle swarm of Kennedy and Eberhart, on keys that start between 0 and `KEY_RANGE`."""

from collections.abc import Mapping

import numpy as np

from solvers.classic.common.data import Floats, Integers
from solvers.compiled import kernel
from solvers.compiled.random import Generator, uniform

KEY_RANGE = 4.0


def order_of(keys: Floats) -> Integers:
    """The smallest-position-value rule: indices by rising key, along the last axis."""
    return np.argsort(keys, axis=-1, kind="stable").astype(np.int64, copy=False)


class Swarm:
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
        pulls = float(inertia), float(settings["c1"]), float(settings["c2"])
        state = self.positions, self.velocities, self.own_bests, self.own_costs
        _fly(*state, costs, pulls, float(settings["vmax"]), rng)


@kernel
def _fly(
    positions: Floats,
    velocities: Floats,
    own_bests: Floats,
    own_costs: Floats,
    costs: Floats,
    pulls: tuple[float, float, float],
    vmax: float,
    rng: Generator,
) -> None:
    particles, keys = positions.shape
    leader = 0
    for particle in range(particles):
        if costs[particle] < own_costs[particle]:
            own_costs[particle] = costs[particle]
            for key in range(keys):
                own_bests[particle, key] = positions[particle, key]
        if own_costs[particle] < own_costs[leader]:
            leader = particle
    inertia, c1, c2 = pulls
    for particle in range(particles):
        for key in range(keys):
            here = positions[particle, key]
            speed = inertia * velocities[particle, key]
            speed += c1 * uniform(rng) * (own_bests[particle, key] - here)
            speed += c2 * uniform(rng) * (own_bests[leader, key] - here)
            velocities[particle, key] = max(-vmax, min(vmax, speed))
            positions[particle, key] += velocities[particle, key]
