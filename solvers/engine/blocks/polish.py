"""The best exact positions and shapes for an arrangement, by linear programming.

Each pair keeps the side on which it is furthest apart, which makes the problem convex. The curves
(width × height = area, and straight distances) are approached by tangents, added where the last
solution missed them (Kelley's cutting planes, 1960). The variables are the edges of each body.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from solvers.engine.blocks.free_floor import frontage_shortfall
from solvers.engine.blocks.parameters import POLISH
from solvers.engine.blocks.problem import BlockProblem, bodies_of, boxes_of
from solvers.geometry.arrays import Floats
from solvers.linear_programme import LinearProgramme

# Told of the work done, in iterations. Returns whether to go on.
CountWork = Callable[[float], bool]

HIGHS_OPTIONS: dict[str, float | str] = {
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,  # Devex, which resumes cheaply
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}


def polished(problem: BlockProblem, bodies: Floats, count_work: CountWork) -> Iterator[Floats]:
    """Ever better valid bodies near `bodies`, whose small overlaps are mended if they can be."""
    cost, axis_bias = np.inf, POLISH.axis_bias
    for _ in range(POLISH.max_passes):
        found = _PolishPass(problem, bodies, axis_bias).solve(count_work)
        if found is None:
            return
        gain = cost - problem.cost(found)
        if gain > 0:
            bodies, cost = found, problem.cost(found)
            yield found
        if gain <= 1e-6 * cost and axis_bias < 0:
            return
        axis_bias = -axis_bias


class _PolishPass:
    """One programme, with a trust region: no edge moves further than `reach`."""

    def __init__(self, problem: BlockProblem, bodies: Floats, axis_bias: float) -> None:
        self.problem, self.count = problem, problem.count
        self.reach = min(1.0, 40 / problem.count)
        self.bodies = np.vstack([bodies, problem.locked_bodies])
        self.boxes = boxes_of(self.bodies)
        self.programme = LinearProgramme(**HIGHS_OPTIONS)
        self.costs = np.zeros_like(self.boxes)
        self.costs[: self.count] = np.array([-1, -1, 1, 1]) * POLISH.perimeter_cost
        self._choose_links()
        lows, highs = self._bounds()
        self.is_possible = bool((lows <= highs + 1e-9).all())
        edges = self.programme.add_variables(self.costs.ravel(), lows.ravel(), highs.ravel())
        self.edges = edges.reshape(-1, 4)
        self._keep_apart(axis_bias)
        self._keep_shapes(bodies[:, 2])
        self._keep_fronts()
        self._measure_links()

    def solve(self, count_work: CountWork) -> Floats | None:
        shapes = self.problem.shapes
        for _ in range(POLISH.max_refinements * self.is_possible):
            values = self.programme.solve_in_slices(lambda pivots: count_work(self._work(pivots)))
            if values is None:
                return None
            points = bodies_of(values[self.edges])
            bodies = points[: self.count]
            widths = np.sqrt(shapes.area * bodies[:, 2] / bodies[:, 3])
            errors = 1 - bodies[:, 2] * bodies[:, 3] / shapes.area
            small = np.flatnonzero(errors > POLISH.area_error)
            if not self._refine_distances(points, values) and not len(small):
                bodies[:, 2] = np.clip(widths, *self.widths)
                bodies[:, 3] = shapes.area / bodies[:, 2]
                return bodies
            for step in (-0.5, 0.0, 0.5):
                self._add_tangents(small, widths[small] * np.exp(step * np.sqrt(errors[small])))
        return None

    def _work(self, pivots: int) -> float:
        size = max(self.programme.constraint_count / 1000, 0.5)
        return POLISH.call_work + pivots * size * POLISH.pivot_work

    def _bounds(self) -> tuple[Floats, Floats]:
        """What the floor, the zones and the holes leave to each edge."""
        problem, boxes = self.problem, self.boxes[: self.count]
        low, high = np.hsplit(problem.within_zones(np.r_[0.0, 0.0, problem.floor.size]), 2)
        for hole in problem.floor.holes:
            gaps = np.hstack([boxes[:, :2] - hole[2:], hole[:2] - boxes[:, 2:]])
            side = gaps.argmax(1)[:, None] == np.arange(4)
            barred = problem.shapes.grown(hole)
            low = np.where(side[:, :2], np.maximum(low, barred[:, 2:]), low)
            high = np.where(side[:, 2:], np.minimum(high, barred[:, :2]), high)
        lows, highs = self.boxes.copy(), self.boxes.copy()
        lows[: self.count] = np.maximum(boxes - self.reach, np.tile(low, 2))
        highs[: self.count] = np.minimum(boxes + self.reach, np.tile(high, 2))
        return lows, highs

    def _keep_apart(self, axis_bias: float) -> None:
        relations = self.problem.relations
        pairs = np.column_stack(np.triu_indices(self.count, 1))
        needed = np.repeat(self.problem.shapes.gaps(pairs)[:, None], 2, 1)
        pairs = np.vstack([pairs, relations.separated])
        needed = np.vstack([needed, relations.separations[:, 1:]])
        one, other = self.boxes[pairs[:, 0]], self.boxes[pairs[:, 1]]
        gaps = np.hstack([other[:, :2] - one[:, 2:], one[:, :2] - other[:, 2:]])
        gaps -= np.tile(needed, 2)
        near = gaps.max(1) < 2 * self.reach
        side = (gaps[near] + np.array([1, 0, 1, 0]) * axis_bias).argmax(1)
        before, after = np.where(side[:, None] < 2, pairs[near], pairs[near, ::-1]).T
        edges = np.column_stack([self.edges[after, side % 2], self.edges[before, side % 2 + 2]])
        self.programme.add_constraints(edges, (1, -1), needed[near][np.arange(len(side)), side % 2])
        directions = np.tile(_directions(self._runs(relations.separated)), 2) / 2
        ruled = relations.separations[:, 0] > 0
        self.programme.add_constraints(
            self.edges[relations.separated[ruled]].reshape(-1, 8),
            np.hstack([directions, -directions])[ruled],
            relations.separations[ruled, 0],
        )

    def _keep_shapes(self, widths: Floats) -> None:
        shapes = self.problem.shapes
        widths = shapes.nearest_widths(widths)
        # A facility that may not be square stays lying or standing.
        oblong = shapes.long**2 > shapes.area * (1 + 1e-9)
        lying = widths**2 > shapes.area
        low = np.maximum(shapes.narrowest, np.where(oblong & lying, shapes.long, 0))
        high = np.minimum(shapes.widest, np.where(oblong & ~lying, shapes.area / shapes.long, 1e9))
        self.widths = low, high = np.minimum(low, high), high
        edges = self.edges[: self.count]
        self.programme.add_constraints(edges[:, ::2], (-1, 1), low, high)
        self.programme.add_constraints(
            edges[:, 1::2], (-1, 1), shapes.area / high, shapes.area / low
        )
        for factor in (0.6, 0.85, 1.0, 1.18, 1.7):
            tried = np.flatnonzero(~shapes.rigid)
            self._add_tangents(tried, np.clip(widths * factor, low, high)[tried])

    def _keep_fronts(self) -> None:
        """Each facility that must front a passage stays flush with the nearest passage edge."""
        problem, outer = self.problem, self.problem.shapes.grown(self.boxes[: self.count])
        for facility in problem.fronting if len(problem.passage_edges) else ():
            edges, (x0, y0, x1, y1) = self.edges[facility], outer[facility]
            shorter = int(self.bodies[facility, 2:].argmin())
            half = self.bodies[facility, 2 + shorter] / 2
            edge = min(
                problem.passage_edges,
                key=lambda edge: frontage_shortfall(edge, x0, y0, x1, y1, half),
            )
            axis, line = int(edge[0]), edge[1]
            before, low, after, high = problem.shapes.grown(edge[[1, 2, 1, 3]])[facility]
            far = self.bodies[facility, axis] < line
            reach = (before, line) if far else (line, after)
            self.programme.add_constraints(edges[None, [axis + 2 * far]], 1.0, *reach)
            across = np.zeros(4)
            across[[shorter, shorter + 2]] = 0.5, -0.5
            factors = across + np.eye(4)[[3 - axis, 1 - axis]] * [[1], [-1]]
            self.programme.add_constraints(np.tile(edges, (2, 1)), factors, (low, -high))

    def _add_tangents(self, facilities: np.ndarray, widths: Floats) -> None:
        slopes = np.column_stack([1 / widths, widths / self.problem.shapes.area[facilities]])
        self.programme.add_constraints(self.edges[facilities], np.hstack([-slopes, slopes]), 2.0)

    def _runs(self, pairs: np.ndarray, points: Floats | None = None) -> Floats:
        centres = (self.bodies if points is None else points)[:, :2]
        return centres[pairs[:, 0]] - centres[pairs[:, 1]]

    def _choose_links(self) -> None:
        """Distances that are long beside `reach` are as good as linear, and need no variable."""
        relations, links = self.problem.relations, self.problem.relations.links
        pairs = np.argwhere(np.triu(links))
        weights = links[tuple(pairs.T)]
        rectilinear = np.full(len(pairs), not self.problem.straight)
        to_site = self.problem.frame.axes
        runs = self._runs(pairs[rectilinear]) @ to_site
        short = np.abs(runs) < 2 * self.reach
        slopes = np.sign(runs) * ~short * weights[rectilinear, None]
        self._slope(pairs[rectilinear], slopes @ to_site.T)
        link, axis = np.nonzero(short)
        self.axes = to_site.T[axis]
        self.axis_pairs, self.axis_weights = (pairs[rectilinear][link], weights[rectilinear][link])

        attraction, repulsion, reach = relations.ratings.T
        runs = self._runs(relations.rated)
        self._slope(
            relations.rated, -_directions(runs) * (repulsion * (np.hypot(*runs.T) < reach))[:, None]
        )
        pairs = np.vstack([pairs[~rectilinear], relations.rated[attraction > 0]])
        weights = np.r_[weights[~rectilinear], attraction[attraction > 0]]
        runs = self._runs(pairs)
        near = np.argsort(np.argsort(np.hypot(*runs.T) / weights)) < 4 * self.count
        self._slope(pairs[~near], (_directions(runs) * weights[:, None])[~near])
        self.straight_pairs, self.straight_weights = pairs[near], weights[near]

    def _slope(self, pairs: np.ndarray, slopes: Floats) -> None:
        np.add.at(self.costs, pairs[:, 0], np.tile(slopes, 2) / 2)
        np.add.at(self.costs, pairs[:, 1], -np.tile(slopes, 2) / 2)

    def _measure_links(self) -> None:
        lengths = partial(self.programme.add_variables, lows=0.0)
        parts = lengths(self.axis_weights), lengths(self.axis_weights)
        ends, along = self.edges[self.axis_pairs].reshape(-1, 8), np.tile(self.axes, 2)
        factors = np.hstack([np.tile((2, -2), (len(along), 1)), -along, along])
        self.programme.add_constraints(np.column_stack([*parts, ends]), factors, 0.0, 0.0)
        self.lengths = lengths(self.straight_weights)
        runs = self._runs(self.straight_pairs) @ np.array([1, 1j])
        for angle in (-1.2, -0.3, 0.0, 0.3, 1.2):
            turned = runs * np.exp(1j * angle)
            self._bound_lengths(np.arange(len(runs)), np.column_stack([turned.real, turned.imag]))

    def _bound_lengths(self, links: np.ndarray, runs: Floats) -> None:
        halves = np.tile(_directions(runs), 2) / 2
        ends = self.edges[self.straight_pairs[links]].reshape(-1, 8)
        factors = np.column_stack([np.ones(len(links)), -halves, halves])
        self.programme.add_constraints(np.column_stack([self.lengths[links], ends]), factors, 0.0)

    def _refine_distances(self, points: Floats, values: Floats) -> bool:
        runs = self._runs(self.straight_pairs, points)
        missed = np.flatnonzero(np.hypot(*runs.T) - values[self.lengths] > POLISH.distance_error)
        self._bound_lengths(missed, runs[missed])
        return bool(len(missed))


def _directions(runs: Floats) -> Floats:
    return runs / np.maximum(np.hypot(*runs.T), 1e-12)[:, None]
