"""Where the levels lie in the plan, and what is on each: moving it, clearing it, keeping apart."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import shapely

from designer.document.edits.sizes import tidy_point
from designer.document.selection import ANNOTATION_FIELDS, Kind, Ref
from designer.drawing.levels import project_on
from designer.formats.project_file.site_validation import validate_outline
from solvers.errors import InputError
from solvers.geometry.polygons import polygon
from solvers.geometry.storeys import Storey, storeys_of
from solvers.model import METRES, Attachment, Layout, Outline, Point, Project, Vertex

# In metres: the least gap that the editor leaves between two levels, and the usual one.
LEAST_GAP, USUAL_GAP = 1.0, 10.0


def settled(project: Project) -> Project:
    """With every level's offset and elevation stated, so that no edit of a lift changes them."""
    site = project.site
    if all(level.offset and level.elevation is not None for level in site.levels):
        return project
    found = {storey.id: storey for storey in storeys_of(site, project.units)}
    levels = tuple(
        replace(level, offset=found[level.id].offset, elevation=found[level.id].elevation)
        for level in site.levels
    )
    return replace(project, site=replace(site, levels=levels))


def step_to_free_ground(project: Project, shape: shapely.Polygon, *beyond: float) -> Point:
    """The round step that takes a shape to the right of every level, and of `beyond`."""
    left, _, right, _ = shape.bounds
    end = max(*(each.shape.bounds[2] for each in storeys_of(project.site)), *beyond, -math.inf)
    gap = USUAL_GAP / METRES[project.units]
    round_length = 10.0 ** round(math.log10(gap))
    step = end + max(gap, (right - left) / 4) - left
    return math.ceil(round(step / round_length, 9)) * round_length, 0.0


def with_room_for(project: Project, name: str, outline: Outline) -> Project:
    """With the other levels out of the way of a new outline for this one. "" is the floor."""
    if not project.site.levels:
        return project
    validate_outline("outline", outline)
    project, shape = settled(project), polygon(outline)
    for other in (each for each in storeys_of(project.site) if each.id != name):
        if other.id and shape.distance(other.shape) < _least_gap(project, name, other):
            step = step_to_free_ground(project, other.shape, shape.bounds[2])
            project = _carried(project, other.id, step)
        elif shape.intersects(other.shape):
            raise InputError(
                f"“{name}” would meet “{other.name}”, which lies beside it in the plan. "
                "To make room, change its place in the plan in Properties."
            )
    return project


def moved_level(project: Project, name: str, step: Point) -> Project:
    """Elsewhere in the plan, with all that is on it. No cost of travel changes."""
    (level,) = (level for level in project.site.levels if level.id == name)
    shape = polygon(moved_points(level.outline, step))
    for other in storeys_of(project.site):
        if other.id != name and shape.intersects(other.shape):
            raise InputError(f"It would meet “{other.name}”. In the plan, levels lie side by side.")
    return _carried(settled(project), name, step)


def parts_on(project: Project, name: str) -> set[Ref]:
    """The parts of the site and the annotations that are on a level."""
    storey = storeys_of(project.site, project.units).named(name)
    assert storey
    own = project_on(project, storey)
    site = own.site
    records: dict[Kind, Sequence[Any]] = {
        "wall": site.walls,
        "obstacle": site.obstacles,
        "passage": site.passages,
        "zone": site.zones,
        **{kind: getattr(own, field) for kind, field in ANNOTATION_FIELDS.items()},
    }
    return {Ref(kind, record.id) for kind, found in records.items() for record in found}


def vacated(project: Project, name: str) -> Project:
    """Without the rest of what is on a level: facilities go to the tray, in every layout."""
    storeys = storeys_of(project.site, project.units)

    def stays(*points: Point) -> bool:
        return storeys.under(points).id != name

    def layout(old: Layout) -> Layout:
        placements = {n: p for n, p in old.placements.items() if stays(p.centre)}
        passages = tuple(passage for passage in old.passages if stays(*passage.points))
        return replace(old, placements=placements, passages=passages)

    lifts = (replace(each, stops=tuple(filter(stays, each.stops))) for each in project.site.lifts)
    tracings = (
        replace(tracing, lines=tuple(line for line in tracing.lines if stays(*line)))
        for tracing in project.tracings
    )
    escape = project.escape and replace(
        project.escape, exits=tuple(each for each in project.escape.exits if stays(each.at))
    )
    return replace(
        project,
        site=replace(project.site, lifts=tuple(lift for lift in lifts if len(lift.stops) > 1)),
        layouts=tuple(map(layout, project.layouts)),
        escape=escape,
        tracings=tuple(tracing for tracing in tracings if tracing.lines),
    )


def check_stops(project: Project, old: Sequence[Point], new: Sequence[Point]) -> None:
    """Refuses to take a lift's stop off the level that it is on."""
    storeys = storeys_of(project.site, project.units)
    for was, now in zip(old, new, strict=True):
        if was != now and (storey := storeys.at(was)).holds(was) and not storey.holds(now):
            raise InputError(f"“{storey.name}” has no floor there for the lift to stop at.")


def moved_points(points: Sequence[Vertex], step: Point) -> tuple[Any, ...]:
    return tuple((*tidy_point((p[0] + step[0], p[1] + step[1])), *p[2:]) for p in points)


def _least_gap(project: Project, name: str, other: Storey) -> float:
    """Levels that came close together in a file are left so."""
    own = storeys_of(project.site).named(name)
    assert own
    return min(LEAST_GAP / METRES[project.units], 0.999 * own.shape.distance(other.shape))


def _carried(project: Project, name: str, step: Point) -> Project:
    site, storeys = project.site, storeys_of(project.site)

    def line(points: Sequence[Vertex]) -> Any:
        return moved_points(points, step) if storeys.under(points).id == name else points

    def point(at: Point) -> Point:
        return line((at,))[0]

    def each(records: tuple[Any, ...], field: str) -> tuple[Any, ...]:
        return tuple(replace(r, **{field: line(getattr(r, field))}) for r in records)

    def attachment(old: Attachment) -> Attachment:
        return replace(old, at=point(old.at))

    def layout(old: Layout) -> Layout:
        placements = {n: replace(p, centre=point(p.centre)) for n, p in old.placements.items()}
        return replace(old, placements=placements, passages=each(old.passages, "points"))

    levels = tuple(
        replace(
            level,
            outline=moved_points(level.outline, step),
            offset=moved_points([level.offset or (0.0, 0.0)], step)[0],
        )
        if level.id == name
        else level
        for level in site.levels
    )
    escape = project.escape and replace(
        project.escape, exits=tuple(replace(e, at=point(e.at)) for e in project.escape.exits)
    )
    return replace(
        project,
        site=replace(
            site,
            walls=each(site.walls, "points"),
            obstacles=each(site.obstacles, "outline"),
            passages=each(site.passages, "points"),
            zones=each(site.zones, "outline"),
            levels=levels,
            lifts=tuple(replace(lift, stops=tuple(map(point, lift.stops))) for lift in site.lifts),
        ),
        escape=escape,
        layouts=tuple(map(layout, project.layouts)),
        grids=tuple(replace(grid, origin=point(grid.origin)) for grid in project.grids),
        notes=tuple(replace(note, anchor=attachment(note.anchor)) for note in project.notes),
        dimensions=tuple(
            replace(d, start=attachment(d.start), end=attachment(d.end)) for d in project.dimensions
        ),
        tracings=tuple(replace(t, lines=tuple(map(line, t.lines))) for t in project.tracings),
    )
