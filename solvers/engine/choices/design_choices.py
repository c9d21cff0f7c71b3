"""The choices that a project offers. A choice is a layout's `structures` and `shifts`."""

import math
import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice, product

from solvers.engine.choices.sliding import with_shift
from solvers.model import Cluster, Layout, Project, Structure

# A trip between two facilities is guessed at this many times the side of their mean square.
USUAL_TRIP = 1.5
MAX_COMBINATIONS = 2000


class DesignChoices:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.clusters = [cluster for cluster in project.clusters if len(cluster.structures) > 1]
        self.slides = {
            passage.id: passage.slide
            for passage in project.site.passages
            if passage.slide and passage.slide.low < passage.slide.high
        }

    def key(self, layout: Layout) -> tuple[object, ...]:
        """Equal for layouts that make the same choices."""
        structures = [structure.id for structure in self.project.structures_in(layout)]
        return *structures, *(round(layout.shifts.get(name, 0.0), 9) for name in self.slides)

    def current(self) -> Layout:
        """The project's layout, with its passages within their bounds."""
        layout = self.project.layout
        shifts = {
            passage.id: min(passage.slide.high, max(passage.slide.low, layout.shifts[passage.id]))
            for passage in self.project.site.passages
            if passage.slide and passage.id in layout.shifts
        }
        return replace(layout, shifts=shifts)

    def initial_choices(self) -> Iterator[Layout]:
        """The current choice; then structures by promise, with the passages spread widely."""
        yield (start := self.current())
        ranked = [sorted(cluster.structures, key=self._estimate) for cluster in self.clusters]
        combinations = sorted(
            islice(product(*ranked), MAX_COMBINATIONS), key=lambda c: sum(map(self._estimate, c))
        )
        for turn in count() if self.slides else range(len(combinations)):
            layout = start
            chosen = combinations[turn % len(combinations)]
            for cluster, structure in zip(self.clusters, chosen, strict=True):
                layout = self.with_structure(layout, cluster, structure)
            # All structures first meet the same passages, so that they are compared fairly.
            if lap := turn // len(combinations):
                for axis, (name, slide) in enumerate(self.slides.items()):
                    shift = slide.low + _low_discrepancy(lap, axis) * (slide.high - slide.low)
                    layout = with_shift(self.project, layout, name, shift, "beside")
            yield layout

    def neighbours(self, layout: Layout, rng: random.Random, reach: float) -> list[Layout]:
        """`layout` with one choice changed, in the order to try them. `reach` is of a range."""
        now = dict(zip(self.project.clusters, self.project.structures_in(layout), strict=True))
        switches = [(c, s) for c in self.clusters for s in c.structures if s is not now[c]]
        switches.sort(key=lambda pair: self._estimate(pair[1]) - self._estimate(now[pair[0]]))
        built = [self.with_structure(layout, *switch) for switch in switches]
        moved = []
        for name, slide in self.slides.items():
            for step in (-reach, reach):
                shift = layout.shifts.get(name, 0.0) + step * (slide.high - slide.low)
                shift = min(slide.high, max(slide.low, shift))
                moved.append(with_shift(self.project, layout, name, shift, "beside"))
        rng.shuffle(moved)
        return built + moved if rng.random() < 0.5 else moved + built

    def with_structure(self, layout: Layout, cluster: Cluster, structure: Structure) -> Layout:
        """`layout` with another structure. Facilities that come back take their first place."""
        layout = replace(layout, structures={**layout.structures, cluster.id: structure.id})
        known = {**self.project.layout.placements, **layout.placements}
        present = [facility.id for facility in self.project.facilities_in(layout)]
        return replace(layout, placements={name: known[name] for name in present if name in known})

    def _estimate(self, structure: Structure) -> float:
        """What a structure may cost before anything is placed."""
        facility = self.project.facility
        travel = sum(
            flow.weight
            * math.sqrt((facility[flow.source].least_area + facility[flow.target].least_area) / 2)
            for flow in structure.flows
        )
        return structure.fixed_cost + USUAL_TRIP * travel


def _low_discrepancy(lap: int, axis: int) -> float:
    """A share of a range. The first passage gets both ends, the middle, the quarters and so on."""
    if axis:
        return random.Random(lap * 1009 + axis).randrange(9) / 8
    if lap < 3:
        return lap - 1.0
    return int(f"{lap - 2:b}"[::-1], 2) / 2 ** (lap - 2).bit_length()
