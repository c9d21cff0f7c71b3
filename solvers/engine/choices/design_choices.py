"""The choices that a project offers. A choice is a layout's `structures` and `shifts`."""

import math
import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice, product
from typing import Literal

import numpy as np
import shapely

from solvers.geometry.arrays import Flags
from solvers.geometry.bodies import Bodies
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Cluster, Layout, Project, Structure
from solvers.search.slides import nearest_clear_shifts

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
        start = self.current()
        for name in self.slides:
            start = with_shift(self.project, start, name, start.shifts.get(name, 0.0), "beside")
        yield start
        ranked = [sorted(cluster.structures, key=self._estimate) for cluster in self.clusters]
        first = islice(product(*ranked), MAX_COMBINATIONS)
        combinations = sorted(first, key=lambda structures: sum(map(self._estimate, structures)))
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
    """A share of a range. The first passage gets both ends, then the van der Corput sequence."""
    if axis:
        return random.Random(lap * 1009 + axis).randrange(9) / 8
    if lap < 3:
        return lap - 1.0
    return int(f"{lap - 2:b}"[::-1], 2) / 2 ** (lap - 2).bit_length()


# The facilities that move with a passage: none, those that touch it, or all on one side of it.
Followers = Literal["alone", "beside", "ahead", "behind"]
FOLLOWERS: tuple[Followers, ...] = ("alone", "beside", "ahead", "behind")


def with_shift(
    project: Project, layout: Layout, passage: str, shift: float, followers: Followers
) -> Layout:
    """`layout` with that shift of the passage, or the nearest clear one. Locked facilities stay."""
    shift = nearest_clear_shifts(project.site, passage, np.array([shift])).item()
    step = shift - layout.shifts.get(passage, 0.0)
    if not step:
        return layout
    resolved = ResolvedLayout(project, layout)
    shapes, arrays, everyone = resolved.shapes, resolved.arrays, resolved.bodies
    number = next(n for n, p in enumerate(project.site.passages) if p.id == passage)
    slide = project.site.passages[number].slide
    axis = int(slide is not None and slide.axis == "y")
    rows = everyone.placed
    bodies = everyone[rows]
    if followers == "beside":
        rooms = bodies.with_clearance(2 * shapes.tolerance).polygons()
        goes = shapely.intersects(rooms, shapes.passages[number])
    else:
        goes = _on_side(bodies, shapes.centre_lines[number], axis, step, followers)
    dx, dy = (0.0, step) if axis else (step, 0.0)
    moved = {
        name: replace(at, centre=(at.centre[0] + dx, at.centre[1] + dy))
        for name in arrays.ids(*rows[goes].tolist())
        if not (at := layout.placements[name]).locked
    }
    return replace(layout.placing(moved), shifts={**layout.shifts, passage: shift})


def _on_side(
    bodies: Bodies, line: shapely.LineString, axis: int, step: float, followers: Followers
) -> Flags:
    if followers == "alone":
        return np.zeros(len(bodies.centre), bool)
    links = shapely.get_coordinates(shapely.shortest_line(line, shapely.points(bodies.centre)))
    ahead = (links[1::2, axis] - links[::2, axis]) * step
    return ahead > 0 if followers == "ahead" else ahead < 0
