"""`ga-continuous`: the genetic algorithm of the paper's Table 1.

The paper gives only binary genes and ranges for the two rates. Here each coordinate has `BITS`
bits, parents are drawn by roulette on eq. 22, and they are crossed at one point. The best layout
survives, which in the paper's runs it evidently did not.
"""

from collections.abc import Iterator

import numpy as np

from solvers.classic.catalogue import GA_CONTINUOUS
from solvers.classic.common.operators import roulette_by_sums
from solvers.classic.common.runs import ITERATION
from solvers.classic.luo_waden.fitness import ContinuousRuns
from solvers.compiled import kernel
from solvers.compiled.random import Generator, below, uniform
from solvers.geometry.arrays import Floats, Indices
from solvers.search.results import Frame
from solvers.search.worker import Worker

BITS = 12


class CoordinatePopulation(ContinuousRuns):
    method = GA_CONTINUOUS

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker, int(worker.settings["population"]))

    def run(self) -> Iterator[int]:
        free, size = self.problem.free, len(self.layouts)
        genes = self.numpy_rng.integers(2**BITS, size=(size, 2 * len(free)), dtype=np.int64)
        children = genes.copy()
        rates = float(self.settings["crossover"]), float(self.settings["mutation"])
        for _ in range(self.run_length):
            _decode(genes, self.corner, self.sides, free, self.layouts)
            yield from self.rate()
            yield ITERATION
            _breed(genes, self.fitness.cumsum(), rates, children, self.rng)
            children[0] = genes[self.leader]
            genes, children = children, genes

    def frame(self) -> Frame:
        return self.showing_places(self.problem.free[self.watched], "where the population")


@kernel
def _decode(genes: Indices, corner: Floats, sides: Floats, free: Indices, layouts: Floats) -> None:
    for index in range(len(genes)):
        for gene in range(genes.shape[1]):
            axis, share = gene % 2, genes[index, gene] / (2**BITS - 1)
            layouts[index, free[gene // 2], axis] = corner[axis] + share * sides[axis]


@kernel
def _breed(
    genes: Indices, wheel: Floats, rates: tuple[float, float], children: Indices, rng: Generator
) -> None:
    (crossover, mutation), length = rates, genes.shape[1] * BITS
    for child in range(len(children)):
        mother, father = roulette_by_sums(rng, wheel), roulette_by_sums(rng, wheel)
        cut = below(rng, length) if uniform(rng) < crossover else length
        for gene in range(genes.shape[1]):
            paternal = (1 << max(0, min(BITS, (gene + 1) * BITS - cut))) - 1
            value = genes[mother, gene] & ~paternal | genes[father, gene] & paternal
            if uniform(rng) < mutation:
                value ^= 1 << below(rng, BITS)
            children[child, gene] = value
