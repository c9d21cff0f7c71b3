"""Large neighbourhood search (Shaw 1998): a patch of the layout is annealed while the rest stays.

A whole round leaves small faults all over a plant, and another leaves as many elsewhere. Gains
made patch by patch add up, and so do those of several threads.
"""

import threading

import numpy as np
from numpy.typing import NDArray

from solvers.compiled.records import Records, records
from solvers.engine.placement.chain import MarkovChain, MoveBudget
from solvers.engine.placement.cooling import AnnealingRound, anneal_round, geometric
from solvers.engine.placement.data import Place, centres_of
from solvers.engine.placement.parameters import ROUNDS


class Incumbent:
    """The best valid places so far. Threads may share one."""

    def __init__(self) -> None:
        self.places: Records[Place] | None = None
        self.cost = float("inf")
        self._lock = threading.Lock()

    def consider(
        self, chain: MarkovChain, places: Records[Place], since: Records[Place] | None = None
    ) -> None:
        """Take `places` if they are better; with `since`, only what they changed since then."""
        with self._lock:
            if since is not None and self.places is not None:
                kept = ["x", "y", "pose"]
                places = records(Place, np.where(places[kept] != since[kept], places, self.places))
            chain.start_from(places)
            if chain.best_cost < self.cost:
                self.places, self.cost = chain.state.best.copy(), chain.best_cost

    def load_into(self, chain: MarkovChain) -> None:
        assert self.places is not None
        chain.start_from(self.places)


def improve_a_patch(budget: MoveBudget, incumbent: Incumbent) -> None:
    chain, before = budget.chain, incumbent.places
    assert before is not None
    facilities = _random_patch(chain, before)
    chain.confine_to(facilities)
    chain.start_from(before)
    cost = float(chain.annealing["cost"])
    moves, start = ROUNDS.patch_moves * len(facilities), chain.random.uniform(0.0, 0.65)
    anneal_round(budget, AnnealingRound(moves, start, steps=ROUNDS.patch_steps))
    chain.confine_to(None)
    if chain.best_cost < cost * (1 - 1e-9):
        incumbent.consider(chain, chain.state.best.copy(), since=before)


def _random_patch(chain: MarkovChain, places: Records[Place]) -> NDArray[np.intp]:
    """The facilities nearest to one, two or three of them, so that distant ones can swap too."""
    movable, random = chain.data.movable, chain.random
    centres = centres_of(places)[movable]
    seeds = random.choice(centres, random.choice((1, 2, 3), p=(0.25, 0.35, 0.4)))
    count = round(geometric(*ROUNDS.patch_sizes, random.random()))
    return movable[np.argsort(abs(centres[:, None] - seeds).min(axis=1), kind="stable")[:count]]
