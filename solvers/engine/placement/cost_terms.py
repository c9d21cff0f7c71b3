"""Flows and closeness ratings as cost terms between numbered ports, and their spanning tree."""

import heapq
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled.records import Records, records
from solvers.engine.placement.data import ATTRACTS, REPELS, TRAVELS, FacilityRow, TermRow
from solvers.model import GRADE_VALUES, Point, Project

CENTRE = (0.0, 0.0)
# Of the lightest flow: enough to gather what has no flows, too little to bend what has.
FAINT = 0.01


class TermEnd(NamedTuple):
    """A range of one facility's ports; with `ports` 0, its initial centre."""

    facility: int
    first: int
    ports: int


class CostTerms:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.number = {facility.id: row for row, facility in enumerate(project.facilities)}
        # Each facility's ports, as offsets from its centre at turn 0.
        self.offsets: list[list[Point]] = [[] for _ in project.facilities]
        self.weights: dict[tuple[int, TermEnd, TermEnd], float] = defaultdict(float)

    def add_flows(self, scale: float) -> None:
        project = self.project
        has_one_way = any(passage.one_way for passage in project.site.passages)
        both_ways = project.metric != "passages" or not has_one_way
        for flow in project.flows:
            if flow.weight:
                outs = project.facility[flow.source].port_offsets("out", flow.from_port)
                ins = project.facility[flow.target].port_offsets("in", flow.to_port)
                start = self._end(self.number[flow.source], outs)
                end = self._end(self.number[flow.target], ins)
                start, end = sorted((start, end)) if both_ways else (start, end)
                self.weights[TRAVELS, start, end] += scale * flow.weight
        for rating in project.ratings:
            if value := scale * GRADE_VALUES[rating.grade] * project.rating_weight:
                start, end = (self._centre(self.number[name]) for name in rating.between)
                self.weights[ATTRACTS if value > 0 else REPELS, start, end] += abs(value)

    def tie_to_initial(self, row: int, weight: float) -> None:
        self.weights[ATTRACTS, self._centre(row), TermEnd(row, 0, 0)] += weight

    def attract_unconnected(self, has_initial: list[bool]) -> None:
        """Attract each group without flows to the rest: to its initial place, or to the busiest."""
        faint = FAINT * min(self.weights.values(), default=1.0)
        load = np.zeros(len(self.offsets))
        for (_, start, end), weight in self.weights.items():
            load[[start.facility, end.facility]] += weight
        hub, *others = self._group_leaders(np.argsort(-load, kind="stable").tolist())
        for row in others:
            if has_initial[row]:
                self.tie_to_initial(row, faint)
            else:
                self.weights[ATTRACTS, self._centre(row), self._centre(hub)] += faint

    def terms(self, first_port: list[int], initial_port: Mapping[int, int]) -> list[Records]:
        """For each facility, its terms with the heaviest first."""

        def port_range(end: TermEnd) -> tuple[int, int]:
            if end.ports == 0:
                return initial_port[end.facility], 1
            return first_port[end.facility] + end.first, end.ports

        rows: list[list[tuple[float, ...]]] = [[] for _ in self.offsets]
        for trip, ((kind, start, end), weight) in enumerate(self._ranked()):
            for row, other in {(start.facility, end.facility), (end.facility, start.facility)}:
                ends = (start.facility, end.facility, *port_range(start), *port_range(end))
                rows[row].append((weight, trip, kind, other, *ends))
        return [records(TermRow, own) for own in rows]

    def flow_weights(self) -> NDArray[np.float64]:
        """For each trip; 0 if it is no flow."""
        return np.array([weight * (kind == TRAVELS) for (kind, _, _), weight in self._ranked()])

    @property
    def tied_to_initial(self) -> list[int]:
        return [end.facility for _, _, end in self.weights if end.ports == 0]

    def _ranked(self) -> list[tuple[tuple[int, TermEnd, TermEnd], float]]:
        return sorted(self.weights.items(), key=lambda item: -item[1])

    def _centre(self, row: int) -> TermEnd:
        return self._end(row, (CENTRE,))

    def _end(self, row: int, offsets: tuple[Point, ...]) -> TermEnd:
        own, count = self.offsets[row], len(offsets)
        first = next((k for k in range(len(own)) if tuple(own[k : k + count]) == offsets), len(own))
        if first == len(own):
            own += offsets
        return TermEnd(row, first, count)

    def _group_leaders(self, ranked: list[int]) -> list[int]:
        """The first in `ranked` of each group of facilities that attract each other."""
        linked = defaultdict(list)
        for kind, start, end in self.weights:
            if kind != REPELS:
                linked[start.facility].append(end.facility)
                linked[end.facility].append(start.facility)
        leaders, seen = [], set()
        for leader in ranked:
            if leader not in seen:
                leaders.append(leader)
            waiting = [leader]
            while waiting:
                if (row := waiting.pop()) not in seen:
                    seen.add(row)
                    waiting += linked[row]
        return leaders


def spanning_tree_branches(
    table: Records[FacilityRow], terms: Records[TermRow]
) -> NDArray[np.int64]:
    """Note each facility's parent and branch in the maximum spanning tree of the terms.

    Returns the depth-first order, in which each branch is a range.
    """
    order, _, counts = _spanning_tree(table, terms, 0)
    # As the root, the centroid leaves no branch with more than half of the facilities.
    centroid = min((row for row in order if 2 * counts[row] > len(order)), key=counts.__getitem__)
    order, parents, counts = _spanning_tree(table, terms, centroid)
    first, taken = np.zeros(len(table), np.int64), np.ones(len(table), np.int64)
    for row in order[1:]:
        first[row] = first[parents[row]] + taken[parents[row]]
        taken[parents[row]] += counts[row]
    table["parent"], table["first_branch"], table["branch_count"] = (parents, first, counts)
    return np.argsort(first).astype(np.int64)


def _spanning_tree(
    table: Records[FacilityRow], terms: Records[TermRow], root: int
) -> tuple[list[int], list[int], list[int]]:
    """The order, parents and branch sizes by Prim's algorithm. The root takes the unconnected."""
    weights, others = terms["weight"].tolist(), terms["other"].tolist()
    waiting = [(0.0 if row != root else -np.inf, row, root) for row in range(len(table))]
    heapq.heapify(waiting)
    order, parents = [], [-1] * len(table)
    while waiting:
        _, row, parent = heapq.heappop(waiting)
        if parents[row] < 0:
            parents[row] = parent
            order.append(row)
            first = table["first_term"][row]
            for term in range(first, first + table["term_count"][row]):
                heapq.heappush(waiting, (-weights[term], others[term], row))
    counts = [1] * len(order)
    for row in reversed(order[1:]):
        counts[parents[row]] += counts[row]
    return order, parents, counts
