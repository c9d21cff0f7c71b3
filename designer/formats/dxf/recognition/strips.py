"""Finds the straight strips between parallel lines: the pieces of walls and of passages."""

import cmath
import math
from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely

from designer.formats.dxf.reading.drawing import Points, Stroke, segments_of, xy
from designer.formats.dxf.recognition.shapes import chords_of

Span = tuple[float, float]

# Lines this near each other are one line.
_SAME = 0.008
# How far the ends of a line may stray from the direction that it is given.
_STRAY = 0.03
_MAX_ANGLE = math.radians(1.5)
# Lines this near each other are layers of one wall, or the two edges of a painted line.
_LAYERED = 0.36
_MAX_LINES = 12


@dataclass(eq=False)
class Strip:
    """A rectangle, measured along and across its `direction`. One line alone has no thickness."""

    direction: complex
    low: float
    high: float
    start: float
    end: float
    doors: list[Span] = field(default_factory=list)

    @classmethod
    def between(cls, start: complex, end: complex, thickness: float) -> "Strip":
        direction = (end - start) / abs(end - start)
        if round(direction.real, 9) < 0 or (not round(direction.real, 9) and direction.imag < 0):
            direction, start, end = -direction, end, start
        at, half = start / direction, thickness / 2
        return cls(direction, at.imag - half, at.imag + half, at.real, at.real + abs(end - start))

    @property
    def thickness(self) -> float:
        return self.high - self.low

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def length(self) -> float:
        return self.end - self.start

    def at(self, along: float) -> complex:
        return self.direction * complex(along, self.middle)

    def local(self, point: complex) -> complex:
        """Along the strip, and across from its centre line."""
        return point / self.direction - 1j * self.middle

    def body(self, span: Span | None = None, grow: float = 0.0) -> shapely.Polygon:
        start, end = span or (self.start, self.end)
        low, high = self.low - max(grow, 1e-6), self.high + max(grow, 1e-6)
        corners = (start, low), (end, low), (end, high), (start, high)
        cos, sin = xy(self.direction)
        return shapely.polygons([(cos * x - sin * y, sin * x + cos * y) for x, y in corners])

    def span_of(self, shape: shapely.Geometry) -> Span:
        """The stretch of the strip that lies beside `shape`."""
        along = (shapely.get_coordinates(shape) @ xy(self.direction)).tolist() or [self.start]
        return min(along), max(along)


def find_strips(strokes: Sequence[Stroke], thickest: float, shortest: float = 0.25) -> list[Strip]:
    """Pairs parallel lines into strips. A wide polyline is a strip by itself.

    A direction in which no line is `shortest` long is passed over, unless a curve runs in it.
    """
    strips = [
        Strip.between(start, end, stroke.width)
        for stroke in strokes
        if stroke.width >= 0.05
        for start, end in pairwise(stroke.points.tolist())
        if abs(end - start) > _SAME
    ]
    starts, ends = segments_of([stroke for stroke in strokes if stroke.width < 0.05])
    chord_starts, chord_ends = chords_of(strokes)
    on_curve = np.isin(starts + ends, chord_starts + chord_ends) & (np.abs(ends - starts) > 0.05)
    for direction, members in _by_direction(ends - starts):
        faces = list(_faces(starts[members], ends[members], direction))
        if not on_curve[members].any() and all(b - a < shortest for _, (a, b) in faces):
            continue
        pieces: dict[Span, list[Span]] = defaultdict(list)
        for offsets, span in _stacks(faces, thickest):
            for strip in _paired_offsets(offsets, thickest):
                pieces[strip].append(span)
        strips += [
            Strip(direction, *strip, *span)
            for strip, spans in pieces.items()
            for span in merged(spans, _SAME)
        ]
    return strips


def merged(spans: Iterable[Span], gap: float = 0.0) -> list[Span]:
    result: list[Span] = []
    for start, end in sorted(spans):
        if result and start <= result[-1][1] + gap:
            result[-1] = result[-1][0], max(end, result[-1][1])
        else:
            result.append((start, end))
    return result


def uncovered(span: Span, covers: Iterable[Span]) -> list[Span]:
    edges = [span[0], *(edge for cover in merged(covers) for edge in cover), span[1]]
    gaps = zip(edges[::2], edges[1::2], strict=True)
    return [gap for a, b in gaps if (gap := (max(a, span[0]), min(b, span[1])))[0] < gap[1]]


def _by_direction(runs: Points) -> Iterator[tuple[complex, list[int]]]:
    """Groups the segments by direction. The longest set the directions."""
    lengths = np.abs(runs)
    # The seam lies at an angle at which nobody draws.
    angles = ((np.angle(runs) + 1.4) % math.pi - 1.4).tolist()
    known: list[float] = []
    members: dict[float, list[int]] = defaultdict(list)
    for index in np.argsort(-lengths, kind="stable")[: np.count_nonzero(lengths > _SAME)].tolist():
        angle = angles[index]
        place = bisect_left(known, angle)
        near = min(known[max(0, place - 1) : place + 1], key=lambda a: abs(a - angle), default=9.0)
        if abs(near - angle) > min(_MAX_ANGLE, 2 * _STRAY / lengths[index]):
            insort(known, near := angle)
        members[near].append(index)
    return ((cmath.rect(1, angle), indices) for angle, indices in members.items())


def _faces(starts: Points, ends: Points, direction: complex) -> Iterator[tuple[float, Span]]:
    """The lines, joined where they continue each other, in the order of their offsets."""
    starts, ends = starts / direction, ends / direction
    lines = zip(
        ((starts.imag + ends.imag) / 2).tolist(),
        np.minimum(starts.real, ends.real).tolist(),
        np.maximum(starts.real, ends.real).tolist(),
        strict=True,
    )
    rows: list[list[tuple[float, float, float]]] = []
    for line in sorted(lines):
        if not rows or line[0] - rows[-1][0][0] > _SAME:
            rows.append([])
        rows[-1].append(line)
    for row in rows:
        offset = max(row, key=lambda line: line[2] - line[1])[0]
        yield from ((offset, span) for span in merged((line[1:] for line in row), _SAME))


def _stacks(
    faces: Iterable[tuple[float, Span]], thickest: float
) -> Iterator[tuple[tuple[float, ...], Span]]:
    """Each stretch over which the same lines lie side by side, none far from the next."""
    # What the sweep has last seen: `stacks[i]` lies from `edges[i]` to `edges[i + 1]`.
    edges = [-math.inf, math.inf]
    stacks: list[tuple[float, ...]] = [()]
    for offset, span in faces:
        for edge in span:
            place = bisect_right(edges, edge)
            if edges[place - 1] != edge:
                edges.insert(place, edge)
                stacks.insert(place, stacks[place - 1])
        first, last = bisect_left(edges, span[0]), bisect_left(edges, span[1])
        new_edges: list[float] = []
        new_stacks: list[tuple[float, ...]] = []
        for place in range(first, last):
            stack = stacks[place]
            if stack and (offset - stack[-1] > thickest or len(stack) == _MAX_LINES):
                yield stack, (edges[place], edges[place + 1])
                stack = ()
            if not new_stacks or new_stacks[-1] != (*stack, offset):
                new_edges.append(edges[place])
                new_stacks.append((*stack, offset))
        edges[first:last], stacks[first:last] = new_edges, new_stacks
    yield from ((stack, span) for stack, span in zip(stacks, pairwise(edges), strict=True) if stack)


def _paired_offsets(offsets: tuple[float, ...], thickest: float) -> list[Span]:
    """Pairs the nearest lines first, so that a narrow room between two walls stays a room."""
    strips = [(offset, offset) for offset in offsets]
    gaps = [b - a for a, b in pairwise(offsets)]
    has_centre_line = len(gaps) == 2 and abs(gaps[0] - gaps[1]) < _SAME
    for index in sorted(range(len(gaps)), key=gaps.__getitem__):
        below, above = strips[index], strips[index + 1]
        both_single = max(below[1] - below[0], above[1] - above[0]) < thickest / 30
        may_join = both_single or has_centre_line or gaps[index] <= _LAYERED
        if may_join and above[1] - below[0] <= thickest:
            strips = [(below[0], above[1]) if each in (below, above) else each for each in strips]
    return list(dict.fromkeys(strips))


def collinear_groups(strips: Sequence[Strip]) -> Iterator[list[Strip]]:
    """The strips that lie in one line and are equally thick."""
    by_direction: dict[Span, list[Strip]] = defaultdict(list)
    for strip in strips:
        by_direction[round(strip.direction.real, 5), round(strip.direction.imag, 5)].append(strip)
    for parallel in by_direction.values():
        rows: list[list[Strip]] = []
        for strip in sorted(parallel, key=lambda strip: strip.low):
            for row in reversed(rows[-8:]):
                if abs(row[0].low - strip.low) < 0.025 and abs(row[0].high - strip.high) < 0.025:
                    row.append(strip)
                    break
            else:
                rows.append([strip])
        yield from rows
