"""The sheets of a drawing as pages, so that a PDF shows what the DXF does."""

from collections.abc import Iterator

from ezdxf import colors, path
from ezdxf.document import Drawing
from ezdxf.entities import Dimension, DXFGraphic, Hatch, Insert, LWPolyline, MText, Solid, Text
from ezdxf.math import Vec3

from designer.drawing.labels import CAP_HEIGHT
from designer.drawing.styles import BLACK
from designer.formats.dxf.export import DrawnSheets
from designer.formats.dxf.marks import FACILITIES_LAYER
from designer.formats.dxf.names import plain_text
from designer.formats.reports.marks import (
    POINTS_A_MILLIMETRE,
    Anchor,
    Mark,
    Rect,
    ShapeMark,
    Sheet,
    TextMark,
)
from designer.formats.reports.page_transform import PageTransform

# Of a facility's fill, and of the tint that stands for a hatch pattern.
FACILITY_OPACITY, PATTERN_OPACITY = 0.1, 0.2
DEPARTMENT_OPACITY = 0.35
# How far a flattened curve may be off, in points.
FLATNESS = 0.05
_ANCHORS: dict[int, Anchor] = {0: "start", 1: "middle", 2: "end"}
# By the vertical alignment of a TEXT: how far its baseline is below its location, in heights.
_DROPS = {0: 0.0, 1: -0.3, 2: 0.5, 3: 1.0}


def plotted(drawn: DrawnSheets, title: str) -> list[Sheet]:
    """One page for each sheet."""
    (width, height), pages = drawn.paper.size, []
    page = Rect(0, 0, width * POINTS_A_MILLIMETRE, height * POINTS_A_MILLIMETRE)
    for sheet in drawn.sheets:
        marks: list[Mark] = []
        for box, entities in filter(None, (sheet.plan, sheet.frame)):
            view = PageTransform.centred(box, page)
            for entity, layer in _entities(entities):
                marks += _marks(entity, layer, view, drawn.document)
        marks.sort(key=lambda mark: isinstance(mark, TextMark))
        pages.append(Sheet(title, (page.width, page.height), marks))
    return pages


def _entities(whole: list[DXFGraphic]) -> Iterator[tuple[DXFGraphic, str]]:
    """With blocks and dimensions taken apart, each with the layer that it is shown on."""

    def parts(entity: DXFGraphic, outer: str) -> Iterator[tuple[DXFGraphic, str]]:
        layer = outer if entity.dxf.layer == "0" else entity.dxf.layer
        if isinstance(entity, Insert | Dimension):
            for inner in entity.virtual_entities():
                yield from parts(inner, layer)
        elif entity.dxftype() not in ("POINT", "ATTDEF"):
            yield entity, layer

    return (part for entity in whole for part in parts(entity, "0"))


def _marks(entity: DXFGraphic, name: str, view: PageTransform, document: Drawing) -> Iterator[Mark]:
    layer, own = document.layers.get(name), entity.dxf
    index = own.color if 0 < own.color < 256 else layer.color
    rgb = entity.rgb or colors.aci2rgb(index)
    colour = (
        BLACK if index == 7 and not entity.rgb else "#" + bytes(round(0.8 * v) for v in rgb).hex()
    )
    if isinstance(entity, Text | MText):
        yield _text(entity, view, colour)
        return
    paths = path.from_hatch(entity) if isinstance(entity, Hatch) else [path.make_path(entity)]
    lines = [
        view.line((v.x, v.y) for v in each.flattening(FLATNESS / view.scale)) for each in paths
    ]
    if isinstance(entity, Hatch | Solid):
        is_pattern = isinstance(entity, Hatch) and not own.solid_fill
        yield ShapeMark(lines, fill=colour, opacity=PATTERN_OPACITY if is_pattern else 1.0)
        return
    closed = isinstance(entity, LWPolyline) and entity.closed
    if closed and entity.rgb:  # of a department
        yield ShapeMark(lines, fill="#" + bytes(entity.rgb).hex(), opacity=DEPARTMENT_OPACITY)
    elif closed and name == FACILITIES_LAYER and own.color == 256:
        yield ShapeMark(lines, fill=colour, opacity=FACILITY_OPACITY)
    weight = own.lineweight if own.lineweight > 0 else layer.dxf.lineweight
    width = max(weight, 13) / 100 * POINTS_A_MILLIMETRE
    if isinstance(entity, LWPolyline):
        width = max(width, own.const_width * view.scale)
    line_type = (
        layer.dxf.linetype if own.linetype.upper() in ("BYLAYER", "BYBLOCK") else own.linetype
    )
    pattern = document.linetypes.get(line_type).simplified_line_pattern()
    dashes = tuple(length * POINTS_A_MILLIMETRE for length in pattern)
    yield ShapeMark(lines, closed, None, colour, width, dashes)


def _text(entity: Text | MText, view: PageTransform, colour: str) -> TextMark:
    anchor: Anchor
    if isinstance(entity, MText):  # a dimension's figure, located by its middle
        words, at, height = entity.text, entity.dxf.insert, entity.dxf.char_height
        turn, anchor, drop = entity.get_rotation(), "middle", 0.5
    else:
        words, at, height = (
            plain_text(entity.dxf.text),
            entity.get_placement()[1],
            entity.dxf.height,
        )
        turn, anchor, drop = (
            entity.dxf.rotation,
            _ANCHORS[entity.dxf.halign],
            _DROPS[entity.dxf.valign],
        )
    baseline = Vec3(at) + Vec3.from_deg_angle(turn - 90, drop * height)
    size = height * view.scale / CAP_HEIGHT
    return TextMark(view.point((baseline.x, baseline.y)), words, size, colour, anchor, turn=turn)
