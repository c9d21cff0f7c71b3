"""Settles how a drawing is to be read: which part, in which units, and each layer's role."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from designer.formats.dxf.frame import Transform
from designer.formats.dxf.options import ImportOptions, Role
from designer.formats.dxf.reading.drawing import Affine, Drawing, Stroke, box_of, lines_of, moved
from designer.formats.dxf.recognition import roles as guessing
from designer.formats.dxf.recognition.shapes import main_angle
from designer.formats.dxf.recognition.swings import find_swings, with_leaves
from designer.formats.dxf.recognition.units import UNIT_NAMES, Clues, gather_clues
from designer.formats.dxf.recognition.views import (
    StrokeCluster,
    find_views,
    outliers,
    sheet_border,
)
from solvers.errors import InputError
from solvers.geometry.boxes import Box
from solvers.model import METRES, Units
from solvers.progress import Progress

Roles = Mapping[str, Role | None]


@dataclass(frozen=True)
class DrawingSurvey:
    drawing: Drawing
    roles: Mapping[str, Role]
    # The layers whose role was guessed from their lines.
    guessed: frozenset[str]
    crop: Box | None
    # For each stroke of the drawing: what the crop leaves of it, in the working frame.
    pieces: Sequence[Sequence[Stroke]]
    # In metres, square to the building and near it.
    to_work: Transform
    units: Units
    # Empty unless there is something to say about the units.
    units_note: str
    notes: tuple[str, ...]

    def strokes(self, *roles: Role) -> list[Stroke]:
        return [s for pieces in self.pieces for s in pieces if self.roles[s.layer] in roles]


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
    crop = options.crop
    if not crop and not drawing.mark:
        shown, crop = _find_plan(drawing, shown, roles, notes)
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
    clues = gather_clues(
        moved(building, squaring), _door_widths(strokes, roles), drawing.dimensions
    )
    units, units_note = _settle_units(drawing, clues, options)
    to_work = squaring.then(Transform(options.scale or METRES[units]))
    if not 0.01 < clues.size * to_work.scale < 1e6:
        size = clues.size * to_work.scale
        raise InputError(f"the plan would be {size:.3g} m long. Check the units or the scale")
    by = Affine.of(to_work)
    pieces = [[s.moved(by) for s in kept.get(index, ())] for index in range(len(drawing.strokes))]
    progress(0.8, "Judging the layers")
    layers = guessing.by_layer([stroke for strokes in pieces for stroke in strokes])
    guessed = guessing.guess_by_shape(layers, roles, set(chosen), clues.size * to_work.scale)
    settled = {layer: guessed.get(layer) or role or "background" for layer, role in roles.items()}
    return DrawingSurvey(
        drawing, settled, frozenset(guessed), crop, pieces, to_work, units, units_note, tuple(notes)
    )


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
    is_building = np.array([roles[stroke.layer] in ("wall", "outline") for stroke in strokes])
    border = sheet_border(lines_of(strokes), drawing.texts, is_building)
    if not (lines := {shown[index] for index in border.tolist()}):
        return shown
    notes.append("The border round the drawing was left out.")
    return [index for index in shown if index not in lines]


def _find_plan(
    drawing: Drawing, shown: list[int], roles: Roles, notes: list[str]
) -> tuple[list[int], Box | None]:
    """The strokes of the floor plan, and the box round it if the drawing holds more than that."""
    strokes = [drawing.strokes[index] for index in shown]
    drawn = [
        stroke
        for stroke in strokes
        if roles[stroke.layer] in ("wall", "outline")
        or (guessing.topic_of_layer(stroke.layer) != "annotation" and not stroke.dashed)
    ] or strokes
    building = _building(drawn, roles)
    squaring, walls = Transform(turn=-main_angle(building)), {id(stroke) for stroke in building}
    views = find_views(moved(drawn, squaring))
    merits = [
        _plan_likeness([drawn[i] for i in view.members], view, walls, roles) for view in views
    ]
    best = views[int(np.argmax(merits))]
    rivals = [
        view
        for view, merit in zip(views, merits, strict=True)
        if view is not best and merit and view.size > 0.15 * best.size
    ]
    plan, lines = shapely.box(*best.box), lines_of(moved(strokes, squaring))
    others = [shapely.box(*view.box) for view in rivals]
    margin = min([0.25 * best.size, *(plan.distance(other) / 2 for other in others)])
    left, bottom, right, top = box_of([drawn[index] for index in best.members])
    crop = left - margin, bottom - margin, right + margin, top + margin
    near = shapely.dwithin(lines, plan, margin if rivals else best.size) & ~outliers(lines)
    if rivals:
        boxes = [_box_text(box_of([drawn[i] for i in view.members])) for view in rivals[:3]]
        notes.append(
            "The sheet holds several views. The one most like a floor plan was taken "
            f"(crop {_box_text(crop)}). Others are at {'; '.join(boxes)}."
        )
    elif near.all() or not near.any():
        return shown, None
    else:
        notes.append(f"Stray lines far from the plan were left out ({np.sum(~near)}).")
    return [index for index, keep in zip(shown, near, strict=True) if keep], crop


def _box_text(box: Box) -> str:
    decimals = max(0, 2 - int(np.log10(max(box[2] - box[0], box[3] - box[1]))))
    return " ".join(f"{edge:.{decimals}f}" for edge in box)


def _plan_likeness(
    strokes: list[Stroke], view: StrokeCluster, building: set[int], roles: Roles
) -> float:
    """Elevations are low and have no door swings; roof plans have no doors at all."""
    if not any(id(stroke) in building for stroke in strokes):
        return 0.0
    left, bottom, right, top = view.box
    kinds = {roles[stroke.layer] for stroke in strokes} - {"background", None}
    doors = len(_door_widths(strokes, roles))
    area = (right - left) * (top - bottom) + 1e-12
    return area * (1 + len(kinds)) * (3 + doors**0.5 if doors else 1) * len(strokes) ** 0.1


def _door_widths(strokes: Sequence[Stroke], roles: Roles) -> list[float]:
    if swings := find_swings([stroke for stroke in strokes if roles[stroke.layer] == "door"]):
        return [swing.width for swing in swings]
    mixed = [stroke for stroke in strokes if roles[stroke.layer] in ("wall", None)]
    return [
        swing.width for swing, leaves in with_leaves(find_swings(mixed), mixed).items() if leaves
    ]


def _cropped(strokes: list[Stroke], crop: Box | None) -> list[list[Stroke]]:
    if not crop:
        return [[stroke] for stroke in strokes]
    lines, box = lines_of(strokes), shapely.box(*crop)
    shapely.prepare(box)
    inside = shapely.covers(box, lines)
    pieces = [[stroke] if whole else [] for stroke, whole in zip(strokes, inside, strict=True)]
    for index in np.flatnonzero(~inside & shapely.intersects(box, lines)):
        for part in shapely.get_parts(shapely.clip_by_rect(lines[index], *crop)):
            x, y = shapely.get_coordinates(part).T
            if len(x) > 1:
                pieces[index].append(replace(strokes[index], points=x + 1j * y, arcs=None))
    return pieces


def _settle_units(drawing: Drawing, clues: Clues, options: ImportOptions) -> tuple[Units, str]:
    header, given = drawing.header_units, options.units
    if options.scale:
        return given or clues.likeliest(header), ""
    if drawing.mark and (known := given or header):
        return known, ""
    likely = clues.likeliest(given or header)
    better = f"In {UNIT_NAMES[likely]}, {clues.told(likely)}."
    if given and given != likely:
        return given, (
            f"In {UNIT_NAMES[given]}, as you chose, {clues.told(given)}. "
            f"The likelier unit is {UNIT_NAMES[likely]} ({likely}). {better}"
        )
    if given or likely == header:
        return likely, ""
    said = "The drawing does not give its units."
    if header:
        said = (
            f"The drawing says it is in {UNIT_NAMES[header]}, which looks wrong: "
            f"then {clues.told(header)}."
        )
    return (
        likely,
        f"{said} It was read in {UNIT_NAMES[likely]} ({likely}), so {clues.told(likely)}.",
    )
