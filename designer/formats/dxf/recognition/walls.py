"""Turns the lines of wall layers into walls with a thickness and doors."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from designer.formats.dxf.reading.drawing import Stroke, lines_of, segment_lines, xy
from designer.formats.dxf.recognition.doors import NARROWEST_DOOR, DoorSymbols, strokes_of_doors
from designer.formats.dxf.recognition.junctions import StripIndex, WallJunction, set_end
from designer.formats.dxf.recognition.masonry import find_masonry
from designer.formats.dxf.recognition.shapes import (
    areas_in,
    chords_of,
    length_of,
    opened,
    weighted_median,
    within,
)
from designer.formats.dxf.recognition.strips import (
    Span,
    Strip,
    collinear_groups,
    find_strips,
    uncovered,
)

THICKEST = 0.85
THINNEST = 0.04
ASSUMED_THICKNESS = 0.15
# Gaps up to this are doors: in a straight wall, before a crossing wall, and with a door drawn.
_WIDEST_GAP = 6.5
_WIDEST_CORNER_GAP = 2.6
_WIDEST_DRAWN = 14.0
# Of more lines than this, only those at walls are searched for masonry.
_MAX_NODED = 3000


@dataclass(frozen=True)
class FoundWalls:
    strips: list[Strip]
    masonry: list[shapely.Polygon]
    # Whether some were single lines.
    is_thickness_assumed: bool


def find_walls(
    strokes: Sequence[Stroke],
    symbols: DoorSymbols,
    columns: Sequence[shapely.Polygon],
    edge: Sequence[Stroke],
    mixed: bool,
    check_cancelled: Callable[[], None],
) -> FoundWalls:
    """Pairs the lines into walls, joins them, and finds their doors.

    `edge` is the drawn outline. `mixed` is for layers that hold other things as well.
    """
    doors = {id(stroke) for stroke in strokes_of_doors(strokes, symbols.swings)}
    strokes = [stroke for stroke in strokes if id(stroke) not in doors]
    found = find_strips(strokes, 0.55, 0.8) if mixed else find_strips(strokes, THICKEST)
    pieces = [strip for strip in found if not symbols.is_leaf(strip)]
    check_cancelled()
    curves = shapely.STRtree(segment_lines(*chords_of(strokes)))
    paired = [
        strip
        for strip in pieces
        if strip.thickness and (_is_long_enough(strip, curves) or symbols.is_jamb(strip))
    ]
    if mixed:
        paired = _without_desks(paired)
    masonry = []
    if not _is_mostly_single(pieces, paired):
        swept = [swing.area().buffer(-0.1) for swing in symbols.swings]
        lines = _near(strokes, paired) if len(strokes) > _MAX_NODED else strokes
        masonry = find_masonry(lines, paired, swept, mixed)
    single = _single_lines(pieces, paired, curves, edge, mixed)
    in_masonry = within(_centres(single), masonry, 0.03)
    single = [line for line, is_face in zip(single, in_masonry, strict=True) if not is_face]
    check_cancelled()
    # Whatever is drawn in a gap, such as a window or a column, closes it.
    fillers = [strip for strip in pieces if strip.length >= max(strip.thickness, 0.1)]
    gaps = _GapClassifier(
        [*(strip.body() for strip in fillers), *columns, *masonry],
        areas_in(opened(shapely.union_all(masonry), THICKEST / 2)),
        symbols,
        StripIndex(paired + single),
    )
    walls = _without_duplicates(
        [
            run
            for row in collinear_groups(paired + single)
            for run in gaps.runs(row, check_cancelled)
        ]
    )
    if mixed and 2 * sum(strip.length for strip in paired) < 0.8 * length_of(strokes):
        walls = _without_isolated(walls)
    _join(walls, gaps, check_cancelled)
    symbols.mark_doors(walls)
    assumed = {(strip.low, strip.high) for strip in single}
    return FoundWalls(walls, masonry, any((wall.low, wall.high) in assumed for wall in walls))


def _without_desks(paired: list[Strip]) -> list[Strip]:
    """Drops the short strips that are much thicker than the building's usual wall."""
    if not paired:
        return []
    usual = weighted_median(*np.array([(strip.thickness, strip.length) for strip in paired]).T)
    return [s for s in paired if s.length > 2.5 or s.thickness < max(0.42, 2 * usual)]


def _centres(strips: Sequence[Strip]) -> np.ndarray:
    ends = np.array([(s.at(s.start), s.at(s.end)) for s in strips], complex).reshape(-1, 2)
    return segment_lines(ends[:, 0], ends[:, 1])


def _near(strokes: Sequence[Stroke], strips: Sequence[Strip]) -> list[Stroke]:
    """The strokes that touch a long strip."""
    bodies = np.array([strip.body(grow=0.01) for strip in strips if strip.length > 1], object)
    touching = shapely.STRtree(lines_of(strokes)).query(bodies, "intersects")[1]
    return [strokes[index] for index in np.unique(touching)]


def _is_mostly_single(pieces: Sequence[Strip], paired: Sequence[Strip]) -> bool:
    """Whether far more of the walls are drawn as one line than as two."""
    return 4 * sum(s.length for s in paired) < sum(s.length for s in pieces if not s.thickness)


def _is_long_enough(strip: Strip, curves: shapely.STRtree) -> bool:
    if strip.length >= max(1.05 * strip.thickness, 0.2):
        return True
    return strip.length > 0.05 and _is_curved(strip, curves)


def _is_curved(strip: Strip, curves: shapely.STRtree) -> bool:
    middle = (strip.start + strip.end) / 2
    faces = shapely.points(
        [xy(strip.direction * complex(middle, y)) for y in (strip.low, strip.high)]
    )
    return len(set(curves.query(faces, "dwithin", distance=0.01)[0])) == 2


def _single_lines(
    pieces: list[Strip],
    paired: list[Strip],
    curves: shapely.STRtree,
    edge: Sequence[Stroke],
    mixed: bool,
) -> list[Strip]:
    """The lines without a partner that are walls all the same, given a thickness."""
    lines = [strip for strip in pieces if not strip.thickness]
    mostly_single = _is_mostly_single(pieces, paired)
    if mixed:
        # Grid lines and furniture outweigh the walls, which then show by their own extent.
        mostly_single = _hull_perimeter(paired) < 0.6 * _hull_perimeter(lines)
        if not mostly_single:
            return []
    if not mostly_single:
        # Among walls of two lines, one line along the outline is the edge of a porch or a deck.
        on_edge = within(np.array([line.body() for line in lines]), list(lines_of(edge)), 0.01)
        lines = [line for line, is_edge in zip(lines, on_edge, strict=True) if not is_edge]
    bodies = shapely.STRtree([strip.body(grow=0.02) for strip in paired])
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


def _hull_perimeter(strips: Sequence[Strip]) -> float:
    ends = [
        xy(strip.at(end))
        for strip in strips
        if strip.length > 2
        for end in (strip.start, strip.end)
    ]
    return shapely.MultiPoint(ends).convex_hull.length if ends else 0.0


class _GapClassifier:
    """Judges the gaps between the pieces of a wall."""

    def __init__(
        self,
        fillers: Sequence[shapely.Polygon],
        piers: Sequence[shapely.Polygon],
        symbols: DoorSymbols,
        pieces: StripIndex,
    ) -> None:
        self.fillers, self.symbols, self.pieces = shapely.STRtree(fillers), symbols, pieces
        self.piers = shapely.STRtree(piers)

    def open_parts(self, strip: Strip, gap: Span) -> list[Span]:
        if gap[1] - gap[0] < NARROWEST_DOOR:
            return []
        area = strip.body(gap, 0.005)
        inside = self.fillers.geometries[self.fillers.query(area, "intersects")]
        spans = [
            strip.span_of(part) for part in shapely.get_parts(shapely.intersection(inside, area))
        ]
        # A line that runs through the gap, as a painted edge does, closes nothing.
        covers = [(start, end) for start, end in spans if end - start > 0.01]
        return [(a, b) for a, b in uncovered(gap, covers) if b - a >= NARROWEST_DOOR]

    def runs(
        self, row: list[Strip], check_cancelled: Callable[[], None]
    ) -> Iterator[tuple[Strip, float]]:
        """The walls that a row makes, each with the length of it that was drawn."""
        check_cancelled()
        model = max(row, key=lambda strip: strip.length)
        row = sorted(row, key=lambda strip: strip.start)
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

    def _doors_between(self, run: Strip, last: Strip, piece: Strip) -> list[Span] | None:
        """The doors in the gap between two pieces, or None if they are not of one wall."""
        gap = run.end, piece.start
        if gap[1] - gap[0] > _WIDEST_DRAWN:
            return None
        doors = self.open_parts(run, gap)
        if all(self.symbols.shows_door(run, door) for door in doors):
            return doors
        # Two corners that face each other have a corridor between them, not a door.
        corners = [self.pieces.ahead(strip, sign, 0.06) for strip, sign in ((last, 1), (piece, -1))]
        if all(m and not m.is_parallel and m.other.length > 0.45 for m in corners):
            return None
        if all(
            self._ends_at_pier(strip, end) for strip, end in zip((last, piece), gap, strict=True)
        ):
            return None
        widest = min(_WIDEST_GAP, _WIDEST_CORNER_GAP + 1.5 * (run.length + piece.length))
        return doors if sum(b - a for a, b in doors) <= widest else None

    def _ends_at_pier(self, strip: Strip, end: float) -> bool:
        return bool(len(self.piers.query(strip.body((end - 0.1, end + 0.1), 0.1), "intersects")))


def _without_duplicates(runs: list[tuple[Strip, float]]) -> list[Strip]:
    """Drops the strips that lie in a wall, as those of windows, linings and studs do."""
    strips = [
        strip for strip, drawn in sorted(runs, key=lambda run: -run[1] * (run[0].thickness + 0.1))
    ]
    bodies = [strip.body() for strip in strips]
    tree = shapely.STRtree([strip.body(grow=0.07) for strip in strips])
    kept: set[int] = set()
    for index, body in enumerate(bodies):
        over = [other for other in tree.query(body, "intersects").tolist() if other in kept]
        covered = shapely.union_all(shapely.intersection(tree.geometries[over], body)).area
        if covered < 0.7 * body.area:
            kept.add(index)
    for strip in strips:
        if (lack := THINNEST - strip.thickness) > 0:
            strip.low, strip.high = strip.low - lack / 2, strip.high + lack / 2
    return [strips[index] for index in sorted(kept)]


def _without_isolated(strips: list[Strip]) -> list[Strip]:
    """Drops the short pieces that stand alone, which are parts of something else."""
    long = shapely.STRtree([strip.body() for strip in strips if strip.length >= 3])
    return [strip for strip in strips if len(long.query(strip.body(), "dwithin", distance=1.3))]


def _join(strips: list[Strip], gaps: _GapClassifier, check_cancelled: Callable[[], None]) -> None:
    neighbours = StripIndex(strips)
    moves = []
    for strip in strips:
        check_cancelled()
        for sign in (-1, 1):
            junction = neighbours.ahead(strip, sign, _WIDEST_GAP)
            if junction and (doors := _doors_before(strip, sign, junction, gaps)) is not None:
                moves.append((strip, sign, _joined_end(strip, sign, junction), doors))
    for strip, sign, end, doors in moves:
        set_end(strip, sign, end)
        strip.doors += doors


def _doors_before(
    strip: Strip, sign: int, junction: WallJunction, gaps: _GapClassifier
) -> list[Span] | None:
    """The doors between the wall and the one ahead, or None if it does not reach that."""
    if junction.gap < NARROWEST_DOOR:
        return []
    # Of two walls that face each other, the thinner takes the door.
    if junction.is_parallel and (strip.thickness, sign) > (junction.other.thickness + 1e-6, 0):
        return None
    gap = (
        (strip.end, strip.end + junction.gap)
        if sign > 0
        else (strip.start - junction.gap, strip.start)
    )
    doors = gaps.open_parts(strip, gap)
    if all(gaps.symbols.shows_door(strip, door) for door in doors):
        return doors
    widest = _WIDEST_GAP if junction.is_parallel else _WIDEST_CORNER_GAP
    return doors if junction.gap <= min(widest, 2 * strip.length) else None


def _joined_end(strip: Strip, sign: int, junction: WallJunction) -> float:
    """Where the strip ends once joined. At a corner of unequal walls it fills the corner."""
    if junction.is_corner and abs(strip.thickness - junction.other.thickness) > 0.004:
        sin = abs((junction.other.direction / strip.direction).imag)
        return junction.target + sign * sin * junction.other.thickness / 2
    return junction.target
