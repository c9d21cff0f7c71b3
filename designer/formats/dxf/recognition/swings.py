"""The arcs that show which way doors open."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from designer.formats.dxf.reading.curves import arc_centre
from designer.formats.dxf.reading.drawing import Points, Stroke, segments_of


@dataclass(frozen=True, eq=False)
class Swing:
    stroke: Stroke
    hinge: complex
    # The door is shut at one of these and open at the other.
    ends: tuple[complex, complex]

    @property
    def width(self) -> float:
        return abs(self.ends[0] - self.hinge)


def find_swings(strokes: Sequence[Stroke]) -> list[Swing]:
    """Arcs of about a quarter turn or less, of any size."""
    return [
        Swing(stroke, hinge, (start, end))
        for stroke in strokes
        if not stroke.filled
        for start, end, hinge in _arcs(stroke)
        if 25 < abs(math.degrees(cmath.phase((end - hinge) / (start - hinge)))) < 105
    ]


def with_leaves(swings: Sequence[Swing], strokes: Sequence[Stroke]) -> dict[Swing, list[complex]]:
    """For each swing, the ends to which a line runs from the hinge. A rounded corner has none."""
    starts, ends = segments_of(strokes)
    middles, lengths = (starts + ends) / 2, np.abs(ends - starts)
    order = np.argsort(middles.real)
    middles, lengths = middles[order], lengths[order]
    across = middles.real.copy()

    def has_leaf(swing: Swing, end: complex) -> bool:
        middle, slack = (swing.hinge + end) / 2, 0.1 * swing.width
        near = slice(*np.searchsorted(across, (middle.real - slack, middle.real + slack)))
        fits = np.abs(lengths[near] - swing.width) < 1.5 * slack
        return bool((fits & (np.abs(middles[near] - middle) < slack)).any())

    return {swing: [end for end in swing.ends if has_leaf(swing, end)] for swing in swings}


def _arcs(stroke: Stroke) -> Iterator[tuple[complex, complex, complex]]:
    if stroke.arcs and len(stroke.arcs[1]) <= 8:
        corners, bulges = stroke.arcs[0].tolist(), stroke.arcs[1]
        for start, end, bulge in zip(corners, corners[1:], bulges, strict=False):
            if 0 < abs(bulge) < 0.6 and start != end:
                yield start, end, arc_centre(start, end, bulge)
    elif 5 <= len(stroke.points) <= 100 and (centre := _centre(stroke.points)) is not None:
        yield complex(stroke.points[0]), complex(stroke.points[-1]), centre


def _centre(points: Points) -> complex | None:
    """Of an arc that was saved as an ellipse, a spline or short lines."""
    first = complex(points[0])
    middle, last = complex(points[len(points) // 2]) - first, complex(points[-1]) - first
    if not (cross := 2 * (middle.conjugate() * last).imag):
        return None
    centre = first + 1j * (abs(last) ** 2 * middle - abs(middle) ** 2 * last) / cross
    radii = np.abs(points - centre)
    return centre if np.ptp(radii) < 0.02 * radii[0] and abs(middle) < abs(last) else None
