"""The floor plans of one sheet as the levels of a building."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from designer.formats.dxf.conversion import IdAllocator
from designer.formats.dxf.floor_plan import FloorPlan, read_floor_plan
from designer.formats.dxf.options import ImportOptions
from designer.formats.dxf.reading.drawing import Drawing, xy
from designer.formats.dxf.recognition.storey_names import storey_number
from designer.formats.dxf.survey import survey_drawing
from solvers.errors import InputError
from solvers.formatting import counted, quoted
from solvers.geometry.boxes import Box, extent, middle
from solvers.geometry.polygons import polygon
from solvers.geometry.storeys import GROUND_FLOOR, USUAL_HEIGHT
from solvers.model import METRES, Level, Point, Site, Units
from solvers.progress import Progress, stage

MAX_LEVELS = 12
# Of a plan's longer side: how far from it its caption may stand.
CAPTION_REACH = 0.35
# In metres: columns and corners that are this near in plan stand above each other.
ALIGNED = 0.02
MAX_LANDMARKS = 300


@dataclass(frozen=True)
class SheetLevels:
    ground: FloorPlan
    others: Sequence[FloorPlan] = ()
    # For the ground floor and then the others: its name, and how many storeys up it is.
    names: Sequence[str] = ()
    heights: Sequence[int] = ()
    notes: Sequence[str] = ()


def read_levels(drawing: Drawing, options: ImportOptions, progress: Progress) -> SheetLevels:
    """All are read at the scale and the angle of the one that is most like a floor plan."""
    survey = survey_drawing(drawing, replace(options, crop=None), stage(progress, 0, 0.1))
    window = options.crop and shapely.box(*options.crop)
    crops = [c for c in survey.plans if not window or window.contains(shapely.Point(middle(c)))]
    if not 1 < len(crops) <= MAX_LEVELS:
        found = counted(len(crops) or int(not survey.plans), "floor plan")
        raise InputError(
            f"{found} can be told apart here, and levels take from 2 to {MAX_LEVELS}. "
            "Import it without levels (--levels), or crop it to the plans"
        )
    shared = replace(options, scale=survey.scale.unit.metres, skew=-survey.to_work.turn)
    plans, floors = list[FloorPlan](), list[shapely.Polygon]()
    for index, crop in enumerate(crops):
        steps = stage(
            progress, 0.1 + 0.9 * index / len(crops), 0.1 + 0.9 * (index + 1) / len(crops)
        )
        own = tuple(c for c in options.corrections if _nearest(crops, c.at) == index)
        plan = read_floor_plan(drawing, replace(shared, crop=crop, corrections=own), steps)
        area = plan.building.floor_area
        floor = plan.survey.to_work.inverse().shape(area) if area else None
        if floor and not any(floor.intersects(other) for other in floors):
            plans.append(
                replace(plan, survey=replace(plan.survey, scale=survey.scale, plans=survey.plans))
            )
            floors.append(floor)
    if len(plans) < 2:
        raise InputError("fewer than two of the views have an outline, so they cannot be levels")
    found_levels = _in_order(plans, [floor.bounds for floor in floors], drawing)
    if left_out := len(crops) - len(plans):
        note = f"Views without an outline of their own were left out ({left_out})."
        return replace(found_levels, notes=(*found_levels.notes, note))
    return found_levels


def _nearest(boxes: Sequence[Box], point: Point) -> int:
    return int(shapely.distance(shapely.box(*np.array(boxes).T), shapely.Point(point)).argmin())


def _captions(boxes: Sequence[Box], drawing: Drawing) -> list[tuple[float, str] | None]:
    """For each plan, its storey's number and name. One beside it goes before one inside it."""
    found: list[list[tuple[bool, float, float, str]]] = [[] for _ in boxes]
    for text in drawing.texts:
        if (number := storey_number(text.words)) is not None:
            index = _nearest(boxes, xy(text.at))
            gap = shapely.box(*boxes[index]).distance(shapely.Point(xy(text.at)))
            if gap <= CAPTION_REACH * max(extent(boxes[index])):
                found[index].append((not gap, gap, number, " ".join(text.words.split())))
    return [min(own)[2:] if own else None for own in found]


def _in_order(plans: list[FloorPlan], boxes: list[Box], drawing: Drawing) -> SheetLevels:
    captions = [caption for caption in _captions(boxes, drawing) if caption]
    if len({number for number, _ in captions}) == len(plans):
        order = sorted(range(len(plans)), key=captions.__getitem__)
        names = [captions[index][1] for index in order]
        ground = min(sum(number < 0 for number, _ in captions), len(plans) - 1)
        how = "by their captions"
    else:
        across, up = np.ptp([middle(box) for box in boxes], axis=0)
        order = sorted(range(len(plans)), key=lambda n: middle(boxes[n])[int(up > across)])
        names, ground = [GROUND_FLOOR, *(f"Level {n}" for n in range(1, len(plans)))], 0
        way = "from the bottom of the sheet up" if up > across else "from left to right"
        how = f"{way}, as not all have a caption; a level's elevation changes the order"
    ranks = [ground, *(rank for rank in range(len(plans)) if rank != ground)]
    notes = (
        f"The plans became levels {how}: {', '.join(map(quoted, names))}.",
        "Lifts are not read from a drawing. Place them in the editor, with the lift tool.",
    )
    first, *others = (plans[order[rank]] for rank in ranks)
    return SheetLevels(first, others, [names[r] for r in ranks], [r - ground for r in ranks], notes)


def stacked(sites: Sequence[Site], found: SheetLevels, units: Units) -> Site:
    """One site of the ground floor's and the others', in which no id is used twice."""
    ground, levels = sites[0], []
    assert ground.floor
    for site, name, height in list(zip(sites, found.names, found.heights, strict=True))[1:]:
        assert site.floor
        elevation = float(f"{height * USUAL_HEIGHT / METRES[units]:.3g}")
        offset = _offset(ground, site, ALIGNED / METRES[units])
        levels.append(Level(name, site.floor.outline, offset, elevation))

    def joined(field: str) -> tuple[Any, ...]:
        ids = IdAllocator(record.id for record in getattr(ground, field))
        further = (record for site in sites[1:] for record in getattr(site, field))
        renamed = (replace(r, id=ids.take(r.id.rpartition("-")[0] or r.id, True)) for r in further)
        return *getattr(ground, field), *renamed

    parts = {field: joined(field) for field in ("walls", "obstacles", "passages", "zones")}
    return Site(replace(ground.floor, name=found.names[0]), levels=tuple(levels), **parts)


def _offset(ground: Site, other: Site, slack: float) -> Point:
    """The step that lays the most columns and corners on each other.

    Of equals, that nearest to the step between the lower left corners.
    """
    (below, corner), (above, own_corner) = _landmarks(ground), _landmarks(other)
    steps = np.append((above[:, None] - below).ravel(), own_corner - corner)
    cells = np.round((steps - steps[-1]) / slack)
    votes = Counter(cells.tolist())
    best = max(votes, key=lambda cell: (votes[cell], -abs(cell)))
    step = steps[cells == best][0]
    return round(float(step.real), 7), round(float(step.imag), 7)


def _landmarks(site: Site) -> tuple[np.ndarray, complex]:
    """The corners and the columns, and the lower left corner of the box round the floor."""
    assert site.floor
    corners = [complex(*vertex[:2]) for vertex in site.floor.outline[:MAX_LANDMARKS]]
    columns = (polygon(each.outline).bounds for each in site.obstacles[:MAX_LANDMARKS])
    points = [*corners, *(complex(*middle(box)) for box in columns)]
    return np.array(points), complex(*polygon(site.floor.outline).bounds[:2])
