"""The vehicles and a layout's own passages, read back from an exported drawing."""

import math
from collections.abc import Iterator
from dataclasses import replace

import shapely

from designer.formats.dxf import marks
from designer.formats.dxf.frame import Transform
from designer.formats.dxf.reading.drawing import Drawing, xy
from solvers.model import (
    METRES,
    VEHICLE_LIBRARY,
    AnyPassage,
    LayoutPassage,
    PassageDesign,
    Point,
    Project,
    Vehicle,
    library_vehicle,
    unused_name,
)

# In metres: a centre line that is off by less than this has not been moved.
ROUNDING = 1e-5


def with_marked_vehicles(project: Project, mark: marks.DrawingMark) -> Project:
    """With the vehicles and the drawing of passages of the project that was exported.

    Of its own vehicles, only those stay that the user has changed.
    """
    scale = METRES[mark.units] / METRES[project.units]
    vehicles = {
        v.id: Vehicle(
            v.id,
            v.width and round(v.width * scale, 9),
            *(v.metric, v.name, v.speed, v.rate, v.handling, v.empty_runs),
        )
        for v in mark.vehicles
    }
    library = [library_vehicle(vehicle.id, project.units) for vehicle in VEHICLE_LIBRARY]
    vehicles |= {v.id: v for v in project.vehicles if v not in library and v.id not in vehicles}
    design = PassageDesign(round(mark.passage_width * scale, 9)) if mark.passage_width else None
    return replace(project, vehicles=tuple(vehicles.values()), draw_passages=design)


def with_known_vehicles(project: Project) -> Project:
    """A passage for vehicles of which the project has none is open to all."""

    def known(passage: AnyPassage) -> AnyPassage:
        names = tuple(name for name in passage.vehicles or () if name in project.vehicle)
        return replace(passage, vehicles=names or None) if passage.vehicles else passage

    site = replace(project.site, passages=tuple(map(known, project.site.passages)))
    layouts = (replace(each, passages=tuple(map(known, each.passages))) for each in project.layouts)
    return replace(project, site=site, layouts=tuple(layouts))


def own_passages(
    drawing: Drawing, project: Project, mark: marks.DrawingMark | None, back: Transform
) -> tuple[LayoutPassage, ...]:
    """Each line on their layer is one. `back` leads from the drawing to the project.

    A line without a mark, as one drawn in CAD, is like the nearest of the current layout's. If the
    drawing was exported without passages, they stay as they are.
    """
    if mark and not mark.has_passages:
        return project.layout.passages
    scale = METRES[mark.units] / METRES[project.units] if mark else 1.0
    taken, found = {passage.id for passage in project.site.passages}, []
    for points, marked in _centre_lines(drawing, back):
        if marked:
            width = round(marked.width * scale, 9)
            passage = LayoutPassage(
                marked.id, points, width, marked.one_way, None, marked.vehicles, marked.locked
            )
        else:
            passage = _like_nearest(project, points)
        name = unused_name(passage.id, taken)
        taken.add(name)
        found.append(_unrounded(project, replace(passage, id=name)))
    return tuple(found) if found or mark else project.layout.passages


def _centre_lines(
    drawing: Drawing, back: Transform
) -> Iterator[tuple[tuple[Point, ...], marks.PassageMark | None]]:
    for stroke in drawing.strokes:
        # What is filled is the arrowhead of a one-way passage.
        if stroke.layer.upper() == marks.OWN_PASSAGES_LAYER and not stroke.filled:
            moved = back.points([xy(z) for z in stroke.points])
            points = tuple((round(x, 7) + 0.0, round(y, 7) + 0.0) for x, y in moved)
            if len(set(points)) > 1:
                yield points, marks.read_mark(stroke.mark, marks.PassageMark)


def _like_nearest(project: Project, points: tuple[Point, ...]) -> LayoutPassage:
    def distance(passage: LayoutPassage) -> float:
        return shapely.LineString(passage.points).hausdorff_distance(shapely.LineString(points))

    width = project.draw_passages.width if project.draw_passages else 3 / METRES[project.units]
    usual = LayoutPassage("passage", points, width)
    return replace(min(project.layout.passages, key=distance, default=usual), points=points)


def _unrounded(project: Project, passage: LayoutPassage) -> LayoutPassage:
    """Rounding in the file must not count as a change."""
    for old in project.layout.passages:
        if len(old.points) == len(passage.points):
            off = max(map(math.dist, old.points, passage.points)) * METRES[project.units]
            if off < ROUNDING:
                return replace(passage, points=old.points)
    return passage
