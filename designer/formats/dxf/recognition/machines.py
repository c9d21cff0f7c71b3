"""Blocks and labelled shapes that are facilities."""

import cmath
import math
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
    lines_of,
    xy,
)
from designer.formats.dxf.recognition.columns import find_obstacles
from designer.formats.dxf.recognition.shapes import main_angle
from designer.formats.dxf.survey import DrawingSurvey

_ID_TAGS = ("ID", "TAG", "ASSET", "NUMBER", "NO", "NR", "POS", "INVENTAR", "REF")
_NAME_TAGS = ("NAME", "DESC", "LABEL", "BEZEICHNUNG", "BENENNUNG", "NOM", "DESIGNATION")
_SMALLEST = 0.3
_MAX_SYMBOL_POINTS = 1500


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


def find_machines(survey: DrawingSurvey) -> list[Machine]:
    by = Affine.of(survey.to_work)
    machines = [
        machine
        for use in _facility_uses(survey)
        if (machine := _from_block(survey, use, use.placing.then(by).turn))
    ]
    in_blocks = {id(stroke) for machine in machines for stroke in machine.strokes}
    loose = [stroke for stroke in survey.strokes("facility") if id(stroke) not in in_blocks]
    machines += _from_shapes(loose)
    return _named(machines, survey, by)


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


def _from_block(survey: DrawingSurvey, use: BlockUse, turn: float) -> Machine | None:
    strokes = [stroke for index in use.strokes for stroke in survey.pieces[index]]
    if not strokes:
        return None
    # Dashed lines show the room that a machine needs, not the machine.
    body = [stroke for stroke in strokes if not stroke.dashed] or strokes
    machine = _measured(strokes[:1], strokes[1:], turn) if use.mark else _measured(body, body, turn)
    if min(xy(machine.size)) < (1e-5 if use.mark else _SMALLEST):
        return None
    name = _attribute(use, _NAME_TAGS) or ("" if use.block.startswith("*") else use.block)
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


def _from_shapes(strokes: list[Stroke]) -> Iterator[Machine]:
    tree = shapely.STRtree(lines_of(strokes))
    for ring in find_obstacles([stroke for stroke in strokes if not stroke.dashed], apart=True):
        area = lines_of([ring])[0].convex_hull.buffer(0.001)
        inside = [strokes[index] for index in tree.query(area, "covers")]
        machine = _measured([ring], [s for s in inside if s is not ring], main_angle([ring]))
        if min(xy(machine.size)) >= _SMALLEST:
            yield replace(machine, strokes=[ring, *inside])


def _measured(body: Sequence[Stroke], detail: Sequence[Stroke], turn: float) -> Machine:
    along = cmath.rect(1, math.radians(turn))
    points = np.concatenate([stroke.points for stroke in body]) / along
    low = complex(points.real.min(), points.imag.min())
    high = complex(points.real.max(), points.imag.max())
    middle, size = (low + high) / 2, high - low
    symbol, room = [], _MAX_SYMBOL_POINTS
    for stroke in sorted(detail, key=lambda s: -abs(s.points - s.points[0]).max()):
        line = shapely.LineString(as_pairs(stroke.points / along - middle)).simplify(
            abs(size) / 500
        )
        x, y = shapely.get_coordinates(line).T
        fits = abs(x).max() <= size.real / 2 + 1e-3 and abs(y).max() <= size.imag / 2 + 1e-3
        if (room := room - len(x)) < 0:
            break
        if fits and line.length:
            symbol.append(x + 1j * y)
    return Machine("", "", middle * along, size, turn, symbol, body)


def _named(machines: list[Machine], survey: DrawingSurvey, by: Affine) -> list[Machine]:
    """Lettering on a machine is a better name than its block's, unless attributes name it."""
    texts = [t for t in survey.drawing.texts if t.words and t.layer not in survey.drawing.hidden]
    tree = shapely.STRtree([shapely.Point(xy(by.point(text.at))) for text in texts])
    blocks = {use.block for use in survey.drawing.uses}
    named = []
    for machine in machines:
        if not machine.mark and (not machine.name or machine.name in blocks):
            points = np.concatenate([stroke.points for stroke in machine.strokes])
            inside = tree.query(shapely.MultiPoint(as_pairs(points)).convex_hull, "intersects")
            words = [texts[index].words for index in sorted(inside)]
            name = next((text for text in words if sum(map(str.isalpha, text)) > 1), "")
            machine = replace(machine, name=name[:80] or machine.name)
        named.append(machine)
    return named
