"""The arithmetic of bodies and lines that several edits share."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from solvers.model import Facility, Point


def tidy(value: float) -> float:
    """Drops the noise of binary arithmetic, so that 0.1 + 0.2 is saved and shown as 0.3."""
    return round(float(value), 9) + 0.0


def tidy_point(point: Sequence[float]) -> Point:
    return tidy(point[0]), tidy(point[1])


def line_length(points: Iterable[Point]) -> float:
    return sum(math.dist(start, end) for start, end in pairwise(points))


def allowed_size(facility: Facility, wanted: Point) -> Point:
    """The size nearest to `wanted` that keeps a flexible facility's area and limits of shape."""
    low, high = facility.area_range or (facility.least_area, facility.least_area)
    area = min(max(wanted[0] * wanted[1], low), high)
    least, most = facility.aspect_bounds(area)
    aspect = max(min(max(wanted) / min(wanted), most), least)
    longer = math.sqrt(area * aspect)
    size = (longer, area / longer) if wanted[0] >= wanted[1] else (area / longer, longer)
    return wanted if all(map(math.isclose, size, wanted)) else size
