"""Extends strips to the strips that they meet, and joins them into centre lines."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import shapely
from shapely.ops import substring

from designer.formats.dxf.reading.drawing import xy
from designer.formats.dxf.recognition.strips import Span, Strip
from solvers.geometry.polygons import band

_SLACK = 0.06


@dataclass(frozen=True)
class WallJunction:
    """The strip that lies ahead of the end of another, and where the two would meet."""

    other: Strip
    # Where along the strip it should end to be joined.
    target: float
    # The open stretch before `other` begins; not above zero if they touch.
    gap: float
    # Whether `other` ends there too.
    is_corner: bool
    is_parallel: bool = False


class StripIndex:
    def __init__(self, strips: Sequence[Strip]) -> None:
        self.strips = list(strips)
        self.tree = shapely.STRtree([strip.body() for strip in strips])

    def ahead(self, strip: Strip, sign: int, reach: float) -> WallJunction | None:
        """The nearest junction beyond the strip's end (`sign` is 1) or its start (-1)."""
        end = strip.end if sign > 0 else strip.start
        span = sorted((end - sign * strip.thickness, end + sign * (reach + strip.thickness)))
        junctions = [
            junction
            for index in self.tree.query(strip.body((span[0], span[1]), 3 * _SLACK)).tolist()
            if self.strips[index] is not strip
            and (junction := _junction(strip, sign, self.strips[index]))
            and junction.gap <= reach
        ]
        return min(junctions, key=lambda m: (max(m.gap, 0), abs(m.target - end)), default=None)


def _junction(strip: Strip, sign: int, other: Strip) -> WallJunction | None:
    end = strip.end if sign > 0 else strip.start
    first, last = strip.local(other.at(other.start)), strip.local(other.at(other.end))
    both = strip.thickness + other.thickness
    turn = other.direction / strip.direction
    sin, cos = abs(turn.imag), abs(turn.real)
    if sin < 0.02:
        near, far = sorted((first, last), key=lambda z: sign * z.real)
        if abs(near.imag) > both / 2 + 0.01 or sign * (far.real - end) <= 0:
            return None
        gap = sign * (near.real - end)
        return WallJunction(other, near.real if gap > 0 else end, gap, False, True)
    along_other = -first.imag / turn.imag
    target = first.real + along_other * turn.real
    # How far the centre lines run inside each other's bodies.
    inside_other = min((other.thickness + strip.thickness * cos) / 2 / sin, 2 * both)
    inside_bar = min((strip.thickness + other.thickness * cos) / 2 / sin, 2 * both) + _SLACK
    move = sign * (target - end)
    if not -inside_bar <= along_other <= other.length + inside_bar:
        return None
    if move < -min(inside_other + _SLACK, strip.length / 2):
        return None
    is_corner = not inside_bar < along_other < other.length - inside_bar
    return WallJunction(other, target, move - inside_other, is_corner)


def set_end(strip: Strip, sign: int, to: float) -> None:
    if sign > 0:
        strip.end = max(to, strip.start + 0.01)
    else:
        strip.start = min(to, strip.end - 0.01)


@dataclass
class CentreLine:
    points: list[complex]
    thickness: float
    # Measured along the points.
    doors: list[Span]

    def line(self) -> shapely.LineString:
        return shapely.LineString([xy(point) for point in self.points])

    def stretch(self, span: Span) -> shapely.LineString | shapely.Point:
        return substring(self.line(), *span)

    def body(self) -> shapely.Polygon:
        return band([xy(point) for point in self.points], self.thickness)


def centre_lines(strips: Sequence[Strip]) -> Iterator[CentreLine]:
    """Joins strips of one thickness into polylines, wherever just two of them end together."""
    at_point: dict[tuple[float, ...], list[tuple[Strip, int]]] = defaultdict(list)
    for strip in strips:
        for sign, point in ((-1, strip.at(strip.start)), (1, strip.at(strip.end))):
            at_point[round(point.real + 1e-7, 3), round(point.imag + 1e-7, 3)].append((strip, sign))
    link = {}
    for ends in at_point.values():
        if len(ends) == 2 and _may_join(*ends[0], *ends[1]):
            link[ends[0]], link[ends[1]] = ends[1], ends[0]
    left = set(strips)
    free_ends = [(strip, sign) for strip in strips for sign in (-1, 1) if (strip, sign) not in link]
    for entry in (*free_ends, *((strip, -1) for strip in strips)):
        if entry[0] in left:
            yield _follow(entry, link, left)


def _may_join(one: Strip, sign: int, other: Strip, other_sign: int) -> bool:
    # The mitre of a very sharp corner would be a long spike.
    opening = (sign * one.direction / (other_sign * other.direction)).real
    return math.isclose(one.thickness, other.thickness, abs_tol=0.004) and opening < 0.8


def _follow(
    entry: tuple[Strip, int], link: dict[tuple[Strip, int], tuple[Strip, int]], left: set[Strip]
) -> CentreLine:
    strip, sign = entry
    line = CentreLine([strip.at(strip.start if sign < 0 else strip.end)], strip.thickness, [])
    done = 0.0
    while strip in left:
        left.remove(strip)
        for start, end in strip.doors:
            start, end = max(start, strip.start), min(end, strip.end)
            at = done + (start - strip.start if sign < 0 else strip.end - end)
            if end > start:
                line.doors.append((at, at + end - start))
        line.points.append(strip.at(strip.end if sign < 0 else strip.start))
        done += strip.length
        strip, sign = link.get((strip, -sign), (strip, sign))
    if abs(line.points[0] - line.points[-1]) < 0.002:
        line.points[-1] = line.points[0]
    return line
