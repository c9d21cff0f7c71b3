"""Population annealing (Hukushima and Iba 2003), which all three block annealers use.

Several layouts undergo simulated annealing together. At each fall in temperature they are
resampled by their Boltzmann weights, so that copies of the better replace the worse.
"""

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from solvers.geometry.arrays import Floats

# What a search for a first valid layout yields: the work since the last, and any bodies found.
Attempt = tuple[float, Floats | None]


class CoolingRound(Protocol):
    """One cooling of a population."""

    def step(self, phase: float, iterations: float) -> None: ...

    def current(self) -> tuple[Floats, float]:
        """The bodies and the cost of one member, after a step."""

    def results(self) -> list[Floats]:
        """The bodies that are worth a polish, best first."""


class Annealer(Protocol):
    # The iterations of a round that just gives a layout, and of one that gives nearly the best.
    shortest: float
    longest: float
    # Whether its results can be offered as they are, and whether a polish can improve them.
    is_exact: bool
    needs_polish: bool

    def begin(self, iterations: float, start: Floats | None) -> CoolingRound:
        """A round of that length: a reheat of `start`, or else a restart."""


def geometric(first: float, last: float, phase: float) -> float:
    """Geometric interpolation, from `first` at phase 0 to `last` at phase 1."""
    return float(first * (last / first) ** phase)


def drawn(limits: tuple[float, float], rng: np.random.Generator) -> float:
    """Log-uniformly from a range."""
    return geometric(*limits, rng.random())


def two_stage_schedule(
    values: tuple[float, float, float], last_share: float, phase: float
) -> float:
    """Geometric cooling to the second value, and in the `last_share` of a round to the third."""
    if phase < 1 - last_share:
        return geometric(values[0], values[1], phase / (1 - last_share))
    return geometric(values[2], values[1], (1 - phase) / last_share)


def resample(energies: Floats, cooling: float, rng: np.random.Generator) -> NDArray[np.intp]:
    """Systematic resampling: the source of each member, as 1 / temperature rises by `cooling`."""
    shares = np.cumsum(np.exp(-cooling * (energies - energies.min())))
    marks = (np.arange(len(shares)) + rng.random()) / len(shares) * shares[-1]
    return np.minimum(np.searchsorted(shares, marks), len(shares) - 1)
