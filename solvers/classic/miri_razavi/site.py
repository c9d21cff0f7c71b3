"""The site as the heuristic sees it. A bare one floats and turns round the units on it."""

import math

import numpy as np

from solvers.classic.common.ground import is_plain_rectangle
from solvers.classic.common.problem import Problem
from solvers.classic.common.tables import ABSENT, CLEARANCE, GAP_X, GAP_Y, QUARTER, Floats, Tables
from solvers.classic.miri_razavi.crossings import frame_site
from solvers.model import QUARTER_TURNS


class FloatingSite:
    """Walls, obstacles, passages, zones and locked facilities pin it down."""

    def __init__(self, problem: Problem) -> None:
        self.problem, site, tables = problem, problem.project.site, problem.tables
        bare = is_plain_rectangle(site) if site.floor else not len(tables.keep_outs)
        self.floats = bare and not problem.locked and not any(f.zone for f in problem.facilities)
        margin = site.floor.margin if site.floor else 0
        self._insets = np.maximum(0, tables.limits[:, CLEARANCE] - margin)
        self._corner = np.array(problem.box[:2] if site.floor else (0.0, 0.0))
        sides = np.subtract(problem.box[2:], problem.box[:2]) if site.floor else [math.inf] * 2
        turns = all(set(QUARTER_TURNS) <= set(f.turns) for f in problem.facilities)
        turns &= np.array_equal(tables.gaps[..., GAP_X], tables.gaps[..., GAP_Y])
        self._sides = np.array([sides, sides[::-1] if turns else sides], float)

    def loosened(self, tables: Tables) -> Tables:
        """`tables` without the limits that `set_windows` takes care of."""
        limits = tables.limits.copy()
        if self.floats:
            limits[:, :4] = -math.inf, -math.inf, math.inf, math.inf
        return tables._replace(limits=limits)

    def set_windows(self, spots: Floats, unit: int, windows: Floats) -> None:
        if self.floats:
            frame_site(spots, self._insets, self._sides, unit, windows)
        else:
            windows[:] = self.problem.tables.limits[unit, :4]

    def settle(self, spots: Floats, points: Floats | None = None) -> tuple[Floats, Floats]:
        """The spots, and any points that go with them, turned and moved onto the real floor."""
        spots, placed = spots.copy(), spots[:, QUARTER] != ABSENT
        points = np.zeros((0, 2)) if points is None else points
        if not self.floats or not placed.any():
            return spots, points
        low, high = self._extent(spots[placed], self._insets[placed])
        if (high - low > self._sides[0] * (1 + 1e-7)).any():
            spots = spots[:, [1, 0, 3, 2, 4]] * [-1, 1, 1, 1, 1]
            spots[placed, QUARTER] = (spots[placed, QUARTER] + 1) % 4
            points, low = points[:, ::-1] * [-1, 1], np.array([-high[1], low[0]])
        spots[:, :2] += self._corner - low
        return spots, points + self._corner - low

    @staticmethod
    def _extent(spots: Floats, insets: Floats) -> tuple[Floats, Floats]:
        reach = spots[:, 2:4] + insets[:, None]
        return (spots[:, :2] - reach).min(axis=0), (spots[:, :2] + reach).max(axis=0)
