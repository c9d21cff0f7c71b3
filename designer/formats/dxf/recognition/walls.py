"""Turns the lines of wall layers into walls with a thickness and doors."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from designer.formats.dxf.reading.drawing import Stroke, lines_of, segment_lines, xy
from designer.formats.dxf.recognition.bars import Bar, Span, find_bars, uncovered
from designer.formats.dxf.recognition.joints import Meeting, Neighbours, set_end
from designer.formats.dxf.recognition.openings import NARROWEST_DOOR, DoorSymbols
from designer.formats.dxf.recognition.shapes import chords_of, within

THICKEST = 0.85
THINNEST = 0.04
ASSUMED_THICKNESS = 0.15
# Gaps up to this are doors: in a straight wall, before a crossing wall, and with a door drawn.
_WIDEST_GAP = 6.5
_WIDEST_CORNER_GAP = 2.6
_WIDEST_DRAWN = 14.0


def find_walls(
    strokes: Sequence[Stroke],
    symbols: DoorSymbols,
    columns: Sequence[shapely.Polygon],
    edge: Sequence[Stroke],
    wary: bool,
    tick: Callable[[], None],
) -> tuple[list[Bar], bool]:
    """The walls, and whether some were single lines, whose thickness had to be assumed.

    `edge` is the drawn outline. `wary` is for layers that hold other things as well.
    """
    arcs = {id(swing.stroke) for swing in symbols.leaves}
    strokes = [stroke for stroke in strokes if id(stroke) not in arcs]
    found = find_bars(strokes, 0.55, 0.8) if wary else find_bars(strokes, THICKEST)
    pieces = [bar for bar in found if not symbols.is_leaf(bar)]
    tick()
    curves = shapely.STRtree(segment_lines(*chords_of(strokes)))
    paired = [
        bar for bar in pieces if bar.thickness and (_is_sound(bar, curves) or symbols.is_jamb(bar))
    ]
    single = _single_lines(pieces, paired, curves, edge, wary)
    tick()
    # Whatever is drawn in a gap, such as a window or a column, closes it.
    fillers = [bar for bar in pieces if bar.length >= max(bar.thickness, 0.1)]
    gaps = _Gaps([*(bar.body() for bar in fillers), *columns], symbols, Neighbours(paired + single))
    walls = _without_doubles(
        [run for row in _rows(paired + single) for run in gaps.runs(row, tick)]
    )
    if wary:
        walls = _joined_up(walls)
    _join(walls, gaps, tick)
    symbols.mark_doors(walls)
    assumed = {(bar.low, bar.high) for bar in single}
    return walls, any((wall.low, wall.high) in assumed for wall in walls)


def _is_sound(bar: Bar, curves: shapely.STRtree) -> bool:
    if bar.length >= max(1.05 * bar.thickness, 0.2):
        return True
    return bar.length > 0.05 and _is_curved(bar, curves)


def _is_curved(bar: Bar, curves: shapely.STRtree) -> bool:
    middle = (bar.start + bar.end) / 2
    faces = shapely.points([xy(bar.direction * complex(middle, y)) for y in (bar.low, bar.high)])
    return len(set(curves.query(faces, "dwithin", distance=0.01)[0])) == 2


def _single_lines(
    pieces: list[Bar],
    paired: list[Bar],
    curves: shapely.STRtree,
    edge: Sequence[Stroke],
    wary: bool,
) -> list[Bar]:
    """The lines without a partner that are walls all the same, given a thickness."""
    lines = [bar for bar in pieces if not bar.thickness]
    mostly_single = 2 * sum(bar.length for bar in paired) < 0.5 * sum(bar.length for bar in lines)
    if wary:
        # Grid lines and furniture outweigh the walls, which then show by their own extent.
        mostly_single = _reach(paired) < 0.6 * _reach(lines)
        if not mostly_single:
            return []
    if not mostly_single:
        # Among walls of two lines, one line along the outline is the edge of a porch or a deck.
        on_edge = within(np.array([line.body() for line in lines]), list(lines_of(edge)), 0.01)
        lines = [line for line, is_edge in zip(lines, on_edge, strict=True) if not is_edge]
    bodies = shapely.STRtree([bar.body(grow=0.02) for bar in paired])
    found = []
    for line in lines:
        if line.length < (0.25 if mostly_single else 1.0) and not _is_curved(line, curves):
            continue
        beside = bodies.geometries[bodies.query(line.body(), "intersects")]
        covers = [line.span_of(part) for part in shapely.intersection(beside, line.body())]
        if sum(b - a for a, b in uncovered((line.start, line.end), covers)) < 0.5 * line.length:
            continue
        half = ASSUMED_THICKNESS / 2
        found.append(replace(line, low=line.low - half, high=line.high + half))
    return found


def _reach(bars: Sequence[Bar]) -> float:
    ends = [xy(bar.at(end)) for bar in bars if bar.length > 2 for end in (bar.start, bar.end)]
    return shapely.MultiPoint(ends).convex_hull.length if ends else 0.0


def _rows(bars: Sequence[Bar]) -> Iterator[list[Bar]]:
    """The bars that lie in one line and are equally thick."""
    by_direction: dict[Span, list[Bar]] = defaultdict(list)
    for bar in bars:
        by_direction[round(bar.direction.real, 5), round(bar.direction.imag, 5)].append(bar)
    for parallel in by_direction.values():
        rows: list[list[Bar]] = []
        for bar in sorted(parallel, key=lambda bar: bar.low):
            for row in reversed(rows[-8:]):
                if abs(row[0].low - bar.low) < 0.025 and abs(row[0].high - bar.high) < 0.025:
                    row.append(bar)
                    break
            else:
                rows.append([bar])
        yield from rows


class _Gaps:
    """Judges the gaps between the pieces of a wall."""

    def __init__(
        self, fillers: Sequence[shapely.Polygon], symbols: DoorSymbols, pieces: Neighbours
    ) -> None:
        self.fillers, self.symbols, self.pieces = shapely.STRtree(fillers), symbols, pieces

    def open_parts(self, bar: Bar, gap: Span) -> list[Span]:
        if gap[1] - gap[0] < NARROWEST_DOOR:
            return []
        area = bar.body(gap, 0.005)
        inside = self.fillers.geometries[self.fillers.query(area, "intersects")]
        spans = [bar.span_of(part) for part in shapely.intersection(inside, area)]
        # A line that runs through the gap, as a painted edge does, closes nothing.
        covers = [(start, end) for start, end in spans if end - start > 0.01]
        return [(a, b) for a, b in uncovered(gap, covers) if b - a >= NARROWEST_DOOR]

    def runs(self, row: list[Bar], tick: Callable[[], None]) -> Iterator[tuple[Bar, float]]:
        """The walls that a row makes, each with the length of it that was drawn."""
        tick()
        model = max(row, key=lambda bar: bar.length)
        row = sorted(row, key=lambda bar: bar.start)
        run, last, drawn = (
            replace(model, start=row[0].start, end=row[0].start, doors=[]),
            row[0],
            0.0,
        )
        for piece in row:
            doors = self._doors_between(run, last, piece)
            if doors is None:
                yield run, drawn
                run, drawn = replace(model, start=piece.start, end=piece.end, doors=[]), 0.0
            run.doors += doors or []
            run.end, last, drawn = max(run.end, piece.end), piece, drawn + piece.length
        yield run, drawn

    def _doors_between(self, run: Bar, last: Bar, piece: Bar) -> list[Span] | None:
        """None if the two pieces are not of one wall."""
        gap = run.end, piece.start
        if gap[1] - gap[0] > _WIDEST_DRAWN:
            return None
        doors = self.open_parts(run, gap)
        if all(self.symbols.shows_door(run, door) for door in doors):
            return doors
        # Two corners that face each other have a corridor between them, not a door.
        corners = [self.pieces.ahead(bar, sign, 0.06) for bar, sign in ((last, 1), (piece, -1))]
        if all(m and not m.is_parallel and m.other.length > 0.45 for m in corners):
            return None
        return doors if sum(b - a for a, b in doors) <= _WIDEST_GAP else None


def _without_doubles(runs: list[tuple[Bar, float]]) -> list[Bar]:
    """Windows, linings and studs make bars of their own inside a wall."""
    bars = [bar for bar, drawn in sorted(runs, key=lambda run: -run[1] * (run[0].thickness + 0.1))]
    bodies = [bar.body() for bar in bars]
    tree = shapely.STRtree([bar.body(grow=0.07) for bar in bars])
    kept: set[int] = set()
    for index, body in enumerate(bodies):
        over = [other for other in tree.query(body, "intersects").tolist() if other in kept]
        covered = shapely.union_all(shapely.intersection(tree.geometries[over], body)).area
        if covered < 0.7 * body.area:
            kept.add(index)
    for bar in bars:
        if (lack := THINNEST - bar.thickness) > 0:
            bar.low, bar.high = bar.low - lack / 2, bar.high + lack / 2
    return [bars[index] for index in sorted(kept)]


def _joined_up(bars: list[Bar]) -> list[Bar]:
    """Without the short pieces that stand alone, which are parts of something else."""
    long = shapely.STRtree([bar.body() for bar in bars if bar.length >= 3])
    return [bar for bar in bars if len(long.query(bar.body(), "dwithin", distance=1.3))]


def _join(bars: list[Bar], gaps: _Gaps, tick: Callable[[], None]) -> None:
    neighbours = Neighbours(bars)
    moves = []
    for bar in bars:
        tick()
        for sign in (-1, 1):
            meeting = neighbours.ahead(bar, sign, _WIDEST_GAP)
            if meeting and (doors := _doors_before(bar, sign, meeting, gaps)) is not None:
                moves.append((bar, sign, _joined_end(bar, sign, meeting), doors))
    for bar, sign, end, doors in moves:
        set_end(bar, sign, end)
        bar.doors += doors


def _doors_before(bar: Bar, sign: int, meeting: Meeting, gaps: _Gaps) -> list[Span] | None:
    """None if the wall stops short of what it would meet."""
    if meeting.gap < NARROWEST_DOOR:
        return []
    # Of two walls that face each other, the thinner takes the door.
    if meeting.is_parallel and (bar.thickness, sign) > (meeting.other.thickness + 1e-6, 0):
        return None
    gap = (bar.end, bar.end + meeting.gap) if sign > 0 else (bar.start - meeting.gap, bar.start)
    doors = gaps.open_parts(bar, gap)
    if all(gaps.symbols.shows_door(bar, door) for door in doors):
        return doors
    widest = _WIDEST_GAP if meeting.is_parallel else _WIDEST_CORNER_GAP
    return doors if meeting.gap <= min(widest, 2 * bar.length) else None


def _joined_end(bar: Bar, sign: int, meeting: Meeting) -> float:
    """Equal walls get a mitre when they are strung together; unequal ones must fill the corner."""
    if meeting.is_corner and abs(bar.thickness - meeting.other.thickness) > 0.004:
        sin = abs((meeting.other.direction / bar.direction).imag)
        return meeting.target + sign * sin * meeting.other.thickness / 2
    return meeting.target
