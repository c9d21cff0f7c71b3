"""Flows, ratings and faint pulls, as trips between numbered spots."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from solvers.engine.placement.tables import ATTRACTS, LEG, REPELS, TRAVELS, Records
from solvers.model import GRADE_VALUES, Facility, Point, Project

CENTRE = (0.0, 0.0)
# Of the lightest flow: enough to gather what has no flows, too little to bend what has.
FAINT = 0.01


class End(NamedTuple):
    """A run of one unit's spots; with `spots` 0, the fixed spot of its home."""

    unit: int
    first: int
    spots: int


class Trips:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.number = {facility.id: unit for unit, facility in enumerate(project.facilities)}
        # Each unit's spots, as offsets from its centre at turn 0.
        self.offsets: list[list[Point]] = [[] for _ in project.facilities]
        self.weights: dict[tuple[int, End, End], float] = defaultdict(float)

    def add_flows(self, scale: float) -> None:
        project = self.project
        both_ways = project.metric != "passages" or not any(
            passage.one_way for passage in project.site.passages
        )
        for flow in project.flows:
            source, target = project.facility[flow.source], project.facility[flow.target]
            if flow.weight:
                start = self._end(source, source.port_offsets("out", flow.from_port))
                end = self._end(target, target.port_offsets("in", flow.to_port))
                start, end = sorted((start, end)) if both_ways else (start, end)
                self.weights[TRAVELS, start, end] += scale * flow.weight
        for rating in project.ratings:
            if value := scale * GRADE_VALUES[rating.grade] * project.rating_weight:
                start, end = (self._centre(self.number[name]) for name in rating.between)
                self.weights[ATTRACTS if value > 0 else REPELS, start, end] += abs(value)

    def tie_to_home(self, unit: int, weight: float) -> None:
        self.weights[ATTRACTS, self._centre(unit), End(unit, 0, 0)] += weight

    def gather_strays(self, has_home: list[bool]) -> None:
        """Pull each group without flows to the rest: back to its home, or to the busiest unit."""
        faint = FAINT * min(self.weights.values(), default=1.0)
        load = self._loads()
        hub, *strays = self._group_leaders(np.argsort(-load, kind="stable").tolist())
        for unit in strays:
            if has_home[unit]:
                self.tie_to_home(unit, faint)
            else:
                self.weights[ATTRACTS, self._centre(unit), self._centre(hub)] += faint

    def legs(self, first_spot: list[int], home_spot: Mapping[int, int]) -> list[Records]:
        """For each unit, its trips with the heaviest first."""

        def run(end: End) -> tuple[int, int]:
            fixed = end.spots == 0
            return (
                (home_spot[end.unit], 1) if fixed else (first_spot[end.unit] + end.first, end.spots)
            )

        rows: list[list[tuple[float, ...]]] = [[] for _ in self.offsets]
        ranked = sorted(self.weights.items(), key=lambda item: -item[1])
        for trip, ((kind, start, end), weight) in enumerate(ranked):
            for unit, other in {(start.unit, end.unit), (end.unit, start.unit)}:
                ends = (start.unit, end.unit, *run(start), *run(end))
                rows[unit].append((weight, trip, kind, other, *ends))
        return [np.array(own, LEG) for own in rows]

    @property
    def homebound(self) -> list[int]:
        return [end.unit for _, _, end in self.weights if end.spots == 0]

    def _centre(self, unit: int) -> End:
        return self._end(self.project.facilities[unit], (CENTRE,))

    def _end(self, facility: Facility, offsets: tuple[Point, ...]) -> End:
        unit = self.number[facility.id]
        own, count = self.offsets[unit], len(offsets)
        first = next((k for k in range(len(own)) if tuple(own[k : k + count]) == offsets), len(own))
        if first == len(own):
            own += offsets
        return End(unit, first, count)

    def _loads(self) -> np.ndarray:
        load = np.zeros(len(self.offsets))
        for (_, start, end), weight in self.weights.items():
            load[[start.unit, end.unit]] += weight
        return load

    def _group_leaders(self, ranked: list[int]) -> list[int]:
        """The first in `ranked` of each group of units that draw each other."""
        linked = defaultdict(list)
        for kind, start, end in self.weights:
            if kind != REPELS:
                linked[start.unit].append(end.unit)
                linked[end.unit].append(start.unit)
        leaders, seen = [], set()
        for leader in ranked:
            if leader not in seen:
                leaders.append(leader)
            waiting = [leader]
            while waiting:
                if (unit := waiting.pop()) not in seen:
                    seen.add(unit)
                    waiting += linked[unit]
        return leaders
