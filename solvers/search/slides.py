"""The shifts that a search may give a sliding passage.

It may not put a passage on an obstacle, or lengthwise into a wall, that the passage does not meet
as drawn. This binds searches only: a layout that a person shifts so stays valid, with a warning.
"""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from solvers.evaluation import Violation
from solvers.formatting import called
from solvers.geometry.arrays import Floats
from solvers.geometry.polygons import band
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.site import SiteShapes, site_shapes
from solvers.model import Layout, Point, Project, Site

# A passage that meets a wall at less than this many degrees runs into it, and not through it.
LENGTHWISE = 30.0
MAX_SAMPLES, HALVINGS = 200, 24


def obstructed_slides(site: Site, shifts: Mapping[str, float]) -> Iterator[Violation]:
    solids = _solids(site_shapes(site))
    for passage, kind, name, _ in sorted(solids.met_by(_slid(site, shifts)) - solids.as_drawn):
        message = f"Sliding puts {called('passage', passage)} on {called(kind, name)}"
        yield Violation("slide", message)


def nearest_clear_shifts(site: Site, passage: str, shifts: Floats) -> Floats:
    """For each shift the nearest one that is allowed, while the other passages are as drawn."""
    lows, highs = _clear_ranges(site_shapes(site), passage).T
    nearest = np.clip(shifts[:, None], lows, highs)
    return nearest[np.arange(len(shifts)), np.abs(nearest - shifts[:, None]).argmin(1)]


class _Solids:
    """The obstacles, and the straight runs of the walls."""

    def __init__(self, shapes: SiteShapes) -> None:
        site, self._tolerance = shapes.site, shapes.tolerance
        runs = [(wall, run) for wall in site.walls for run in pairwise(wall.points)]
        self._names = [("wall", wall.id) for wall, _ in runs]
        self._names += [("obstacle", obstacle.id) for obstacle in site.obstacles]
        self._angles = [_angle(*run) for _, run in runs]
        walls = [band(run, wall.thickness) for wall, run in runs]
        self._tree = shapely.STRtree([*walls, *shapes.obstacles])
        self.as_drawn = self.met_by(site)

    def met_by(self, site: Site) -> set[tuple[str, str, str, int]]:
        """Each passage's id, with the kind, the id and the number of a solid that it meets."""
        met: set[tuple[str, str, str, int]] = set()
        for passage in site.passages:
            core = band(passage.points, passage.width).buffer(
                -self._tolerance / 10, join_style="mitre"
            )
            for solid in self._tree.query(core, "intersects").tolist():
                if solid >= len(self._angles) or any(
                    abs((_angle(*run) - self._angles[solid] + 90) % 180 - 90) < LENGTHWISE
                    and band(run, passage.width)
                    .intersection(core)
                    .intersects(self._tree.geometries[solid])
                    for run in pairwise(passage.points)
                ):
                    kind, name = self._names[solid]
                    met.add((passage.id, kind, name, solid))
        return met


_solids = lru_cache(maxsize=4)(_Solids)


@lru_cache(maxsize=64)
def _clear_ranges(shapes: SiteShapes, name: str) -> Floats:
    """Rows of a least and a greatest shift, by samples half a width apart and by bisection."""
    site, solids = shapes.site, _solids(shapes)
    passage = next(passage for passage in site.passages if passage.id == name)
    low, high = (passage.slide.low, passage.slide.high) if passage.slide else (0.0, 0.0)

    def is_clear(shift: float) -> bool:
        return solids.met_by(_slid(site, {name: shift})) <= solids.as_drawn

    def last_clear(clear: float, blocked: float) -> float:
        for _ in range(HALVINGS):
            middle = (clear + blocked) / 2
            clear, blocked = (middle, blocked) if is_clear(middle) else (clear, middle)
        # What stops a passage usually stands at a round figure.
        rounded = round(clear, -math.ceil(math.log10(shapes.tolerance)))
        return rounded if is_clear(rounded) else clear

    count = min(MAX_SAMPLES, math.ceil(2 * (high - low) / passage.width))
    samples = np.union1d(np.linspace(low, high, count + 1), [0.0]).tolist()
    states = [(shift, is_clear(shift)) for shift in samples]
    ends = [low] * states[0][1]
    for (one, was_clear), (other, now_clear) in pairwise(states):
        if was_clear != now_clear:
            ends.append(last_clear(one, other) if was_clear else last_clear(other, one))
    return np.reshape(ends + [high] * states[-1][1], (-1, 2))


def _slid(site: Site, shifts: Mapping[str, float]) -> Site:
    return ResolvedLayout(Project(site=site), Layout(shifts=shifts)).site


def _angle(start: Point, end: Point) -> float:
    return math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
