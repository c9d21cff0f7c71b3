"""Recognising a site on which the facilities can only stand in one or two straight rows."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.engine.blocks.frame import BlockFrame, main_direction
from solvers.engine.placement.feasible_regions import working_box
from solvers.geometry.footprint import Footprint
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.site import site_shapes
from solvers.memoising import by_identity
from solvers.model import Facility, Project
from solvers.search.features import unsupported

SUPPORTED = {
    *("rigid", "flexible", "ports", "clearances", "zones", "frontage"),
    *("slanted turns", "only slanted turns", "slanted locks", "slanted edges"),
    *("rectilinear", "euclidean", "around_walls", "passages"),
    *("open ground", "irregular floor", "building", "locks"),
}
# A move lays out whole rows again, which does not pay in very long ones.
MIN_FACILITIES, MAX_FACILITIES = 3, 300
# Up to this share of the facilities may have room to stand behind others.
MAX_STACKABLE = 0.25
# Of the site's span, and well within the evaluator's tolerance.
SLACK = 1e-7

Stretch = tuple[float, float]


@dataclass(frozen=True)
class Corridor:
    """In its frame, x runs along the aisle, whose centre line is y = 0.

    Row 0 lies below the aisle and row 1 above. Without a passage, the aisle is the line at which
    the two rows meet, or the one wall of a hall that is too narrow for two.
    """

    project: Project
    frame: BlockFrame
    aisle_width: float
    slack: float
    # Whether the rows are the only places there are.
    is_strict: bool = True

    @cached_property
    def ends(self) -> Stretch:
        """Of the passage, or else of the floor."""
        shapes = site_shapes(self.project.site)
        area = shapes.passage_area or shapes.floor
        assert area
        left, _, right, _ = self.frame.shape(area).bounds
        return left, right

    @cached_property
    def ground(self) -> BaseGeometry:
        inside = site_shapes(self.project.site).inside
        return self.frame.shape(inside or _open_ground(self.project))

    def depth(self, row: int, clearance: float) -> float:
        """Of the deepest body that the row has room for."""
        floor, side = site_shapes(self.project.site).floor, 1 + 2 * row
        outline = abs(self.frame.shape(floor).bounds[side]) if floor else math.inf
        return min(abs(self.ground.bounds[side]), outline - clearance) - self.front(clearance)

    def front(self, clearance: float) -> float:
        """How far from the centre line a body begins: its clearance spares the other row."""
        return max(self.aisle_width / 2, clearance - self.aisle_width / 2)

    def stretches(self, facility: Facility, y: float, length: float, depth: float) -> list[Stretch]:
        """Where along the line at `y` the centre of a body of that size may be."""
        clearance = Footprint.of(facility).clearance_width
        shapes, blocked = site_shapes(self.project.site), []
        areas = [(self._closed_to_bodies, 0.0), (self._closed_to_clearances, clearance)]
        areas += [(body, max(clearance, theirs)) for body, theirs in self._locked]
        if facility.zone:
            areas.append((self._beyond(shapes.zones[facility.zone]), 0.0))
        left, _, right, _ = self._world.bounds
        for area, grow in areas:
            across, along = depth / 2 + grow - self.slack, length / 2 + grow
            parts = shapely.get_parts(area & shapely.box(left, y - across, right, y + across))
            bounds = shapely.bounds(parts[shapely.area(parts) > 0]).tolist()
            blocked += [(x0 - along, x1 + along) for x0, _, x1, _ in bounds]
        if facility.fronts_passage:
            overhang = length / 2 + clearance - min(length, depth) / 2
            left, right = self.ends[0] - overhang, self.ends[1] + overhang
        return _gaps(blocked, left, right, self.slack)

    @cached_property
    def _world(self) -> BaseGeometry:
        """Reaches well beyond the floor."""
        left, bottom, right, top = self.ground.bounds
        room = max(right - left, top - bottom)
        return shapely.box(left - room, bottom - room, right + room, top + room)

    def _beyond(self, on_site: BaseGeometry) -> BaseGeometry:
        return self._world - self.frame.shape(on_site)

    @cached_property
    def _closed_to_bodies(self) -> BaseGeometry:
        kept_clear = map(self.frame.shape, site_shapes(self.project.site).clear_areas)
        return shapely.union_all([self._world - self.ground, *kept_clear])

    @cached_property
    def _closed_to_clearances(self) -> BaseGeometry:
        shapes = site_shapes(self.project.site)
        outside = [self._beyond(shapes.floor)] if shapes.floor else []
        return shapely.union_all([*outside, *map(self.frame.shape, shapes.solids)])

    @cached_property
    def _locked(self) -> list[tuple[BaseGeometry, float]]:
        """Their bodies and clearances."""
        project = self.project
        bodies = ResolvedLayout(project, project.layout).bodies
        return [
            (self.frame.shape(body), Footprint.of(facility).clearance_width)
            for row, facility in enumerate(project.facilities)
            if (at := project.layout.placements.get(facility.id)) and at.locked
            for body in bodies[np.array([row])].polygons()
        ]


@by_identity
def corridor_of(project: Project) -> Corridor | None:
    count = len(project.movable)
    if not MIN_FACILITIES <= count <= MAX_FACILITIES or any(unsupported(project, SUPPORTED)):
        return None
    if (turn := main_direction(project)) is None:
        return None
    find = _along_passage if project.site.passages else _in_narrow_hall
    found = (find(project, BlockFrame(turn + quarter)) for quarter in (0, 90))
    return next(filter(None, found), None)


def _along_passage(project: Project, frame: BlockFrame) -> Corridor | None:
    """The passages make one straight two-way aisle, which is fronted or has little room beside."""
    shapes, passages = site_shapes(project.site), project.site.passages
    aisle, slack = frame.shape(shapes.passage_area), SLACK * shapes.span()
    left, bottom, right, top = aisle.bounds
    width = top - bottom
    is_straight = all(abs(passage.width - width) <= 10 * slack for passage in passages)
    lines = frame.shape(shapely.MultiLineString(shapes.centre_lines))
    if not is_straight or lines.bounds[3] - lines.bounds[1] > 10 * slack:
        return None
    if project.metric == "passages" and any(passage.one_way for passage in passages):
        return None
    frame = frame._replace(left=(left + right) / 2, bottom=(bottom + top) / 2)
    corridor = Corridor(project, frame, width, slack)
    room = max(corridor.depth(row, 0.0) for row in (0, 1)) + slack
    depths = [_least_depth(facility, frame) for facility in project.movable]
    behind = [
        not facility.fronts_passage and depth + min(depths) + _clearance(facility) <= room
        for facility, depth in zip(project.movable, depths, strict=True)
    ]
    if np.mean(behind) > MAX_STACKABLE:
        return None
    # Where the floor goes on, a facility may stand across the end of the aisle.
    beyond = max(
        corridor.ends[0] - corridor.ground.bounds[0], corridor.ground.bounds[2] - corridor.ends[1]
    )
    return replace(corridor, is_strict=not any(behind) and beyond < min(depths))


def _in_narrow_hall(project: Project, frame: BlockFrame) -> Corridor | None:
    """The floor is too narrow for three facilities abreast."""
    shapes = site_shapes(project.site)
    if not shapes.floor or not shapes.inside or project.metric == "passages":
        return None
    left, bottom, right, top = frame.shape(shapes.inside).bounds
    slack, margin = SLACK * shapes.span(), bottom - frame.shape(shapes.floor).bounds[1]
    depths = np.array([_least_depth(facility, frame) for facility in project.movable])
    clearances = np.array([_clearance(facility) for facility in project.movable])
    gap, spare = clearances.max(), top - bottom + slack - 2 * max(0.0, clearances.min() - margin)
    is_third = depths + 2 * (depths.min() + clearances.min()) <= spare
    if right - left < top - bottom or is_third.mean() > MAX_STACKABLE:
        return None
    frame = frame._replace(left=(left + right) / 2, bottom=(bottom + top) / 2)
    double = Corridor(project, frame, float(gap), slack, not is_third.any())
    if depths.max() <= double.depth(0, gap) + slack:
        # Rows that meet on one line are the best use of the width only if they fill it.
        return replace(
            double, is_strict=double.is_strict and depths.min() > spare / 2 - gap - 9 * slack
        )
    is_second = depths + depths.min() + clearances.min() <= spare
    if is_second.mean() > MAX_STACKABLE:
        return None
    wall = frame._replace(bottom=bottom + max(0.0, gap - margin) - gap)
    return Corridor(
        project, wall, float(2 * gap), slack, not is_second.any() and not np.ptp(depths)
    )


def _clearance(facility: Facility) -> float:
    return Footprint.of(facility).clearance_width


def _least_depth(facility: Facility, frame: BlockFrame) -> float:
    """Across the aisle."""
    if facility.size:
        return min(facility.size[not is_across] for is_across in frame.turns(facility).values())
    return math.sqrt(facility.least_area / facility.aspect_bounds(facility.least_area)[1])


def _open_ground(project: Project) -> BaseGeometry:
    return shapely.box(*working_box(project))


def _gaps(blocked: list[Stretch], start: float, end: float, slack: float) -> list[Stretch]:
    """What is left of the stretch from `start` to `end`."""
    free = []
    for first, last in [*sorted(blocked), (end, math.inf)]:
        if min(first, end) >= start - slack:
            free.append((start, max(start, min(first, end))))
        start = max(start, last)
    return free
