"""Passages, drawn by their edges, as areas or by their centre lines."""

from collections.abc import Sequence
from dataclasses import replace

import shapely

from designer.formats.dxf.reading.drawing import Stroke
from designer.formats.dxf.recognition.bars import Bar, find_bars, merged
from designer.formats.dxf.recognition.joints import CentreLine, Neighbours, chains, set_end
from designer.formats.dxf.recognition.words import names_centre_lines

ASSUMED_WIDTH = 2.5
_NARROWEST = 0.7
_WIDEST = 6.5


def find_passages(strokes: Sequence[Stroke]) -> tuple[list[CentreLine], bool]:
    """The passages, and whether the width of some had to be assumed."""
    edges = [stroke for stroke in strokes if not names_centre_lines(stroke.layer)]
    # A polyline a hand wide is a painted line.
    edges = [replace(s, width=0.0) if s.width < _NARROWEST else s for s in edges]
    bars = [bar for bar in find_bars(edges, _WIDEST) if bar.thickness >= _NARROWEST]
    bars = _through_junctions([bar for bar in bars if bar.length >= 0.8 * bar.thickness])
    paved = shapely.union_all([bar.body(grow=0.3) for bar in bars])
    lines = [
        replace(line, low=line.middle - ASSUMED_WIDTH / 2, high=line.middle + ASSUMED_WIDTH / 2)
        for line in find_bars([replace(stroke, width=0.0) for stroke in strokes], 0.3)
        if line.length > (3 if bars else 0.3)
        and line.body().difference(paved).area > 0.8 * line.body().area
    ]
    # Among passages drawn by their edges, a few stray lines are arrows and markings.
    if sum(line.length for line in lines) < 0.3 * sum(bar.length for bar in bars):
        lines = []
    bars += lines
    neighbours = Neighbours(bars)
    meetings = [(b, sign, neighbours.ahead(b, sign, 0.6)) for b in bars for sign in (-1, 1)]
    for bar, sign, meeting in meetings:
        if meeting:
            set_end(bar, sign, meeting.target)
    return list(chains(bars)), bool(lines)


def _through_junctions(bars: list[Bar]) -> list[Bar]:
    """The edges of a passage break off where another joins it."""
    rows: dict[tuple[float, ...], list[Bar]] = {}
    for bar in bars:
        key = round(bar.direction.imag, 4), round(bar.low, 1), round(bar.high, 1)
        rows.setdefault(key, []).append(bar)
    return [
        replace(row[0], start=start, end=end)
        for row in rows.values()
        for start, end in merged(((bar.start, bar.end) for bar in row), _WIDEST + 0.1)
    ]
