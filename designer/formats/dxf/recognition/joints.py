"""Brings the ends of bars to the bars that they meet, and strings them into lines."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import shapely

from designer.formats.dxf.recognition.bars import Bar, Span

_SLACK = 0.06


@dataclass(frozen=True)
class Meeting:
    """What lies ahead of the end of a bar."""

    other: Bar
    # Where along the bar it should end to be joined.
    target: float
    # The open stretch before `other` begins; not above zero if they touch.
    gap: float
    # Whether `other` ends there too.
    is_corner: bool
    is_parallel: bool = False


class Neighbours:
    def __init__(self, bars: Sequence[Bar]) -> None:
        self.bars = list(bars)
        self.tree = shapely.STRtree([bar.body() for bar in bars])

    def ahead(self, bar: Bar, sign: int, reach: float) -> Meeting | None:
        """The nearest meeting beyond the bar's end (`sign` is 1) or its start (-1)."""
        end = bar.end if sign > 0 else bar.start
        span = sorted((end - sign * bar.thickness, end + sign * (reach + bar.thickness)))
        meetings = [
            meeting
            for index in self.tree.query(bar.body((span[0], span[1]), 3 * _SLACK)).tolist()
            if self.bars[index] is not bar
            and (meeting := _meeting(bar, sign, self.bars[index]))
            and meeting.gap <= reach
        ]
        return min(meetings, key=lambda m: (max(m.gap, 0), abs(m.target - end)), default=None)


def _meeting(bar: Bar, sign: int, other: Bar) -> Meeting | None:
    end = bar.end if sign > 0 else bar.start
    first, last = bar.local(other.at(other.start)), bar.local(other.at(other.end))
    both = bar.thickness + other.thickness
    turn = other.direction / bar.direction
    sin, cos = abs(turn.imag), abs(turn.real)
    if sin < 0.02:
        near, far = sorted((first, last), key=lambda z: sign * z.real)
        if abs(near.imag) > both / 2 + 0.01 or sign * (far.real - end) <= 0:
            return None
        gap = sign * (near.real - end)
        return Meeting(other, near.real if gap > 0 else end, gap, False, True)
    along_other = -first.imag / turn.imag
    target = first.real + along_other * turn.real
    # How far the centre lines run inside each other's bodies.
    inside_other = min((other.thickness + bar.thickness * cos) / 2 / sin, 2 * both)
    inside_bar = min((bar.thickness + other.thickness * cos) / 2 / sin, 2 * both) + _SLACK
    move = sign * (target - end)
    if not -inside_bar <= along_other <= other.length + inside_bar:
        return None
    if move < -min(inside_other + _SLACK, bar.length / 2):
        return None
    is_corner = not inside_bar < along_other < other.length - inside_bar
    return Meeting(other, target, move - inside_other, is_corner)


def set_end(bar: Bar, sign: int, to: float) -> None:
    if sign > 0:
        bar.end = max(to, bar.start + 0.01)
    else:
        bar.start = min(to, bar.end - 0.01)


@dataclass
class CentreLine:
    points: list[complex]
    thickness: float
    # Measured along the points.
    doors: list[Span]


def chains(bars: Sequence[Bar]) -> Iterator[CentreLine]:
    """Bars of one thickness that end on each other, two at a point, make one line."""
    at_point: dict[tuple[float, ...], list[tuple[Bar, int]]] = defaultdict(list)
    for bar in bars:
        for sign, point in ((-1, bar.at(bar.start)), (1, bar.at(bar.end))):
            at_point[round(point.real + 1e-7, 3), round(point.imag + 1e-7, 3)].append((bar, sign))
    link = {}
    for ends in at_point.values():
        if len(ends) == 2 and _may_chain(*ends[0], *ends[1]):
            link[ends[0]], link[ends[1]] = ends[1], ends[0]
    left = set(bars)
    free_ends = [(bar, sign) for bar in bars for sign in (-1, 1) if (bar, sign) not in link]
    for entry in (*free_ends, *((bar, -1) for bar in bars)):
        if entry[0] in left:
            yield _follow(entry, link, left)


def _may_chain(one: Bar, sign: int, other: Bar, other_sign: int) -> bool:
    # The mitre of a very sharp corner would be a long spike.
    opening = (sign * one.direction / (other_sign * other.direction)).real
    return math.isclose(one.thickness, other.thickness, abs_tol=0.004) and opening < 0.8


def _follow(
    entry: tuple[Bar, int], link: dict[tuple[Bar, int], tuple[Bar, int]], left: set[Bar]
) -> CentreLine:
    bar, sign = entry
    chain = CentreLine([bar.at(bar.start if sign < 0 else bar.end)], bar.thickness, [])
    done = 0.0
    while bar in left:
        left.remove(bar)
        for start, end in bar.doors:
            start, end = max(start, bar.start), min(end, bar.end)
            at = done + (start - bar.start if sign < 0 else bar.end - end)
            if end > start:
                chain.doors.append((at, at + end - start))
        chain.points.append(bar.at(bar.end if sign < 0 else bar.start))
        done += bar.length
        bar, sign = link.get((bar, -sign), (bar, sign))
    if abs(chain.points[0] - chain.points[-1]) < 0.002:
        chain.points[-1] = chain.points[0]
    return chain
