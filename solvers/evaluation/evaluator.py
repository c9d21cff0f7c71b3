"""Puts the rules and the trips together into a verdict."""

from collections.abc import Iterator

import numpy as np

from solvers.evaluation.rules.pairs import collisions, separation_faults
from solvers.evaluation.rules.shapes import shape_faults, unplaced
from solvers.evaluation.rules.site import site_faults, site_rules
from solvers.evaluation.trips import Trips, trips_in
from solvers.evaluation.verdict import Verdict, Violation
from solvers.geometry.arrays import Floats, lengths
from solvers.geometry.bodies import Bodies
from solvers.geometry.project_arrays import ProjectArrays, arrays_of
from solvers.geometry.site import LENGTH_TOLERANCE, SiteShapes, site_shapes
from solvers.model import Layout, Project
from solvers.routing.routers import ruler_for


def evaluate(project: Project, layout: Layout | None = None, *, routes: bool = True) -> Verdict:
    """Judge `layout`, or the project's current one. A flow without a route costs nothing."""
    layout = layout or project.layout
    shapes = site_shapes(project.site.shifted(layout.shifts) if layout.shifts else project.site)
    arrays = arrays_of(project, layout)
    bodies = Bodies.of(arrays, layout)
    standing = None if project.site.floor else bodies.bounds
    tolerance = LENGTH_TOLERANCE * shapes.span(standing)
    trips = trips_in(arrays, bodies, ruler_for(shapes, project.metric, standing), routes)
    violations = (
        *unplaced(arrays, bodies),
        *_shift_faults(project, layout, tolerance),
        *placement_faults(project, shapes, arrays, bodies, tolerance),
        *_route_faults(trips, bodies),
    )
    travelled = np.where(np.isfinite(trips.lengths), trips.lengths, 0.0)
    return Verdict(
        cost=float((arrays.weights * travelled).sum()) + arrays.fixed_cost,
        violations=violations,
        routes=tuple(filter(None, trips.routes or ())),
        closeness=_closeness(project, arrays, bodies),
    )


def placement_faults(
    project: Project, shapes: SiteShapes, arrays: ProjectArrays, bodies: Bodies, tolerance: float
) -> Iterator[Violation]:
    """All that is wrong with the shapes and places of the facilities that are placed."""
    yield from shape_faults(arrays, bodies, tolerance, project.units)
    yield from site_faults(site_rules(shapes), arrays, bodies, tolerance)
    yield from collisions(arrays, bodies, tolerance)
    yield from separation_faults(arrays, bodies, tolerance, project.units)


def _shift_faults(project: Project, layout: Layout, tolerance: float) -> Iterator[Violation]:
    for passage in project.site.passages:
        shift, slide = layout.shifts.get(passage.id, 0.0), passage.slide
        if slide and not slide.low - tolerance <= shift <= slide.high + tolerance:
            message = (
                f"Passage {passage.id} is shifted by {shift:g} {project.units}, "
                f"but may slide only from {slide.low:g} to {slide.high:g}"
            )
            yield Violation("slide", message, where=passage.points[0])


def _route_faults(trips: Trips, bodies: Bodies) -> Iterator[Violation]:
    arrays = trips.arrays
    for number in np.flatnonzero(np.isinf(trips.lengths)).tolist():
        flow = arrays.flows[number]
        source, target = arrays.index[flow.source], arrays.index[flow.target]
        message = f"There is no route from {arrays.label(source)} to {arrays.label(target)}"
        yield Violation("route", message, arrays.ids(source, target), bodies.place(source))


def _closeness(project: Project, arrays: ProjectArrays, bodies: Bodies) -> float:
    pairs, values = arrays.ratings
    if not len(values):
        return 0.0
    apart = lengths(bodies.centre[pairs[:, 0]] - bodies.centre[pairs[:, 1]])
    return float(closeness_charges(project, values, apart).sum())


def closeness_charges(project: Project, values: Floats, apart: Floats) -> Floats:
    """For ratings of these values at these distances; nothing where the distance is NaN."""
    charged = np.where(values >= 0, apart, project.closeness_reach - apart)
    return project.rating_weight * np.abs(values) * np.fmax(charged, 0.0)
