"""`construct-improve`: the heuristic of the paper's section 4. An iteration is a turn of Fig. 5.

Where the paper is silent or wrong:
- no parameter has a value, and `plo` is the length of a run;
- Fig. 7 mixes up `fch` and `fchs`, so the prose is followed; a second local search that accepts
  nothing leaves the layout as it was, and a shake keeps its last whole layout;
- if the lines of its split group leave a unit no place, those of all units are tried;
- eq. 48 collides and changes when the site floats, so the tabu list holds relative positions.

Beyond the paper, a flexible facility has three shapes to choose from, as if they were turns.
"""

import math
from collections import deque
from collections.abc import Generator, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from solvers.classic.common.runs import ITERATION, Runs, rehearse
from solvers.classic.common.tables import ABSENT, QUARTER, Floats, Integers
from solvers.classic.miri_razavi.crossings import frame_site
from solvers.classic.miri_razavi.methods import CONSTRUCT_IMPROVE
from solvers.classic.miri_razavi.placer import Placer
from solvers.classic.miri_razavi.site import FloatingSite
from solvers.classic.miri_razavi.variants import Variant
from solvers.model import Layout
from solvers.search.results import Frame, View
from solvers.search.worker import Worker


@dataclass(frozen=True)
class Solution:
    variant: Variant
    spots: Floats
    cost: float

    def beats(self, other: "Solution") -> bool:
        return self.cost < other.cost * (1 - 1e-9)

    @property
    def index(self) -> Hashable:
        placed = self.spots[self.variant.present]
        placed[:, :2] -= placed[:1, :2]
        return (placed.round(6) + 0.0).tobytes(), *self.variant.structures.values()


class Heuristic(Runs):
    shows_slices = True

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        self.site = FloatingSite(self.problem)
        least_group = int(self.settings["fng"])
        self._variant = lru_cache(64)(partial(Variant, self.site, least_group=least_group))
        self.placer = Placer(self.site, self.rng, self.chance)
        self.tabu: deque[Hashable] = deque(maxlen=int(self.settings["ptb"]))
        self.phase = "constructing"
        # The variant, the spots and the unit that was placed last.
        self.shown = self._any_variant(), self.problem.start, 0

    def run(self) -> Iterator[int]:
        self.tabu.clear()
        if not (best := (yield from self._construct())):
            yield ITERATION
            return
        current, settings = best, self.settings
        for _ in range(self.run_length):
            before = current
            current = yield from self._relocate_each(current)
            self.phase = "moving several"
            current = yield from self._rebuild(current, current, int(settings["fch"]))
            if not current.beats(before) and self.chance.random() < settings["psh"]:
                self.phase = "shaking"
                count = int(settings["fchs"]) or math.ceil(len(self.problem.free) / 3)
                current = yield from self._rebuild(best, current, count, shake=True)
            best = current if current.beats(best) else best
            self.tabu.append(current.index)
            yield ITERATION

    def frame(self) -> Frame:
        variant, spots, unit = self.shown
        facility = self.problem.facilities[unit]
        caption = self.caption(f"{self.phase}, the lines on which {facility.label} may stand")
        view = View(caption, lines=self.placer.lines(spots), active=(facility.id,))
        return Frame(self._layout(variant, spots), self.placer.cost(variant, spots), view)

    def _construct(self) -> Generator[int, None, Solution | None]:
        """Fig. 3."""
        self.phase, variant = "constructing", self._any_variant()
        for _ in range(2 * len(variant.present)):
            spots = self._emptied(variant, self.problem.start, variant.free)
            waiting = self.chance.permutation(variant.free)
            if len(waiting) == variant.present.sum() > 0:
                self.placer.put_anywhere(variant, spots, int(waiting[0]))
            while len(waiting := waiting[spots[waiting, QUARTER] == ABSENT]):
                pulls = variant.attractions[waiting] @ (spots[:, QUARTER] != ABSENT)
                if not (yield from self._place(variant, spots, int(waiting[pulls.argmax()]))):
                    self.propose(0, partial(self._layout, variant, spots), len(waiting))
                    break
            else:
                return self._solution(variant, spots)
        return None

    def _relocate_each(self, current: Solution) -> Generator[int, None, Solution]:
        """Fig. 6."""
        self.phase, variant = "moving one at a time", current.variant
        for unit in variant.free.tolist():
            spots = self._emptied(variant, current.spots, [unit])
            if (yield from self._place(variant, spots, unit)):
                trial = self._solution(variant, spots)
                current = trial if trial.beats(current) else current
        return current

    def _rebuild(
        self, source: Solution, current: Solution, count: int, shake: bool = False
    ) -> Generator[int, None, Solution]:
        """Fig. 7: lift `count` units out of `source` and put them back, until that is accepted."""
        result = current
        for _ in range(int(self.settings["pli"])):
            variant = self._any_variant() if shake else source.variant
            units = self.chance.permutation(variant.free)
            spots = self._emptied(variant, source.spots, units[:count])
            for unit in units[spots[units, QUARTER] == ABSENT].tolist():
                if not (yield from self._place(variant, spots, unit)):
                    break
            else:
                trial = self._solution(variant, spots)
                if trial.index in self.tabu:
                    continue
                if trial.beats(current) or self.chance.random() < self.settings["p"]:
                    return trial
                result = trial if shake else current
        return result

    def _place(self, variant: Variant, spots: Floats, unit: int) -> Generator[int, None, bool]:
        self.shown = variant, spots, unit
        return self.placer.place(variant, spots, unit)

    def _any_variant(self) -> Variant:
        clusters = self.problem.project.clusters
        return self._variant(tuple(int(self.chance.integers(len(c.structures))) for c in clusters))

    def _emptied(self, variant: Variant, spots: Floats, lifted: Iterable[int] | Integers) -> Floats:
        """A copy without the lifted units, and with just the locked ones that the variant has."""
        fresh = self.problem.start.copy()
        fresh[variant.free] = spots[variant.free]
        fresh[~variant.present, QUARTER] = fresh[list(lifted), QUARTER] = ABSENT
        return fresh

    def _solution(self, variant: Variant, spots: Floats) -> Solution:
        cost = self.placer.cost(variant, spots)
        self.propose(cost, lambda: self._layout(variant, spots))
        return Solution(variant, spots, cost)

    def _layout(self, variant: Variant, spots: Floats) -> Layout:
        layout = self.problem.layout(self.site.settle(spots)[0])
        return replace(layout, structures=variant.structures)


def search(worker: Worker) -> None:
    Heuristic(worker).search()


def warm_up() -> None:
    rehearse(CONSTRUCT_IMPROVE, Heuristic)
    frame_site(np.zeros((1, 5)), np.zeros(1), np.ones((2, 2)), 0, np.zeros((2, 4)))
