"""A project's current layout as a DXF drawing."""

import math
import statistics
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import ezdxf
from ezdxf.document import Drawing

from designer.drawing.annotations import DECIMALS, figure_in
from designer.formats.atomic import replacing
from designer.formats.dxf.frame import Transform, units_of
from designer.formats.dxf.marks import APPLICATION, DrawingMark, VehicleMark, set_mark
from designer.formats.dxf.options import ExportOptions
from designer.formats.dxf.writing import paper as papers
from designer.formats.dxf.writing.layers import add_styles, drop_unused_layers
from designer.formats.dxf.writing.paper import Paper
from designer.formats.dxf.writing.pen import Pen
from designer.formats.dxf.writing.plans import PlanWriter, level_plans
from designer.formats.dxf.writing.sheet import CadSheet, Sheets
from solvers.evaluation.analysis import Figures, figures
from solvers.geometry.boxes import Box, box_round, extent, middle
from solvers.model import METRES, Point, Project
from solvers.progress import Progress, no_progress, stage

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
    # Empty if none was asked for.
    sheets: list[CadSheet]


def draw(project: Project, options: ExportOptions, progress: Progress) -> DrawnSheets:
    found, frame = figures(project), drawing_frame(project, options)
    parts = options.parts | ({"setting out"} if options.installation else set())
    units = units_of(METRES[project.units] / frame.scale)
    plans = level_plans(found, frame, parts)
    width, depth = (max(sides) for sides in zip(*(extent(p.box) for p in plans), strict=True))
    paper = _paper(found, options, (width / frame.scale, depth / frame.scale))

    document = ezdxf.new(options.version, units=INSUNITS[units])
    # Hatch patterns and paper are metric, whatever the units of the model.
    document.header["$MEASUREMENT"] = 1
    document.appids.add(APPLICATION)
    pen = Pen(document.modelspace(), frame, paper.millimetre(project.units))
    add_styles(document, parts, pen.millimetre * frame.scale, DECIMALS[units or "m"])
    figure = figure_in(units or "m", frame.scale)
    writer = PlanWriter(pen, parts, figure, found, plans)
    for index, plan in enumerate(plans):
        writer.draw(plan, stage(progress, 0.6 * index / len(plans), 0.6 * (index + 1) / len(plans)))
    sheets = Sheets(pen, paper, found, units or "units", options.installation)
    if options.paper != "none":
        progress(0.6, "Drawing the sheet")
        sheets.draw(plans, figure)
    if sheets.drawn and len(plans) == 1:
        _open_on(document, sheets.drawn[0].frame.box, 0)
    else:
        margin = papers.MARGIN_WITH_GRID * sheets.millimetre
        _open_on(document, box_round(plan.box for plan in plans), margin)
    drop_unused_layers(document)
    set_mark(document.layers.get("0"), _mark(project, frame, parts))
    return DrawnSheets(document, paper, sheets.drawn)


def _paper(found: Figures, options: ExportOptions, size: Point) -> Paper:
    project, bodies = found.project, found.resolved.placed.values()
    typical = statistics.median([min(body.size) for body in bodies] or [math.inf])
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
