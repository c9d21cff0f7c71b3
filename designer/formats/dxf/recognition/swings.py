"""The arcs and leaves that show which way doors open."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from designer.formats.dxf.reading.curves import arc_centre
from designer.formats.dxf.reading.drawing import (
    Points,
    Stroke,
    points_of,
    segment_lines,
    segments_of,
    xy,
)

# In degrees. An arc under `_AJAR` is a door only if it has a leaf.
_MIN_SWEEP, _AJAR, _MAX_SWEEP = 6, 25, 105


@dataclass(frozen=True, eq=False)
class Swing:
    stroke: Stroke
    hinge: complex
    # The door is shut at one of these and open at the other.
    ends: tuple[complex, complex]
    # The free ends of the lines that run from the hinge to the arc. A rounded corner has none.
    leaves: tuple[complex, ...] = ()

    @property
    def width(self) -> float:
        return abs(self.ends[0] - self.hinge)

    @property
    def sweep(self) -> float:
        return abs(_angle(self.ends[0] - self.hinge, self.ends[1] - self.hinge))

    def area(self) -> shapely.Polygon:
        """The sector that the leaf sweeps."""
        first, last = (end - self.hinge for end in self.ends)
        arc = self.hinge + first * (last / first) ** np.linspace(0, 1, 7)
        return shapely.Polygon([xy(point) for point in (self.hinge, *arc)])

    @property
    def shut_ends(self) -> list[complex]:
        """The ends at which the door may be shut: those without a leaf, or else both."""
        reach = 0.4 * abs(self.ends[0] - self.ends[1])
        bare = [end for end in self.ends if all(abs(end - tip) > reach for tip in self.leaves)]
        return bare or list(self.ends)


def find_swings(strokes: Sequence[Stroke]) -> list[Swing]:
    """Arcs of about a quarter turn or less, of any size, with their leaves."""
    arcs = [
        swing
        for stroke in strokes
        if not stroke.filled and len(stroke.points) > 2
        for start, end, hinge in _arcs(stroke)
        if _MIN_SWEEP < (swing := Swing(stroke, hinge, (start, end))).sweep < _MAX_SWEEP
    ]
    swings = _with_leaves(arcs, strokes) if arcs else []
    return [swing for swing in swings if swing.leaves or swing.sweep > _AJAR]


def find_bare_leaves(strokes: Sequence[Stroke], walls: Sequence[Stroke]) -> list[Swing]:
    """Doors without a true arc: a line of a door's length that stands ajar from a wall."""
    lines = [
        stroke
        for stroke in strokes
        if len(stroke.points) == 2 and 0.6 <= abs(run := stroke.points[1] - stroke.points[0]) <= 1.3
        if 8 < math.degrees(cmath.phase(run)) % 90 < 82
    ]
    if not lines:
        return []
    tree, found = shapely.STRtree(segment_lines(*segments_of(walls))), []
    for stroke in lines:
        for hinge, tip in (stroke.points.tolist(), stroke.points.tolist()[::-1]):
            leaf = tip - hinge
            at_hinge, at_tip = (_runs_near(tree, end, leaf) for end in (hinge, tip))
            along = [run for run in at_hinge if abs(run) > 0.5 and abs(_angle(leaf, run)) < 65]
            # Short pieces at its free end are those of an arc that was drawn by eye.
            if along and all(abs(run) < 0.3 for run in at_tip):
                shut = hinge + along[0] * abs(leaf) / abs(along[0])
                found.append(Swing(stroke, hinge, (shut, tip), (tip,)))
    return found


def _runs_near(tree: shapely.STRtree, point: complex, leaf: complex) -> list[complex]:
    """The vectors of the lines at the point, both ways, except the leaf's own."""
    near = tree.geometries[tree.query(shapely.Point(xy(point)), "dwithin", distance=0.06)]
    runs = [complex(np.diff(points_of(line))[0]) for line in near]
    return [
        s * run for run in runs if min(abs(run - leaf), abs(run + leaf)) > 1e-6 for s in (1, -1)
    ]


def _angle(one: complex, other: complex) -> float:
    return math.degrees(cmath.phase(other * one.conjugate()))


def _with_leaves(swings: Sequence[Swing], strokes: Sequence[Stroke]) -> list[Swing]:
    starts, ends = segments_of(strokes)
    roots, tips = np.concatenate([starts, ends]), np.concatenate([ends, starts])
    order = np.argsort(roots.real)
    roots, tips = roots[order], tips[order]
    across = roots.real.copy()

    def leaves_of(swing: Swing) -> tuple[complex, ...]:
        hinge, slack = swing.hinge, 0.12 * swing.width
        near = slice(*np.searchsorted(across, (hinge.real - slack, hinge.real + slack)))
        at_hinge = tips[near][np.abs(roots[near] - hinge) < slack]
        radial = at_hinge[np.abs(np.abs(at_hinge - hinge) - swing.width) < slack]
        bisector = swing.ends[0] + swing.ends[1] - 2 * hinge
        return tuple(
            tip
            for tip in radial.tolist()
            if abs(_angle(bisector, tip - hinge)) < swing.sweep / 2 + 7
        )

    return [replace(swing, leaves=leaves_of(swing)) for swing in swings]


def _arcs(stroke: Stroke) -> Iterator[tuple[complex, complex, complex]]:
    if stroke.arcs and len(stroke.arcs[1]) <= 8:
        corners, bulges = stroke.arcs[0].tolist(), stroke.arcs[1]
        for start, end, bulge in zip(corners, corners[1:], bulges, strict=False):
            if 0 < abs(bulge) < 0.6 and start != end:
                yield start, end, arc_centre(start, end, bulge)
    elif 5 <= len(stroke.points) <= 100:
        # The leaf may be the first or the last piece of the same line, or both.
        for points in (stroke.points, stroke.points[1:], stroke.points[:-1], stroke.points[1:-1]):
            if len(points) >= 5 and (centre := _centre(points)) is not None:
                yield complex(points[0]), complex(points[-1]), centre
                return


def _centre(points: Points) -> complex | None:
    """The centre of an arc that was saved as an ellipse, a spline or short lines."""
    first = complex(points[0])
    middle, last = complex(points[len(points) // 2]) - first, complex(points[-1]) - first
    if not (cross := 2 * (middle.conjugate() * last).imag) or abs(middle) >= abs(last):
        return None
    centre = first + 1j * (abs(last) ** 2 * middle - abs(middle) ** 2 * last) / cross
    radii = np.abs(points - centre)
    return centre if radii.max() - radii.min() < 0.02 * radii[0] else None
