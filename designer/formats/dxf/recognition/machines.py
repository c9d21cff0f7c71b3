"""Blocks and labelled shapes that are facilities."""

import cmath
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from designer.formats.dxf.reading.drawing import (
    Affine,
    BlockUse,
    Points,
    Stroke,
    as_pairs,
    box_of,
    lines_of,
    points_of,
    xy,
)
from designer.formats.dxf.recognition.columns import find_obstacles
from designer.formats.dxf.recognition.footprint import find_footprint
from designer.formats.dxf.recognition.machine_body import (
    MachineBody,
    Widths,
    clearance_round,
    find_body,
)
from designer.formats.dxf.recognition.roles import topic_of_layer
from designer.formats.dxf.recognition.shapes import area_of, main_angle
from designer.formats.dxf.survey import DrawingSurvey

_ID_TAGS = ("ID", "TAG", "ASSET", "NUMBER", "NO", "NR", "POS", "INVENTAR", "REF")
_NAME_TAGS = ("NAME", "DESC", "LABEL", "BEZEICHNUNG", "BENENNUNG", "NOM", "DESIGNATION")
_SMALLEST = 0.3
_MAX_SYMBOL_POINTS = 1500
_NO_CLEARANCE = 0.0, 0.0, 0.0, 0.0


@dataclass(frozen=True)
class Machine:
    # Empty if the drawing gives none.
    id: str
    name: str
    centre: complex
    size: complex
    turn: float
    # About the centre, at turn 0.
    symbol: list[Points]
    strokes: Sequence[Stroke]
    mark: str = ""
    clearance: Widths = _NO_CLEARANCE
    # Like the symbol. None for a rectangle.
    footprint: Stroke | None = None

    def outline(self) -> shapely.Polygon:
        """The box round its body, where it stands."""
        corners = np.array([1, 1j, -1, -1j]) * (1 + 1j) / 2
        own = corners.real * self.size.real + 1j * corners.imag * self.size.imag
        return shapely.Polygon(as_pairs(self.centre + own * _direction(self.turn)))


def find_machines(survey: DrawingSurvey) -> list[Machine]:
    by, bodies = Affine.of(survey.to_work), dict[bytes, MachineBody]()
    machines = [
        machine
        for use in _facility_uses(survey)
        if (machine := _from_block(survey, use, use.placing.then(by).turn, bodies))
    ]
    in_blocks = {id(stroke) for machine in machines for stroke in machine.strokes}
    loose = [stroke for stroke in survey.strokes("facility") if id(stroke) not in in_blocks]
    machines += _from_shapes(loose)
    service = [
        stroke
        for stroke in survey.strokes("facility", "background")
        if id(stroke) not in in_blocks and stroke.closed
        if topic_of_layer(stroke.layer) == "clearance"
        or (stroke.dashed and survey.roles[stroke.layer] == "facility")
    ]
    return _named(_with_service_areas(machines, service), survey, by)


def machine_of(
    strokes: Sequence[Stroke], turn: float, bodies: dict[bytes, MachineBody] | None = None
) -> Machine:
    """The machine that the strokes draw. `bodies` remembers the blocks that were seen before."""
    own = _in_own_frame(strokes, turn)
    origin, bodies = complex(own[0].points[0]), {} if bodies is None else bodies
    relative = np.concatenate([stroke.points for stroke in own]) - origin
    key = (relative.round(5) + 0).tobytes() + str([(s.layer, s.dashed) for s in own]).encode()
    if key not in bodies:
        bodies[key] = find_body([stroke.moved(Affine(shift=-origin)) for stroke in own])
    body = bodies[key]
    low, high = origin + complex(*body.box[:2]), origin + complex(*body.box[2:])
    shown = [s for s in own if not s.dashed and topic_of_layer(s.layer) != "annotation"]
    footprint = body.footprint and body.footprint.moved(Affine(shift=origin - (low + high) / 2))
    machine = _boxed(low, high, shown, turn)
    return replace(machine, strokes=strokes, clearance=body.clearance, footprint=footprint)


def _direction(turn: float) -> complex:
    return cmath.rect(1, math.radians(turn))


def _in_own_frame(strokes: Sequence[Stroke], turn: float) -> list[Stroke]:
    back = Affine(1 / _direction(turn))
    return [stroke.moved(back) for stroke in strokes]


def _facility_uses(survey: DrawingSurvey) -> Iterator[BlockUse]:
    """The outermost references, except those that only gather others, as a linked drawing does."""
    uses, done = survey.drawing.uses, 0
    for index, use in enumerate(uses):
        if use.strokes.start < done:
            continue
        roles = [survey.roles[s.layer] for i in use.strokes for s in survey.pieces[i]]
        share = roles.count("facility") / (len(roles) or 1)
        if not (share >= 0.5 or (share and use.mark) or survey.roles.get(use.layer) == "facility"):
            continue
        has_parts = index + 1 < len(uses) and uses[index + 1].strokes.start < use.strokes.stop
        if "wall" in roles or (has_parts and not use.attributes and _span(survey, use) > 25):
            continue
        done = use.strokes.stop
        yield use


def _span(survey: DrawingSurvey, use: BlockUse) -> float:
    points = np.concatenate([[], *(s.points for i in use.strokes for s in survey.pieces[i])])
    return float(max(np.ptp(points.real), np.ptp(points.imag))) if len(points) else 0.0


def _from_block(
    survey: DrawingSurvey, use: BlockUse, turn: float, bodies: dict[bytes, MachineBody]
) -> Machine | None:
    strokes = [stroke for index in use.strokes for stroke in survey.pieces[index]]
    if not strokes:
        return None
    # In an exported block the first stroke is the body.
    machine = (
        _within(strokes[0], strokes[1:], turn, True)
        if use.mark
        else machine_of(strokes, turn, bodies)
    )
    if min(xy(machine.size)) < (1e-5 if use.mark else _SMALLEST):
        return None
    name = _attribute(use, _NAME_TAGS) or _fallback_name(use)
    return replace(machine, id=_attribute(use, _ID_TAGS), name=name, strokes=strokes, mark=use.mark)


def _attribute(use: BlockUse, wanted: tuple[str, ...]) -> str:
    found = (
        value
        for word in wanted
        for tag, value in use.attributes.items()
        if value
        and (tag == word or tag.endswith(f"_{word}") or (tag.startswith(word) and len(word) > 3))
    )
    return next(found, "")


def _fallback_name(use: BlockUse) -> str:
    """The block's name. If that holds no word, any attribute that does."""
    block = "" if use.block.startswith(("*", "A$C")) else use.block
    texts = (block, *use.attributes.values())
    return next((text for text in texts if re.search(r"[^\W\d_]{3}|[^\0-\u2e7f]", text)), block)


def _from_shapes(strokes: list[Stroke]) -> Iterator[Machine]:
    tree = shapely.STRtree(lines_of(strokes))
    for ring in find_obstacles([stroke for stroke in strokes if not stroke.dashed], apart=True):
        area = lines_of([ring])[0].convex_hull.buffer(0.001)
        inside = [strokes[index] for index in tree.query(area, "covers")]
        machine = _within(ring, [s for s in inside if s is not ring], main_angle([ring]))
        if min(xy(machine.size)) >= _SMALLEST:
            yield replace(machine, strokes=[ring, *inside])


def _within(
    body: Stroke, detail: Sequence[Stroke], turn: float, is_exported: bool = False
) -> Machine:
    (own,) = _in_own_frame([body], turn)
    box, area = box_of([own]), area_of(own)
    low, high = complex(*box[:2]), complex(*box[2:])
    machine = _boxed(low, high, _in_own_frame(detail, turn), turn)
    if area and is_exported:
        ring = None if len(own.points) == 5 and area.area > 0.9999 * area.envelope.area else own
    else:
        ring = find_footprint(box, area, [own]) if area else None
    return replace(machine, footprint=ring and ring.moved(Affine(shift=-(low + high) / 2)))


def _boxed(low: complex, high: complex, detail: Sequence[Stroke], turn: float) -> Machine:
    """The machine between two corners in its own frame, with the detail that fits as its symbol."""
    middle, size = (low + high) / 2, high - low
    symbol, room = [], _MAX_SYMBOL_POINTS
    longest_first = sorted(detail, key=lambda s: -abs(s.points - s.points[0]).max())[:room]
    for line in shapely.simplify(lines_of(longest_first), abs(size) / 500):
        points = points_of(line) - middle
        reach = max(abs(points.real).max() - size.real / 2, abs(points.imag).max() - size.imag / 2)
        if (room := room - len(points)) < 0:
            break
        if reach <= 1e-3 and line.length:
            symbol.append(points)
    return Machine("", "", middle * _direction(turn), size, turn, symbol, ())


def _with_service_areas(machines: list[Machine], rings: Sequence[Stroke]) -> list[Machine]:
    """A loose service area that lies round or against just one machine is its clearance."""
    tree = shapely.STRtree([machine.outline() for machine in machines] if rings else [])
    for ring in rings:
        if not (area := area_of(ring)):
            continue
        owners = tree.query(area.buffer(0.05), "covers")
        owners = owners if len(owners) else tree.query(area, "dwithin", distance=0.05)
        if len(owners) == 1 and not (machine := machines[owners[0]]).mark:
            middle = machine.centre / _direction(machine.turn)
            box = *xy(middle - machine.size / 2), *xy(middle + machine.size / 2)
            widths = clearance_round(box, _in_own_frame([ring], machine.turn))
            left, front, right, back = map(max, widths, machine.clearance)
            machines[owners[0]] = replace(machine, clearance=(left, front, right, back))
    return machines


def _named(machines: list[Machine], survey: DrawingSurvey, by: Affine) -> list[Machine]:
    """Lettering on a machine is a better name than its block's, unless attributes name it."""
    texts = [
        text
        for text in survey.drawing.texts
        if sum(map(str.isalpha, text.words)) > 1
        and text.layer not in survey.drawing.hidden
        and topic_of_layer(text.layer) != "clearance"
    ]
    tree = shapely.STRtree([shapely.Point(xy(by.point(text.at))) for text in texts])
    blocks = {use.block for use in survey.drawing.uses}
    named = []
    for machine in machines:
        if not machine.mark and (not machine.name or machine.name in blocks):
            inside = tree.query(machine.outline(), "intersects")
            name = texts[min(inside)].words[:80] if len(inside) else machine.name
            machine = replace(machine, name=name)
        named.append(machine)
    return named
