"""One layout on a sheet for each level, as a picture or to scale for printing."""

import math
from statistics import median

from designer.drawing.annotations import annotation_boxes
from designer.drawing.levels import figures_by_level
from designer.drawing.styles import BAD, MUTED
from designer.drawing.text_fitting import elided
from designer.formats.reports import formatting
from designer.formats.reports.marks import POINTS_A_MILLIMETRE, Mark, Rect, Sheet, TextMark, rule
from designer.formats.reports.page_transform import PageTransform, bounds_of
from designer.formats.reports.plan import (
    department_key,
    flow_key,
    max_trips_in,
    plan_marks,
    scale_bar,
)
from solvers.evaluation.analysis import Figures
from solvers.geometry.boxes import Box, box_round, extent
from solvers.model import METRES, Point

MARGIN = 34.0
CAPTION = 60.0
# The plan's longer side on a picture grows until a typical facility is this long.
TYPICAL_FACILITY = 36.0
PICTURE_SIDES = (700.0, 2300.0)
NARROWEST_PICTURE = 480.0
METRIC_SCALES = (1, 2, 2.5, 5)
# Architects' scales down to 1/32″ to the foot, then engineers' from 1″ to 40′.
IMPERIAL_SCALES = (12, 24, 48, 96, 192, 240, 384, 480, 600, 720, 1200, 2400, 4800, 6000, 12000)


def picture_sheet(figures: Figures) -> Sheet:
    """A sheet that is cut to fit the plan. With levels, one above the other, at one scale."""
    levels = list(figures_by_level(figures))
    sides = largest_sides(figures)
    typical = median([max(f.default_size) for f in figures.project.facilities] or [max(sides)])
    least, most = (side / max(sides) for side in PICTURE_SIDES)
    scale = min(most, max(least, TYPICAL_FACILITY / typical))
    width, top, marks = max(NARROWEST_PICTURE, scale * sides[0]), 0.0, list[Mark]()
    caption = CAPTION + department_key(figures.project, (0, 0), width)[1]
    for level in reversed(levels):
        bounds = _bounds(level[1])
        box = Rect(MARGIN, top + MARGIN, width, scale * extent(bounds)[1])
        marks += _marks(figures, level, box, PageTransform.centred(bounds, box, scale), "")
        top = box.bottom + caption + MARGIN
    return Sheet(_title(figures), (width + 2 * MARGIN, top), marks)


def scaled_sheets(figures: Figures, paper: Point, ratio: float) -> list[Sheet]:
    """Each level's plan at 1 to `ratio`, which must be one of `scales_that_fit`."""
    scale, box, sheets = _full_size(figures) / ratio, _plan_box(figures, paper), []
    for level in figures_by_level(figures):
        view = PageTransform.centred(_bounds(level[1]), box, scale)
        marks = _marks(figures, level, box, view, f"Scale 1:{ratio:.12g}")
        sheets.append(Sheet(_title(figures), paper, marks))
    return sheets


def largest_sides(figures: Figures) -> Point:
    """The width and the depth that hold the plan of any level."""
    widths, depths = zip(
        *(extent(_bounds(own)) for _, own in figures_by_level(figures)), strict=True
    )
    return max(widths), max(depths)


def scales_that_fit(figures: Figures, paper: Point) -> list[float]:
    """The three largest usual scales at which the plan of every level fits on `paper`."""
    filling = PageTransform.centred(
        (0, 0, *largest_sides(figures)), _plan_box(figures, paper)
    ).scale
    least = _full_size(figures) / filling
    if figures.project.units in ("ft", "in") and least <= IMPERIAL_SCALES[-3]:
        return [float(ratio) for ratio in IMPERIAL_SCALES if ratio >= least][:3]
    power = 10.0 ** math.floor(math.log10(least))
    ratios = (step * power * ten for ten in (1, 10) for step in METRIC_SCALES)
    return [ratio for ratio in ratios if ratio >= least][:3]


def _bounds(figures: Figures) -> Box:
    return box_round([bounds_of([figures]), *annotation_boxes(figures.resolved)])


def _full_size(figures: Figures) -> float:
    """The points in one unit of the project."""
    return METRES[figures.project.units] * 1000 * POINTS_A_MILLIMETRE


def _plan_box(figures: Figures, size: Point) -> Rect:
    width = size[0] - 2 * MARGIN
    key = department_key(figures.project, (0, 0), width)[1]
    return Rect(MARGIN, MARGIN, width, size[1] - 2 * MARGIN - CAPTION - key)


def _title(figures: Figures) -> str:
    project = figures.project
    return f"{project.name}: {figures.layout.name}" if project.layouts else project.name


def _marks(
    figures: Figures, level: tuple[str, Figures], box: Rect, view: PageTransform, scale: str
) -> list[Mark]:
    """A level's plan in `box`, and below it a caption that speaks of the whole plant."""
    project, (name, own) = figures.project, level
    title = f"{name} · " * bool(name) + _title(figures)
    top, room = box.bottom + 14, box.width - 150
    marks: list[Mark] = [
        *plan_marks(own, view, max_trips_in([figures]), annotated=True),
        rule((box.x, top), (box.right, top)),
        TextMark((box.x, top + 20), elided(title, room / 14), 13, bold=True),
        TextMark((box.x, top + 35), elided(travel_in_words(figures), room / 9), 9, MUTED),
        TextMark((box.x, top + 48), flow_key(own), 7.5, MUTED),
        *department_key(project, (box.x, top + 50), box.width)[0],
        *scale_bar(project, view, (box.right - 105, top + 35)),
    ]
    if scale:
        marks.append(TextMark((box.right - 105, top + 20), scale, 10, bold=True))
    if not figures.verdict.valid:
        marks.append(TextMark((box.x, box.y - 8), formatting.validity(figures), 12, BAD, bold=True))
    return marks


def travel_in_words(figures: Figures) -> str:
    project, travel = figures.project, figures.travel
    if not project.flows_in(figures.layout):
        return "No flows have been entered."
    unit, metres = formatting.long_unit(project)
    missing = figures.missing_flows
    return (
        f"Travel {formatting.per_period(project)}:"
        f" {formatting.number(travel.metres / metres)} {unit},"
        f" {formatting.number(travel.hours)} hours, {formatting.money(project, travel.money)}"
    ) + (f", without {formatting.counted(missing, 'flow')}" if missing else "")
