"""The part of a project that holds whatever a search chooses."""

import math
from dataclasses import replace
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from solvers.geometry.bodies import Bodies
from solvers.geometry.footprint import Footprint
from solvers.geometry.polygons import union_of
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.site import LENGTH_TOLERANCE, RATIO_TOLERANCE
from solvers.model import Facility, Flow, Layout, Metric, Placement, Project
from solvers.routing.routers import RouterCache


class FixedPart:
    def __init__(self, project: Project, routers: RouterCache) -> None:
        self.whole, self.current, self.routers = project, project.layout, routers
        self.project, self.flows = _certain(project)
        self.resolved = ResolvedLayout(self.project)
        self.shapes, self.arrays = self.resolved.shapes, self.resolved.arrays
        self.locked = self.resolved.bodies
        span = self.shapes.span(Bodies.of(self.arrays, self.current).bounds)
        if not project.site.floor:
            # The tolerance grows with the layout: allow for all standing in one row.
            span += sum(max(facility.default_size) for facility in self.arrays.facilities)
        self.tolerance = self.resolved.tolerance = LENGTH_TOLERANCE * span
        self.diagonal = math.sqrt(2) * span

    @cached_property
    def taken(self) -> BaseGeometry:
        """All that no body may stand on."""
        shapes = self.shapes
        approaches = [area for _, area in shapes.approaches]
        return union_of([*shapes.walls, *shapes.obstacles, *shapes.passages, *approaches])

    def open_part(self, area: BaseGeometry) -> BaseGeometry:
        """The part of `area` that bodies may stand on."""
        if self.shapes.inside is not None:
            area = shapely.make_valid(area.intersection(self.shapes.inside)).buffer(0)
        return area if self.taken.is_empty else area.difference(self.taken)

    def least_area(self, facility: Facility) -> float:
        """What a facility takes up for certain, with every tolerance in its favour."""
        longest = math.sqrt(facility.least_area * (facility.max_aspect or math.inf))
        outer = Footprint.of(facility).outer_size
        side = max(outer) if facility.size else min(longest, self.diagonal)
        return body_area(facility) * (1 - RATIO_TOLERANCE) - 4 * side * self.tolerance


def body_area(facility: Facility) -> float:
    """The least that it takes, with the work space of a rigid facility."""
    footprint = Footprint.of(facility)
    has_work_space = facility.size and any(footprint.work_space)
    return footprint.polygon().area if has_work_space else facility.least_area


def _certain(project: Project) -> tuple[Project, tuple[Flow, ...]]:
    """Without unlocked placements, optional facilities, and passages that may yet change.

    Its trips are measured so that one without a route has none in any layout. It has none that
    another machine could take, but the flows that are returned with it include those.
    """
    optional = {name for c in project.clusters for s in c.structures for name in s.facilities}
    for cluster in project.clusters:
        optional -= set.intersection(*(set(s.facilities) for s in cluster.structures))
    facilities = tuple(f for f in project.facilities if f.id not in optional)
    flows = tuple(f for f in project.flows if optional.isdisjoint((f.source, f.target)))
    layout, slides = project.layout, any(passage.slide for passage in project.site.passages)
    own = tuple(
        p for p in layout.passages if (p.locked or not project.draw_passages) and not slides
    )
    if slides or project.draw_passages:
        facilities = tuple(replace(facility, fronts_passage=False) for facility in facilities)
        project = _freer(project, slides)
    placements = _held(project)
    pooled = {facility.id for facility in facilities if facility.pool}
    certain = replace(
        project,
        facilities=facilities,
        flows=tuple(flow for flow in flows if pooled.isdisjoint((flow.source, flow.target))),
        clusters=(),
        layouts=(Layout(placements=placements, passages=own),),
        current=0,
    )
    return certain, flows


def _held(project: Project) -> dict[str, Placement]:
    """The locked placements, and those that a locked member of their rigid group holds."""
    placements = project.layout.placements
    group = {f.id: f.rigid_group for f in project.facilities if f.rigid_group}
    held = {group[name] for name, at in placements.items() if at.locked and name in group}
    return {name: at for name, at in placements.items() if at.locked or group.get(name) in held}


def _freer(project: Project, slides: bool) -> Project:
    """With trips that need no passage. A sliding one may open any wall, so then they go direct."""

    def freed(metric: Metric) -> Metric:
        return "euclidean" if slides else "around_walls" if metric == "passages" else metric

    vehicles = tuple(replace(v, metric=freed(v.metric or project.metric)) for v in project.vehicles)
    project = replace(project, metric=freed(project.metric), vehicles=vehicles)
    return (
        replace(project, site=replace(project.site, passages=()), escape=None)
        if slides
        else project
    )
