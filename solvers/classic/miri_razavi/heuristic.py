"""`construct-improve`: the heuristic of the paper's section 4. An iteration is a turn of Fig. 5.

Where the paper is silent or wrong:
- no parameter has a value, and `plo` is the length of a run;
- Fig. 7 mixes up `fch` and `fchs`, so the prose is followed; a second local search that accepts
  nothing leaves the layout as it was, and a shake keeps its last whole layout;
- if the lines of its split group leave a facility no place, those of all facilities are tried,
  and then a few random lines;
- eq. 48 collides and changes when the site floats, so the tabu list holds relative positions.

Eq. 47 adds up the links of all structures. Here a split group follows from those of the chosen
structures alone, together with the ratings that attract.

Beyond the paper, a flexible facility has three shapes to choose from, as if they were turns.
"""

import math
from collections import deque
from collections.abc import Generator, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from solvers.classic.catalogue import CONSTRUCT_IMPROVE
from solvers.classic.common.data import ABSENT, QUARTER
from solvers.classic.common.rules import placed_mask
from solvers.classic.common.runs import ITERATION, Runs
from solvers.classic.miri_razavi.crossings import frame_site
from solvers.classic.miri_razavi.placer import Placer
from solvers.classic.miri_razavi.site import FloatingSite, Variant
from solvers.geometry.arrays import Floats, Indices
from solvers.model import Layout
from solvers.search.results import Frame, View
from solvers.search.worker import Worker


@dataclass(frozen=True)
class Solution:
    variant: Variant
    places: Floats
    cost: float

    def beats(self, other: "Solution") -> bool:
        return self.cost < other.cost * (1 - 1e-9)

    @property
    def index(self) -> Hashable:
        placed = self.places[self.variant.present]
        placed[:, :2] -= placed[:1, :2]
        return (placed.round(6) + 0.0).tobytes(), *self.variant.structures.values()


class Heuristic(Runs):
    method = CONSTRUCT_IMPROVE
    shows_slices = True

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        self.site = FloatingSite(self.problem)
        least_group = int(self.settings["fng"])
        self._variant = lru_cache(64)(partial(Variant, self.site, least_group=least_group))
        self.placer = Placer(self.site, self)
        self.tabu: deque[Hashable] = deque(maxlen=int(self.settings["ptb"]))
        self.phase = "constructing"
        # The variant, the places and the facility that was placed last.
        self.shown = self._any_variant(), self.problem.start, 0

    @classmethod
    def warm_up(cls) -> None:
        super().warm_up()
        frame_site(np.zeros((1, 5)), np.zeros(1), np.ones((2, 2)), 0, np.zeros((2, 4)))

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
            if not current.beats(before) and self.numpy_rng.random() < settings["psh"]:
                self.phase = "shaking"
                count = int(settings["fchs"]) or math.ceil(len(self.problem.free) / 3)
                current = yield from self._rebuild(best, current, count, shake=True)
            best = current if current.beats(best) else best
            self.tabu.append(current.index)
            yield ITERATION

    def frame(self) -> Frame:
        variant, places, facility = self.shown
        active = self.problem.facilities[facility]
        caption = self.caption(f"{self.phase}, the lines on which {active.label} may stand")
        view = View(caption, lines=self.placer.lines(places), active=(active.id,))
        return Frame(self._layout(variant, places), self.placer.cost(variant, places), view)

    def _construct(self) -> Generator[int, None, Solution | None]:
        """Fig. 3."""
        self.phase, variant = "constructing", self._any_variant()
        for _ in range(2 * len(variant.present)):
            places = self._emptied(variant, self.problem.start, variant.free)
            waiting = self.numpy_rng.permutation(variant.free)
            if len(waiting) == variant.present.sum() > 0:
                self.placer.put_anywhere(variant, places, int(waiting[0]))
            while len(waiting := waiting[~placed_mask(places)[waiting]]):
                weights = variant.attractions[waiting] @ placed_mask(places)
                if not (yield from self._place(variant, places, int(waiting[weights.argmax()]))):
                    self.propose(0, partial(self._layout, variant, places), len(waiting))
                    break
            else:
                return self._solution(variant, places)
        return None

    def _relocate_each(self, current: Solution) -> Generator[int, None, Solution]:
        """Fig. 6."""
        self.phase, variant = "moving one at a time", current.variant
        for facility in variant.free.tolist():
            places = self._emptied(variant, current.places, [facility])
            if (yield from self._place(variant, places, facility)):
                trial = self._solution(variant, places)
                current = trial if trial.beats(current) else current
        return current

    def _rebuild(
        self, source: Solution, current: Solution, count: int, shake: bool = False
    ) -> Generator[int, None, Solution]:
        """Fig. 7: remove `count` facilities from `source` and reinsert them, until accepted."""
        result = current
        for _ in range(int(self.settings["pli"])):
            variant = self._any_variant() if shake else source.variant
            shuffled = self.numpy_rng.permutation(variant.free)
            places = self._emptied(variant, source.places, shuffled[:count])
            for facility in shuffled[~placed_mask(places)[shuffled]].tolist():
                if not (yield from self._place(variant, places, facility)):
                    break
            else:
                trial = self._solution(variant, places)
                if trial.index in self.tabu:
                    continue
                if trial.beats(current) or self.numpy_rng.random() < self.settings["p"]:
                    return trial
                result = trial if shake else current
        return result

    def _place(self, variant: Variant, places: Floats, facility: int) -> Generator[int, None, bool]:
        self.shown = variant, places, facility
        return self.placer.place(variant, places, facility)

    def _any_variant(self) -> Variant:
        clusters = self.problem.project.clusters
        return self._variant(
            tuple(int(self.numpy_rng.integers(len(c.structures))) for c in clusters)
        )

    def _emptied(self, variant: Variant, places: Floats, lifted: Iterable[int] | Indices) -> Floats:
        """A copy without the `lifted` facilities, and without those that the variant lacks."""
        fresh = self.problem.start.copy()
        fresh[variant.free] = places[variant.free]
        fresh[~variant.present, QUARTER] = fresh[list(lifted), QUARTER] = ABSENT
        return fresh

    def _solution(self, variant: Variant, places: Floats) -> Solution:
        cost = self.placer.cost(variant, places)
        self.propose(cost, lambda: self._layout(variant, places))
        return Solution(variant, places, cost)

    def _layout(self, variant: Variant, places: Floats) -> Layout:
        layout = self.problem.layout(self.site.settle(places)[0])
        return replace(layout, structures=variant.structures)
