"""Expands the blocks of a document's model space into one list of strokes."""

import cmath
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.encoding import decode_dxf_unicode

from designer.formats.dxf.marks import mark_text
from designer.formats.dxf.reading import limits
from designer.formats.dxf.reading.curves import flat, plane_of, strokes_of
from designer.formats.dxf.reading.drawing import (
    Affine,
    BlockUse,
    Dimension,
    Drawing,
    Stroke,
    TextEntity,
)
from solvers.errors import Cancelled, InputError
from solvers.model import Units
from solvers.progress import Progress

_HEADER_UNITS: dict[int, Units] = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_MADE_OF_OTHERS = {"MLINE", "ACAD_PROXY_ENTITY"}
_NOT_LINEWORK = {
    *("POINT", "LEADER", "MULTILEADER", "MLEADER", "ATTDEF", "VIEWPORT", "WIPEOUT", "XLINE", "RAY"),
    *("TOLERANCE", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION", "ACAD_TABLE"),
}


@dataclass
class _BlockReference:
    name: str
    layer: str
    content: "_Content"
    # Where its first copy goes, and the steps to the further columns and rows of an array.
    placing: Affine
    columns: tuple[int, complex]
    rows: tuple[int, complex]
    attributes: dict[str, str]
    mark: str

    def placings(self) -> Iterator[Affine]:
        for row in range(self.rows[0]):
            for column in range(self.columns[0]):
                step = row * self.rows[1] + column * self.columns[1]
                yield replace(self.placing, shift=self.placing.shift + step)


@dataclass
class _Content:
    """What a block holds. The counts include the blocks in it."""

    strokes: list[Stroke] = field(default_factory=list)
    texts: list[TextEntity] = field(default_factory=list)
    dimensions: list[Dimension] = field(default_factory=list)
    references: list[_BlockReference] = field(default_factory=list)
    items: int = 0
    points: int = 0
    depth: int = 0


def flatten(document: Document, progress: Progress) -> Drawing:
    return _Flattener(document, progress).drawing()


def plain(text: str) -> str:
    """Without DXF's escapes for letters outside the code page, and on one line."""
    text = re.sub(r"\\U\+[0-9A-Fa-f]{4}", lambda found: decode_dxf_unicode(found[0].upper()), text)
    return " ".join(text.encode("utf-16", "surrogatepass").decode("utf-16", "replace").split())


class _Flattener:
    def __init__(self, document: Document, progress: Progress) -> None:
        self.document, self.progress = document, progress
        self.blocks: dict[str, _Content | None] = {}
        self.left_out: Counter[str] = Counter()
        self.missing: set[str] = set()
        self.share, self.steps = 0.0, 0
        # CAD does not tell layers apart by case.
        self.layers = {layer.dxf.name.lower(): plain(layer.dxf.name) for layer in document.layers}
        self.dashed_types = {
            kind.dxf.name.lower() for kind in document.linetypes if _has_dashes(kind)
        }
        self.dashed_layers = {
            plain(layer.dxf.name)
            for layer in document.layers
            if layer.dxf.linetype.lower() in self.dashed_types
        }

    def drawing(self) -> Drawing:
        layers = list(self.document.layers)
        drawing = Drawing(
            hidden=frozenset(plain(x.dxf.name) for x in layers if x.is_off() or x.is_frozen()),
            header_units=_HEADER_UNITS.get(self.document.header.get("$INSUNITS", 0)),
            mark="".join(mark_text(layer) for layer in layers if layer.dxf.name == "0"),
        )
        self._expand(self._content(self.document.modelspace(), 0), None, "0", drawing)
        if not drawing.strokes:
            # Some programs draw on the sheet and leave model space empty.
            self._expand(self._content(self.document.active_layout(), 0), None, "0", drawing)
        if self.missing:
            drawing.notes.append(
                f"Blocks or linked drawings that the file does not hold were left out: "
                f"{', '.join(sorted(self.missing)[:5])}. Bind linked drawings in CAD to have them."
            )
        if self.left_out:
            kinds = ", ".join(f"{count} {kind}" for kind, count in self.left_out.most_common(5))
            drawing.notes.append(f"Entities without readable lines were left out: {kinds}.")
        return drawing

    def _step(self) -> None:
        self.steps += 1
        if self.steps % 500 == 0:
            self.progress(self.share, "Reading the lines")

    def _layer(self, entity: Any) -> str:
        name = str(entity.dxf.layer)
        return self.layers.get(name.lower()) or self.layers.setdefault(name.lower(), plain(name))

    def _content(self, entities: Any, depth: int) -> _Content:
        content, count = _Content(), len(entities)
        for index, entity in enumerate(entities):
            self.share = self.share if depth else index / count
            self._step()
            try:
                with np.errstate(all="ignore"):
                    self._add(entity, content, depth)
            except (InputError, Cancelled):
                raise
            except Exception:  # on a damaged entity ezdxf raises errors of every kind
                self.left_out[entity.dxftype()] += 1
            if content.items > limits.MAX_STROKES or content.points > limits.MAX_POINTS:
                raise InputError(
                    f"with its blocks expanded, the drawing is over the limit of "
                    f"{limits.MAX_STROKES:,} entities or {limits.MAX_POINTS:,} points"
                )
        return content

    def _add(self, entity: Any, content: _Content, depth: int) -> None:
        kind = entity.dxftype()
        if kind in _NOT_LINEWORK or entity.dxf.get("invisible"):
            return
        if kind == "INSERT":
            self._add_reference(entity, content, depth)
        elif kind in ("TEXT", "MTEXT"):
            content.texts.append(_text(entity, self._layer(entity)))
            content.items += 1
        elif kind == "DIMENSION":
            content.dimensions += _dimensions(entity, self._layer(entity))
            content.items += 1
        else:
            self._add_strokes(entity, content)

    def _add_strokes(self, entity: Any, content: _Content) -> None:
        parts: Iterable[Any] = [entity]
        if entity.dxftype() in _MADE_OF_OTHERS or entity.proxy_graphic:
            parts = entity.virtual_entities()
        strokes = [stroke for part in parts for stroke in strokes_of(part)]
        if not strokes:
            self.left_out[entity.dxftype()] += 1
        line_type = entity.dxf.get("linetype", "bylayer").lower()
        for stroke in strokes:
            stroke.layer, stroke.mark = self._layer(entity), mark_text(entity)
            stroke.dashed = None if line_type == "bylayer" else line_type in self.dashed_types
            if any(stroke.points != stroke.points[0]):
                content.strokes.append(stroke)
                content.items += 1
                content.points += len(stroke.points)

    def _add_reference(self, insert: Any, content: _Content, depth: int) -> None:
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
        content.references.append(
            _BlockReference(
                plain(block.name),
                self._layer(insert),
                inner,
                replace(linear, shift=shift).then(plane),
                (columns, plane.point(along * dxf.column_spacing)),
                (rows, plane.point(1j * along * dxf.row_spacing)),
                {plain(a.dxf.tag).upper(): plain(a.plain_text()) for a in insert.attribs},
                mark_text(insert),
            )
        )
        content.items += columns * rows * (inner.items + 1)
        content.points += columns * rows * inner.points

    def _block(self, block: Any, depth: int) -> _Content:
        _check_depth(depth, block.name)
        if block.name not in self.blocks:
            self.blocks[block.name] = None
            self.blocks[block.name] = self._content(block, depth)
        if (content := self.blocks[block.name]) is None:
            raise InputError(f"the block “{plain(block.name)}” contains itself")
        return content

    def _expand(self, content: _Content, by: Affine | None, layer: str, drawing: Drawing) -> None:
        """What is on layer 0 in a block takes the layer of the reference."""

        def resolved(own: str) -> str:
            return layer if own == "0" else own

        for stroke in content.strokes:
            self._step()
            with np.errstate(all="ignore"):
                placed = stroke.moved(by, resolved(stroke.layer)) if by else stroke
            if placed.dashed is None:
                placed.dashed = placed.layer in self.dashed_layers
            if np.abs(placed.points).max() < limits.LARGEST_COORDINATE > placed.width:
                drawing.strokes.append(placed)
            else:
                self.left_out["with impossible coordinates"] += 1
        by = by or Affine()
        drawing.texts += [
            TextEntity(resolved(t.layer), by.point(t.at), t.words) for t in content.texts
        ]
        drawing.dimensions += [
            Dimension(resolved(each.layer), each.measured * abs(by.x_axis), each.shown)
            for each in content.dimensions
        ]
        for reference in content.references:
            for placing in reference.placings():
                self._expand_reference(
                    reference, placing.then(by), resolved(reference.layer), drawing
                )

    def _expand_reference(
        self, reference: _BlockReference, by: Affine, layer: str, drawing: Drawing
    ) -> None:
        self._step()
        first, place = len(drawing.strokes), len(drawing.uses)
        self._expand(reference.content, by, layer, drawing)
        if strokes := range(first, len(drawing.strokes)):
            use = BlockUse(reference.name, layer, by, strokes, reference.attributes, reference.mark)
            drawing.uses.insert(place, use)


def _check_depth(depth: int, block: str) -> None:
    if depth > limits.MAX_NESTING:
        raise InputError(
            f"blocks are nested deeper than the limit of {limits.MAX_NESTING}, at “{plain(block)}”"
        )


def _has_dashes(line_type: Any) -> bool:
    return any(tag.code == 49 and tag.value < 0 for tag in line_type.pattern_tags.tags)


def _text(entity: Any, layer: str) -> TextEntity:
    if entity.dxftype() == "MTEXT":
        return TextEntity(layer, flat(entity.dxf.insert), plain(entity.plain_text()))
    at = (plane_of(entity) or Affine()).point(flat(entity.get_placement()[1]))
    return TextEntity(layer, at, plain(entity.plain_text()))


def _dimensions(entity: Any, layer: str) -> list[Dimension]:
    """The entity, if it is a linear dimension."""
    if entity.dimtype not in (0, 1):
        return []
    run = flat(entity.dxf.defpoint3) - flat(entity.dxf.defpoint2)
    if entity.dimtype == 0:
        run = (run / cmath.rect(1, math.radians(entity.dxf.angle))).real
    drawn = [part for part in entity.get_geometry_block() or () if part.dxftype().endswith("TEXT")]
    return [Dimension(layer, abs(run), plain(drawn[0].plain_text() if drawn else entity.dxf.text))]
