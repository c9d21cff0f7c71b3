"""A project's current layout as a DXF drawing."""

import math
import statistics
from pathlib import Path

import ezdxf
import shapely
from ezdxf.document import Drawing

from designer.formats.atomic import replacing
from designer.formats.dxf.frame import Transform, units_of
from designer.formats.dxf.marks import APPLICATION, DrawingMark, set_mark
from designer.formats.dxf.options import ExportOptions
from designer.formats.dxf.writing import site as building
from designer.formats.dxf.writing.dimensions import draw_dimensions
from designer.formats.dxf.writing.facilities import draw_facilities, placed
from designer.formats.dxf.writing.flows import draw_flows
from designer.formats.dxf.writing.layers import add_styles
from designer.formats.dxf.writing.paper import choose_paper
from designer.formats.dxf.writing.pen import Pen
from designer.formats.dxf.writing.sheet import Sheets, standing
from solvers.evaluation import evaluate
from solvers.geometry.boxes import Box, rectangle
from solvers.geometry.footprint import Body
from solvers.geometry.polygons import band, polygon
from solvers.model import METRES, Project, Site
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
    site, parts = project.site.shifted(project.layout.shifts), options.parts
    verdict = evaluate(project, routes="flows" in parts)
    frame = drawing_frame(project, options)
    units = units_of(METRES[project.units] / frame.scale)
    bounds = _bounds(project, site, parts)
    left, bottom, right, top = shapely.MultiPoint(frame.points(rectangle(*bounds))).bounds
    extent = (right - left) / frame.scale, (top - bottom) / frame.scale
    paper = choose_paper(options.paper, extent, _typical_side(project), project.units)

    document = ezdxf.new(options.version, units=INSUNITS[units])
    # Hatch patterns and paper are metric, whatever the units of the model.
    document.header["$MEASUREMENT"] = 1
    document.appids.add(APPLICATION)
    pen = Pen(document.modelspace(), frame, paper.millimetre(project.units))
    add_styles(document, parts, pen.millimetre * frame.scale)
    progress(0.1, "Drawing the building")
    _draw_site(pen, project, site, parts)
    if "flows" in parts:
        draw_flows(pen, verdict.routes)
    if "facilities" in parts:
        progress(0.3, "Drawing the facilities")
        draw_facilities(pen, project, parts)
    if "dimensions" in parts:
        draw_dimensions(pen, site, polygon(site.floor.outline).bounds if site.floor else bounds)
    if "labels" in parts and not verdict.valid:
        at = bounds[0], bounds[3] + 14 * pen.millimetre
        pen.text("LABELS", standing(verdict), at, 3.5 * pen.millimetre, "BOTTOM_LEFT")
    if options.paper != "none":
        progress(0.5, "Drawing the sheet")
        sheets = Sheets(document, paper, project, verdict, units or "units")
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


def _draw_site(pen: Pen, project: Project, site: Site, parts: frozenset[str]) -> None:
    if "background" in parts:
        building.draw_background(pen, project.tracings)
    if "zones" in parts:
        building.draw_zones(pen, site, "labels" in parts)
    for part, draw_part in (
        ("passages", building.draw_passages),
        ("outline", building.draw_outline),
        ("walls", building.draw_walls),
        ("obstacles", building.draw_obstacles),
    ):
        if part in parts:
            draw_part(pen, site)


def _bounds(project: Project, site: Site, parts: frozenset[str]) -> Box:
    tracings = project.tracings if "background" in parts else ()
    shapes = [
        *(polygon(each.outline) for each in (site.floor, *site.obstacles, *site.zones) if each),
        *(band(wall.points, wall.thickness) for wall in site.walls),
        *(band(passage.points, passage.width) for passage in site.passages),
        *(Body(facility, placement).polygon() for facility, placement in placed(project)),
        *(shapely.MultiPoint(line) for tracing in tracings for line in tracing.lines),
    ]
    ten_metres = 10 / METRES[project.units]
    return shapely.GeometryCollection(shapes).bounds if shapes else (0, 0, ten_metres, ten_metres)


def _typical_side(project: Project) -> float:
    sides = [min(project.size_of(facility.id, at)) for facility, at in placed(project)]
    return statistics.median(sides) if sides else math.inf


def _open_on(document: Drawing, box: Box, margin: float) -> None:
    left, bottom, right, top = box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin
    model = document.modelspace()
    model.reset_extents((left, bottom, 0), (right, top, 0))
    model.reset_limits((left, bottom), (right, top))
    document.header["$EXTMIN"], document.header["$EXTMAX"] = (left, bottom, 0), (right, top, 0)
    height = max(top - bottom, (right - left) / 1.3)
    document.set_modelspace_vport(height, ((left + right) / 2, (bottom + top) / 2))
