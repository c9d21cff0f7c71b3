"""Expands the blocks of a document's model space into one list of strokes, as CAD shows them."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from ezdxf.document import Drawing as Document
from shapely.geometry.base import BaseGeometry

from designer.formats.dxf.marks import mark_text
from designer.formats.dxf.reading import limits
from designer.formats.dxf.reading.clipping import Clip, clipped, substitute
from designer.formats.dxf.reading.contents import (
    BlockContent,
    ContentReader,
    Insert,
    SolidEntity,
    Wipeout,
)
from designer.formats.dxf.reading.drawing import (
    Affine,
    BlockUse,
    Drawing,
    Points,
    Stroke,
    as_pairs,
    box_of,
    xy,
)
from designer.formats.dxf.reading.encoding import plain
from designer.formats.dxf.reading.header_units import HEADER_UNITS
from designer.formats.dxf.reading.solids import Solid, plans_of
from solvers.progress import Progress


@dataclass(frozen=True)
class _Nesting:
    """What the block references round an entity do to it."""

    # None in model space.
    placing: Affine | None = None
    z_scale: float = 1.0
    z_shift: float = 0.0
    # Of the innermost reference.
    layer: str = "0"
    # Whether that layer is frozen, which hides the whole block and not only its layer 0.
    is_frozen: bool = False

    def layer_of(self, own: str) -> str:
        return self.layer if own == "0" or self.is_frozen else own


def flatten(document: Document, progress: Progress) -> Drawing:
    with np.errstate(all="ignore"):
        reader = ContentReader(document, progress)
        drawing = _Flattener(document, reader).flattened(document.modelspace())
        if not drawing.strokes:
            # Some programs draw on the sheet and leave model space empty.
            drawing = _Flattener(document, reader).flattened(document.active_layout())
    if reader.missing:
        drawing.notes.append(
            f"Blocks or linked drawings that the file does not hold were left out: "
            f"{', '.join(sorted(reader.missing)[:5])}. Bind linked drawings in CAD to have them."
        )
    if reader.left_out:
        kinds = ", ".join(f"{count} {kind}" for kind, count in reader.left_out.most_common(5))
        drawing.notes.append(f"Entities without readable lines were left out: {kinds}.")
    return drawing


class _Flattener:
    def __init__(self, document: Document, reader: ContentReader) -> None:
        layers = {plain(layer.dxf.name): layer for layer in document.layers}
        self.reader = reader
        self.frozen = {name for name, layer in layers.items() if layer.is_frozen()}
        self.dashed = {
            name for name, x in layers.items() if x.dxf.linetype.lower() in reader.dashed_types
        }
        self.drawing = Drawing(
            hidden=frozenset(self.frozen | {name for name, x in layers.items() if x.is_off()}),
            header_unit=HEADER_UNITS.get(document.header.get("$INSUNITS", 0)),
            mark=mark_text(layers["0"]) if "0" in layers else "",
        )
        self.clips: list[Clip] = []
        self.wipeouts: list[Clip] = []
        # By the index of the stroke that holds its place until the height of the section is known.
        self.solids: dict[int, Solid] = {}

    def flattened(self, layout: object) -> Drawing:
        self._expand(self.reader.content(layout), _Nesting())
        clips = self.clips + self._wipeouts_without_text()
        substitute(self.drawing, clipped(self.drawing.strokes, clips, self._plans_of_solids()))
        return self.drawing

    def _wipeouts_without_text(self) -> list[Clip]:
        """One behind a label only makes that legible, and must not open the wall under it."""
        texts = self.drawing.texts
        if not (texts and self.wipeouts and self.drawing.strokes):
            return self.wipeouts
        tree = shapely.STRtree([shapely.Point(xy(text.at)) for text in texts])
        left, bottom, right, top = box_of(self.drawing.strokes)
        return [
            wipeout
            for wipeout in self.wipeouts
            if not len(tree.query(wipeout.area, "intersects"))
            or wipeout.area.length > 0.5 * (right - left + top - bottom)
        ]

    def _plans_of_solids(self) -> dict[int, list[Stroke]]:
        strokes = self.drawing.strokes
        if any(solid.heights.min() < solid.heights.max() for solid in self.solids.values()):
            self.drawing.notes.append("3D shapes were read as their plan, just above the floor.")
        pieces: dict[int, list[Stroke]] = {}
        for is_hidden in (False, True):
            own = {
                index: solid
                for index, solid in self.solids.items()
                if (strokes[index].layer in self.drawing.hidden) == is_hidden
            }
            for index, plan in zip(own, plans_of(list(own.values())) if own else (), strict=True):
                self.reader.step()
                pieces[index] = [replace(strokes[index], points=points) for points in plan]
        return pieces

    def _expand(self, content: BlockContent, nesting: _Nesting) -> None:
        drawing, by = self.drawing, nesting.placing or Affine()
        for shape in content.shapes:
            self.reader.step()
            layer = nesting.layer_of(shape.layer)
            if isinstance(shape, Stroke):
                self._add(shape.moved(by, layer) if nesting.placing else shape)
            elif isinstance(shape, Insert):
                for placing in shape.placings():
                    self._expand_insert(shape, placing.then(by), layer, nesting)
            elif isinstance(shape, SolidEntity):
                solid = shape.solid.moved(by, nesting.z_scale, nesting.z_shift)
                is_finite = np.abs(solid.heights).max() < limits.LARGEST_COORDINATE
                if (
                    is_finite
                    and np.diff(solid.points).any()
                    and self._add(Stroke(layer, solid.points))
                ):
                    self.solids[len(drawing.strokes) - 1] = solid
            elif layer not in drawing.hidden:
                self._add_wipeout(shape, by)
        drawing.texts += [
            replace(text, layer=nesting.layer_of(text.layer), at=by.point(text.at))
            for text in content.texts
        ]
        drawing.dimensions += [
            replace(
                each,
                layer=nesting.layer_of(each.layer),
                at=by.point(each.at),
                measured=each.measured * abs(by.x_axis),
            )
            for each in content.dimensions
        ]

    def _add(self, stroke: Stroke) -> bool:
        if not np.abs(stroke.points).max() < limits.LARGEST_COORDINATE > stroke.width:
            self.reader.left_out["with impossible coordinates"] += 1
            return False
        if stroke.dashed is None:
            stroke.dashed = stroke.layer in self.dashed
        self.drawing.strokes.append(stroke)
        return True

    def _add_wipeout(self, wipeout: Wipeout, by: Affine) -> None:
        if area := _area(by.points(wipeout.points)):
            self.wipeouts.append(Clip(area, range(len(self.drawing.strokes)), hides_inside=True))

    def _expand_insert(self, insert: Insert, by: Affine, layer: str, outer: _Nesting) -> None:
        self.reader.step()
        drawing = self.drawing
        first, place = len(drawing.strokes), len(drawing.uses)
        texts, dimensions, wipeouts = (
            len(drawing.texts),
            len(drawing.dimensions),
            len(self.wipeouts),
        )
        z_scale, z_shift = (outer.z_scale * part for part in insert.lifting)
        nesting = _Nesting(by, z_scale, outer.z_shift + z_shift, layer, layer in self.frozen)
        self._expand(insert.content, nesting)
        if strokes := range(first, len(drawing.strokes)):
            use = BlockUse(insert.name, layer, by, strokes, insert.attributes, insert.mark)
            drawing.uses.insert(place, use)
        if insert.clip and (area := _area(by.points(insert.clip[0]))):
            clip = Clip(area, strokes, insert.clip[1])
            self.clips.append(clip)
            drawing.texts[texts:] = [t for t in drawing.texts[texts:] if not clip.hides(t.at)]
            drawing.dimensions[dimensions:] = [
                each for each in drawing.dimensions[dimensions:] if not clip.hides(each.at)
            ]
            self.wipeouts[wipeouts:] = [
                each
                for each in self.wipeouts[wipeouts:]
                if not clip.hides(complex(*each.area.centroid.coords[0]))
            ]


def _area(corners: Points) -> BaseGeometry | None:
    if len(set(corners)) < 3 or not np.abs(corners).max() < limits.LARGEST_COORDINATE:
        return None
    area = shapely.make_valid(shapely.Polygon(as_pairs(corners)), method="structure")
    return area if area.area else None
