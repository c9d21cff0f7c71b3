"""Settles how a drawing is to be read: which part, in which units, and each layer's role."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from designer.formats.dxf.frame import Transform
from designer.formats.dxf.options import ImportOptions, Role
from designer.formats.dxf.reading.clipping import cut
from designer.formats.dxf.reading.drawing import (
    Affine,
    Dimension,
    Drawing,
    Stroke,
    box_of,
    lines_of,
    moved,
)
from designer.formats.dxf.reading.header_units import USUAL_UNITS, LengthUnit
from designer.formats.dxf.recognition import roles as guessing
from designer.formats.dxf.recognition.layer_names import names_hatching
from designer.formats.dxf.recognition.shapes import main_angle
from designer.formats.dxf.recognition.swings import find_swings
from designer.formats.dxf.recognition.units import (
    Scale,
    ScaleEvidence,
    checked_choice,
    gather_evidence,
    judge_scale,
)
from designer.formats.dxf.recognition.views import (
    StrokeCluster,
    find_views,
    outliers,
    sheet_border,
)
from solvers.errors import InputError
from solvers.geometry.boxes import Box
from solvers.progress import Progress

Roles = Mapping[str, Role | None]


@dataclass(frozen=True)
class DrawingSurvey:
    drawing: Drawing
    roles: Mapping[str, Role]
    # The layers whose role was guessed from their lines, and those that the user gave one.
    guessed: frozenset[str]
    chosen: frozenset[str]
    crop: Box | None
    # A crop for each view of the sheet that may be a floor plan, the likeliest first.
    plans: tuple[Box, ...]
    # For each stroke of the drawing: what the crop leaves of it, in the working frame.
    pieces: Sequence[Sequence[Stroke]]
    # In metres, square to the building and near it.
    to_work: Transform
    scale: Scale
    notes: tuple[str, ...]

    def strokes(self, *roles: Role) -> list[Stroke]:
        return [stroke for role in roles for stroke in self._by_role.get(role, ())]

    @cached_property
    def unnamed(self) -> list[Stroke]:
        """The background that may still be part of the building, because no name denies it."""
        layers = {
            layer
            for layer in self.roles.keys() - self.chosen
            if guessing.topic_of_layer(layer) in (None, "floor") and not names_hatching(layer)
        }
        return (
            []
            if self.drawing.mark
            else [s for s in self.strokes("background") if s.layer in layers]
        )

    @cached_property
    def misnamed(self) -> list[Stroke]:
        """The background on layers that are named for notes, but hold no text or dimension."""
        lettered = {each.layer for each in self.drawing.texts}
        lettered |= {each.layer for each in self.drawing.dimensions}
        layers = {
            layer
            for layer in self.roles.keys() - self.chosen - lettered
            if guessing.topic_of_layer(layer) == "annotation" and not self.drawing.mark
        }
        return [stroke for stroke in self.strokes("background") if stroke.layer in layers]

    @cached_property
    def _by_role(self) -> dict[Role, list[Stroke]]:
        strokes: dict[Role, list[Stroke]] = defaultdict(list)
        for pieces in self.pieces:
            for stroke in pieces:
                strokes[self.roles[stroke.layer]].append(stroke)
        return strokes


def survey_drawing(drawing: Drawing, options: ImportOptions, progress: Progress) -> DrawingSurvey:
    drawing = guessing.with_blocks_apart(drawing)
    roles = guessing.roles_by_name(drawing)
    chosen = guessing.chosen_roles(list(roles), options.roles)
    roles |= chosen
    notes = [*drawing.notes, *_hidden_note(drawing, chosen)]
    shown = [index for index, s in enumerate(drawing.strokes) if roles[s.layer] != "ignore"]
    if not shown:
        raise InputError("every layer is off, frozen or ignored. Give one a role")
    shown = _without_border(drawing, shown, roles, notes)
    progress(0.2, "Finding the plan")
    plans: tuple[Box, ...] = ()
    if not options.crop and not drawing.mark:
        shown, plans = _find_plan(drawing, shown, roles, notes)
    crop = options.crop or next(iter(plans), None)
    kept = dict(zip(shown, _cropped([drawing.strokes[i] for i in shown], crop), strict=True))
    strokes = [stroke for pieces in kept.values() for stroke in pieces]
    if not strokes:
        whole = " ".join(f"{edge:.8g}" for edge in box_of(drawing.strokes))
        raise InputError(f"nothing lies in the crop. The drawing spans {whole}")

    progress(0.5, "Judging the units")
    building = _building(strokes, roles)
    skew = main_angle(building) if options.skew is None else options.skew
    left, bottom, _, _ = box_of(building)
    squaring = Transform(offset=(-left, -bottom)).then(Transform(turn=-skew))
    evidence = gather_evidence(
        moved(building, squaring),
        *_door_widths(strokes, roles),
        _dimensions(drawing, crop),
        drawing.texts,
    )
    scale = _settle_scale(drawing, evidence, options)
    to_work = squaring.then(Transform(scale.unit.metres))
    if not 0.01 < (size := evidence.size * to_work.scale) < 1e6:
        raise InputError(f"the plan would be {size:.3g} m long. Check the units or the scale")
    by = Affine.of(to_work)
    pieces = [[s.moved(by) for s in kept.get(index, ())] for index in range(len(drawing.strokes))]
    progress(0.8, "Judging the layers")
    layers = guessing.by_layer([stroke for strokes in pieces for stroke in strokes])
    guessed = guessing.guess_by_shape(layers, roles, set(chosen), size)
    return DrawingSurvey(
        drawing,
        {layer: guessed.get(layer) or role or "background" for layer, role in roles.items()},
        frozenset(guessed),
        frozenset(chosen),
        crop,
        plans,
        pieces,
        to_work,
        scale,
        tuple(notes),
    )


def coordinates_text(values: Sequence[float], span: float) -> str:
    """The values, exact to about a thousandth of `span`."""
    decimals = max(0, 3 - math.floor(math.log10(span or 1)))
    return " ".join(f"{value:.{decimals}f}" for value in values)


def _hidden_note(drawing: Drawing, chosen: Mapping[str, Role]) -> list[str]:
    hidden = {stroke.layer for stroke in drawing.strokes} & drawing.hidden - chosen.keys()
    if not hidden or drawing.mark:
        return []
    names = ", ".join(sorted(hidden)[:4]) + ", …" * (len(hidden) > 4)
    return [f"Layers that are off or frozen were left out ({len(hidden)}): {names}."]


def _building(strokes: Sequence[Stroke], roles: Roles) -> list[Stroke]:
    """The strokes that are most likely to show the building."""
    for wanted in (("wall", "outline"), (None,)):
        found = [stroke for stroke in strokes if roles[stroke.layer] in wanted]
        if any(guessing.topic_of_layer(layer) != "window" for layer in {s.layer for s in found}):
            return [stroke for stroke in found if not stroke.dashed] or found
    return list(strokes)


def _without_border(
    drawing: Drawing, shown: list[int], roles: Roles, notes: list[str]
) -> list[int]:
    strokes = [drawing.strokes[index] for index in shown]
    layers = {
        layer
        for layer, role in roles.items()
        if role in ("wall", "outline") or guessing.topic_of_layer(layer) == "floor"
    }
    is_building = np.array([stroke.layer in layers for stroke in strokes])
    border = sheet_border(lines_of(strokes), drawing.texts, is_building)
    if not (lines := {shown[index] for index in border.tolist()}):
        return shown
    notes.append("The border round the drawing was left out.")
    return [index for index in shown if index not in lines]


def _find_plan(
    drawing: Drawing, shown: list[int], roles: Roles, notes: list[str]
) -> tuple[list[int], tuple[Box, ...]]:
    """The strokes of the floor plan. If the drawing holds more, also a crop for each plan."""
    strokes = [drawing.strokes[index] for index in shown]
    notes_layers = {layer for layer in roles if guessing.topic_of_layer(layer) == "annotation"}
    drawn = [
        stroke
        for stroke in strokes
        if roles[stroke.layer] in ("wall", "outline")
        or (stroke.layer not in notes_layers and not stroke.dashed)
    ] or strokes
    building = _building(drawn, roles)
    squaring, walls = Transform(turn=-main_angle(building)), {id(stroke) for stroke in building}
    views = find_views(moved(drawn, squaring))
    if len(views) > 1:
        likeness = {
            v: _plan_likeness([drawn[i] for i in v.members], v, walls, roles) for v in views
        }
        best, *others = sorted(views, key=lambda view: -likeness[view])
        views = [best, *(v for v in others if likeness[v] and v.size > 0.15 * best.size)]
    margins = [_margin(view, views) for view in views]
    crops = tuple(
        shapely.box(*box_of([drawn[index] for index in view.members])).buffer(margin).bounds
        for view, margin in zip(views, margins, strict=True)
    )
    lines, reach = lines_of(moved(strokes, squaring)), margins[0] if views[1:] else views[0].size
    near = shapely.dwithin(lines, shapely.box(*views[0].box), reach) & ~outliers(lines)
    if views[1:]:
        first, *boxes = (coordinates_text(crop, 10 * views[0].size) for crop in crops[:4])
        notes.append(
            "The sheet holds several views. The one most like a floor plan was taken "
            f"(crop {first}). Others are at {'; '.join(boxes)}. "
            "If they are its storeys, import them as levels (--levels)."
        )
    elif near.all() or not near.any():
        return shown, ()
    else:
        notes.append(f"Stray lines far from the plan were left out ({np.sum(~near)}).")
    return [index for index, keep in zip(shown, near, strict=True) if keep], crops


def _margin(view: StrokeCluster, views: Sequence[StrokeCluster]) -> float:
    """How far a crop may reach beyond the view without taking in another."""
    gaps = [shapely.box(*view.box).distance(shapely.box(*v.box)) for v in views if v is not view]
    return min([0.25 * view.size, *(gap / 2 for gap in gaps)])


def _plan_likeness(
    strokes: list[Stroke], view: StrokeCluster, building: set[int], roles: Roles
) -> float:
    """A score that favours large views with many roles and doors, unlike elevations and roofs."""
    if not any(id(stroke) in building for stroke in strokes):
        return 0.0
    left, bottom, right, top = view.box
    kinds = {roles[stroke.layer] for stroke in strokes} - {"background", None}
    doors = len(_door_widths(strokes, roles)[0])
    area = (right - left) * (top - bottom) + 1e-12
    return area * (1 + len(kinds)) * (3 + doors**0.5 if doors else 1) * len(strokes) ** 0.1


def _door_widths(strokes: Sequence[Stroke], roles: Roles) -> tuple[list[float], bool]:
    """The widths of the door swings, and whether they have leaves, which makes them certain."""
    named = find_swings([stroke for stroke in strokes if roles[stroke.layer] == "door"])
    swings = named or find_swings([s for s in strokes if roles[s.layer] in ("wall", None)])
    if sure := [swing.width for swing in swings if swing.leaves]:
        return sure, True
    return [swing.width for swing in named], False


def _dimensions(drawing: Drawing, crop: Box | None) -> list[Dimension]:
    """The dimensions in the crop. Details beside the plan may be at other scales."""
    left, bottom, right, top = crop or (-math.inf, -math.inf, math.inf, math.inf)
    return [
        d for d in drawing.dimensions if left <= d.at.real <= right and bottom <= d.at.imag <= top
    ]


def _cropped(strokes: list[Stroke], crop: Box | None) -> list[list[Stroke]]:
    if not crop:
        return [[stroke] for stroke in strokes]
    lines, box = lines_of(strokes), shapely.box(*crop)
    shapely.prepare(box)
    inside = shapely.covers(box, lines)
    pieces = [[stroke] if whole else [] for stroke, whole in zip(strokes, inside, strict=True)]
    for index in np.flatnonzero(~inside & shapely.intersects(box, lines)):
        pieces[index] = cut(strokes[index], box)
    return pieces


def _settle_scale(drawing: Drawing, evidence: ScaleEvidence, options: ImportOptions) -> Scale:
    header, given = drawing.header_unit, USUAL_UNITS.get(options.units or "")
    if options.scale:
        symbol = (given or evidence.ranked(header)[0]).symbol
        return Scale(LengthUnit("units of the known length", symbol, options.scale))
    if drawing.mark and (known := given or header):
        return Scale(known)
    return checked_choice(evidence, given) if given else judge_scale(evidence, header)
