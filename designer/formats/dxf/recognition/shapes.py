"""Geometry that several steps of the recognition share."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely.geometry.base import BaseGeometry

from designer.formats.dxf.reading.drawing import Points, Stroke, as_pairs, segments_of
from solvers.geometry.polygons import areas_of, grown

_BATCH = 500


def main_angle(strokes: Sequence[Stroke]) -> float:
    """The angle, from -45° to 45°, to which most of the linework is parallel or square."""
    starts, ends = segments_of(strokes)
    if not len(starts):
        return 0.0
    angles, lengths = (np.degrees(np.angle(ends - starts)) + 45.5) % 90, np.abs(ends - starts)
    # Long lines count for more than the same length of hatching.
    weights = lengths**1.5
    votes = np.bincount(angles.astype(int) % 90, weights, 90)
    if votes.max() < 0.15 * votes.sum():
        return 0.0
    near = np.flatnonzero(angles.astype(int) % 90 == votes.argmax())
    angle = weighted_median(angles[near], weights[near]) - 45.5
    return round(angle, 9) if abs(angle) > 1e-6 else 0.0


def chords_of(strokes: Sequence[Stroke]) -> tuple[Points, Points]:
    """The starts and ends of the pieces that stand for a curve: each bends a little."""
    chords = [np.empty((0, 2), complex)]
    for stroke in strokes:
        if len(stroke.points) > 4:
            runs = np.diff(stroke.points)
            bends = np.abs(np.angle(runs[1:] * runs[:-1].conjugate(), deg=True))
            gentle = (bends > 0.5) & (bends < 25)
            curved = np.append(gentle, False) | np.append(False, gentle)
            if curved.any():  # without the straight lines that the curve runs into
                curved &= np.abs(runs) < 3 * np.median(np.abs(runs[curved]))
            chords.append(np.column_stack([stroke.points[:-1], stroke.points[1:]])[curved])
    starts, ends = np.concatenate(chords).T
    return starts, ends


def weighted_median(values: NDArray[np.float64], weights: NDArray[np.float64]) -> float:
    order = np.argsort(values)
    running = np.cumsum(weights[order])
    return float(values[order][np.searchsorted(running, running[-1] / 2)])


def clusters(shapes: np.ndarray, gap: float) -> list[NDArray[np.intp]]:
    """The indices of shapes that touch each other, or nearly, group by group."""
    if not len(shapes):
        return []
    tree, count = shapely.STRtree(shapes), len(shapes)
    labels = np.arange(count)
    # In batches, because a heap of lines has as many links as the square of their number.
    for start in range(0, count, _BATCH):
        first, second = tree.query(shapes[start : start + _BATCH], "dwithin", distance=gap)
        pairs = labels[first + start], labels[second]
        links = coo_array((np.ones(len(first), bool), pairs), (count, count))
        labels = connected_components(links, directed=False)[1][labels]
    return grouped(labels)


def grouped(labels: NDArray[np.intp]) -> list[NDArray[np.intp]]:
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)


def areas_in(shape: BaseGeometry) -> list[shapely.Polygon]:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if isinstance(part, shapely.Polygon) and part.area]


def filled(shape: BaseGeometry) -> BaseGeometry:
    return shapely.union_all([shapely.Polygon(part.exterior) for part in areas_in(shape)])


def area_of(stroke: Stroke) -> shapely.Polygon | None:
    """What the stroke encloses, if it is closed and does not cross itself."""
    if not stroke.closed:
        return None
    area = shapely.Polygon(as_pairs(stroke.points))
    return area if area.is_valid and area.area > 1e-6 else None


def ring_of(area: BaseGeometry) -> Stroke:
    x, y = shapely.get_coordinates(shapely.get_exterior_ring(area.simplify(1e-4))).T
    return Stroke("", x + 1j * y)


def sizes_of(strokes: Sequence[Stroke]) -> NDArray[np.float64]:
    """The diagonal of the box round each stroke."""
    if not strokes:
        return np.empty(0)
    points = np.concatenate([stroke.points for stroke in strokes])
    firsts = np.cumsum([0, *(len(stroke.points) for stroke in strokes[:-1])])
    x, y = (
        np.maximum.reduceat(values, firsts) - np.minimum.reduceat(values, firsts)
        for values in (points.real, points.imag)
    )
    return np.hypot(x, y)


def length_of(strokes: Sequence[Stroke]) -> float:
    starts, ends = segments_of(strokes)
    return float(np.abs(ends - starts).sum())


def faces_of(lines: np.ndarray) -> np.ndarray:
    """The areas that the lines enclose, to the millimetre."""
    return shapely.get_parts(shapely.polygonize([shapely.union_all(lines, grid_size=0.001)]))


def largest(shape: BaseGeometry) -> shapely.Polygon:
    """The largest part, without its holes."""
    parts = areas_in(shape)
    return shapely.Polygon(max(parts, key=lambda part: part.area).exterior if parts else None)


def closed_over(shape: BaseGeometry, radius: float) -> BaseGeometry:
    """Morphological closing: gaps up to twice the radius are bridged, and all holes are filled."""
    return shapely.union_all([grown(filled(grown(shape, radius)), -radius), filled(shape)])


def opened(shape: BaseGeometry, radius: float) -> BaseGeometry:
    """Morphological opening: the parts that are at least twice the radius wide."""
    areas = areas_of(shape)
    wide = grown(grown(areas, -radius), radius)
    return wide if wide.is_empty else areas_of(wide.intersection(areas))


def within(shapes: np.ndarray, covers: Sequence[BaseGeometry], slack: float) -> NDArray[np.bool_]:
    """For each shape, whether the covers, widened by `slack`, hold all of it."""
    held = np.zeros(len(shapes), bool)
    if not len(covers) or not len(shapes):
        return held
    wide, tree = (
        shapely.buffer(np.array(covers), slack, join_style="mitre"),
        shapely.STRtree(shapes),
    )
    held[tree.query(wide, "covers")[1]] = True
    # Uniting is slow, so it is left for the shapes that lie across several covers.
    cover, shape = tree.query(wide, "intersects")
    is_open = ~held & (np.bincount(shape, minlength=len(shapes)) > 1)
    united = shapely.union_all(wide[np.unique(cover[is_open[shape]])])
    shapely.prepare(united)
    held[is_open] = shapely.covers(united, shapes[is_open])
    return held
