"""A project's current layout as a DXF drawing."""

import math
import statistics
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import ezdxf
import shapely
from ezdxf.document import Drawing

from designer.drawing import setting_out
from designer.drawing.annotations import DECIMALS, annotation_boxes, figure_in
from designer.drawing.elements import PlanDescription
from designer.drawing.escape_routes import escape_annotation
from designer.drawing.labels import LabelSpace, PlanText
from designer.formats.atomic import replacing
from designer.formats.dxf.frame import Transform, units_of
from designer.formats.dxf.marks import APPLICATION, DrawingMark, VehicleMark, set_mark
from designer.formats.dxf.options import ExportOptions
from designer.formats.dxf.writing import paper as papers
from designer.formats.dxf.writing.annotations import draw_annotations, draw_setting_out
from designer.formats.dxf.writing.elements import draw_background, draw_elements
from designer.formats.dxf.writing.facilities import draw_facilities
from designer.formats.dxf.writing.flows import draw_flows
from designer.formats.dxf.writing.layers import add_styles, drop_unused_layers
from designer.formats.dxf.writing.paper import Paper
from designer.formats.dxf.writing.pen import Pen
from designer.formats.dxf.writing.sheet import Sheets, status_text
from solvers.evaluation.analysis import figures
from solvers.geometry.boxes import Box, box_round, extent, middle, rectangle
from solvers.model import METRES, Point, Project, Tracing
from solvers.progress import Progress, no_progress

INSUNITS = {None: 0, "in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6}


def write_dxf(
    project: Project,
    path: str | Path,
    options: ExportOptions | None = None,
    progress: Progress = no_progress,
) -> None:
    """An older file at `path` stays whole unless the new one is complete."""
    document = draw(project, options or ExportOptions(), progress).document
    progress(0.7, "Writing the file")
    with replacing(Path(path)) as temporary:
        document.saveas(temporary)
        progress(1.0, "Writing the file")


def drawing_frame(project: Project, options: ExportOptions) -> Transform:
    frame = Transform.of(project.origin if options.original_coordinates else None)
    if options.units:
        return frame.then(Transform(METRES[project.units] / METRES[options.units] / frame.scale))
    return frame


class DrawnSheets(NamedTuple):
    document: Drawing
    paper: Paper
    # Each sheet's paper in model space. Empty if none was asked for.
    boxes: list[Box]


def draw(project: Project, options: ExportOptions, progress: Progress) -> DrawnSheets:
    found, frame = figures(project), drawing_frame(project, options)
    plan, parts = PlanDescription(found.resolved), options.parts
    parts |= {"setting out"} if options.installation else set()
    tracings = project.tracings if "background" in parts else ()
    units = units_of(METRES[project.units] / frame.scale)
    bounds = _bounds(plan, tracings, 10 / METRES[project.units])
    box = shapely.MultiPoint(frame.points(rectangle(*bounds))).bounds
    paper = _paper(plan, options, (extent(box)[0] / frame.scale, extent(box)[1] / frame.scale))

    document = ezdxf.new(options.version, units=INSUNITS[units])
    # Hatch patterns and paper are metric, whatever the units of the model.
    document.header["$MEASUREMENT"] = 1
    document.appids.add(APPLICATION)
    pen = Pen(document.modelspace(), frame, paper.millimetre(project.units))
    add_styles(document, parts, pen.millimetre * frame.scale, DECIMALS[units or "m"])
    space, figure = LabelSpace(pen.millimetre), figure_in(units or "m", frame.scale)
    progress(0.1, "Drawing the building")
    draw_background(pen, tracings)
    draw_elements(pen, plan.site, parts)
    if "flows" in parts:
        draw_flows(pen, found.verdict.routes)
    if "facilities" in parts:
        progress(0.3, "Drawing the facilities")
        draw_facilities(pen, plan, parts, space)
    draw_annotations(pen, plan, parts, space, figure, bounds)
    if "escape" in parts:
        routes = escape_annotation(project, found.verdict.escapes, space)
        draw_elements(pen, routes.elements, parts)
        for text in routes.texts:
            pen.plan_text("ESCAPE", text)
    offsets = setting_out.offsets(plan) if options.installation else None
    if offsets is not None:
        draw_setting_out(pen, plan, offsets, space, figure, progress)
    if "labels" in parts and not found.verdict.valid:
        at = middle(bounds)[0], bounds[1] - 14 * pen.millimetre
        warning = PlanText("note", (status_text(found.verdict),), at, 3.5 * pen.millimetre)
        pen.plan_text("LABELS", space.place([warning]))
    sheets = Sheets(pen, paper, plan, found, units or "units", offsets)
    if options.paper != "none":
        progress(0.6, "Drawing the sheet")
        sheets.draw(middle(box), figure)
    margin = 0 if sheets.boxes else papers.MARGIN_WITH_GRID * sheets.millimetre
    _open_on(document, sheets.boxes[0] if sheets.boxes else box, margin)
    drop_unused_layers(document)
    set_mark(document.layers.get("0"), _mark(project, frame, parts))
    return DrawnSheets(document, paper, sheets.boxes)


def _paper(plan: PlanDescription, options: ExportOptions, size: Point) -> Paper:
    project = plan.resolved.project
    typical = statistics.median([min(body.size) for body in plan.bodies] or [math.inf])
    longest = typical / (papers.DIMENSIONED if options.installation else papers.LABELLED)
    has_grid = project.grids and "grid" in options.parts
    margin = papers.MARGIN_WITH_GRID if has_grid else papers.MARGIN
    return papers.choose_paper(options.paper, size, longest, project.units, margin)


def _mark(project: Project, frame: Transform, parts: frozenset[str]) -> DrawingMark:
    return DrawingMark(
        project.name[:500],
        project.units,
        project.metric,
        frame.scale,
        frame.turn,
        frame.offset,
        dict(project.layout.shifts),
        dict(project.layout.structures),
        tuple(
            VehicleMark(*(getattr(vehicle, key) for key in VehicleMark.__struct_fields__))
            for vehicle in project.vehicles
        ),
        project.draw_passages.width if project.draw_passages else None,
        "passages" in parts,
        escape=(project.escape.width, project.escape.max_length) if project.escape else None,
        department_colours=dict(islice(project.department_colours.items(), 50)),
    )


def _bounds(plan: PlanDescription, tracings: tuple[Tracing, ...], ten_metres: float) -> Box:
    boxes = [(*point, *point) for tracing in tracings for line in tracing.lines for point in line]
    boxes += [plan.bounds] if plan.bounds else []
    boxes += annotation_boxes(plan.resolved)
    return box_round(boxes) if boxes else (0, 0, ten_metres, ten_metres)


def _open_on(document: Drawing, box: Box, margin: float) -> None:
    left, bottom, right, top = box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin
    model = document.modelspace()
    model.reset_extents((left, bottom, 0), (right, top, 0))
    model.reset_limits((left, bottom), (right, top))
    document.header["$EXTMIN"], document.header["$EXTMAX"] = (left, bottom, 0), (right, top, 0)
    # LibreCAD takes twice the centre for the view's top right corner. Where it can be done without
    # losing the plan in other programs, the centre is shifted so that this corner is right too.
    x, y = middle((left, bottom, right, top))
    if abs(right / 2 - x) < (right - left) / 3 and abs(top / 2 - y) < (top - bottom) / 3:
        x, y = right / 2, top / 2
    height = 2 * max(y - bottom, top - y, (x - left) / 1.3, (right - x) / 1.3)
    document.set_modelspace_vport(height, (x, y))
