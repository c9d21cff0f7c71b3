"""Putting one facility in its cheapest place: the step of which the whole heuristic is made."""

import math
from collections.abc import Generator

import numpy as np

from solvers.classic.common.poses import poses_of_several_shapes
from solvers.classic.common.routed import add_routed_costs, routed_distances
from solvers.classic.common.rules import is_placed
from solvers.classic.common.runs import SLICE, Generation, Runs, slices
from solvers.classic.common.site_boxes import passage_edges
from solvers.classic.miri_razavi import crossings
from solvers.classic.miri_razavi.site import FloatingSite, Variant
from solvers.compiled.records import zeros
from solvers.geometry.arrays import Floats
from solvers.model import Point

MAX_LINES_SHOWN = 40
RANDOM_LINES = 4


class Placer:
    def __init__(self, site: FloatingSite, runs: Runs) -> None:
        self._site, self._problem = site, site.problem
        self._rng, self._numpy_rng = runs.rng, runs.numpy_rng
        facilities = site.problem.facilities
        self._poses = [np.array(poses_of_several_shapes(f), float) for f in facilities]
        self._everyone = np.arange(len(facilities), dtype=np.int64)
        self._routed = routed_distances(site.problem, runs.worker.routers)
        most = max(map(len, self._poses))
        lines, counts = np.zeros((most, 2, 0)), np.zeros((most, 2), np.int64)
        edges = np.array(passage_edges(site.problem.site), float).reshape(-1, 4)
        self._mesh = crossings.CandidateLines(
            lines, counts, np.zeros((2, 4)), zeros(crossings.BestCrossing, 1), edges
        )

    def place(self, variant: Variant, places: Floats, facility: int) -> Generator[int, None, bool]:
        """Returns whether the facility found a place."""
        task = self._task(variant, places, facility)
        for group in (variant.split_group(facility), self._everyone):
            mesh = self._cleared_mesh(variant, places, facility)
            crossings.draw_lines(task, group, mesh)
            across, up = mesh.counts[: len(task.poses)].max(axis=0).tolist()
            steps = 10 + 4 * len(task.links) + len(mesh.passage_edges) + len(places) / 4
            for span in slices(across, len(task.poses) * up * steps):
                crossings.try_crossings(task, mesh, self._routed, span, self._rng)
                yield SLICE
            if is_placed(places, facility):
                return True
        return self.put_anywhere(variant, places, facility)

    def put_anywhere(self, variant: Variant, places: Floats, facility: int) -> bool:
        """Try the crossings of a few random lines, for a facility with nothing to go by."""
        mesh, box = self._cleared_mesh(variant, places, facility), self._problem.box
        lines = self._numpy_rng.uniform(box[:2], box[2:], (RANDOM_LINES, 2))
        mesh.lines[:, :, :RANDOM_LINES], mesh.counts[:] = lines.T, RANDOM_LINES
        task = self._task(variant, places, facility)
        crossings.try_crossings(task, mesh, self._routed, (0, RANDOM_LINES), self._rng)
        return is_placed(places, facility)

    def cost(self, variant: Variant, places: Floats) -> float:
        costs = np.array([variant.fixed_cost + crossings.total_cost(variant.data, places)])
        alone = Generation(self._everyone[None], places[None], costs, np.zeros(1, np.int64))
        add_routed_costs(variant.data, self._routed, alone)
        return float(costs[0])

    def lines(self, places: Floats) -> tuple[tuple[Point, Point], ...]:
        """Those of the latest placing, on the real floor."""
        mesh, pose = self._mesh, self._mesh.best["pose"][0]
        counts = mesh.counts[pose].clip(max=MAX_LINES_SHOWN)
        if not counts.all():
            return ()
        xs, ys = (mesh.lines[pose, axis, : counts[axis]] for axis in range(2))
        ends = [(x, y) for x in xs for y in (ys.min(), ys.max())]
        ends += [(x, y) for y in ys for x in (xs.min(), xs.max())]
        settled = self._site.settle(places, np.array(ends))[1].reshape(-1, 4)
        if self._problem.project.site.floor:
            settled = settled.clip(self._problem.box[:2] * 2, self._problem.box[2:] * 2)
        return tuple(((x0, y0), (x1, y1)) for x0, y0, x1, y1 in settled.tolist())

    def _task(self, variant: Variant, places: Floats, facility: int) -> crossings.Insertion:
        own = self._poses[facility], variant.links[facility]
        fronts = self._problem.facilities[facility].fronts_passage
        return crossings.Insertion(variant.data, places, facility, *own, fronts)

    def _cleared_mesh(
        self, variant: Variant, places: Floats, facility: int
    ) -> crossings.CandidateLines:
        needed = variant.max_port_lines + 6 * len(places) + 2 * len(variant.data.keep_outs) + 4
        if self._mesh.lines.shape[2] < needed:
            self._mesh = self._mesh._replace(lines=np.zeros((len(self._mesh.lines), 2, needed)))
        self._mesh.best[0] = math.inf, 0, 0, 0, 0
        self._site.set_windows(places, facility, self._mesh.windows)
        return self._mesh
