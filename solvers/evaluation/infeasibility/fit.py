"""Facilities that fit nowhere, even with only the locked ones on the floor."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.evaluation.infeasibility.fixed_part import FixedPart
from solvers.evaluation.infeasibility.ties import ties_of
from solvers.evaluation.verdict import Violation
from solvers.formatting import called, first_few
from solvers.geometry.footprint import Footprint
from solvers.geometry.free_space import FreeSpace
from solvers.geometry.polygons import areas_of
from solvers.geometry.site import RATIO_TOLERANCE
from solvers.model import QUARTER_TURNS, Facility, Point

# Trials of one shape at one turn, times the things on the site. Past this a search must tell.
MAX_WORK = 12_000
MAX_SHAPES = 8

# With its turn.
Shape = tuple[Footprint, float]


def misfits(fixed: FixedPart) -> Iterator[Violation]:
    tests = _FitTests(fixed)
    unlocked = [f for f in fixed.arrays.facilities if f.id not in fixed.project.layout.placements]
    for facility in sorted(unlocked, key=_diagonal, reverse=True):
        if reason := _has_no_shape(facility, fixed.tolerance) or tests.reason_against(facility):
            yield Violation("fit", f"{facility.label} {reason}", (facility.id,))


def _diagonal(facility: Facility) -> float:
    """The diagonal with the clearance."""
    return math.hypot(*Footprint.of(facility).outer_size)


def _has_no_shape(facility: Facility, tolerance: float) -> str | None:
    if facility.size:
        short, long = sorted(facility.size)
        least = most = long / short
    else:
        area = facility.area_range[1] if facility.area_range else facility.least_area
        least, most = facility.min_aspect or 1.0, facility.max_aspect or math.inf
        short = math.sqrt(area / least)
    slack = 1 + 3 * RATIO_TOLERANCE
    too_long = least > (facility.max_aspect or math.inf) * slack
    too_square = most * slack < (facility.min_aspect or 1.0)
    if too_long or too_square or short * slack + tolerance < (facility.min_side or 0.0):
        return "has no shape that meets its limits on side and aspect ratio"
    return None


class _FitTests:
    def __init__(self, fixed: FixedPart) -> None:
        self._fixed, rows = fixed, fixed.locked.placed
        self._others = fixed.locked[rows]
        box = (0.0, 0.0, 1.0, 1.0)  # never used: on open ground only a zone can be too small
        self._free_space = FreeSpace(fixed.shapes, self._others, 2 * fixed.tolerance, box)
        site = fixed.project.site
        things = len(rows) + len(site.walls) + len(site.obstacles) + 2 * len(site.passages)
        self._left = max(4, MAX_WORK // (30 + things))
        self._widest_circle = cache(self._find_widest_circle)
        self._centres = cache(self._try)

    def reason_against(self, facility: Facility) -> str | None:
        fixed = self._fixed
        if fixed.shapes.floor is None and not facility.zone:
            return None
        fronts = facility.fronts_passage and facility.size is not None
        barred = tuple(z.id for z in fixed.project.site.zones if facility.is_barred_from(z))
        for zone in (
            z for z in fixed.project.site.zones if z.id == facility.zone and z.id in barred
        ):
            if zone.headroom is not None and facility.is_too_tall_for(zone):
                excess = fixed.resolved.length(facility.height - zone.headroom)
                return f"must stand in {called('zone', zone.id)}, but is {excess} too tall for it"
            return f"must both stand in {called('zone', zone.id)} and keep out of it"
        where = f"in zone {facility.zone}" if facility.zone else "on the floor"
        kind = Facility("", zone=facility.zone, fronts_passage=fronts, not_in=barred)
        shapes = self._shapes_of(facility)
        is_small = _diagonal(facility) < self._widest_circle(facility.zone)
        if (is_small and not fronts and not barred) or self._fits(kind, shapes):
            if not (tie := self._broken_tie(facility, kind, shapes)):
                return None
            where += f" {tie}"
        else:
            if fronts and self._fits(replace(kind, fronts_passage=False), shapes):
                where = f"along a passage {where}" if facility.zone else "along a passage"
            if barred and self._fits(replace(kind, not_in=()), shapes):
                where += f" outside {first_few([called('zone', zone) for zone in barred], 3)}"
        beside = " beside the locked facilities" if len(self._others.centre) else ""
        return f"({_measures(facility, fixed.project.units)}) fits nowhere {where}{beside}"

    def _shapes_of(self, facility: Facility) -> list[Shape]:
        # A placement at an angle that a search may not use can still stay as it is.
        now, footprint = self._fixed.current.placements.get(facility.id), Footprint.of(facility)
        is_symmetric = footprint.is_plain and not facility.against_wall and not facility.ports
        angles = (*facility.turns, *([now.turn] if now else []))
        if now and facility.rigid_group:
            # It turns with its group, from any angle that the user has given it.
            angles += tuple(now.turn + turn for turn in QUARTER_TURNS)
        turns = sorted({turn % (180 if is_symmetric else 360) for turn in angles})
        return [(replace(footprint, size=size), t) for size in self._cores(facility) for t in turns]

    def _fits(self, kind: Facility, shapes: list[Shape]) -> bool:
        return any(self._is_open(self._centres(kind, *shape)) for shape in shapes)

    def _broken_tie(self, facility: Facility, kind: Facility, shapes: list[Shape]) -> str | None:
        """The words for a rule that holds it near something, where it has no room."""
        for words, centres_near in ties_of(self._fixed, facility):
            found = ((self._centres(kind, *shape), shape) for shape in shapes)
            if not any(
                free is None or self._is_open(free & centres_near(*shape)) for free, shape in found
            ):
                return words
        return None

    def _is_open(self, centres: BaseGeometry | None) -> bool:
        """Every rule is eased, so a real place is more than the sliver that rounding leaves."""
        return centres is None or not centres.buffer(-self._fixed.tolerance / 100).is_empty

    def _cores(self, facility: Facility) -> list[Point]:
        """Rectangles of which every shape that the facility may take holds at least one."""
        if facility.size:
            return [facility.size]
        area = facility.least_area * (1 - 3 * RATIO_TOLERANCE)
        by_aspect = math.sqrt(area / (facility.max_aspect or math.inf))
        by_side = (facility.min_side or 0.0) - self._fixed.tolerance
        square = math.sqrt(area)
        narrowest = min(square, max(by_aspect, by_side, area / self._fixed.diagonal))
        steps = min(MAX_SHAPES, 1 + int(10 * math.log(square / narrowest)))
        sides = np.geomspace(square, narrowest, steps + 1).tolist()
        lying = [(area / wider, narrower) for wider, narrower in pairwise(sides)]
        return [size for x, y in lying for size in ((x, y), (y, x))]

    def _try(self, kind: Facility, core: Footprint, turn: float) -> BaseGeometry | None:
        """Where its centre may stand. None once the trials are used up."""
        self._left -= 1
        return None if self._left < 0 else self._free_space.centres(kind, core, turn)

    def _find_widest_circle(self, zone: str | None) -> float:
        """Its diameter: whatever fits in it needs no trial."""
        shapes = self._fixed.shapes
        area = shapes.zones[zone] if zone else shapes.floor
        assert area is not None
        free = self._fixed.open_part(area).difference(shapely.union_all(self._others.polygons()))
        if free.is_empty:
            return 0.0
        return (
            2 * shapely.maximum_inscribed_circle(areas_of(free), self._fixed.diagonal / 200).length
        )


def _measures(facility: Facility, units: str) -> str:
    if facility.size:
        own = "{:g} × {:g} ".format(*facility.size) + units
    else:
        own = f"{facility.least_area:g} {units}²"
    footprint = Footprint.of(facility)
    widths = ("work space", max(footprint.work_space)), ("clearance", footprint.clearance_width)
    return ", ".join([own, *(f"{name} {width:g} {units}" for name, width in widths if width)])
