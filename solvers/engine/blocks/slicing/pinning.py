"""Slicing with the locked facilities as leaves, each of which must get its own box.

Rooms round a hole end only where some edge of the site points. On a full floor a layout often needs
a cut elsewhere, at a place that follows from the areas on its two sides. One tree for the whole
floor has such cuts.
"""

from dataclasses import dataclass, replace

import numpy as np

from solvers.engine.blocks.population import CoolingRound
from solvers.engine.blocks.problem import BlockProblem, boxes_of, problem_of
from solvers.engine.blocks.slicing.annealer import SlicingAnnealer
from solvers.geometry.arrays import Floats
from solvers.model import Layout


class PinningAnnealer:
    is_exact = True

    def __init__(self, problem: BlockProblem, rng: np.random.Generator) -> None:
        self._problem, self._whole = problem, _pinned(problem)
        self._slicing = slicing = SlicingAnnealer(self._whole, rng)
        self.shortest, self.longest = slicing.shortest, slicing.longest
        self.needs_polish = slicing.needs_polish

    def begin(self, iterations: float, start: Floats | None) -> CoolingRound:
        problem, whole = self._problem, self._whole
        if start is not None:
            start = _converted(np.vstack([start, problem.locked_bodies]), problem, whole)
        return _PinningRound(self._slicing.begin(iterations, start), problem, whole)


@dataclass(frozen=True)
class _PinningRound:
    """A round on the whole floor, of which only the facilities that may move are reported."""

    slicing: CoolingRound
    problem: BlockProblem
    whole: BlockProblem

    def step(self, phase: float, iterations: float) -> None:
        self.slicing.step(phase, iterations)

    def current(self) -> tuple[Floats, float]:
        bodies = self._movable(self.slicing.current()[0])
        return bodies, self.problem.cost(bodies)

    def results(self) -> list[Floats]:
        return [self._movable(bodies) for bodies in self.slicing.results()]

    def _movable(self, bodies: Floats) -> Floats:
        return _converted(bodies[: self.problem.count], self.whole, self.problem)


def _pinned(problem: BlockProblem) -> BlockProblem:
    """The problem with the locked facilities last, rigid, and with their own boxes as zones."""
    sizes = (problem.locked_bodies[:, 2:] * problem.frame.scale).tolist()
    turn = problem.frame.turn
    pins = (
        replace(f, size=(width, height), turns=(turn,), zone=None, fronts_passage=False)
        for f, (width, height) in zip(problem.locked, sizes, strict=True)
    )
    facilities = (*problem.facilities, *pins)
    whole = problem_of(
        replace(problem.project, facilities=facilities, layouts=(Layout(),), current=0), turn
    )
    whole.zones[problem.count :] = boxes_of(_converted(problem.locked_bodies, problem, whole))
    return whole


def _converted(bodies: Floats, source: BlockProblem, target: BlockProblem) -> Floats:
    """The same bodies, from one problem's origin and scale to another's."""
    centres = target.frame.from_site(source.frame.to_site(bodies[:, :2]))
    return np.hstack([centres, bodies[:, 2:] * source.frame.scale / target.frame.scale])
