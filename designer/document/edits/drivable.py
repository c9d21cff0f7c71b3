"""Planning for vehicles: how a new project starts, and how wide its passages should be."""

from collections.abc import Container, Sequence
from dataclasses import replace
from typing import NamedTuple

import shapely

from designer.document.edits.vehicles import add_from_library, with_vehicles
from solvers.evaluation.verdict import Violation
from solvers.geometry.site import site_shapes
from solvers.model import METRES, Facility, Layout, PassageDesign, Project, Site

WIDTH_SOURCE = "ASR A1.8, for vehicles up to 20 km/h"
# In metres, from that rule: the room beside a vehicle, beside one where people walk too, and
# between two that pass.
SIDE_ROOM, SIDE_ROOM_WITH_PEOPLE, PASSING_ROOM = 0.5, 0.75, 0.4
# In metres, where no vehicle has a width.
USUAL_WIDTH = 3.0


class SuggestedWidth(NamedTuple):
    use: str
    width: float


def new_project() -> Project:
    return drivable(Project(layouts=(Layout("Hand layout"),), scales_ratings=True))


def drivable(project: Project, kind: str = "forklift") -> Project:
    """With a vehicle that follows passages. A search draws them, unless the site has its own."""
    project = replace(with_vehicle(project, kind), metric="passages")
    return project if has_given_passages(project) else drawing_passages(project)


def with_vehicle(project: Project, kind: str = "forklift") -> Project:
    """With the library's vehicle if it has none, and a metric under which its width counts."""
    project = project if project.vehicles else add_from_library(project, kind)
    if project.metric in ("around_walls", "passages"):
        return project
    return replace(project, metric="passages" if project.site.passages else "around_walls")


def as_block_plan(project: Project) -> Project:
    """Without vehicles and aisles, for departments that fill the floor."""
    facilities = tuple(replace(f, fronts_passage=False) for f in project.facilities)
    bare = with_vehicles(project, ())
    return replace(bare, facilities=facilities, metric="rectilinear", draw_passages=None)


def drawing_passages(project: Project, width: float | None = None) -> Project:
    """With a search that draws passages, by default as wide as is set or else suggested."""
    if width is None and project.draw_passages:
        return project
    width = suggested_widths(project)[0].width if width is None else width
    return replace(project, draw_passages=PassageDesign(width))


def has_given_passages(project: Project) -> bool:
    """Whether the site has a passage that the first vehicle may follow, and fits."""
    _, width, name = project.traveller(next(iter(project.vehicles), None))
    return any(p.admits(name) and p.width >= width for p in project.site.passages)


def awaits_passages(project: Project, layout: Layout) -> bool:
    """Whether a search is to draw the passages, and there are none to drive on yet."""
    return bool(project.draw_passages) and not layout.passages and not has_given_passages(project)


def pressing_faults(
    project: Project, layout: Layout, violations: Sequence[Violation]
) -> Sequence[Violation]:
    """Without the many that only say that the search has not drawn the passages yet."""
    if not awaits_passages(project, layout):
        return violations
    return [fault for fault in violations if fault.rule not in ("route", "frontage")]


def suggested_widths(project: Project) -> list[SuggestedWidth]:
    """For the widest vehicle that follows passages, the narrowest first."""
    travellers = map(project.traveller, project.vehicles)
    widths = [(each.metric == "passages", each.width) for each in travellers if each.width]
    metre = 1 / METRES[project.units]
    if not widths:
        return [SuggestedWidth("Usual", _rounded(USUAL_WIDTH * metre))]
    one = max(widths)[1]
    two = 2 * one + PASSING_ROOM * metre
    return [
        SuggestedWidth(use, _rounded(lanes + 2 * side * metre))
        for use, lanes, side in (
            ("One lane", one, SIDE_ROOM),
            ("One lane and people", one, SIDE_ROOM_WITH_PEOPLE),
            ("Two lanes", two, SIDE_ROOM),
            ("Two lanes and people", two, SIDE_ROOM_WITH_PEOPLE),
        )
    ]


def usual_width(project: Project) -> float | None:
    """For a passage that is drawn by hand: like the others. None if the project has no vehicle."""
    if project.draw_passages:
        return project.draw_passages.width
    if not project.vehicles:
        return None
    widths = (passage.width for passage in project.site.passages if passage.vehicles is None)
    return next(widths, suggested_widths(project)[0].width)


def as_new(project: Project, facility: Facility) -> Facility:
    """Where vehicles follow passages, a new facility fronts one."""
    is_served = project.vehicles and project.metric == "passages"
    return replace(facility, fronts_passage=True) if is_served else facility


def after_import(before: Project, after: Project) -> Project:
    """`after`, with what follows from its new facilities and passages."""
    return after_drawing(before, fronting(after, after.facility.keys() - before.facility.keys()))


def fronting(project: Project, names: Container[str]) -> Project:
    """With these facilities as new ones. Those that have a place stand as they do."""
    placed = project.layout.placements
    facilities = (
        as_new(project, f) if f.id in names and f.id not in placed else f
        for f in project.facilities
    )
    return replace(project, facilities=tuple(facilities))


def after_drawing(before: Project, after: Project) -> Project:
    """`after`, whose search draws no passages if the user has just provided a network."""
    is_first = awaits_passages(before, before.layout) and has_given_passages(after)
    is_unused = not any(layout.passages for layout in after.layouts)
    is_done = is_first and is_unused and _is_one_network(after.site)
    return replace(after, draw_passages=None) if is_done else after


def _is_one_network(site: Site) -> bool:
    shapes = site_shapes(site)
    joined = shapely.union_all(shapely.buffer(shapes.centre_lines, shapes.tolerance))
    return shapely.get_num_geometries(joined) == 1


def _rounded(length: float) -> float:
    return float(f"{length:.4g}")
