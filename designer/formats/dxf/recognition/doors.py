"""Tells which stretches of a wall are doors."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from designer.formats.dxf.reading.drawing import (
    Stroke,
    as_pairs,
    lines_of,
    segment_lines,
    segments_of,
    xy,
)
from designer.formats.dxf.recognition.layer_names import topic_of
from designer.formats.dxf.recognition.shapes import sizes_of
from designer.formats.dxf.recognition.strips import Span, Strip, merged, uncovered
from designer.formats.dxf.recognition.swings import Swing, find_bare_leaves, find_swings

NARROWEST_DOOR = 0.5
_WIDEST_LEAF = 3.0
# How far from a wall's face a hinge or a door's line may be drawn.
_NEAR = 0.16


class DoorSymbols:
    """What the door layers show, and the swings that are drawn among the walls."""

    def __init__(self, doors: Sequence[Stroke], walls: Sequence[Stroke]) -> None:
        among_walls = doors_among(walls)
        self.swings = [*_door_sized(find_swings(doors)), *among_walls]
        # Where all doors stand wide open, a slanted line among the walls is something else.
        is_ajar = not self.swings or any(swing.sweep < 45 for swing in self.swings)
        self.swings += find_bare_leaves([*doors, *walls] if is_ajar else doors, walls)
        self._hinge_points = np.array([swing.hinge for swing in self.swings], complex)
        self._hinges = shapely.STRtree(np.asarray(shapely.points(as_pairs(self._hinge_points))))
        # Doors and windows may share a layer, and then only a swing tells them apart.
        self._doors = self._lines([s for s in doors if topic_of(s.layer) != "opening"])
        self._either = self._lines([s for s in doors if topic_of(s.layer) == "opening"])

    def is_leaf(self, strip: Strip) -> bool:
        if strip.thickness > 0.07 or not 0.1 < strip.length <= _WIDEST_LEAF:
            return False
        return self._is_leaf(strip.at(strip.start), strip.at(strip.end))

    def is_jamb(self, strip: Strip) -> bool:
        """Whether this is the stump of wall beside a door."""
        if not 0.06 <= strip.thickness <= 0.4 or not 0.04 <= strip.length <= 0.4:
            return False
        for start, end in ((strip.start - 1.3, strip.start), (strip.end, strip.end + 1.3)):
            beside = replace(strip, start=start, end=end)
            hinges = self._hinges.query(beside.body((start - 0.05, end + 0.05), 0.05), "intersects")
            shut = [
                tip
                for swing in (self.swings[index] for index in hinges)
                for tip in swing.shut_ends
                if abs(strip.local(tip).imag) < strip.thickness / 2 + 0.05
            ]
            if shut or self._along(self._doors, beside) or self._along(self._either, beside):
                return True
        return False

    def shows_door(self, strip: Strip, span: Span) -> bool:
        """Whether a symbol lies in the gap. In a wide gap it must fill a good part."""
        area = strip.body(span, _NEAR)
        swings = [self.swings[index] for index in self._hinges.query(area, "intersects")]
        lines = [
            line
            for tree in (self._doors, self._either)
            for line in tree.geometries[tree.query(area, "intersects")]
        ]
        if span[1] - span[0] < 2:
            return bool(swings or lines)
        drawn = merged(strip.span_of(line) for line in lines)
        bare = sum(end - start for start, end in uncovered(span, drawn))
        return bare - sum(swing.width for swing in swings) < 0.6 * (span[1] - span[0])

    def mark_doors(self, strips: Sequence[Strip]) -> None:
        """Cuts doors where a symbol lies on a wall that was drawn without a gap."""
        tree = shapely.STRtree([strip.body(grow=_NEAR) for strip in strips])
        for swing in self.swings:
            near = tree.query(shapely.Point(xy(swing.hinge)), "dwithin", distance=_NEAR)
            self._cut_swing(swing, [strips[index] for index in near])
        for strip in strips:
            for span in merged(self._along(self._doors, strip), 0.02):
                if NARROWEST_DOOR <= span[1] - span[0] <= 12 and _open_share(strip, span) < 0.3:
                    strip.doors.append(span)
            strip.doors = merged(strip.doors, 0.15)

    def close_windows(self, strip: Strip) -> None:
        """Closes the gaps in an outer wall that have lines along them and no swing."""
        glazed = list(self._along(self._either, strip))
        strip.doors = [
            door
            for door in strip.doors
            if sum(b - a for a, b in uncovered(door, glazed)) > 0.3 * (door[1] - door[0])
            or len(self._doors.query(strip.body(door, _NEAR), "intersects"))
            or len(self._hinges.query(strip.body((door[0] - 0.05, door[1] + 0.05), _NEAR)))
        ]

    def _cut_swing(self, swing: Swing, strips: Sequence[Strip]) -> None:
        """Cuts the door at the shut end of the arc. Beside a corner both ends lie on walls."""
        choices = []
        for strip in strips:
            for end in swing.ends:
                hinge, tip = strip.local(swing.hinge), strip.local(end)
                span = min(hinge.real, tip.real), max(hinge.real, tip.real)
                on_wall = strip.start - _NEAR < span[0] and span[1] < strip.end + _NEAR
                if on_wall and abs(tip.imag - hinge.imag) < 0.2 * swing.width:
                    rank = (
                        _open_share(strip, span) > 0.3,
                        end in swing.shut_ends,
                        -abs(tip.imag),
                    )
                    choices.append((rank, strip, span))
        if choices:
            (is_open, is_shut_end, _), strip, span = max(choices, key=lambda choice: choice[0])
            if not is_open and is_shut_end:
                strip.doors.append(span)

    def _is_leaf(self, start: complex, end: complex) -> bool:
        for hinge, tip in ((start, end), (end, start)):
            for index in np.flatnonzero(np.abs(self._hinge_points - hinge) <= _NEAR).tolist():
                swing = self.swings[index]
                if any(abs(tip - each) < _NEAR for each in (*swing.ends, *swing.leaves)):
                    return True
        return False

    def _lines(self, strokes: Sequence[Stroke]) -> shapely.STRtree:
        starts, ends = segments_of(strokes)
        keep = [
            abs(end - start) > 0.25 and not self._is_leaf(start, end)
            for start, end in zip(starts.tolist(), ends.tolist(), strict=True)
        ]
        return shapely.STRtree(segment_lines(starts, ends)[np.array(keep, bool)])

    @staticmethod
    def _along(tree: shapely.STRtree, strip: Strip) -> list[Span]:
        area = strip.body((strip.start - _NEAR, strip.end + _NEAR), _NEAR)
        lines = tree.geometries[tree.query(area, "covers")]
        spans = [(strip.span_of(line), line.length) for line in lines]
        return [span for span, length in spans if span[1] - span[0] > 0.995 * length]


def doors_among(strokes: Sequence[Stroke]) -> list[Swing]:
    """The swings that are doors on any layer: they have a leaf, or are hinged on a line's end."""
    swings = _door_sized(find_swings(strokes))
    bare = [s for s in swings if not s.leaves and 0.55 < s.width < 1.3 and 70 < s.sweep < 100]
    if bare:
        ends = np.concatenate(segments_of(strokes))
        bare = [swing for swing in bare[:500] if np.abs(ends - swing.hinge).min() < 0.04]
    return [swing for swing in swings if swing.leaves] + bare


def strokes_of_doors(strokes: Sequence[Stroke], swings: Sequence[Swing]) -> list[Stroke]:
    """The strokes that draw the swings' arcs and leaves."""
    if not swings:
        return []
    arcs = {id(swing.stroke) for swing in swings}
    leaves = [
        shapely.LineString([xy(swing.hinge), xy(tip)]).buffer(0.07)
        for swing in swings
        for tip in swing.leaves
        if len(swing.shut_ends) == 1 or swing.sweep < 45
    ]
    short = [s for s, size in zip(strokes, sizes_of(strokes), strict=True) if 0.35 < size < 3.1]
    held = shapely.STRtree(lines_of(short)).query(np.array(leaves, object), "covers")[1]
    chosen = arcs | {id(short[index]) for index in held}
    return [stroke for stroke in strokes if id(stroke) in chosen]


def _door_sized(swings: Sequence[Swing]) -> list[Swing]:
    return [swing for swing in swings if 0.4 <= swing.width <= _WIDEST_LEAF]


def _open_share(strip: Strip, span: Span) -> float:
    return 1 - sum(end - start for start, end in uncovered(span, strip.doors)) / (span[1] - span[0])
