"""A drawing of one machine, as its maker sends it, with one view or several."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from designer.formats.dxf.frame import Transform
from designer.formats.dxf.options import ImportOptions
from designer.formats.dxf.reading.drawing import Drawing, Stroke, box_of, lines_of, moved, xy
from designer.formats.dxf.reading.header_units import USUAL_UNITS, LengthUnit
from designer.formats.dxf.recognition.machines import Machine, machine_of
from designer.formats.dxf.recognition.roles import topic_of_layer
from designer.formats.dxf.recognition.strips import find_strips
from designer.formats.dxf.recognition.swings import find_swings
from designer.formats.dxf.recognition.units import dimensioned_units
from designer.formats.dxf.recognition.views import StrokeCluster, separate_views, sheet_border
from solvers.errors import InputError

# In metres: the sizes of what is taken for a machine unasked, and with a building to put it in.
_SMALLEST, _LARGEST, _LARGEST_IN_BUILDING = 0.4, 8.0, 20.0
# With all its views, its notes and its border, a machine's sheet is at most so many times larger.
_SHEET_RATIO = 5
_BUILDING_TOPICS = {"wall", "passage", "opening", "zone"}
_TOP_VIEW = re.compile(
    r"\btop\b|\bplan\b|above|footprint|draufsicht|grundriss|dessus|planta|pianta|сверху|俯视",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class MachineDrawing:
    # In metres, in the drawing's place and angle.
    machine: Machine
    unit: LengthUnit
    notes: tuple[str, ...]


def as_machine_drawing(
    drawing: Drawing, options: ImportOptions, has_building: bool
) -> MachineDrawing | None:
    """The machine, if the user says that the drawing shows one, or if it has nothing of a building.

    `has_building` says whether the project that it goes into has one already.
    """
    is_asked = options.content == "machine"
    if not is_asked and (options.content or options.roles or drawing.mark):
        return None
    topics = {layer: topic_of_layer(layer) for layer in {s.layer for s in drawing.strokes}}
    shown = topics.keys() - drawing.hidden
    if not is_asked and any(topics[layer] in _BUILDING_TOPICS for layer in shown):
        return None
    strokes = [s for s in drawing.strokes if s.layer in shown and topics[s.layer] != "sheet"]
    strokes = _in_crop(strokes, options)
    if not strokes:
        if is_asked:
            raise InputError("there are no visible lines to make a machine of")
        return None
    unit = machine_unit(drawing, options, strokes)
    largest = _LARGEST_IN_BUILDING if has_building else _LARGEST
    if not is_asked and not _SMALLEST <= _size(strokes) * unit.metres <= _SHEET_RATIO * largest:
        return None
    # Makers do not draw in metres, but people who trace a plan leave that unit set.
    if not (is_asked or has_building or unit.metres < 1 or "facility" in topics.values()):
        return None
    view, view_count = top_view(drawing, strokes)
    view = moved(view, Transform(unit.metres))
    machine = replace(machine_of(view, 0.0), name=drawing.name)
    if min(xy(machine.size)) < (1e-3 if is_asked else _SMALLEST / 2):
        if is_asked:
            raise InputError("the lines enclose no area to make a machine of")
        return None
    is_layout = view_count > 1 and _are_machines(drawing, strokes)
    is_room = max(xy(machine.size)) > largest or _is_building(view, has_building)
    if not is_asked and (is_layout or is_room):
        return None
    notes = [
        "The drawing shows no building, so it was read as one machine (--as plan overrules that)."
    ] * (not is_asked)
    if view_count > 1:
        notes.append(f"Of its {view_count} views, one was taken for the top view. Check the size.")
    return MachineDrawing(machine, unit, tuple(notes))


def _in_crop(strokes: list[Stroke], options: ImportOptions) -> list[Stroke]:
    if not options.crop:
        return strokes
    inside = shapely.covers(shapely.box(*options.crop), lines_of(strokes))
    return [stroke for stroke, is_inside in zip(strokes, inside, strict=True) if is_inside]


def _size(strokes: Sequence[Stroke]) -> float:
    left, bottom, right, top = box_of(strokes)
    return max(right - left, top - bottom)


def machine_unit(drawing: Drawing, options: ImportOptions, strokes: Sequence[Stroke]) -> LengthUnit:
    """Machines are drawn in millimetres, unless the user, the dimensions or the header differ."""
    if options.scale:
        return LengthUnit("units of the known length", options.units or "", options.scale)
    if options.units:
        return USUAL_UNITS[options.units]
    likely = [drawing.header_unit or USUAL_UNITS["mm"]]
    if dimensioned := dimensioned_units(drawing.dimensions):
        symbol = "in" if likely[0].symbol == "in" else "mm"
        likely = [unit for unit in dimensioned if unit.symbol == symbol] or [dimensioned[0]]
    if options.content:
        likely += [USUAL_UNITS[symbol] for symbol in ("mm", "in", "m")]
    size = _size(strokes)
    fitting = (unit for unit in likely if _SMALLEST <= size * unit.metres <= 60)
    return next(fitting, likely[0])


def top_view(drawing: Drawing, strokes: list[Stroke]) -> tuple[list[Stroke], int]:
    """The strokes of the view from above, and the number of views."""
    border = sheet_border(lines_of(strokes), drawing.texts, None)
    strokes = [strokes[index] for index in np.setdiff1d(np.arange(len(strokes)), border)]
    drawn = [s for s in strokes if topic_of_layer(s.layer) != "annotation"] or strokes
    views = separate_views(drawn)
    views = [view for view in views if view.size > 0.25 * views[0].size]
    if len(views) == 1:
        return drawn, 1
    boxes = [shapely.box(*view.box) for view in views]
    titles = [shapely.Point(xy(t.at)) for t in drawing.texts if _TOP_VIEW.search(t.words[:60])]
    if titles:
        best = views[int(np.argmin([shapely.distance(box, titles).min() for box in boxes]))]
    else:
        best = max(views, key=lambda view: (_is_above_or_below(view, views), view.size))
    return [drawn[index] for index in best.members], len(views)


def _is_above_or_below(view: StrokeCluster, views: Sequence[StrokeCluster]) -> bool:
    """The top view lines up with the front view, and unlike that has no side view beside it."""

    def lines_up(axis: int) -> bool:
        return any(
            other is not view
            and np.allclose(other.box[axis::2], view.box[axis::2], rtol=0, atol=0.08 * view.size)
            for other in views
        )

    return lines_up(0) and not lines_up(1)


def _are_machines(drawing: Drawing, strokes: Sequence[Stroke]) -> bool:
    """Separate shapes on a layer for machines are a layout, unless one is titled as a view."""
    is_named = any(topic_of_layer(layer) == "facility" for layer in {s.layer for s in strokes})
    return is_named and not any(_TOP_VIEW.search(text.words[:60]) for text in drawing.texts)


def _is_building(strokes: Sequence[Stroke], has_building: bool) -> bool:
    """Whether the shapes are those of a small building, or of a large one in other units."""
    size = _size(strokes)
    doors = [swing.width for swing in find_swings(strokes) if swing.leaves]
    if doors and size / 300 < np.median(doors) < 0.07 * size:
        return True
    # As if it were 40 m long, so that the walls' thickness shows in any unit.
    strips = find_strips(moved(strokes[:3000], Transform(40 / size)), 1.6, 2.0)
    long = [strip for strip in strips if strip.length > 2]
    has_door = any(0.65 < width < 1.3 for width in doors)
    # A casing has two lines too. To replace a building, walls must be as thick as real ones.
    thinnest = 0.08 * 40 / size if has_building and not doors else 0.1
    walls = sum(strip.length for strip in long if strip.thickness > thinnest)
    if walls > (50 if has_door else max(70, 0.75 * sum(strip.length for strip in long))):
        return True
    # A plain shape says nothing, and is the floor of a project that has none.
    is_plain = len(strokes) == 1 or sum(len(stroke.points) - 1 for stroke in strokes) <= 6
    is_named = any(topic_of_layer(stroke.layer) == "facility" for stroke in strokes[:6])
    return is_plain and not has_building and not is_named
