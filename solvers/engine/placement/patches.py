"""Annealing a few patches of a good layout again, while the rest stands still.

A whole round leaves small faults all over a plant, and another leaves as many elsewhere. Gains
made patch by patch add up, and so do those of several threads.
"""

import threading

import numpy as np
from numpy.typing import NDArray

from solvers.engine.placement.chain import Chain
from solvers.engine.placement.cooling import Round, anneal_round, between
from solvers.engine.placement.pace import Pace
from solvers.engine.placement.tables import Records

MIN_UNITS, MAX_UNITS = 5, 24
MOVES_A_UNIT = 2000
COOLING_STEPS = 10


class Incumbent:
    """The best valid places so far. Threads may share one."""

    def __init__(self) -> None:
        self.places: Records | None = None
        self.cost = float("inf")
        self._lock = threading.Lock()

    def consider(self, chain: Chain, places: Records, since: Records | None = None) -> None:
        """Take `places` if they are better; with `since`, only what they changed since then."""
        with self._lock:
            if since is not None and self.places is not None:
                kept = ["x", "y", "pose"]
                places = np.where(places[kept] != since[kept], places, self.places)
            chain.start_from(places)
            if chain.dial["best_cost"] < self.cost:
                self.places, self.cost = chain.state.best.copy(), float(chain.dial["best_cost"])

    def lend_to(self, chain: Chain) -> None:
        assert self.places is not None
        chain.start_from(self.places)


def mend_a_patch(pace: Pace, incumbent: Incumbent) -> None:
    chain, before = pace.chain, incumbent.places
    assert before is not None
    units = _patches(chain, before)
    chain.confine_to(units)
    chain.start_from(before)
    cost = float(chain.dial["cost"])
    start = chain.random.uniform(0.0, 0.65)
    anneal_round(pace, Round(MOVES_A_UNIT * len(units), start, steps=COOLING_STEPS))
    chain.confine_to(None)
    if chain.dial["best_cost"] < cost * (1 - 1e-9):
        incumbent.consider(chain, chain.state.best.copy(), since=before)


def _patches(chain: Chain, places: Records) -> NDArray[np.intp]:
    """The units nearest to one, two or three of them, so that patches can also trade."""
    movable, random = chain.plant.movable, chain.random
    centres = (places["x"] + 1j * places["y"])[movable]
    seeds = random.choice(centres, random.choice((1, 2, 3), p=(0.25, 0.35, 0.4)))
    count = round(between(MIN_UNITS, MAX_UNITS, random.random()))
    return movable[np.argsort(abs(centres[:, None] - seeds).min(axis=1), kind="stable")[:count]]
