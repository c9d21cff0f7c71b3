"""The site as the heuristic sees it. A bare one floats and turns round the facilities on it."""

import math

import numpy as np

from solvers.classic.common.data import (
    ABSENT,
    CLEARANCE,
    GAP_X,
    GAP_Y,
    QUARTER,
    ClassicData,
    Floats,
)
from solvers.classic.common.problem import ClassicProblem
from solvers.classic.common.site_boxes import is_plain_rectangle
from solvers.classic.miri_razavi.crossings import frame_site
from solvers.model import QUARTER_TURNS


class FloatingSite:
    """Walls, obstacles, passages, zones and locked facilities pin it down."""

    def __init__(self, problem: ClassicProblem) -> None:
        self.problem, site, data = problem, problem.project.site, problem.data
        bare = is_plain_rectangle(site) if site.floor else not len(data.keep_outs)
        self.floats = bare and not problem.locked and not any(f.zone for f in problem.facilities)
        margin = site.floor.margin if site.floor else 0
        self._insets = np.maximum(0, data.limits[:, CLEARANCE] - margin)
        self._corner = np.array(problem.box[:2] if site.floor else (0.0, 0.0))
        sides = np.subtract(problem.box[2:], problem.box[:2]) if site.floor else [math.inf] * 2
        turns = all(set(QUARTER_TURNS) <= set(f.turns) for f in problem.facilities)
        turns &= np.array_equal(data.gaps[..., GAP_X], data.gaps[..., GAP_Y])
        self._sides = np.array([sides, sides[::-1] if turns else sides], float)

    def loosened(self, data: ClassicData) -> ClassicData:
        """`data` without the limits that `set_windows` takes care of."""
        limits = data.limits.copy()
        if self.floats:
            limits[:, :4] = -math.inf, -math.inf, math.inf, math.inf
        return data._replace(limits=limits)

    def set_windows(self, places: Floats, facility: int, windows: Floats) -> None:
        if self.floats:
            frame_site(places, self._insets, self._sides, facility, windows)
        else:
            windows[:] = self.problem.data.limits[facility, :4]

    def settle(self, places: Floats, points: Floats | None = None) -> tuple[Floats, Floats]:
        """The places, and any points that go with them, turned and moved onto the real floor."""
        places, placed = places.copy(), places[:, QUARTER] != ABSENT
        points = np.zeros((0, 2)) if points is None else points
        if not self.floats or not placed.any():
            return places, points
        low, high = self._extent(places[placed], self._insets[placed])
        if (high - low > self._sides[0] * (1 + 1e-7)).any():
            places = places[:, [1, 0, 3, 2, 4]] * [-1, 1, 1, 1, 1]
            places[placed, QUARTER] = (places[placed, QUARTER] + 1) % 4
            points, low = points[:, ::-1] * [-1, 1], np.array([-high[1], low[0]])
        places[:, :2] += self._corner - low
        return places, points + self._corner - low

    @staticmethod
    def _extent(places: Floats, insets: Floats) -> tuple[Floats, Floats]:
        reach = places[:, 2:4] + insets[:, None]
        return (places[:, :2] - reach).min(axis=0), (places[:, :2] + reach).max(axis=0)
