"""A drawing as a project, or as a part of one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, repeat
from pathlib import Path

import numpy as np
import shapely

from designer.formats.dxf import marks
from designer.formats.dxf.audit import Finding
from designer.formats.dxf.conversion import IdAllocator, ProjectConverter
from designer.formats.dxf.door_marks import MarkedOpenings
from designer.formats.dxf.floor_plan import FloorPlan, read_floor_plan
from designer.formats.dxf.frame import Transform
from designer.formats.dxf.level_marks import with_marked_levels
from designer.formats.dxf.levels import SheetLevels, read_levels, stacked
from designer.formats.dxf.merging import with_facilities, with_site, with_unplaced
from designer.formats.dxf.options import ImportOptions, Role
from designer.formats.dxf.reading.drawing import Drawing, box_of, moved
from designer.formats.dxf.reading.reader import read_drawing, without_garbage_collection
from designer.formats.dxf.recognition.building import Building
from designer.formats.dxf.recognition.machine_drawing import MachineDrawing, as_machine_drawing
from designer.formats.dxf.recognition.machines import Machine
from designer.formats.dxf.recognition.roles import short_name
from designer.formats.dxf.recognition.units import Scale
from designer.formats.dxf.round_trip import is_export_of, layout_from
from designer.formats.dxf.survey import DrawingSurvey, coordinates_text
from designer.formats.dxf.transport import own_passages, with_known_vehicles, with_marked_vehicles
from designer.formats.project_file import validate
from designer.formats.reading import blaming
from solvers.errors import InputError
from solvers.formatting import counted, quoted
from solvers.geometry.doors import placed_doors, with_doors_in_step
from solvers.model import METRES, Flow, Origin, Project, Site, Units
from solvers.progress import Progress, no_progress, stage

# A building at a smaller angle than this is not worth a remark.
_NOTABLE_SKEW = 0.05


@dataclass(frozen=True)
class Imported:
    project: Project
    summary: str
    # On whatever was assumed or left out, except the scale and the layers' roles.
    remarks: list[str]
    scale: Scale
    # From the project to the drawing.
    to_drawing: Transform
    # What the drawing alone gave: the site in the project's coordinates, and the box round each
    # machine in the drawing's.
    site: Site
    machines: Sequence[shapely.Polygon]
    # None if the drawing shows one machine.
    plan: FloorPlan | None = None
    # Of the further levels.
    others: Sequence[FloorPlan] = ()

    @property
    def findings(self) -> Sequence[Finding]:
        return [each for plan in (self.plan, *self.others) if plan for each in plan.findings]

    @property
    def roles(self) -> Mapping[str, Role]:
        return self.plan.roles if self.plan else {}


def import_dxf(
    path: str | Path,
    into: Project | None = None,
    options: ImportOptions | None = None,
    progress: Progress = no_progress,
) -> tuple[Project, list[str]]:
    """The project, and notes on what was found, what was assumed and what should be checked."""
    drawing = read_drawing(Path(path), stage(progress, 0, 0.6))
    with blaming(path):
        if into and is_export_of(drawing, into):
            project, notes = layout_from(drawing, into)
            validate(project)
            return project, [*notes, *drawing.notes]
        imported = convert(drawing, into, options or ImportOptions(), stage(progress, 0.6, 1))
    notes = [imported.summary, _roles_note(imported.plan), imported.scale.note, *imported.remarks]
    notes += [_finding_note(finding) for finding in imported.findings]
    return imported.project, [note for note in notes if note]


@without_garbage_collection()
# GEOS divides by zero on its way to a sound mitre, which numpy would print.
@np.errstate(all="ignore")
def convert(
    drawing: Drawing, into: Project | None, options: ImportOptions, progress: Progress
) -> Imported:
    has_building = bool(into and (into.site.floor or into.site.walls))
    try:
        if found := as_machine_drawing(drawing, options, has_building):
            return _with_machine(drawing, found, into)
        mark = marks.read_mark(drawing.mark, marks.DrawingMark)
        if mark and not (drawing.header_unit or options.units or options.scale):
            options = replace(options, scale=METRES[mark.units] / mark.scale)
        if options.levels and not mark:
            plans = read_levels(drawing, options, stage(progress, 0, 0.9))
        else:
            plans = SheetLevels(read_floor_plan(drawing, options, stage(progress, 0, 0.9)))
        progress(0.9, "Tracing the background")
        return _with_plan(plans, mark, into, options)
    except shapely.errors.GEOSException as error:
        raise InputError(
            f"some lines could not be made into shapes ({error}). Crop the drawing, or give "
            "the layers at fault the role background"
        ) from error


def _with_machine(drawing: Drawing, found: MachineDrawing, into: Project | None) -> Imported:
    project = into or Project(units=_project_units(found.unit.symbol))
    converter = ProjectConverter(Transform(1 / METRES[project.units]), 1.0)
    facility, _ = converter.facility(found.machine, IdAllocator())
    notes = [*drawing.notes, *found.notes, *_shape_notes([found.machine])]
    project = with_unplaced(project, facility, notes)
    validate(project)
    width, depth = facility.default_size
    summary = (
        f"Found one machine, {quoted(facility.label)}: {width:.4g} × {depth:.4g} {project.units}."
    )
    scale = Scale(found.unit)
    if found.unit != drawing.header_unit:
        scale = Scale(found.unit, f"It was read in {found.unit.name}.")
    outline = Transform(1 / found.unit.metres).shape(found.machine.outline())
    to_drawing = Transform(METRES[project.units] / found.unit.metres)
    return Imported(project, summary, notes, scale, to_drawing, Site(), [outline])


def _with_plan(
    plans: SheetLevels, mark: marks.DrawingMark | None, into: Project | None, options: ImportOptions
) -> Imported:
    plan = plans.ground
    survey, building, drawing = plan.survey, plan.building, plan.survey.drawing
    project = into or Project(
        units=mark.units if mark else _project_units(survey.scale.unit.symbol)
    )
    if project.name == Project.name:
        project = replace(project, name=mark.name if mark else drawing.name)
    is_skewed = abs(survey.to_work.turn) > (_NOTABLE_SKEW if options.skew is None else 0)
    frame = _project_frame(survey, building, project.units, options.straighten and is_skewed)
    converter = ProjectConverter(frame, METRES[mark.units if mark else "m"] / METRES[project.units])
    site, ids = converter.site(building), IdAllocator()
    back = survey.to_work.inverse()
    to_drawing = frame.inverse().then(back)
    # Each plan has a working frame of its own.
    converters = [(plan, converter)] + [
        (other, replace(converter, frame=other.survey.to_work.inverse().then(to_drawing.inverse())))
        for other in plans.others
    ]
    machines = [machine for each, _ in converters for machine in each.machines]
    said = (note for each, _ in converters for note in (*each.survey.notes, *each.building.notes))
    notes = [
        *plans.notes,
        *(dict.fromkeys(said) if plans.others else said),
        *_shape_notes(machines),
    ]
    notes += [_skew_note(survey, options)] * is_skewed
    if plans.others:
        sites = [own.site(each.building) for each, own in converters]
        site = stacked(sites, plans, project.units)

    if mark:
        openings = MarkedOpenings(drawing, mark, survey.to_work.then(frame), converter.marked_unit)
        site = with_marked_levels(openings.site(site), drawing, mark, to_drawing.inverse())
        colours = {**mark.department_colours, **project.department_colours}
        project = replace(
            project, escape=project.escape or openings.escape(), department_colours=colours
        )
    project = with_site(project, site, notes if not mark else [])
    facilities = [own.facility(each, ids) for level, own in converters for each in level.machines]
    project = with_facilities(project, facilities, "As drawn")
    if mark and not project.separations:
        known, rules = project.facility.keys(), dict.fromkeys(converter.separations(plan.machines))
        kept = (rule for rule in rules if len(known & set(rule.between)) == 2)
        project = replace(project, separations=tuple(kept))
    project = with_doors_in_step(project)
    if mark and mark.has_passages and plan.machines:
        passages = own_passages(drawing, project, mark, to_drawing.inverse())
        project = project.with_layout(replace(project.layout, passages=passages))
    if mark and not (into and (into.flows or into.routings or into.clusters)):
        project = _with_marked_flows(with_marked_vehicles(project, mark), drawing, mark)
    project = with_known_vehicles(project)
    beside = (
        stroke
        for other in plans.others
        for stroke in moved(other.background, other.survey.to_work.inverse().then(survey.to_work))
    )
    tracings = converter.tracings([*plan.background, *beside], notes)
    project = replace(project, tracings=tracings or project.tracings, origin=_origin(to_drawing))
    validate(project)
    summary = _summary(site, len(machines), _size(building, converter, project.units))
    outlines = [
        each.survey.to_work.inverse().shape(machine.outline())
        for each, _ in converters
        for machine in each.machines
    ]
    return Imported(
        project, summary, notes, survey.scale, to_drawing, site, outlines, plan, plans.others
    )


def _project_units(drawn_in: str) -> Units:
    return "ft" if drawn_in in ("ft", "in", "yd") else "m"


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


def _with_marked_flows(project: Project, drawing: Drawing, mark: marks.DrawingMark) -> Project:
    flows = tuple(
        Flow(*row, vehicle=vehicle if vehicle in project.vehicle else None)
        for stroke in drawing.strokes
        if (marked := marks.read_mark(stroke.mark, marks.FlowMark))
        for row, vehicle in zip(marked.flows, chain(marked.vehicles, repeat(None)), strict=False)
        if row[0] in project.facility and row[1] in project.facility
    )
    passages = project.site.passages or project.layout.passages or project.draw_passages
    has_way = mark.metric != "passages" or passages
    return replace(project, flows=flows, metric=mark.metric if has_way else project.metric)


def _skew_note(survey: DrawingSurvey, options: ImportOptions) -> str:
    drawn = f"The building is drawn at {-survey.to_work.turn:.4g}°"
    if options.straighten:
        return f"{drawn} and was straightened. Export in the original coordinates to overlay it."
    return f"{drawn}. Unless you straighten it (--straighten), facilities stand askew to its walls."


def _shape_notes(machines: Sequence[Machine]) -> list[str]:
    notes = []
    if count := sum(any(machine.clearance) for machine in machines):
        notes.append(f"Drawn service areas became the clearance of {counted(count, 'facility')}.")
    if count := sum(bool(machine.footprint and not machine.mark) for machine in machines):
        notes.append(f"Drawn outlines became the footprint of {counted(count, 'facility')}.")
    return notes


def _finding_note(finding: Finding) -> str:
    """The finding with its place, and the flag that applies its fix."""
    left, bottom, right, top = box = finding.place.bounds
    span = max(right - left, top - bottom)
    if fix := finding.fix:
        flag = f"--{fix.action} {coordinates_text(fix.at, span)}"
        return f"Check: {finding.text} To change that, add {flag}"
    return f"Check: {finding.text} Look in the box {coordinates_text(box, span)}."


def _size(building: Building, converter: ProjectConverter, units: Units) -> str:
    if not building.floor:
        return ""
    left, bottom, right, top = box_of([building.floor])
    width, depth = (round(converter.length(side), 2) for side in (right - left, top - bottom))
    return f"{width:g} × {depth:g} {units}"


def _summary(site: Site, facilities: int, size: str) -> str:
    counts = (
        (len(site.levels), "further level", "further levels"),
        (len(site.lifts), "lift", "lifts"),
        (len(site.walls), "wall", "walls"),
        (len(placed_doors(site)), "door", "doors"),
        (len(site.obstacles), "column or obstacle", "columns and obstacles"),
        (len(site.passages), "passage", "passages"),
        (len(site.zones), "zone", "zones"),
        (facilities, "facility", "facilities"),
    )
    parts = [counted(count, one, many) for count, one, many in counts if count]
    parts = [f"a floor of {size}", *parts] if size else parts
    return f"Found {', '.join(parts)}." if parts else "The whole drawing became a background."


def _roles_note(plan: FloorPlan | None) -> str:
    if not plan:
        return ""
    layers: dict[str, list[str]] = {}
    roles = plan.roles
    for layer in sorted({stroke.layer for pieces in plan.survey.pieces for stroke in pieces}):
        if roles[layer] != "background":
            layers.setdefault(roles[layer], []).append(short_name(layer))
    told = [
        f"{role}: {', '.join(names[:5])}{', …' * (len(names) > 5)}"
        for role, names in layers.items()
    ]
    return f"Layers read as {'; '.join(told)}." if told else ""
