"""The elements of a plan as DXF entities."""

import cmath
import math
from collections.abc import Iterable
from itertools import pairwise

import shapely
from msgspec import Struct
from shapely.geometry.base import BaseGeometry

from designer.drawing.elements import Element, area
from designer.drawing.styles import CAD, CadStyle, styled
from designer.formats.dxf.marks import (
    DoorMark,
    ExitMark,
    FloorMark,
    LevelMark,
    NameMark,
    PassageMark,
    StopMark,
    ZoneMark,
    set_mark,
)
from designer.formats.dxf.names import table_names
from designer.formats.dxf.writing.pen import Pen
from solvers.geometry.boxes import extent
from solvers.geometry.doors import PlacedDoor
from solvers.model import Exit, Floor, LayoutPassage, Level, Lift, Passage, Tracing, Zone

# Millimetres on paper.
HATCH_SPACING = 2.0


def draw_elements(pen: Pen, elements: Iterable[Element], parts: frozenset[str]) -> None:
    for style, found in styled(elements, [style for style in CAD if style.part in parts]):
        if style.merged:
            found = _pieces(style.kind, shapely.union_all([element.area for element in found]))
        for element in found:
            _draw(pen, element, style)


def draw_background(pen: Pen, tracings: tuple[Tracing, ...]) -> None:
    layers = table_names("BACKGROUND-", {tracing.name: None for tracing in tracings})
    for layer in (name for name in layers.values() if name not in pen.space.doc.layers):
        pen.space.doc.layers.add(layer, color=9, lineweight=9)
    for tracing in tracings:
        for line in tracing.lines:
            pen.line(layers[tracing.name], line)


def _draw(pen: Pen, element: Element, style: CadStyle) -> None:
    lines = [element.outline] if element.outline else element.lines
    if style.hatch:
        # Too small for a pattern to show, such as a column.
        is_small = min(extent(element.box)) < 3 * HATCH_SPACING * pen.millimetre
        pen.hatch(
            f"{style.layer}-HATCH", lines, "SOLID" if is_small else style.hatch, HATCH_SPACING
        )
    for line in lines:
        entity = pen.line(style.layer, line, element.area is not None, **dict(style.attributes))
        if element.record:
            set_mark(entity, _mark(element))
    for start, end in pairwise(element.lines[0] if element.directed else ()):
        arrows = min(20, math.ceil(math.dist(start, end) / (60 * pen.millimetre)))
        for index in range(arrows):
            share = (index + 0.5) / arrows
            tip = start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])
            pen.arrowhead(style.layer, start, tip, 4)


def _mark(element: Element) -> Struct:
    match record := element.record:
        case Floor():
            return FloorMark(record.margin, record.name)
        case Level():
            return LevelMark(record.id, record.offset or (0.0, 0.0), record.elevation or 0.0)
        case Lift():
            return StopMark(record.id, record.length)
        case Passage():
            is_locked = isinstance(record, LayoutPassage) and record.locked
            return PassageMark(record.id, record.width, record.one_way, record.vehicles, is_locked)
        case Zone():
            return ZoneMark(record.id, record.headroom)
        case Exit():
            return ExitMark(record.id)
        case PlacedDoor():
            fields = (getattr(record.door, name) for name in DoorMark.__struct_fields__[2:])
            return DoorMark(not record.wall.id, math.degrees(cmath.phase(record.along)), *fields)
    return NameMark(record.id)


def _pieces(kind: str, shape: BaseGeometry) -> list[Element]:
    """One element for each connected piece, without vertices that lie on a straight edge."""
    parts = shapely.get_parts(shapely.simplify(shape, 0))
    return [area(kind, part) for part in parts if isinstance(part, shapely.Polygon) and part]
