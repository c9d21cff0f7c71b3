"""Puts an imported plan into a project, which may have a building and facilities already."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from designer.formats.dxf.conversion import IdAllocator
from designer.formats.dxf.recognition.shapes import clusters
from solvers.formatting import quoted
from solvers.model import Facility, Layout, Metric, Placement, Project, Site

_WAYS = {
    "rectilinear": "along x and y",
    "around_walls": "round walls",
    "passages": "along passages",
}


def with_site(project: Project, site: Site, notes: list[str]) -> Project:
    """Replaces each kind of the project's site parts of which the plan has any."""
    old = project.site
    if old == Site() and not (project.flows or project.draw_passages) and site != old:
        project = replace(project, metric=_fitting_metric(site))
        notes.append(f"Travel is measured {_WAYS[project.metric]}.")
    elif (
        old == Site() and project.metric == "rectilinear" and _fitting_metric(site) != "rectilinear"
    ):
        notes.append(
            "Travel is still measured along x and y, through the walls; "
            f"measuring it {_WAYS[_fitting_metric(site)]} would suit this plan."
        )
    building = (
        site
        if site.floor or site.walls
        else replace(old, obstacles=site.obstacles or old.obstacles)
    )
    if building is site and (old.floor or old.walls or old.obstacles):
        notes.append("The plan replaced the project's outline, walls and obstacles.")
    if building is site and (old.levels or old.lifts):
        notes.append("It also replaced the project's levels and lifts.")
    needed = {name for f in project.facilities for name in (f.zone, *f.not_in)}
    needed -= {zone.id for zone in site.zones}
    zones = [zone for zone in old.zones if zone.id in needed or not site.zones]
    layouts = project.layouts
    if site.passages:
        layouts = tuple(replace(layout.beside(site), shifts={}) for layout in layouts)
    site = replace(building, passages=site.passages or old.passages, zones=(*site.zones, *zones))
    return replace(project, site=site, layouts=layouts)


def _fitting_metric(site: Site) -> Metric:
    lines = np.array([shapely.LineString(passage.points) for passage in site.passages], object)
    if len(clusters(lines, 1e-5)) == 1:
        return "passages"
    return "around_walls" if site.walls else "rectilinear"


def with_facilities(
    project: Project, found: Sequence[tuple[Facility, Placement]], layout_name: str
) -> Project:
    """Adds and places the facilities. One that matches by id or by name is only placed."""
    if not found:
        return project
    facilities = dict(project.facility)
    by_name = {
        text.casefold(): each.id for each in project.facilities for text in (each.name, each.id)
    }
    zones = {zone.id for zone in project.site.zones}
    names = IdAllocator(facilities)
    placements: dict[str, Placement] = {}
    for facility, placement in found:
        matches = (by_name.get(text.casefold()) for text in (facility.id, facility.name) if text)
        if name := next((m for m in matches if m and m not in placements), None):
            facilities[name], placement = _matched(facilities[name], facility, placement)
        else:
            name = names.take(facility.id)
            zone = facility.zone if facility.zone in zones else None
            barred = tuple(each for each in facility.not_in if each in zones)
            facilities[name] = replace(facility, id=name, zone=zone, not_in=barred)
        placements[name] = placement
    project = replace(project, facilities=tuple(facilities.values()))
    if any(layout.placements for layout in project.layouts):
        return project.adding_layout(replace(project.layout.placing(placements), name=layout_name))
    return project.with_layout(Layout(layout_name, placements))


def with_unplaced(project: Project, facility: Facility, notes: list[str]) -> Project:
    """Adds the facility. A rigid one of the same name takes its size and drawing instead."""
    name = facility.name.casefold()
    same = (
        f for f in project.facilities if f.size and name in (f.name.casefold(), f.id.casefold())
    )
    if not (own := next(same, None)):
        added = replace(facility, id=IdAllocator(project.facility).take(facility.id))
        notes.append("It is not placed yet.")
        return replace(project, facilities=(*project.facilities, added))
    notes.append(f"The project's {quoted(own.label)} took its size and drawing.")
    drawn = replace(
        own,
        size=facility.size,
        symbol=facility.symbol,
        clearance=facility.clearance_or(own),
        footprint=facility.footprint,
    )
    return replace(project, facilities=tuple(drawn if f is own else f for f in project.facilities))


def _matched(own: Facility, drawn: Facility, at: Placement) -> tuple[Facility, Placement]:
    """The project's facility at the drawn place, with the drawn symbol if the sizes agree."""
    width, depth = drawn.size or at.size or drawn.default_size
    if not own.size:
        scale = ((own.area or width * depth) / (width * depth)) ** 0.5
        return own, replace(at, size=(width * scale, depth * scale))
    if (own.size[0] - own.size[1]) * (width - depth) < 0:
        return own, replace(at, size=None, turn=(at.turn + 90) % 360)
    fits = np.allclose(own.size, (width, depth), rtol=0.05)
    return replace(own, symbol=own.symbol or (drawn.symbol if fits else ())), replace(at, size=None)
