"""What a running search shows of itself, and what it leaves behind."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.evaluation.verdict import Verdict
from solvers.model import Layout, Point

Phase = Literal["compiling", "searching", "paused", "finished"]


@dataclass(frozen=True)
class View:
    """A method's own state, in site coordinates, to be drawn over the plan."""

    caption: str = ""
    # Strengths from 0 to 1, row 0 at the bottom, stretched over `box` (x0, y0, x1, y1).
    heat: NDArray[np.float32] | None = None
    box: tuple[float, float, float, float] | None = None
    lines: tuple[tuple[Point, ...], ...] = ()
    dots: tuple[Point, ...] = ()
    # The ids of the facilities that the method is working on.
    active: tuple[str, ...] = ()


@dataclass(frozen=True)
class Frame:
    """A layout that a method is working on. It has not been evaluated and may be invalid."""

    layout: Layout
    # Of its flows alone, like a verdict's. NaN while one of them has no route.
    cost: float
    view: View | None = None
    seconds: float = 0.0


@dataclass(frozen=True)
class Candidate:
    """An evaluated layout."""

    layout: Layout
    verdict: Verdict
    # What the search minimises: the cost, or the worst regret in its units, and the surcharge.
    score: float
    # The charges for the ratings and for the moves.
    surcharge: float = 0.0

    @property
    def rank(self) -> tuple[int, float]:
        """Lower is better, and any valid layout is better than any invalid one."""
        return len(self.verdict.violations), self.score


class Preparing(NamedTuple):
    share: float
    text: str


@dataclass(frozen=True)
class Snapshot:
    phase: Phase
    # From 0 to 1: of the compilation while compiling, else of the budget.
    progress: float
    seconds: float
    frame: Frame | None
    # The best valid layout so far.
    best: Candidate | None
    # The seconds and the cost of each new best.
    history: tuple[tuple[float, float], ...]
    # What is being prepared, if the search is waiting for that.
    preparing: Preparing | None = None


@dataclass(frozen=True)
class Result:
    # The best valid layout, or None if none was found.
    best: Candidate | None
    # Good valid layouts that differ from the best and from each other, cheapest first.
    alternatives: tuple[Candidate, ...] = ()
    # Without a valid layout: the attempt that broke the fewest rules, and what is in the way.
    nearest: Candidate | None = None
    obstacles: tuple[str, ...] = ()
    seconds: float = 0.0
    iterations: int = 0
    history: tuple[tuple[float, float], ...] = ()
    # What the method has to add, such as the "bound" and "gap" of `exact`.
    figures: Mapping[str, float] = field(default_factory=dict)
    # Of a search for the least worst regret: the best layout by each scenario's index.
    scenario_bests: Mapping[int, Layout] = field(default_factory=dict)
    # And the least cost in each, of all that it met and of the project's own layouts.
    least_costs: tuple[float, ...] = ()
    # If the time was too short for the method to finish a first layout, what it went on.
    shortfall: str = ""

    def worst_regret(self, verdict: Verdict) -> float:
        costs = zip(verdict.scenario_costs, self.least_costs, strict=True)
        return max((cost / least - 1 for cost, least in costs if least), default=0.0)
