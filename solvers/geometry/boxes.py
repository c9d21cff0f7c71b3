"""Upright boxes."""

from collections.abc import Iterable

from solvers.model import Point

# Left, bottom, right and top.
Box = tuple[float, float, float, float]


def rectangle(left: float, bottom: float, right: float, top: float) -> tuple[Point, ...]:
    """The corners, anticlockwise from the lower left."""
    return (left, bottom), (right, bottom), (right, top), (left, top)


def box_round(boxes: Iterable[Box]) -> Box:
    x0, y0, x1, y1 = zip(*boxes, strict=True)
    return min(x0), min(y0), max(x1), max(y1)


def boxes_meet(a: Box, b: Box) -> bool:
    return a[0] <= b[2] and a[1] <= b[3] and b[0] <= a[2] and b[1] <= a[3]


def box_holds(outer: Box, inner: Box) -> bool:
    return all(outer[i] <= inner[i] and inner[i + 2] <= outer[i + 2] for i in (0, 1))


def middle(box: Box) -> Point:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def extent(box: Box) -> Point:
    return box[2] - box[0], box[3] - box[1]
