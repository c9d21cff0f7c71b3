"""Laying out and scoring a whole population, for the swarm and the genetic algorithm alike."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solvers.classic.common.data import EVERYONE, ZONE, ClassicData
from solvers.classic.common.problem import ClassicProblem
from solvers.classic.common.rules import copy_rows, cost, is_placed, meets
from solvers.classic.common.runs import SLICE, Generation, PopulationRuns, slices
from solvers.classic.jha_kumar.network import (
    Leg,
    Network,
    connect,
    empty_network,
    legs_of,
    routed_cost,
)
from solvers.classic.jha_kumar.rows import PassageRow, RowPlan, RowShape, fill_rows, slide_passages
from solvers.compiled import kernel
from solvers.compiled.records import Records, records_of
from solvers.errors import InputError
from solvers.formatting import counted
from solvers.geometry.arrays import Floats
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.site import site_shapes
from solvers.model import Facility, Layout
from solvers.search.results import Frame
from solvers.search.slides import nearest_clear_shifts
from solvers.search.worker import Worker


class RowRuns(PopulationRuns):
    """Turns each of `orders`, with its `genes`, into one of `layouts`."""

    # What a caption calls the members.
    crowd = "population"

    def __init__(self, worker: Worker, size: int) -> None:
        site = worker.project.site
        bare = replace(site, passages=())
        super().__init__(
            worker, worker.shared(ClassicProblem, lambda: ClassicProblem(worker.project, bare))
        )
        problem, legs = self.problem, legs_of(site)
        self.sliders = {passage.id: passage.slide for passage in site.passages if passage.slide}
        self.plan = self._plan(legs)
        passage_boxes = np.zeros((len(legs), 6))
        passage_boxes[:, ZONE] = EVERYONE
        keep_outs = np.vstack([problem.data.keep_outs, passage_boxes])
        self.data = problem.data._replace(keep_outs=keep_outs)
        self.network = empty_network(legs, self.data, site_shapes(site).tolerance)
        self._populate(size, problem.start)
        genes = 2 * len(problem.start) + len(self.sliders) + self.plan.main_rows
        self.genes = np.zeros((size, genes))
        # The costs with a penalty for each violation that outweighs any saving.
        self.scores = np.zeros(size)
        self._penalty_weight = (float(self.data.weights.sum()) or 1.0) * 4 * problem.span
        _prepare(self.plan, self.genes[0], self.network, keep_outs)

    def score(self) -> Iterator[int]:
        data, size = self.data, len(self.problem.start)
        steps = size**1.5 * (size + len(data.keep_outs)) + 20 * len(data.links)
        fixed = data, self.plan, self.network, self.problem.start
        for gene, (name, slide) in enumerate(self.sliders.items(), 2 * size):
            if reach := slide.high - slide.low:
                shifts = slide.low + reach * self.genes[:, gene]
                clear = nearest_clear_shifts(self.worker.project.site, name, shifts)
                self.genes[:, gene] += (clear - shifts) / reach
        for first, end in slices(len(self.orders), math.inf if self.sliders else steps):
            if self.sliders:
                _prepare(self.plan, self.genes[first], self.network, data.keep_outs)
            _score(*fixed, self.generation.part(first, end), self.genes[first:end])
            yield SLICE
        self.scores = self.costs + self._penalty_weight * self.violations
        self.leader = int(self.scores.argmin())
        self.propose_member(self.leader)

    def frame(self) -> Frame:
        free, subject = self.problem.free, f"the best order, and where the {self.crowd}"
        facility = free[(self.run_number + self.iteration // 100) % len(free)]
        return self.showing_places(facility, subject, self.path())

    def layout_of(self, member: int) -> Layout:
        genes = self.genes[member, 2 * len(self.problem.start) :].tolist()
        shifts = {
            name: min(slide.high, slide.low + gene * (slide.high - slide.low))
            for (name, slide), gene in zip(self.sliders.items(), genes, strict=False)
        }
        return replace(super().layout_of(member), shifts=shifts)

    def _plan(self, legs: Records[Leg]) -> RowPlan:
        drawn, slides = _coordinates(legs), []
        lowest = drawn.copy()
        for name, slide in self.sliders.items():
            # A small step, since a long one might turn a following passage round.
            step = 1e-3 * self.problem.span
            slid = ResolvedLayout(self.problem.project, Layout(shifts={name: step})).site
            rate = np.round((_coordinates(legs_of(slid)) - drawn) / step)
            lowest += rate * slide.low
            slides.append(rate * (slide.high - slide.low))
        lengths, upright = np.abs(legs["end"] - legs["start"]), legs["axis"] == 1
        crossing = upright != (lengths[upright].sum() > lengths[~upright].sum())
        order = [leg for leg in np.lexsort((legs["level"], crossing)) if lengths[leg]]
        rows = records_of(
            PassageRow, [(leg, side, 0, 0, 0, 0) for leg in order for side in (-1, 1)]
        )
        poses = np.zeros((len(self.problem.poses), 4, 3))
        for row, own in enumerate(self.problem.poses):
            poses[row, : len(own)] = own
        shapes = [
            (*_bounds(facility), len(own))
            for facility, own in zip(self.problem.facilities, self.problem.poses, strict=True)
        ]
        main_rows = 2 * int((~crossing[order]).sum())
        sliding = np.array(slides).reshape(-1, *drawn.shape)
        counts = main_rows, *self._given_rows(main_rows)
        return RowPlan(records_of(RowShape, shapes), poses, rows, *counts, lowest, sliding)

    def _given_rows(self, available: int) -> tuple[int, int]:
        """The number of rows and that of the facilities in each; 0 for what is searched."""
        count, per_row = len(self.problem.free), int(min(self.settings["per_row"], 2**31))
        needed = math.ceil(count / per_row) if per_row else 0
        rows = int(self.settings["rows"]) or needed
        if per_row and rows != needed:
            made = counted(needed, "row")
            raise InputError(f"with {per_row} in a row, the facilities make {made}, not {rows}")
        if rows > available:
            raise InputError(f"the passages have room for {available} rows, not {rows}")
        return rows, per_row


def _coordinates(legs: Records[Leg]) -> Floats:
    return np.column_stack([legs["level"], legs["start"], legs["end"]])


def _bounds(facility: Facility) -> tuple[float, ...]:
    areas = facility.area_range or (facility.area or 0, facility.area or 0)
    aspects = facility.min_aspect or 1, facility.max_aspect or math.inf
    return *areas, *aspects, facility.min_side or 0


@kernel
def _prepare(plan: RowPlan, genes: Floats, network: Network, keep_outs: Floats) -> None:
    slide_passages(plan, genes, network.legs, keep_outs)
    connect(network)


@kernel
def _score(
    data: ClassicData,
    plan: RowPlan,
    network: Network,
    start: Floats,
    part: Generation,
    genes: Floats,
) -> None:
    orders, layouts, costs, violations = part
    locks_on_passages = 0
    for facility in range(len(start)):
        for box in range(len(data.keep_outs) - len(network.legs), len(data.keep_outs)):
            locked = is_placed(start, facility)
            locks_on_passages += locked and meets(data, start, facility, data.keep_outs[box])
    for index in range(len(orders)):
        places = layouts[index]
        copy_rows(start, places)
        missing = fill_rows(data, plan, network.legs, orders[index], genes[index], places)
        travel, lost = routed_cost(data, network, places)
        costs[index] = travel + cost(data, places)
        violations[index] = missing + lost + locks_on_passages
