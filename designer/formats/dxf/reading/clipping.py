"""Cuts away what CAD does not show: outside a block's clipping boundary, or under a wipeout."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from designer.formats.dxf.reading.drawing import Drawing, Stroke, lines_of, points_of


@dataclass(frozen=True)
class Clip:
    """Hides the part of some strokes that lies outside `area`, or with `hides_inside` in it."""

    area: BaseGeometry
    strokes: range
    hides_inside: bool

    def hides(self, point: complex) -> bool:
        return bool(shapely.intersects_xy(self.area, point.real, point.imag)) == self.hides_inside


def clipped(
    strokes: Sequence[Stroke], clips: Sequence[Clip], pieces: dict[int, list[Stroke]]
) -> dict[int, list[Stroke]]:
    """`pieces`, which stand in for strokes by index, with what remains of each clipped stroke."""
    tree = shapely.STRtree(lines_of(strokes) if clips else [])
    for clip in clips:
        # A line that lies on a clipping boundary is shown, and one on a wipeout's edge is not.
        area = clip.area.buffer(1e-6 * clip.area.length, join_style="mitre")
        touched = {i for i in tree.query(area, "intersects").tolist() if i in clip.strokes}
        covered = set(tree.query(area, "covers").tolist())
        for index in touched if clip.hides_inside else clip.strokes:
            if index in pieces or (index in touched and index not in covered):
                pieces[index] = [
                    piece
                    for stroke in pieces.get(index, [strokes[index]])
                    for piece in cut(stroke, area, clip.hides_inside)
                ]
            elif (index in covered) == clip.hides_inside:
                pieces[index] = []
    return pieces


def cut(stroke: Stroke, area: BaseGeometry, hides_inside: bool = False) -> list[Stroke]:
    """The parts of the stroke inside `area`, or outside it. A filled shape stays closed."""
    shape = lines_of([stroke])[0]
    if stroke.filled and stroke.closed:
        shape = shapely.make_valid(shapely.Polygon(shape), method="structure")
    if shape.disjoint(area) if hides_inside else area.covers(shape):
        return [stroke]
    rest = shape.difference(area) if hides_inside else shape.intersection(area)
    parts = shapely.get_parts(shapely.get_parts(rest))
    lines = shapely.get_rings(parts) if rest.area else shapely.get_parts(shapely.line_merge(rest))
    return [replace(stroke, points=points_of(line), arcs=None) for line in lines if line.length]


def substitute(drawing: Drawing, pieces: Mapping[int, Sequence[Stroke]]) -> None:
    """Puts the pieces in place of the strokes with these indices, in the block references too."""
    if not pieces:
        return
    groups = [pieces.get(index, (stroke,)) for index, stroke in enumerate(drawing.strokes)]
    starts = np.cumsum([0, *map(len, groups)]).tolist()
    drawing.strokes = [stroke for group in groups for stroke in group]
    drawing.uses = [
        replace(use, strokes=own)
        for use in drawing.uses
        if (own := range(starts[use.strokes.start], starts[use.strokes.stop]))
    ]
