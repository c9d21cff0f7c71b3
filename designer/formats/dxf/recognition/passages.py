"""Passages, drawn by their edges, as areas or by their centre lines."""

from collections.abc import Sequence
from dataclasses import replace

import shapely

from designer.formats.dxf.reading.drawing import Stroke
from designer.formats.dxf.recognition.junctions import CentreLine, StripIndex, centre_lines, set_end
from designer.formats.dxf.recognition.layer_names import names_centre_lines
from designer.formats.dxf.recognition.strips import Strip, find_strips, merged

ASSUMED_WIDTH = 2.5
_NARROWEST = 0.7
_WIDEST = 6.5


def find_passages(strokes: Sequence[Stroke]) -> tuple[list[CentreLine], bool]:
    """The passages, and whether the width of some had to be assumed."""
    edges = [stroke for stroke in strokes if not names_centre_lines(stroke.layer)]
    # A polyline a hand wide is a painted line.
    edges = [replace(s, width=0.0) if s.width < _NARROWEST else s for s in edges]
    strips = [strip for strip in find_strips(edges, _WIDEST) if strip.thickness >= _NARROWEST]
    strips = _through_junctions(
        [strip for strip in strips if strip.length >= 0.8 * strip.thickness]
    )
    paved = shapely.union_all([strip.body(grow=0.3) for strip in strips])
    lines = [
        replace(line, low=line.middle - ASSUMED_WIDTH / 2, high=line.middle + ASSUMED_WIDTH / 2)
        for line in find_strips([replace(stroke, width=0.0) for stroke in strokes], 0.3)
        if line.length > (3 if strips else 0.3)
        and line.body().difference(paved).area > 0.8 * line.body().area
    ]
    # Among passages drawn by their edges, a few stray lines are arrows and markings.
    if sum(line.length for line in lines) < 0.3 * sum(strip.length for strip in strips):
        lines = []
    strips += lines
    neighbours = StripIndex(strips)
    junctions = [(b, sign, neighbours.ahead(b, sign, 0.6)) for b in strips for sign in (-1, 1)]
    for strip, sign, junction in junctions:
        if junction:
            set_end(strip, sign, junction.target)
    return list(centre_lines(strips)), bool(lines)


def _through_junctions(strips: list[Strip]) -> list[Strip]:
    """The edges of a passage break off where another joins it."""
    rows: dict[tuple[float, ...], list[Strip]] = {}
    for strip in strips:
        key = round(strip.direction.imag, 4), round(strip.low, 1), round(strip.high, 1)
        rows.setdefault(key, []).append(strip)
    return [
        replace(row[0], start=start, end=end)
        for row in rows.values()
        for start, end in merged(((strip.start, strip.end) for strip in row), _WIDEST + 0.1)
    ]
