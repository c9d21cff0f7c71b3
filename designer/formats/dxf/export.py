"""A project's current layout as a DXF drawing."""

import math
import statistics
from pathlib import Path

import ezdxf
import shapely
from ezdxf.document import Drawing

from designer.drawing.elements import PlanDescription
from designer.formats.atomic import replacing
from designer.formats.dxf.frame import Transform, units_of
from designer.formats.dxf.marks import APPLICATION, DrawingMark, set_mark
from designer.formats.dxf.options import ExportOptions
from designer.formats.dxf.writing.dimensions import draw_dimensions
from designer.formats.dxf.writing.elements import draw_background, draw_elements
from designer.formats.dxf.writing.facilities import draw_facilities
from designer.formats.dxf.writing.flows import draw_flows
from designer.formats.dxf.writing.layers import add_styles
from designer.formats.dxf.writing.paper import choose_paper
from designer.formats.dxf.writing.pen import Pen
from designer.formats.dxf.writing.sheet import Sheets, status_text
from solvers.evaluation import evaluate
from solvers.geometry.boxes import Box, box_round, rectangle
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import METRES, Project, Tracing
from solvers.progress import Progress, no_progress

INSUNITS = {None: 0, "in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6}


def write_dxf(
    project: Project,
    path: str | Path,
    options: ExportOptions | None = None,
    progress: Progress = no_progress,
) -> None:
    """An older file at `path` stays whole unless the new one is complete."""
    document = draw(project, options or ExportOptions(), progress)
    progress(0.7, "Writing the file")
    with replacing(Path(path)) as temporary:
        document.saveas(temporary)
        progress(1.0, "Writing the file")


def drawing_frame(project: Project, options: ExportOptions) -> Transform:
    frame = Transform.of(project.origin if options.original_coordinates else None)
    if options.units:
        return frame.then(Transform(METRES[project.units] / METRES[options.units] / frame.scale))
    return frame


def draw(project: Project, options: ExportOptions, progress: Progress) -> Drawing:
    plan, parts = PlanDescription(ResolvedLayout(project)), options.parts
    tracings = project.tracings if "background" in parts else ()
    verdict = evaluate(project, routes="flows" in parts)
    frame = drawing_frame(project, options)
    units = units_of(METRES[project.units] / frame.scale)
    bounds = _bounds(plan, tracings, 10 / METRES[project.units])
    left, bottom, right, top = shapely.MultiPoint(frame.points(rectangle(*bounds))).bounds
    extent = (right - left) / frame.scale, (top - bottom) / frame.scale
    typical = statistics.median([min(body.size) for body in plan.bodies] or [math.inf])
    paper = choose_paper(options.paper, extent, typical, project.units)

    document = ezdxf.new(options.version, units=INSUNITS[units])
    # Hatch patterns and paper are metric, whatever the units of the model.
    document.header["$MEASUREMENT"] = 1
    document.appids.add(APPLICATION)
    pen = Pen(document.modelspace(), frame, paper.millimetre(project.units))
    add_styles(document, parts, pen.millimetre * frame.scale)
    progress(0.1, "Drawing the building")
    draw_background(pen, tracings)
    draw_elements(pen, plan.site, parts)
    if "flows" in parts:
        draw_flows(pen, verdict.routes)
    if "facilities" in parts:
        progress(0.3, "Drawing the facilities")
        draw_facilities(pen, plan, parts)
    if "dimensions" in parts:
        draw_dimensions(pen, plan.resolved.shapes, bounds)
    if "labels" in parts and not verdict.valid:
        at = bounds[0], bounds[3] + 14 * pen.millimetre
        pen.text("LABELS", status_text(verdict), at, 3.5 * pen.millimetre, "BOTTOM_LEFT")
    if options.paper != "none":
        progress(0.5, "Drawing the sheet")
        sheets = Sheets(document, paper, plan, verdict, units or "units")
        sheets.draw(frame, ((left + right) / 2, (bottom + top) / 2))
    _open_on(document, (left, bottom, right, top), 20 * pen.millimetre * frame.scale)
    set_mark(document.layers.get("0"), _mark(project, frame))
    return document


def _mark(project: Project, frame: Transform) -> DrawingMark:
    return DrawingMark(
        project.name[:500],
        project.units,
        project.metric,
        frame.scale,
        frame.turn,
        frame.offset,
        dict(project.layout.shifts),
        dict(project.layout.structures),
    )


def _bounds(plan: PlanDescription, tracings: tuple[Tracing, ...], ten_metres: float) -> Box:
    boxes = [(*point, *point) for tracing in tracings for line in tracing.lines for point in line]
    boxes += [plan.bounds] if plan.bounds else []
    return box_round(boxes) if boxes else (0, 0, ten_metres, ten_metres)


def _open_on(document: Drawing, box: Box, margin: float) -> None:
    left, bottom, right, top = box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin
    model = document.modelspace()
    model.reset_extents((left, bottom, 0), (right, top, 0))
    model.reset_limits((left, bottom), (right, top))
    document.header["$EXTMIN"], document.header["$EXTMAX"] = (left, bottom, 0), (right, top, 0)
    height = max(top - bottom, (right - left) / 1.3)
    document.set_modelspace_vport(height, ((left + right) / 2, (bottom + top) / 2))
