"""Reads the entities of model space and of each block once, in the order of drawing."""

import cmath
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from ezdxf.document import Drawing as Document
from ezdxf.dynblkhelper import get_dynamic_block_definition
from ezdxf.xclip import XClip

from designer.formats.dxf.marks import mark_text
from designer.formats.dxf.reading import limits
from designer.formats.dxf.reading.curves import flat, plane_of, strokes_of
from designer.formats.dxf.reading.drawing import Affine, Dimension, Points, Stroke, TextEntity
from designer.formats.dxf.reading.encoding import formatted_text, plain, text_of
from designer.formats.dxf.reading.solids import Solid, faces_of
from solvers.errors import Cancelled, InputError
from solvers.progress import Progress

_MADE_OF_OTHERS = {"MLINE", "ACAD_PROXY_ENTITY"}
_NOT_LINEWORK = {
    *("POINT", "LEADER", "MULTILEADER", "MLEADER", "VIEWPORT", "XLINE", "RAY"),
    *("TOLERANCE", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION", "ACAD_TABLE"),
}


@dataclass
class Insert:
    name: str
    layer: str
    content: "BlockContent"
    # Where its first copy goes, and the steps to the further columns and rows of an array.
    placing: Affine
    columns: tuple[int, complex]
    rows: tuple[int, complex]
    # The scale and then the shift of heights.
    lifting: tuple[float, float]
    attributes: dict[str, str]
    mark: str
    # The clipping boundary in the block's coordinates, and whether it hides its inside.
    clip: tuple[Points, bool] | None

    def placings(self) -> Iterator[Affine]:
        for row in range(self.rows[0]):
            for column in range(self.columns[0]):
                step = row * self.rows[1] + column * self.columns[1]
                yield replace(self.placing, shift=self.placing.shift + step)


@dataclass
class Wipeout:
    layer: str
    points: Points


@dataclass
class SolidEntity:
    layer: str
    solid: Solid


@dataclass
class BlockContent:
    """What a block holds. The counts include the blocks in it."""

    # Later ones are drawn over earlier ones.
    shapes: list[Stroke | Insert | Wipeout | SolidEntity] = field(default_factory=list)
    texts: list[TextEntity] = field(default_factory=list)
    dimensions: list[Dimension] = field(default_factory=list)
    constant_attributes: dict[str, str] = field(default_factory=dict)
    # By layer, until they are gathered into one solid.
    loose_faces: dict[str, list[Any]] = field(default_factory=lambda: defaultdict(list))
    items: int = 0
    points: int = 0
    depth: int = 0


class ContentReader:
    def __init__(self, document: Document, progress: Progress) -> None:
        # The kinds of entity that could not be read, and the blocks that the file lacks.
        self.left_out: Counter[str] = Counter()
        self.missing: set[str] = set()
        self.dashed_types = {
            kind.dxf.name.lower() for kind in document.linetypes if _has_dashes(kind)
        }
        self._progress, self._share, self._steps = progress, 0.0, 0
        self._blocks: dict[str, BlockContent | None] = {}
        # CAD does not tell layers apart by case.
        self._layers = {layer.dxf.name.lower(): plain(layer.dxf.name) for layer in document.layers}

    def step(self) -> None:
        self._steps += 1
        if self._steps % 500 == 0:
            self._progress(self._share, "Reading the lines")

    def content(self, layout: Any, depth: int = 0) -> BlockContent:
        content, count = BlockContent(), len(layout)
        for index, entity in enumerate(_in_draw_order(layout)):
            self._share = self._share if depth else index / count
            self.step()
            try:
                self._add(entity, content, depth)
            except (InputError, Cancelled):
                raise
            except Exception:  # on a damaged entity ezdxf raises errors of every kind
                self.left_out[entity.dxftype()] += 1
            limits.check_contents(content.items, content.points)
        for layer, faces in content.loose_faces.items():
            content.shapes += _gathered(layer, faces)
        return content

    def _layer(self, entity: Any) -> str:
        name = str(entity.dxf.layer)
        return self._layers.get(name.lower()) or self._layers.setdefault(name.lower(), plain(name))

    def _add(self, entity: Any, content: BlockContent, depth: int) -> None:
        kind = entity.dxftype()
        if kind in _NOT_LINEWORK or entity.dxf.get("invisible"):
            return
        layer = self._layer(entity)
        content.items += 1
        if kind == "INSERT":
            self._add_insert(entity, content, depth)
        elif kind in ("TEXT", "MTEXT", "ATTRIB"):
            content.texts.append(_text(entity, layer))
        elif kind == "ATTDEF":
            content.constant_attributes |= _attributes([entity] if entity.is_const else [])
        elif kind == "DIMENSION":
            content.dimensions += _dimensions(entity, layer)
        elif kind == "WIPEOUT":
            content.shapes.append(Wipeout(layer, _points(entity.boundary_path_wcs())))
        elif faces := faces_of(entity):
            content.points += sum(map(len, faces))
            if kind == "3DFACE":
                content.loose_faces[layer] += faces
            else:
                content.shapes.append(SolidEntity(layer, Solid.of(faces)))
        else:
            self._add_strokes(entity, layer, content)

    def _add_strokes(self, entity: Any, layer: str, content: BlockContent) -> None:
        kind = entity.dxftype()
        parts: Iterable[Any] = [entity]
        if kind in _MADE_OF_OTHERS or entity.proxy_graphic:
            parts = entity.virtual_entities()
        strokes = [stroke for part in parts for stroke in strokes_of(part)]
        # An arc of no length and a hatch without a boundary show nothing in CAD either.
        if not strokes and kind not in ("ARC", "HATCH"):
            self.left_out[kind] += 1
        content.items += max(0, len(strokes) - 1)
        line_type, mark = entity.dxf.get("linetype", "bylayer").lower(), mark_text(entity)
        for stroke in strokes:
            stroke.layer, stroke.mark = layer, mark
            stroke.dashed = None if line_type == "bylayer" else line_type in self.dashed_types
            points = stroke.points
            if points[0] != points[-1] or (points != points[0]).any():
                content.shapes.append(stroke)
                content.points += len(points)

    def _add_insert(self, insert: Any, content: BlockContent, depth: int) -> None:
        dxf, block = insert.dxf, insert.block()
        if block is None or (block.block_record.is_xref and not len(block)):
            self.missing.add(plain(str(dxf.name)))
            return
        inner = self._block(block, depth + 1)
        content.depth = max(content.depth, inner.depth + 1)
        _check_depth(content.depth, block.name)
        plane = plane_of(insert) or Affine()
        along = cmath.rect(1, math.radians(dxf.rotation))
        linear = Affine.with_axes(along * (dxf.xscale or 1), 1j * along * (dxf.yscale or 1), 0)
        shift = flat(dxf.insert) - linear.point(flat(block.base_point))
        columns = max(1, dxf.column_count) if dxf.column_spacing else 1
        rows = max(1, dxf.row_count) if dxf.row_spacing else 1
        up = math.copysign(1, dxf.extrusion.z)
        content.shapes.append(
            Insert(
                _block_name(insert, block),
                self._layer(insert),
                inner,
                replace(linear, shift=shift).then(plane),
                (columns, plane.point(along * dxf.column_spacing)),
                (rows, plane.point(1j * along * dxf.row_spacing)),
                (up * dxf.zscale, up * (dxf.insert.z - dxf.zscale * block.base_point.z)),
                inner.constant_attributes | _attributes(insert.attribs),
                mark_text(insert),
                _clip_boundary(insert),
            )
        )
        content.items += columns * rows * (inner.items + 1) - 1
        content.points += columns * rows * inner.points

    def _block(self, block: Any, depth: int) -> BlockContent:
        _check_depth(depth, block.name)
        if block.name not in self._blocks:
            self._blocks[block.name] = None
            self._blocks[block.name] = self.content(block, depth)
        if (content := self._blocks[block.name]) is None:
            raise InputError(f"the block “{plain(block.name)}” contains itself")
        return content


def _in_draw_order(layout: Any) -> list[Any]:
    """The file's order, unless a table of sort handles changes what the wipeouts hide."""
    entities = list(layout)
    record = layout.block_record
    if not record.has_extension_dict or all(e.dxftype() != "WIPEOUT" for e in entities):
        return entities
    try:
        order = dict(record.get_extension_dict().get("ACAD_SORTENTS") or ())
        if order:
            entities.sort(key=lambda e: int(order.get(e.dxf.handle, e.dxf.handle), 16))
    except (TypeError, ValueError):  # the table is damaged
        return list(layout)
    return entities


def _gathered(layer: str, faces: list[Any]) -> list[Stroke | SolidEntity]:
    """The 3DFACEs of one layer as one solid, or as filled shapes if they all lie flat."""
    if any(corner.z != face[0].z for face in faces for corner in face):
        return [SolidEntity(layer, Solid.of(faces))]
    rings = (_points([*face, face[0]]) for face in faces)
    return [Stroke(layer, ring, filled=True) for ring in rings if (ring != ring[0]).any()]


def _points(corners: Iterable[Any]) -> Points:
    return np.array([flat(corner) for corner in corners], complex)


def _block_name(insert: Any, block: Any) -> str:
    """A changed dynamic block is stored as an anonymous copy, which points to its definition."""
    definition = get_dynamic_block_definition(insert) if block.name.startswith("*") else None
    return plain(block.name if definition is None else definition.name)


def _attributes(entities: Iterable[Any]) -> dict[str, str]:
    return {plain(entity.dxf.tag).upper(): text_of(entity) for entity in entities}


def _clip_boundary(insert: Any) -> tuple[Points, bool] | None:
    if not insert.has_extension_dict or not (clip := XClip(insert)).is_clipping_enabled:
        return None
    path = clip.get_block_clipping_path()
    return _points(path.inner_polygon()), path.is_inverted_clip


def _check_depth(depth: int, block: str) -> None:
    if depth > limits.MAX_NESTING:
        raise InputError(
            f"blocks are nested deeper than the limit of {limits.MAX_NESTING}, at “{plain(block)}”"
        )


def _has_dashes(line_type: Any) -> bool:
    return any(tag.code == 49 and tag.value < 0 for tag in line_type.pattern_tags.tags)


def _text(entity: Any, layer: str) -> TextEntity:
    if entity.dxftype() == "MTEXT":
        return TextEntity(layer, flat(entity.dxf.insert), text_of(entity))
    at = (plane_of(entity) or Affine()).point(flat(entity.get_placement()[1]))
    return TextEntity(layer, at, text_of(entity))


def _dimensions(entity: Any, layer: str) -> list[Dimension]:
    """The entity, if it is a linear dimension."""
    if entity.dimtype not in (0, 1):
        return []
    start, end = flat(entity.dxf.defpoint2), flat(entity.dxf.defpoint3)
    run = end - start
    if entity.dimtype == 0:
        run = (run / cmath.rect(1, math.radians(entity.dxf.angle))).real
    drawn = [part for part in entity.get_geometry_block() or () if part.dxftype().endswith("TEXT")]
    if drawn:
        shown = text_of(drawn[0])
    else:
        value = abs(run * (entity.override().get("dimlfac") or 1))
        shown = formatted_text(entity.dxf.text or "<>").replace("<>", f"{value:.6g}")
    return [Dimension(layer, (start + end) / 2, abs(run), shown)]
