"""The two methods that choose orders and genes for the rows.

`pso-passages`: the swarm of the paper's sections II.B and IV.

Section IV drops the random factors, has no inertia and admits to diverging, so the update is
that of eqs. a and b with a falling inertia. The paper's particle holds only the keys that sort
into the order; here further keys hold the other segments, the turns and the rows' shares.

`ga-passages`: the genetic algorithm on the segmented chromosome of the paper's section II.A.

The paper gives no operators. Here the better of two random layouts becomes a parent, the order
has order crossover and swap mutation, the other segments are blended and now and then redrawn,
and the best layout survives.
"""

from collections.abc import Iterator

import numpy as np

from solvers.classic.catalogue import GA_PASSAGES, PSO_PASSAGES
from solvers.classic.common.operators import KEY_RANGE, Swarm, order_of
from solvers.classic.common.runs import ITERATION
from solvers.classic.jha_kumar.scoring import RowRuns
from solvers.compiled import inlined, kernel, routine
from solvers.compiled.random import Generator, below, uniform
from solvers.geometry.arrays import Floats, Indices
from solvers.search.worker import Worker


class RowSwarm(RowRuns):
    method, crowd = PSO_PASSAGES, "swarm"

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker, int(worker.settings["particles"]))

    def run(self) -> Iterator[int]:
        free = self.problem.free
        swarm = Swarm(self.settings, len(free) + self.genes.shape[1], self.numpy_rng)
        for iteration in range(self.run_length):
            self.orders[:] = free[order_of(swarm.positions[:, : len(free)])]
            self.genes = (swarm.positions[:, len(free) :] / KEY_RANGE).clip(0, 1)
            yield from self.score()
            swarm.fly(self.scores, iteration / self.run_length, self.rng)
            yield ITERATION


# A blended gene may lie beyond either parent's by this share of their difference.
OVERSHOOT = 0.25
_Chromosomes = tuple[Indices, Floats]


class RowPopulation(RowRuns):
    method = GA_PASSAGES

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker, int(worker.settings["population"]))

    def run(self) -> Iterator[int]:
        self.orders[:] = self.numpy_rng.permuted(self.orders, axis=1)
        self.genes = self.numpy_rng.random(self.genes.shape)
        rates = float(self.settings["crossover"]), float(self.settings["mutation"])
        marks = np.zeros(len(self.problem.start), np.int64)
        for _ in range(self.run_length):
            yield from self.score()
            yield ITERATION
            orders, genes = self.orders.copy(), self.genes.copy()
            _breed((orders, genes), (self.orders, self.genes), self.scores, rates, marks, self.rng)
            self.orders[0], self.genes[0] = orders[self.leader], genes[self.leader]


@kernel
def _breed(
    parents: _Chromosomes,
    children: _Chromosomes,
    scores: Floats,
    rates: tuple[float, float],
    marks: Indices,
    rng: Generator,
) -> None:
    (orders, genes), (new_orders, new_genes), (crossover, mutation) = parents, children, rates
    for child in range(len(orders)):
        mother = _tournament(scores, rng)
        father = _tournament(scores, rng) if uniform(rng) < crossover else mother
        order, length = new_orders[child], orders.shape[1]
        one, other = below(rng, length), below(rng, length)
        cross_orders(orders[mother], orders[father], min(one, other), max(one, other), order, marks)
        for gene in range(genes.shape[1]):
            share = uniform(rng) * (1 + 2 * OVERSHOOT) - OVERSHOOT
            blend = genes[mother, gene] + share * (genes[father, gene] - genes[mother, gene])
            new_genes[child, gene] = max(0.0, min(1.0, blend))
        if uniform(rng) < mutation:
            one, other = below(rng, length), below(rng, length)
            order[one], order[other] = order[other], order[one]
        if uniform(rng) < mutation:
            new_genes[child, below(rng, genes.shape[1])] = uniform(rng)


@inlined
def _tournament(scores: Floats, rng: Generator) -> int:
    one, other = below(rng, len(scores)), below(rng, len(scores))
    return one if scores[one] <= scores[other] else other


@routine
def cross_orders(
    mother: Indices, father: Indices, first: int, last: int, child: Indices, marks: Indices
) -> None:
    """The mother's facilities from `first` to `last`, and the rest in the father's order."""
    for position in range(len(mother)):
        child[position] = mother[position]
        marks[mother[position]] = first <= position <= last
    position = 0
    for facility in father:
        if not marks[facility]:
            position = last + 1 if position == first else position
            child[position] = facility
            position += 1
