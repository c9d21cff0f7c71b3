"""SplitMix64, with its state in an array so that a search can stop and go on where it was."""

import math

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import inlined

Generator = NDArray[np.uint64]


def generator(*seeds: int) -> Generator:
    sequence = np.random.SeedSequence([seed % 2**64 for seed in seeds])
    return sequence.generate_state(1, np.uint64).astype(np.uint64)


@inlined
def bits(rng: Generator) -> np.uint64:
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    z = rng[0]
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@inlined
def uniform(rng: Generator) -> float:
    """In [0, 1)."""
    return np.int64(bits(rng) >> np.uint64(11)) * 2.0**-53


@inlined
def below(rng: Generator, limit: int) -> int:
    """A whole number in [0, limit)."""
    return int(uniform(rng) * limit)


@inlined
def exponential(rng: Generator) -> float:
    """With mean 1. Annealing accepts a loss that is below the temperature times this."""
    return -math.log(1.0 - uniform(rng))
