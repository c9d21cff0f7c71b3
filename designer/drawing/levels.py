"""One level of a building as a plan of its own, for a tab of the editor or a sheet."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from designer.drawing.attachments import located
from solvers.evaluation.analysis import Figures
from solvers.evaluation.analysis.rides import without_rides
from solvers.evaluation.verdict import Route, Verdict
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.storeys import Storey, Storeys, storeys_of
from solvers.memoising import by_identity
from solvers.model import Attachment, Layout, Project, Site, Tracing


def storeys_in(project: Project) -> Storeys:
    return storeys_of(project.site, project.units)


def project_on(project: Project, storey: Storey, layout: Layout | None = None) -> Project:
    """Only for drawing: the storey is its floor, and each lift has only the stop that is there.

    Its one layout is what stands there of `layout`, by default the current one.
    """
    storeys, whole = storeys_in(project), ResolvedLayout(project, layout)

    def is_here(*ends: Attachment) -> bool:
        return all(storeys.at(located(whole, end) or end.at) is storey for end in ends)

    escape = project.escape and replace(
        project.escape, exits=tuple(e for e in project.escape.exits if storeys.at(e.at) is storey)
    )
    return replace(
        project,
        site=_site_on(project.site, storeys, storey),
        layouts=(_layout_on(whole.layout, storeys, storey),),
        current=0,
        baseline=0,
        escape=escape,
        grids=tuple(grid for grid in project.grids if storeys.at(grid.origin) is storey),
        notes=tuple(note for note in project.notes if is_here(note.anchor)),
        dimensions=tuple(each for each in project.dimensions if is_here(each.start, each.end)),
        tracings=_tracings_on(project.tracings, storeys, storey),
    )


def verdict_on(project: Project, storey: Storey, verdict: Verdict) -> Verdict:
    """The marks and the routes that the storey shows. The costs stay those of the whole."""
    storeys = storeys_in(project)
    return replace(
        verdict,
        violations=tuple(
            each
            for each in verdict.violations
            if not each.where or storeys.at(each.where) is storey
        ),
        routes=routes_on(project, storey, verdict.routes),
        escapes=tuple(each for each in verdict.escapes if storeys.at(each.points[0]) is storey),
    )


def routes_on(
    project: Project, storey: Storey | None, routes: Iterable[Route]
) -> tuple[Route, ...]:
    """The pieces between the rides: on that storey, or on all.

    A flow without a way leads to the point that lies above or below its other end.
    """
    storeys = storeys_in(project)
    pieces = tuple(without_rides(project.site.lifts, routes))
    firsts, lasts = (storeys.numbers_at(r.points[end] for r in pieces) for end in (0, -1))
    kept = []
    for route, first, last in zip(pieces, firsts, lasts, strict=True):
        source, target = storeys[first], storeys[last]
        if math.isfinite(route.length):
            # The verdict from before a lift was moved has rides that are no longer known.
            kept += [route] * (source is target and storey in (None, source))
        elif storey is None:
            kept.append(route)
        elif storey in (source, target):
            ends = source.to(storey, route.points[0]), target.to(storey, route.points[-1])
            kept.append(replace(route, points=ends))
    return tuple(kept)


def figures_by_level(figures: Figures) -> Iterator[tuple[str, Figures]]:
    """From the bottom up, each with its name. A plant with one level is itself, without a name."""
    project = figures.project
    if not project.site.levels:
        yield "", figures
        return
    for storey in storeys_in(project):
        own = project_on(project, storey, figures.layout)
        yield storey.name, Figures(own, own.layout, verdict_on(project, storey, figures.verdict))


def _those_on(records: Sequence[Any], field: str, storeys: Storeys, storey: Storey) -> Any:
    numbers = storeys.numbers_under(getattr(record, field) for record in records)
    return tuple(r for r, number in zip(records, numbers, strict=True) if storeys[number] is storey)


@by_identity
def _site_on(site: Site, storeys: Storeys, storey: Storey) -> Site:
    lifts = (
        replace(lift, stops=(stop,))
        for lift in site.lifts
        for stop in lift.stops
        if storeys.at(stop) is storey
    )
    return Site(
        storey.floor,
        _those_on(site.walls, "points", storeys, storey),
        _those_on(site.obstacles, "outline", storeys, storey),
        _those_on(site.passages, "points", storeys, storey),
        _those_on(site.zones, "outline", storeys, storey),
        lifts=tuple(lifts),
    )


def _layout_on(layout: Layout, storeys: Storeys, storey: Storey) -> Layout:
    numbers = storeys.numbers_at(placement.centre for placement in layout.placements.values())
    placed = zip(layout.placements.items(), numbers, strict=True)
    return replace(
        layout,
        placements=dict(item for item, number in placed if storeys[number] is storey),
        passages=_those_on(layout.passages, "points", storeys, storey),
    )


@by_identity
def _tracings_on(
    tracings: tuple[Tracing, ...], storeys: Storeys, storey: Storey
) -> tuple[Tracing, ...]:
    kept = []
    for tracing in tracings:
        lines = zip(tracing.lines, storeys.numbers_under(tracing.lines), strict=True)
        if own := tuple(line for line, number in lines if storeys[number] is storey):
            kept.append(replace(tracing, lines=own))
    return tuple(kept)
