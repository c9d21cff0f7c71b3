"""`ga-passages`: the genetic algorithm on the segmented chromosome of the paper's section II.A.

The paper gives no operators. Here the better of two random layouts becomes a parent, the order
has order crossover and swap mutation, the other segments are blended and now and then redrawn,
and the best layout survives.
"""

from collections.abc import Iterator

import numpy as np

from solvers.classic.common.data import Floats, Integers
from solvers.classic.common.runs import ITERATION, warm_up_with
from solvers.classic.jha_kumar.methods import GA_PASSAGES
from solvers.classic.jha_kumar.scoring import RowRuns
from solvers.compiled import inlined, kernel, routine
from solvers.compiled.random import Generator, below, uniform
from solvers.search.results import Frame
from solvers.search.worker import Worker

# A blended gene may lie beyond either parent's by this share of their difference.
OVERSHOOT = 0.25


class RowPopulation(RowRuns):
    def __init__(self, worker: Worker) -> None:
        super().__init__(worker, int(worker.settings["population"]))

    def run(self) -> Iterator[int]:
        self.orders = self.numpy_rng.permuted(self.orders, axis=1)
        self.genes = self.numpy_rng.random(self.genes.shape)
        rates = float(self.settings["crossover"]), float(self.settings["mutation"])
        marks = np.zeros(len(self.problem.start), np.int64)
        for _ in range(self.run_length):
            yield from self.score()
            yield ITERATION
            orders, genes = self.orders.copy(), self.genes.copy()
            _breed(orders, genes, self.scores, rates, self.orders, self.genes, marks, self.rng)
            self.orders[0], self.genes[0] = orders[self.leader], genes[self.leader]

    def frame(self) -> Frame:
        return self.showing("population")


@kernel
def _breed(
    orders: Integers,
    genes: Floats,
    scores: Floats,
    rates: tuple[float, float],
    new_orders: Integers,
    new_genes: Floats,
    marks: Integers,
    rng: Generator,
) -> None:
    crossover, mutation = rates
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
    mother: Integers, father: Integers, first: int, last: int, child: Integers, marks: Integers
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


def search(worker: Worker) -> None:
    RowPopulation(worker).search()


def warm_up() -> None:
    warm_up_with(GA_PASSAGES, RowPopulation)
