"""Finds the floor plan on a sheet that holds a border, other views or stray lines as well."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy import ndimage

from designer.formats.dxf.frame import Transform
from designer.formats.dxf.reading.drawing import Points, Stroke, TextEntity, lines_of, moved, xy
from designer.formats.dxf.recognition.shapes import clusters, grouped, weighted_median
from designer.formats.dxf.recognition.strips import find_strips
from solvers.geometry.boxes import Box

_CELLS = 400
_TITLE_WORDS = re.compile(
    r"scale|drawn|sheet|\bdate\b|\brev\b|ma(ss|ß)stab|datum|blatt|[ée]chelle|escala|fecha|scala"
    r"|\b1 ?: ?\d+\b",
    re.IGNORECASE,
)


@dataclass(frozen=True, eq=False)
class StrokeCluster:
    """Strokes that belong together, by their indices."""

    members: NDArray[np.intp]
    box: Box

    @property
    def size(self) -> float:
        return max(self.box[2] - self.box[0], self.box[3] - self.box[1])


def separate_views(strokes: Sequence[Stroke]) -> list[StrokeCluster]:
    """The groups of strokes with blank paper between them, the largest first."""
    lines = lines_of(strokes)
    boxes = shapely.bounds(lines)
    near = np.flatnonzero(~outliers(lines))
    views = [_view(near[group], boxes) for group in grouped(_label_overlapping(boxes[near]))]
    views.sort(key=lambda view: -view.size)
    return [view for view in views[:40] if view.size >= 0.03 * views[0].size]


def find_views(strokes: Sequence[Stroke]) -> list[StrokeCluster]:
    """The separate views, with the parts of one building joined. They should lie square."""
    large = separate_views(strokes)
    boxes = shapely.bounds(lines_of(strokes)) if len(large) > 1 else np.empty((0, 4))
    faces = cache(lambda view: _long_faces(view, strokes))
    while pair := next(
        ((a, b) for i, a in enumerate(large) for b in large[:i] if _are_one_building(a, b, faces)),
        None,
    ):
        large = [view for view in large if view is not pair[0] and view is not pair[1]]
        large.append(_view(np.concatenate([pair[0].members, pair[1].members]), boxes))
    return large


def outliers(lines: np.ndarray) -> NDArray[np.bool_]:
    """Which lines lie, or reach, absurdly far from the bulk of the drawing."""
    boxes, lengths = shapely.bounds(lines), shapely.length(lines)
    # One huge line must not outweigh all the others.
    weights = np.minimum(lengths, np.quantile(lengths, 0.9, method="lower")) + 1e-12
    centre = [
        weighted_median((boxes[:, axis] + boxes[:, axis + 2]) / 2, weights) for axis in (0, 1)
    ]
    reach = np.abs(boxes - np.tile(centre, 2)).max(axis=1)
    ordered = np.sort(reach)
    # The bulk ends at the first great leap outwards, once nearly all lines are in.
    leaps = np.flatnonzero(ordered[1:] > 12 * ordered[:-1])
    leaps = leaps[leaps + 1 >= 0.7 * len(lines)]
    if not len(leaps):
        return np.zeros(len(lines), bool)
    far = reach > ordered[leaps[0]]
    # A bare hall round one finely drawn machine is no stray.
    left, bottom, right, top = shapely.total_bounds(lines[far])
    margin = 0.01 * max(right - left, top - bottom)
    surrounds = (
        left + margin < centre[0] < right - margin and bottom + margin < centre[1] < top - margin
    )
    return far & (not surrounds or lengths[far].sum() < 1.5 * (right - left + top - bottom))


def sheet_border(
    lines: np.ndarray, texts: Sequence[TextEntity], is_building: NDArray[np.bool_] | None
) -> NDArray[np.intp]:
    """The indices of a border round the whole drawing, and of the title block that hangs on it.

    `is_building` marks the lines that cannot be part of it. Without that the drawing shows a
    machine, whose casing looks like a border, so only a title makes one.
    """
    is_plan = is_building is not None
    is_building = np.zeros(len(lines), bool) if is_building is None else is_building
    nothing, lengths = np.empty(0, np.intp), shapely.length(lines)
    near = ~outliers(lines)
    sheet = shapely.box(*shapely.total_bounds(lines[near]))
    size = sheet.length / 4
    rim = sheet.difference(sheet.buffer(-0.07 * size)).buffer(1e-6 * size)
    long = np.flatnonzero(near & (lengths > 0.5 * size))
    border = long[shapely.covers(rim, lines[long])]
    if lengths[border].sum() <= 0.9 * sheet.length or is_building[border].any():
        return nothing
    visible = np.flatnonzero(near & (lengths > 0.005 * size))
    visible = visible[np.argsort(-lengths[visible])[:5000]]
    groups = [visible[group] for group in clusters(lines[visible], 1e-4 * size)]
    on_border = set(border.tolist())
    boxes = shapely.bounds(lines)
    others = [_view(group, boxes) for group in groups if on_border.isdisjoint(group.tolist())]
    inner = max(others, key=lambda view: view.size, default=None)
    if not inner or inner.size < 0.15 * size:
        return nothing
    hanging = np.setdiff1d(visible, np.concatenate([view.members for view in others]))
    # One line round a building with walls of two lines is no wall itself.
    is_one_line = lengths[hanging].sum() < 1.5 * sheet.length
    holds_building = (
        inner.size > 0.5 * size
        and lengths[inner.members].sum() > 1.5 * shapely.box(*inner.box).length
    )
    is_border = _has_title(sheet, texts) or (is_plan and is_one_line and holds_building)
    return hanging if is_border and not is_building[hanging].any() else nothing


def _has_title(sheet: shapely.Polygon, texts: Sequence[TextEntity]) -> bool:
    edge = sheet.difference(sheet.buffer(-0.05 * sheet.length))
    titles = (text for text in texts if _TITLE_WORDS.search(text.words))
    return any(edge.covers(shapely.Point(xy(text.at))) for text in titles)


def _view(members: NDArray[np.intp], boxes: NDArray[np.float64]) -> StrokeCluster:
    own = boxes[members]
    (left, bottom), (right, top) = own[:, :2].min(axis=0).tolist(), own[:, 2:].max(axis=0).tolist()
    return StrokeCluster(members, (left, bottom, right, top))


def _label_overlapping(boxes: NDArray[np.float64]) -> NDArray[np.intp]:
    """Labels the boxes that overlap or nearly touch, and then the boxes round those, alike."""
    corner = boxes[:, :2].min(axis=0)
    cell = float((boxes[:, 2:].max(axis=0) - corner).max()) / _CELLS or 1.0
    cells = ((boxes - np.tile(corner, 2)) / cell).astype(int) + np.array([0, 0, 3, 3])
    steps = np.zeros((_CELLS + 5, _CELLS + 5), int)
    for x, y, step in ((0, 1, 1), (2, 1, -1), (0, 3, -1), (2, 3, 1)):
        np.add.at(steps, (cells[:, x], cells[:, y]), step)
    painted = steps.cumsum(axis=0).cumsum(axis=1) > 0
    while True:
        labels, _ = ndimage.label(painted)
        before = painted.sum()
        for island in ndimage.find_objects(labels):
            painted[island] = True
        if painted.sum() == before:
            return labels[cells[:, 0], cells[:, 1]]


def _are_one_building(
    one: StrokeCluster, other: StrokeCluster, faces: Callable[[StrokeCluster], Points]
) -> bool:
    """Whether two views are parts of one building, which its wide doors cut apart."""
    gaps = [max(one.box[i] - other.box[i + 2], other.box[i] - one.box[i + 2]) for i in (0, 1)]
    # A bare wall beside the rest is no view of its own.
    is_wall = any(min(v.box[2] - v.box[0], v.box[3] - v.box[1]) < v.size / 30 for v in (one, other))
    if max(gaps) <= 0.06 * max(one.size, other.size) * is_wall:
        return True
    axis = int(gaps[1] > gaps[0])
    if min(gaps) > 0 or gaps[axis] > 0.35 * max(one.size, other.size):
        return False
    low, high = sorted((one, other), key=lambda view: view.box[axis])
    return _is_open(faces(low) / 1j**axis) and _is_open(-faces(high) / 1j**axis)


def _long_faces(view: StrokeCluster, strokes: Sequence[Stroke]) -> Points:
    """The two ends of each long line, however many pieces it has, if the view is 40 long."""
    own = moved([replace(strokes[i], width=0.0) for i in view.members], Transform(40 / view.size))
    ends = [
        (strip.at(strip.start), strip.at(strip.end))
        for strip in find_strips(own, 0)
        if strip.length > 0.8
    ]
    return np.array(ends, complex).reshape(-1, 2)


def _is_open(faces: Points) -> bool:
    """Whether the two outermost walls that run to the right stop there without a corner."""
    starts, ends = np.concatenate([faces, faces[:, ::-1]]).T
    runs = ends - starts
    towards = runs.real > 20 * np.abs(runs.imag)
    corners = starts[np.abs(runs.imag) > 0.3 * np.abs(runs.real)]
    if not towards.any():
        return False
    tips, slack = ends[towards], 0.08
    for side in (tips.imag.min(), tips.imag.max()):
        outermost = tips[np.abs(tips.imag - side) < slack]
        if (np.abs(corners - outermost[outermost.real.argmax()]) < slack).any():
            return False
    return True
