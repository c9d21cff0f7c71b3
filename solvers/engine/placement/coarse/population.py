"""Population annealing (Hukushima and Iba 2003) of the coarse model."""

import numpy as np

from solvers.compiled.lanes import aligned
from solvers.compiled.random import generator
from solvers.compiled.records import Records, zeros
from solvers.engine.blocks.population import geometric, resample
from solvers.engine.placement.chain import MarkovChain
from solvers.engine.placement.coarse.anneal import anneal
from solvers.engine.placement.coarse.data import CoarseChain, CoarseState, Spot
from solvers.engine.placement.coarse.parameters import COARSE
from solvers.engine.placement.coarse.problem import CoarseProblem
from solvers.engine.placement.data import Place


class CoarsePopulation:
    """Its members start at random, and share the rents."""

    def __init__(self, problem: CoarseProblem, fine: MarkovChain, size: int) -> None:
        self._problem, self._fine, data = problem, fine, problem.data
        self._start = places = fine.scattered()
        ports = len(data.port_weights)
        spots = zeros(Spot, len(places))
        spots["x"], spots["y"] = places["x"] - problem.corner[0], places["y"] - problem.corner[1]
        spots["pose"] = places["pose"]
        self.members = np.tile(spots, (size, 1))
        self.energies = np.zeros(size)
        self._chain = CoarseChain(
            spots=spots,
            boxes=aligned(4, data.gaps.shape[1]),
            overlaps=aligned(data.gaps.shape[1]),
            nodes=np.zeros(ports, np.uint32),
            old_nodes=np.zeros(ports, np.uint32),
            occupants=fine.random.choice(data.movable, data.hints.shape[1:3]).astype(np.int32),
            rents=np.zeros(len(problem.room)),
            crowding=np.zeros(len(problem.room)),
            before=zeros(Spot, 2),
            annealing=zeros(CoarseState, 1),
            rng=generator(int(fine.random.integers(2**63))),
        )
        self._moves = 0

    def cool_to(self, phase: float) -> None:
        """From hot at 0 to cold at 1."""
        annealing, fine = self._chain.annealing[0], self._fine
        temperature = geometric(*COARSE.temperature, phase) * fine.flow_weight * fine.side
        if self._moves:
            self._adapt_rents(phase)
            cooling = 1 / temperature - 1 / annealing["temperature"]
            sources = resample(self.energies, cooling, fine.random)
            self.members, self.energies = self.members[sources], self.energies[sources]
        annealing["temperature"] = temperature
        weight = geometric(*COARSE.penalty_weight, phase)
        annealing["penalty_weight"] = weight * fine.flow_weight / fine.side

    def run(self, member: int, moves: int) -> None:
        self._chain.spots[:] = self.members[member]
        anneal(self._problem.data, self._chain, moves)
        self.members[member] = self._chain.spots
        self.energies[member] = self._chain.annealing[0]["energy"]
        self._moves += moves

    @property
    def travel(self) -> float:
        """The cost of the member that ran last, without its rents and penalties."""
        return float(self._chain.annealing[0]["travel"])

    def places(self, member: int) -> Records[Place]:
        places, spots = self._start.copy(), self.members[member]
        movable, corner = self._fine.data.movable, self._problem.corner
        places["x"][movable] = spots["x"][movable] + corner[0]
        places["y"][movable] = spots["y"][movable] + corner[1]
        places["pose"][movable] = spots["pose"][movable]
        return places

    def _adapt_rents(self, phase: float) -> None:
        """A rent rises where facilities overlap more than the temperature explains, else falls."""
        chain, problem, annealing = self._chain, self._problem, self._chain.annealing[0]
        overlaps = chain.crowding * len(problem.data.movable) / self._moves
        thermal = problem.room * annealing["temperature"] / annealing["penalty_weight"]
        excess = np.minimum(problem.nearness @ overlaps / (problem.nearness @ thermal) - 1, 2.0)
        step = geometric(*COARSE.rent_step, phase) * self._fine.flow_weight
        chain.rents[:] = np.maximum(chain.rents + step * excess, 0.0)
        chain.crowding[:], self._moves = 0.0, 0
