"""Putting one facility in its cheapest place: the step of which the whole heuristic is made."""

import math
from collections.abc import Generator

import numpy as np

from solvers.classic.common.data import ABSENT, QUARTER, Floats
from solvers.classic.common.poses import poses_of_several_shapes
from solvers.classic.common.routed import add_routed_costs, routed_distances
from solvers.classic.common.runs import SLICE, slices
from solvers.classic.common.site_boxes import passage_edges
from solvers.classic.miri_razavi.crossings import (
    POSE,
    CandidateLines,
    draw_lines,
    total_cost,
    try_crossings,
)
from solvers.classic.miri_razavi.site import FloatingSite
from solvers.classic.miri_razavi.variants import Variant
from solvers.compiled import random
from solvers.model import Point

MAX_LINES_SHOWN = 40
RANDOM_LINES = 4


class Placer:
    def __init__(self, site: FloatingSite, rng: random.Generator, numpy_rng: np.random.Generator):
        self._site, self._problem, self._rng, self._numpy_rng = site, site.problem, rng, numpy_rng
        facilities = site.problem.facilities
        self._poses = [np.array(poses_of_several_shapes(f), float) for f in facilities]
        self._everyone = np.arange(len(facilities), dtype=np.int64)
        self._routed = routed_distances(site.problem)
        most = max(map(len, self._poses))
        lines, counts = np.zeros((most, 2, 0)), np.zeros((most, 2), np.int64)
        edges = np.array(passage_edges(site.problem.site), float).reshape(-1, 4)
        self._mesh = CandidateLines(lines, counts, np.zeros((2, 4)), np.zeros(5), edges)

    def place(self, variant: Variant, places: Floats, facility: int) -> Generator[int, None, bool]:
        """Returns whether the facility found a place."""
        poses, links = self._poses[facility], variant.links[facility]
        for group in (variant.split_group(facility), self._everyone):
            mesh = self._cleared_mesh(variant, places, facility)
            draw_lines(variant.data, places, facility, poses, links, group, mesh)
            across, up = mesh.counts[: len(poses)].max(axis=0).tolist()
            steps = 10 + 4 * len(links) + len(mesh.passage_edges) + len(places) / 4
            for span in slices(across, len(poses) * up * steps):
                self._try(variant, places, facility, span)
                yield SLICE
            if places[facility, QUARTER] != ABSENT:
                return True
        return self.put_anywhere(variant, places, facility)

    def put_anywhere(self, variant: Variant, places: Floats, facility: int) -> bool:
        """Try the crossings of a few random lines, for a facility with nothing to go by."""
        mesh, box = self._cleared_mesh(variant, places, facility), self._problem.box
        lines = self._numpy_rng.uniform(box[:2], box[2:], (RANDOM_LINES, 2))
        mesh.lines[:, :, :RANDOM_LINES], mesh.counts[:] = lines.T, RANDOM_LINES
        self._try(variant, places, facility, (0, RANDOM_LINES))
        return places[facility, QUARTER] != ABSENT

    def cost(self, variant: Variant, places: Floats) -> float:
        costs = np.array([variant.fixed_cost + total_cost(variant.data, places)])
        add_routed_costs(variant.data, self._routed, places[None], costs)
        return float(costs[0])

    def lines(self, places: Floats) -> tuple[tuple[Point, Point], ...]:
        """Those of the latest placing, on the real floor."""
        mesh, pose = self._mesh, int(self._mesh.best[POSE])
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

    def _try(self, variant: Variant, places: Floats, facility: int, span: tuple[int, int]) -> None:
        own = (
            self._poses[facility],
            variant.links[facility],
            self._problem.facilities[facility].fronts_passage,
        )
        try_crossings(
            variant.data, places, facility, *own, self._mesh, self._routed, span, self._rng
        )

    def _cleared_mesh(self, variant: Variant, places: Floats, facility: int) -> CandidateLines:
        needed = variant.max_port_lines + 6 * len(places) + 2 * len(variant.data.keep_outs) + 4
        if self._mesh.lines.shape[2] < needed:
            self._mesh = self._mesh._replace(lines=np.zeros((len(self._mesh.lines), 2, needed)))
        self._mesh.best[:] = math.inf, 0, 0, 0, 0
        self._site.set_windows(places, facility, self._mesh.windows)
        return self._mesh
