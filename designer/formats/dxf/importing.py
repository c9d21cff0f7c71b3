"""A DXF drawing as a project, or as a part of one."""

from dataclasses import dataclass, replace
from pathlib import Path

import shapely

from designer.formats.dxf import marks
from designer.formats.dxf.conversion import IdAllocator, ProjectConverter, unconverted
from designer.formats.dxf.frame import Transform
from designer.formats.dxf.merging import with_facilities, with_site
from designer.formats.dxf.options import ImportOptions
from designer.formats.dxf.reading.drawing import Drawing, box_of
from designer.formats.dxf.reading.reader import read_drawing
from designer.formats.dxf.recognition.building import Building, recognise
from designer.formats.dxf.recognition.machines import find_machines
from designer.formats.dxf.recognition.roles import short_name
from designer.formats.dxf.round_trip import is_export_of, layout_from
from designer.formats.dxf.survey import DrawingSurvey, survey_drawing
from designer.formats.project_file import validate
from designer.formats.reading import blaming
from solvers.errors import InputError
from solvers.formatting import counted
from solvers.model import METRES, Flow, Origin, Project, Site, Units
from solvers.progress import Progress, no_progress, stage

# A building at a smaller angle than this is not worth a remark.
_NOTABLE_SKEW = 0.05


@dataclass(frozen=True)
class Imported:
    project: Project
    summary: str
    # On whatever was assumed or left out, except the units and the layers' roles.
    remarks: list[str]
    survey: DrawingSurvey
    # What the plan alone gave, in the project's coordinates.
    site: Site
    facilities: tuple[str, ...]
    # From the project to the drawing.
    to_drawing: Transform


def import_dxf(
    path: str | Path,
    into: Project | None = None,
    options: ImportOptions | None = None,
    progress: Progress = no_progress,
) -> tuple[Project, list[str]]:
    """The project, and notes on what was found and on whatever was assumed."""
    drawing = read_drawing(Path(path), stage(progress, 0, 0.6))
    with blaming(path):
        if into and is_export_of(drawing, into):
            project, notes = layout_from(drawing, into)
            validate(project)
            return project, [*notes, *drawing.notes]
        imported = convert(drawing, into, options or ImportOptions(), stage(progress, 0.6, 1))
    survey = imported.survey
    notes = [imported.summary, _roles_note(survey), survey.units_note, *imported.remarks]
    return imported.project, [note for note in notes if note]


def convert(
    drawing: Drawing, into: Project | None, options: ImportOptions, progress: Progress
) -> Imported:
    try:
        return _convert(drawing, into, options, progress)
    except shapely.errors.GEOSException as error:
        raise InputError(
            f"some lines could not be made into shapes ({error}). Crop the drawing, or give "
            "the layers at fault the role background"
        ) from error


def _convert(
    drawing: Drawing, into: Project | None, options: ImportOptions, progress: Progress
) -> Imported:
    mark = marks.read_mark(drawing.mark, marks.DrawingMark)
    if mark and not (drawing.header_units or options.units or options.scale):
        options = replace(options, scale=METRES[mark.units] / mark.scale)
    survey = survey_drawing(drawing, options, stage(progress, 0, 0.25))
    building = recognise(survey, stage(progress, 0.25, 0.8))
    progress(0.8, "Finding facilities")
    machines = find_machines(survey)
    project = into or Project(units=_own_units(survey, mark))
    if project.name == Project.name:
        project = replace(project, name=mark.name if mark else drawing.name)
    is_skewed = abs(survey.to_work.turn) > (_NOTABLE_SKEW if options.skew is None else 0)
    frame = _project_frame(survey, building, project.units, options.straighten and is_skewed)
    converter = ProjectConverter(frame, METRES[mark.units if mark else "m"] / METRES[project.units])
    site, names = converter.site(building), IdAllocator()
    notes = [*survey.notes, *building.notes, *[_skew_note(survey, options)] * is_skewed]

    project = with_site(project, site, notes if not mark else [])
    before = project.layouts
    project = with_facilities(project, [converter.facility(m, names) for m in machines], "As drawn")
    if mark and not (into and into.flows):
        project = _with_marked_flows(project, drawing, mark)
    progress(0.9, "Tracing the background")
    tracings = converter.tracings(unconverted(survey, building, machines), notes)
    to_drawing = frame.inverse().then(survey.to_work.inverse())
    project = replace(project, tracings=tracings or project.tracings, origin=_origin(to_drawing))
    validate(project)
    placed = tuple(project.layout.placements) if project.layouts != before else ()
    summary = _summary(site, len(machines), _size(building, converter, project.units))
    return Imported(project, summary, notes, survey, site, placed, to_drawing)


def _own_units(survey: DrawingSurvey, mark: marks.DrawingMark | None) -> Units:
    if mark:
        return mark.units
    return "ft" if survey.units in ("ft", "in") else "m"


def _project_frame(
    survey: DrawingSurvey, building: Building, units: Units, straighten: bool
) -> Transform:
    """From the working frame to the project, which keeps the drawing's coordinates if it can."""
    to_units = Transform(1 / METRES[units])
    if not straighten:
        return survey.to_work.inverse().then(Transform(survey.to_work.scale)).then(to_units)
    strokes = [building.floor] if building.floor else [s for p in survey.pieces for s in p]
    left, bottom, _, _ = box_of(strokes)
    return Transform(offset=(-left, -bottom)).then(to_units)


def _origin(to_drawing: Transform) -> Origin | None:
    scale = float(f"{to_drawing.scale:.12g}")
    x, y = (round(value / scale, 7) * scale + 0.0 for value in to_drawing.offset)
    origin = Origin((x, y), to_drawing.turn + 0.0, scale)
    return None if origin == Origin() else origin


def _skew_note(survey: DrawingSurvey, options: ImportOptions) -> str:
    drawn = f"The building is drawn at {-survey.to_work.turn:.4g}°"
    if options.straighten:
        return f"{drawn} and was straightened. Export in the original coordinates to overlay it."
    return f"{drawn}. Unless you straighten it (--straighten), facilities stand askew to its walls."


def _with_marked_flows(project: Project, drawing: Drawing, mark: marks.DrawingMark) -> Project:
    flows = tuple(
        Flow(*row)
        for stroke in drawing.strokes
        if (marked := marks.read_mark(stroke.mark, marks.FlowMark))
        for row in marked.flows
        if row[0] in project.facility and row[1] in project.facility
    )
    has_way = mark.metric != "passages" or project.site.passages
    return replace(project, flows=flows, metric=mark.metric if has_way else project.metric)


def _size(building: Building, converter: ProjectConverter, units: Units) -> str:
    if not building.floor:
        return ""
    left, bottom, right, top = box_of([building.floor])
    width, depth = (round(converter.length(side), 2) for side in (right - left, top - bottom))
    return f"{width:g} × {depth:g} {units}"


def _summary(site: Site, facilities: int, size: str) -> str:
    counts = (
        (len(site.walls), "wall", "walls"),
        (sum(len(wall.doors) for wall in site.walls), "door", "doors"),
        (len(site.obstacles), "column or obstacle", "columns and obstacles"),
        (len(site.passages), "passage", "passages"),
        (len(site.zones), "zone", "zones"),
        (facilities, "facility", "facilities"),
    )
    parts = [counted(count, one, many) for count, one, many in counts if count]
    parts = [f"a floor of {size}", *parts] if size else parts
    return f"Found {', '.join(parts)}." if parts else "The whole drawing became a background."


def _roles_note(survey: DrawingSurvey) -> str:
    layers: dict[str, list[str]] = {}
    for layer in sorted({stroke.layer for pieces in survey.pieces for stroke in pieces}):
        if survey.roles[layer] != "background":
            layers.setdefault(survey.roles[layer], []).append(short_name(layer))
    told = [
        f"{role}: {', '.join(names[:5])}{', …' * (len(names) > 5)}"
        for role, names in layers.items()
    ]
    return f"Layers read as {'; '.join(told)}." if told else ""
