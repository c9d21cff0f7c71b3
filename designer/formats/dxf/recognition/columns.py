"""Columns and other obstacles."""

from collections.abc import Sequence

import numpy as np
import shapely

from designer.formats.dxf.reading.drawing import Stroke, as_pairs, box_of, lines_of, segment_lines
from designer.formats.dxf.recognition.shapes import area_of, clusters, ring_of, sizes_of, within

_SMALLEST = 0.05
# Longer loose lines on a layer of obstacles are axes or beams.
_LONGEST_LOOSE = 9.0
# The sides of a shape among walls that is taken for a column.
_COLUMN_SIDES = 0.14, 1.25


def find_obstacles(strokes: Sequence[Stroke], apart: bool = False) -> list[Stroke]:
    """One ring for each group of lines that touch, or lie in one another.

    With `apart`, closed shapes of some size that stand side by side stay separate.
    """
    own = [stroke for stroke in strokes if stroke.mark and area_of(stroke)]
    rest = [
        s
        for s, size in zip(strokes, sizes_of(strokes), strict=True)
        if not s.mark and (s.closed or size <= _LONGEST_LOOSE)
    ]
    if apart:
        own = _outermost([s for s in rest if (area := area_of(s)) and area.area >= 1])
        held = within(lines_of(rest), [area for ring in own if (area := area_of(ring))], 0.3)
        rest = [stroke for stroke, inside in zip(rest, held, strict=True) if not inside]
    shapes = lines_of(rest)
    for index, stroke in enumerate(rest):
        shapes[index] = area_of(stroke) or shapes[index]
    rings = [_ring(rest, shapes, group) for group in clusters(shapes, 0.02)]
    return own + _outermost([ring for ring in rings if ring])


def as_octagon(ring: Stroke) -> Stroke:
    """The octagon round a curved ring, which is far quicker to search among."""
    normals = np.exp(0.25j * np.pi * np.arange(8))
    reach = (ring.points[:, None] / normals).real.max(axis=0)
    following = np.roll(reach, -1)
    corners = normals * (reach + 1j * (following * 2**0.5 - reach))
    return ring_of(shapely.MultiPoint(as_pairs(corners)).convex_hull)


def columns_among(strokes: Sequence[Stroke], mixed: bool) -> tuple[list[Stroke], list[Stroke]]:
    """The small shapes on wall layers that are columns, and the strokes that remain."""
    lines = lines_of(strokes)
    if not len(lines):
        return [], []
    left, bottom, right, top = shapely.bounds(lines).T
    is_small = np.maximum(right - left, top - bottom) <= _COLUMN_SIDES[1]
    small, large = np.flatnonzero(is_small), shapely.STRtree(lines[~is_small])
    found, taken = [], set()
    for group in (small[members] for members in clusters(lines[small], 0.005)):
        if sum(len(strokes[index].points) - 1 for index in group) < 4:
            continue
        closed = [index for index in group if strokes[index].closed]
        touches = len(large.query(lines[group], "dwithin", distance=0.005)[0]) > 0
        if touches and closed:
            group = np.array(closed)
        elif not closed and not _encloses(lines[group], 0.7 if mixed else 0.1):
            continue
        ring = _ring(strokes, lines, group)
        if (
            ring
            and _is_column_sized(ring, mixed)
            and (touches or not (mixed and _is_on_desk(ring, large)))
        ):
            found.append(ring)
            # Against a wall, its lines may be part of the wall's faces too.
            taken |= set() if touches and not closed else set(group.tolist())
    return _outermost(found), [s for index, s in enumerate(strokes) if index not in taken]


def without_furniture(strokes: Sequence[Stroke]) -> list[Stroke]:
    """Drops closed shapes of a machine's size, unless a second line makes them a walled room."""
    lines = lines_of(strokes)
    tree = shapely.STRtree(lines)
    largest = min(60, 0.1 * shapely.GeometryCollection(list(lines)).envelope.area)

    def is_furniture(index: int) -> bool:
        area = area_of(strokes[index])
        if not area or not 0.7 < area.area < largest or area.buffer(-0.28).is_empty:
            return False
        near = [i for i in tree.query(lines[index], "dwithin", distance=0.45) if i != index]
        faced = shapely.union_all(shapely.buffer(lines[near], 0.45)).intersection(lines[index])
        return bool(faced.length < 0.8 * lines[index].length)

    return [stroke for index, stroke in enumerate(strokes) if not is_furniture(index)]


def _encloses(lines: np.ndarray, share: float) -> bool:
    noded = shapely.union_all(lines, grid_size=0.001)
    return shapely.polygonize([noded]).area > share * noded.convex_hull.area


def _is_on_desk(ring: Stroke, lines: shapely.STRtree) -> bool:
    """Whether lines pass close by on at least three sides."""
    left, bottom, right, top = box_of([ring])
    middle = complex(left + right, bottom + top) / 2
    reach = 0.5 + max(right - left, top - bottom) / 2
    rays = segment_lines(np.full(4, middle), middle + reach * np.array([1, 1j, -1, -1j]))
    return len(set(lines.query(rays, "intersects")[0])) >= 3


def _is_column_sized(ring: Stroke, mixed: bool) -> bool:
    shorter, longer = sorted((np.ptp(ring.points.real), np.ptp(ring.points.imag)))
    most = 0.85 if mixed else _COLUMN_SIDES[1]
    return bool(shorter >= _COLUMN_SIDES[0] and longer <= min(most, 2.6 * shorter))


def _ring(strokes: Sequence[Stroke], shapes: np.ndarray, group: np.ndarray) -> Stroke | None:
    """The closed stroke that holds all the others, or else the hull of them all."""
    everything = shapely.GeometryCollection(list(shapes[group]))
    hull = everything.convex_hull
    if not isinstance(hull, shapely.Polygon) or hull.area < _SMALLEST**2:
        return None
    closed = [(area, strokes[index]) for index in group if (area := area_of(strokes[index]))]
    if closed:
        area, stroke = max(
            closed, key=lambda pair: round(pair[0].area, 3) + 1e-4 * bool(pair[1].arcs)
        )
        # The hollows of a steel section are of no use to anyone.
        is_plain = hull.area > 1 or area.area > 0.95 * hull.area
        if is_plain and area.convex_hull.area > 0.97 * hull.area:
            return stroke
    if len(hull.exterior.coords) > 5 and hull.area < 1:
        return ring_of(shapely.box(*hull.bounds))
    return ring_of(hull.simplify(0.01))


def _outermost(rings: list[Stroke]) -> list[Stroke]:
    areas = np.array([area_of(ring) for ring in rings], object)
    inner = set()
    if len(rings):
        outer, held = shapely.STRtree(areas).query(areas, "covers")
        # Of two equal shapes the first stays.
        sizes = shapely.area(areas)
        inner = set(held[(sizes[outer] > 1.001 * sizes[held]) | (outer < held)].tolist())
    return [ring for index, ring in enumerate(rings) if areas[index] and index not in inner]
