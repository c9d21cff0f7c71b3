"""`aco-polar`, the colony of the paper's section 5, and its baseline `aco-cartesian`.

Each machine has a pheromone field: over its distance and bearing from the machine before it, or
over its own x and y. The paper gives no constant. Here a field is a grid of bins, an ant takes
any point of the bin that it draws, a deposit falls off like a tent round that bin, and a share
evaporates in each iteration. Machines are chained in the project's order, from the floor's corner.
In the paper every ant deposits (`best_ants` = 0), which needs a slow evaporation. By default only
the best few do, as in the rank-based ant system (Bullnheimer, Hartl and Strauss 1999).
"""

import math
from collections.abc import Iterator

import numpy as np

from solvers.classic.catalogue import ACO_POLAR
from solvers.classic.common.data import X, Y
from solvers.classic.common.operators import roulette_by_sums
from solvers.classic.common.runs import ITERATION, SLICE, slices
from solvers.classic.luo_waden.fitness import ContinuousRuns
from solvers.compiled import kernel
from solvers.compiled.random import Generator, below, uniform
from solvers.geometry.arrays import Floats, Indices
from solvers.search.results import Frame, View
from solvers.search.worker import Worker

PIXELS = 96


class FieldColony(ContinuousRuns):
    method, polar = ACO_POLAR, False

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker, int(worker.settings["ants"]))
        self.bins = int(self.settings["bins"])
        # The ranges of a field's two coordinates.
        self.ranges = np.array([self.diagonal, math.tau]) if self.polar else self.sides
        machines, ants = len(self.problem.free), len(self.layouts)
        self.fields = np.zeros((machines, self.bins, self.bins))
        self.choices = np.zeros((machines, ants), np.int64)
        self.points = np.zeros((machines, ants, 2))

    def run(self) -> Iterator[int]:
        settings, sums = self.settings, np.zeros(self.bins**2)
        spread, kept = int(settings["spread"]), 1.0 - settings["evaporation"]
        parts = slices(len(self.fields), sums.size + len(self.layouts) * (30 + 4 * spread**2))
        best_ants = min(len(self.layouts), int(settings["best_ants"])) or len(self.layouts)
        # As much as one perfect iteration adds.
        self.fields[:] = best_ants / sums.size
        for _ in range(self.run_length):
            for first, end in parts:
                drawn = self.choices[first:end], self.points[first:end]
                _draw(self.fields[first:end], float(settings["error"]), sums, *drawn, self.rng)
                yield SLICE
            geometry = self.corner, self.ranges, self.polar
            _walk(self.points, *geometry, self.problem.free, self.layouts)
            yield from self.rate()
            self.fitness[np.argsort(-self.fitness, kind="stable")[best_ants:]] = 0
            for first, end in parts:
                part = self.fields[first:end], self.choices[first:end]
                _deposit(*part, self.fitness, kept, spread, self.polar)
                yield SLICE
            yield ITERATION

    def frame(self) -> Frame:
        """One machine's field, as it lies on the floor for the best ant."""
        free, places, step = self.problem.free, self.layouts[self.leader], self.watched
        across, up = np.meshgrid(
            *(side * (np.arange(PIXELS) + 0.5) / PIXELS for side in self.sides)
        )
        if self.polar:
            x, y = places[free[step - 1], :2] - self.corner if step else (0, 0)
            across, up = np.hypot(across - x, up - y), np.arctan2(up - y, across - x) % math.tau
        first, second = (
            np.minimum(values / limit * self.bins, self.bins - 1).astype(int)
            for values, limit in zip((across, up), self.ranges, strict=True)
        )
        field = self.fields[step]
        heat = np.sqrt(field[first, second] / (field.max() or 1)).astype(np.float32)
        machine = self.problem.facilities[free[step]]
        chain = (self.problem.box[:2], *self.problem.centres(places[free]))
        caption = self.caption(f"the pheromone that places {machine.label}")
        lines = (chain,) if self.polar else ()
        return self.showing(View(caption, heat, self.problem.box, lines, active=(machine.id,)))


class PolarColony(FieldColony):
    polar = True


@kernel
def _draw(
    fields: Floats, error: float, sums: Floats, choices: Indices, points: Floats, rng: Generator
) -> None:
    """Eq. 25: each ant's bin in each field, and its point there as shares of the two ranges."""
    bins = fields.shape[1]
    for step in range(len(fields)):
        total = 0.0
        for first in range(bins):
            for second in range(bins):
                total += fields[step, first, second]
                sums[first * bins + second] = total
        for ant in range(choices.shape[1]):
            chosen = below(rng, len(sums)) if uniform(rng) < error else roulette_by_sums(rng, sums)
            choices[step, ant] = chosen
            points[step, ant, 0] = (chosen // bins + uniform(rng)) / bins
            points[step, ant, 1] = (chosen % bins + uniform(rng)) / bins


@kernel
def _walk(
    points: Floats, corner: Floats, ranges: Floats, polar: bool, free: Indices, layouts: Floats
) -> None:
    """Eqs. 19 and 20: polar offsets add up to the centres."""
    for ant in range(len(layouts)):
        x, y = corner[0], corner[1]
        for step in range(len(free)):
            first, second = points[step, ant, 0] * ranges[0], points[step, ant, 1] * ranges[1]
            if polar:
                x, y = x + first * math.cos(second), y + first * math.sin(second)
            else:
                x, y = corner[0] + first, corner[1] + second
            layouts[ant, free[step], X], layouts[ant, free[step], Y] = x, y


@kernel
def _deposit(
    fields: Floats, choices: Indices, fitness: Floats, kept: float, spread: int, polar: bool
) -> None:
    bins, peak = fields.shape[1], spread + 1
    for step in range(len(fields)):
        for first in range(bins):
            for second in range(bins):
                # The floor keeps the numbers out of the slow range next to zero.
                fields[step, first, second] = max(1e-30, kept * fields[step, first, second])
        for ant in range(len(fitness)):
            if not fitness[ant]:
                continue
            for down in range(-spread, peak):
                for along in range(-spread, peak):
                    first = choices[step, ant] // bins + down
                    second = choices[step, ant] % bins + along
                    second = second % bins if polar else second
                    if min(first, second) >= 0 and max(first, second) < bins:
                        tent = (peak - abs(down)) * (peak - abs(along)) / peak**4
                        fields[step, first, second] += fitness[ant] * tent
