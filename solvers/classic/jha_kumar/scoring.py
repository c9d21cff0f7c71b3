"""Laying out and scoring a whole population, for the swarm and the genetic algorithm alike."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solvers.classic.common.data import (
    ABSENT,
    EVERYONE,
    QUARTER,
    ZONE,
    ClassicData,
    Floats,
    Integers,
    copy_rows,
    cost,
    meets,
)
from solvers.classic.common.problem import ClassicProblem
from solvers.classic.common.runs import SLICE, Runs, slices
from solvers.classic.jha_kumar.network import (
    AXIS,
    END,
    LEVEL,
    START,
    Network,
    connect,
    empty_network,
    legs_of,
    routed_cost,
)
from solvers.classic.jha_kumar.rows import RowPlan, fill_rows, slide_passages
from solvers.compiled import kernel
from solvers.geometry.site import site_shapes
from solvers.model import Facility, Layout
from solvers.search.results import Frame, View
from solvers.search.worker import Worker


class RowRuns(Runs):
    """Turns each of `orders`, with its `genes`, into one of `layouts`."""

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
        self.orders = np.tile(problem.free, (size, 1))
        self.genes = np.zeros(
            (size, 2 * len(problem.start) + len(self.sliders) + self.plan.main_rows)
        )
        self.layouts = np.tile(problem.start, (size, 1, 1))
        self.costs, self.violations = np.zeros(size), np.zeros(size, np.int64)
        # The costs with a charge for each fault that outweighs any saving.
        self.scores = np.zeros(size)
        self.leader = 0
        self._penalty_weight = (float(self.data.weights.sum()) or 1.0) * 4 * problem.span
        _prepare(self.plan, self.genes[0], self.network, keep_outs)

    def score(self) -> Iterator[int]:
        data, size = self.data, len(self.problem.start)
        steps = size**1.5 * (size + len(data.keep_outs)) + 20 * len(data.links)
        fixed = data, self.plan, self.network, self.problem.start
        for first, end in slices(len(self.orders), math.inf if self.sliders else steps):
            if self.sliders:
                _prepare(self.plan, self.genes[first], self.network, data.keep_outs)
            part = slice(first, end)
            results = self.layouts[part], self.costs[part], self.violations[part]
            _score(*fixed, self.orders[part], self.genes[part], *results)
            yield SLICE
        self.scores = self.costs + self._penalty_weight * self.violations
        self.leader = leader = int(self.scores.argmin())
        self.propose(self.costs[leader], lambda: self._layout(leader), int(self.violations[leader]))

    def showing(self, crowd: str) -> Frame:
        """The best layout with its order, and where all the others put one facility."""
        problem, leader = self.problem, self.leader
        facility = problem.free[(self.run_number + self.iteration // 100) % len(problem.free)]
        active = problem.facilities[facility]
        view = View(
            self.caption(f"the best order, and where the {crowd} puts {active.label}"),
            lines=(problem.centres(self.layouts[leader][self.orders[leader]]),),
            dots=problem.centres(self.layouts[:, facility]),
            active=(active.id,),
        )
        return Frame(self._layout(leader), float(self.costs[leader]), view)

    def _layout(self, index: int) -> Layout:
        genes = self.genes[index, 2 * len(self.problem.start) :].tolist()
        shifts = {
            name: min(slide.high, slide.low + gene * (slide.high - slide.low))
            for (name, slide), gene in zip(self.sliders.items(), genes, strict=False)
        }
        return replace(self.problem.layout(self.layouts[index]), shifts=shifts)

    def _plan(self, legs: Floats) -> RowPlan:
        site, lowest, slides = self.problem.project.site, legs.copy(), []
        for name, slide in self.sliders.items():
            # A small step, since a long one might turn a following passage round.
            step = 1e-3 * self.problem.span
            rate = np.round((legs_of(site.shifted({name: step})) - legs) / step)
            lowest += rate * slide.low
            slides.append(rate * (slide.high - slide.low))
        lengths = np.abs(legs[:, END] - legs[:, START])
        upright = legs[:, AXIS] == 1
        crossing = upright != (lengths[upright].sum() > lengths[~upright].sum())
        order = [leg for leg in np.lexsort((legs[:, LEVEL], crossing)) if lengths[leg]]
        rows = np.array([(leg, side, 0, 0, 0, 0) for leg in order for side in (-1, 1)], float)
        poses = np.zeros((len(self.problem.poses), 4, 3))
        for row, own in enumerate(self.problem.poses):
            poses[row, : len(own)] = own
        shapes = [
            (*_bounds(facility), len(own))
            for facility, own in zip(self.problem.facilities, self.problem.poses, strict=True)
        ]
        main_rows = 2 * int((~crossing[order]).sum())
        sliding = np.array(slides).reshape(-1, *legs.shape)
        return RowPlan(np.array(shapes, float), poses, rows, main_rows, lowest, sliding)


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
    orders: Integers,
    genes: Floats,
    layouts: Floats,
    costs: Floats,
    violations: Integers,
) -> None:
    locks_on_passages = 0
    for facility in range(len(start)):
        for box in range(len(data.keep_outs) - len(network.legs), len(data.keep_outs)):
            locked = start[facility, QUARTER] != ABSENT
            locks_on_passages += locked and meets(data, start, facility, data.keep_outs[box])
    for index in range(len(orders)):
        places = layouts[index]
        copy_rows(start, places)
        missing = fill_rows(data, plan, network.legs, orders[index], genes[index], places)
        travel, lost = routed_cost(data, network, places)
        costs[index], violations[index] = (
            travel + cost(data, places),
            missing + lost + locks_on_passages,
        )
