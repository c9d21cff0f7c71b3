"""Feasible regions: for each pose, the boxes and lines of centres that obey the site's rules."""

import math
import threading
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.engine.placement import sweep
from solvers.engine.placement.sweep import BODY, CLEARANCE, DEPTH, LENGTH, Floats, TurnedRectangle
from solvers.geometry.boxes import Box
from solvers.geometry.footprint import Footprint
from solvers.geometry.polygons import edges_of, union_of
from solvers.geometry.site import site_shapes
from solvers.model import Project, Site

MAX_REGIONS = 4000
MAX_LEVELS = 240
# Beside a slanted edge the centres form a staircase, with this many steps to a body's side.
STEPS_A_SIDE = 12
MAX_BAY_DEPTHS = 4
# Curves that have this many points to spare lose up to twice this share of the span.
FINE_CURVE, CURVE_LOSS = 100, 3e-4


@dataclass(frozen=True)
class SiteRequirement:
    """All that decides where a pose may stand."""

    footprint: TurnedRectangle
    zone: str | None
    fronts_passage: bool
    is_set_back: bool = False


class FeasibleRegions:
    """Finds and caches feasible regions. On open ground they are limited to `box`."""

    def __init__(self, site: Site, box: Box) -> None:
        self.box = box
        self._shapes = site_shapes(site)
        self._span = max(box[2] - box[0], box[3] - box[1])
        self._slack = 2e-8 * self._span
        self._edges_in = cache(self._find_edges)
        self._regions: dict[SiteRequirement, Floats] = {}
        self._lock = threading.Lock()

    def regions(self, need: SiteRequirement) -> Floats:
        with self._lock:
            if need not in self._regions:
                found = self._find(need)
                # Of regions that are equally near, the first is taken, and a large one is better.
                order = np.argsort(-found[:, LENGTH] * found[:, DEPTH], kind="stable")
                self._regions[need] = found[order]
            return self._regions[need]

    @property
    def anywhere(self) -> Floats:
        x0, y0, x1, y1 = self.box
        return np.array([[x0, y0, 1.0, 0.0, x1 - x0, y1 - y0]])

    @cached_property
    def bay_depths(self) -> list[float]:
        """The commonest depths of the floor between its passages and walls."""
        dividers = shapely.union_all([self._shapes.passage_area, *self._shapes.walls])
        free = self._ground.difference(dividers)
        bounds = shapely.bounds(shapely.get_parts(free)).reshape(-1, 4)
        depths = (bounds[:, 2:] - bounds[:, :2]).min(axis=1)
        depths = depths[depths > 0]
        rounded = np.round(depths / self._slack)
        _, first, counts = np.unique(rounded, return_index=True, return_counts=True)
        return depths[first[np.argsort(-counts, kind="stable")[:MAX_BAY_DEPTHS]]].tolist()

    @cached_property
    def _ground(self) -> BaseGeometry:
        return shapely.box(*self.box) if self._shapes.inside is None else self._shapes.inside

    @cached_property
    def _clearance_edges(self) -> Floats:
        solids = union_of([*self._shapes.walls, *self._shapes.obstacles])
        floor = self._ground if self._shapes.floor is None else self._shapes.floor
        return self._rows(self._coarse(floor.difference(solids)), CLEARANCE)

    @cached_property
    def _passage_edges(self) -> Floats:
        return self._rows(self._shapes.passage_area, BODY)

    def _find_edges(self, zone: str | None) -> Floats:
        shapes = self._shapes
        ground = self._ground.intersection(shapes.zones[zone]) if zone else self._ground
        kept_clear = shapely.union_all([shapes.passage_area, *(a for _, a in shapes.approaches)])
        body_edges = self._rows(self._coarse(ground.difference(kept_clear)), BODY)
        return np.concatenate([body_edges, self._clearance_edges])

    def _coarse(self, area: BaseGeometry) -> BaseGeometry:
        """`area` with its finely flattened curves cut back to a few chords. It only shrinks."""
        stray = CURVE_LOSS * self._span
        coarse = area.simplify(stray)
        exact, edges = {e.tobytes() for e in self._rows(area, BODY)}, self._rows(coarse, BODY)
        if len(exact) - len(edges) < FINE_CURVE:
            return area
        chords = [edge[:4].reshape(2, 2) for edge in edges if edge.tobytes() not in exact]
        bands = shapely.buffer(shapely.linestrings(np.array(chords)), stray, cap_style="square")
        return coarse.difference(shapely.union_all(bands))

    def _rows(self, area: BaseGeometry, kind: int) -> Floats:
        starts, ends = edges_of(area.simplify(self._slack / 10))
        return np.column_stack([starts, ends, np.full(len(starts), float(kind))])

    def _find(self, need: SiteRequirement) -> Floats:
        edges, shape = self._edges_in(need.zone), need.footprint
        swept = sweep.Sweep(shape, edges, self._slack, np.empty((len(edges), 3)))
        regions, setback = np.empty((MAX_REGIONS, 6)), shape.clearance * need.is_set_back
        if not len(edges):
            return regions[:0]
        if need.fronts_passage:
            return regions[: sweep.frontage_regions(swept, self._passage_edges, setback, regions)]
        return regions[: sweep.open_regions(swept, self._levels(edges, shape), regions)]

    def _levels(self, edges: Floats, shape: TurnedRectangle) -> Floats:
        """The heights at which a centre meets the longest level edges, and steps for the rest."""
        run, rise = np.abs(edges[:, 2] - edges[:, 0]), np.abs(edges[:, 3] - edges[:, 1])
        level = edges[rise <= self._slack][np.argsort(-run[rise <= self._slack], kind="stable")]
        grow = np.where(level[:, 4] == CLEARANCE, shape.clearance, 0.0)
        reach = (shape.half_width + grow) * shape.sin + (shape.half_height + grow) * shape.cos
        heights = np.column_stack([level[:, 1] - reach, level[:, 1] + reach]).ravel()
        first = np.sort(np.unique(heights, return_index=True)[1])
        levels = [heights[first[:MAX_LEVELS]]]
        if shape.sin or len(first) > MAX_LEVELS or (np.minimum(run, rise) > self._slack).any():
            low, high = edges[:, 1].min(), edges[:, 1].max()
            steps = (high - low) * STEPS_A_SIDE / (2 * min(shape.half_width, shape.half_height))
            levels.append(np.linspace(low, high, 2 + int(min(steps, MAX_LEVELS))))
        return np.unique(np.concatenate(levels))


feasible_regions = lru_cache(maxsize=4)(FeasibleRegions)


def working_box(project: Project) -> Box:
    """The floor's box; on open ground, ample room round all that stands there."""
    bounds = site_shapes(project.site).bounds
    if project.site.floor and bounds:
        x0, y0, x1, y1 = map(float, bounds)
        return x0, y0, x1, y1
    points = [placement.centre for placement in project.layout.placements.values()]
    points += [bounds[:2], bounds[2:]] if bounds else []
    distances = (max(*(s.gaps or (0, 0)), s.min_centres or 0) for s in project.separations)
    apart = max(distances, default=0)
    sides = [max(Footprint.of(f).outer_size) + apart for f in project.facilities]
    room = 1.5 * math.hypot(*sides) + max(sides)
    corners = np.array(points or [(0.0, 0.0)], float)
    x0, y0, x1, y1 = np.append(corners.min(axis=0) - room, corners.max(axis=0) + room).tolist()
    return x0, y0, x1, y1
