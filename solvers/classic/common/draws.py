"""Random choices that several methods make."""

from solvers.classic.common.data import Floats, Integers
from solvers.compiled import routine
from solvers.compiled.random import Generator, below, uniform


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
def shuffle(rng: Generator, order: Integers) -> None:
    for last in range(len(order) - 1, 0, -1):
        other = below(rng, last + 1)
        order[last], order[other] = order[other], order[last]
