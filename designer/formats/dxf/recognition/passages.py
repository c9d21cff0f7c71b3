"""Passages, drawn by their edges, as areas or by their centre lines."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from designer.formats.dxf.reading.drawing import Stroke, lines_of, xy
from designer.formats.dxf.recognition.junctions import CentreLine, StripIndex, centre_lines, set_end
from designer.formats.dxf.recognition.layer_names import names_centre_lines
from designer.formats.dxf.recognition.shapes import areas_in
from designer.formats.dxf.recognition.strips import Strip, find_strips, merged

ASSUMED_WIDTH = 2.5
_NARROWEST = 0.7
_WIDEST = 6.5


@dataclass
class FoundPassages:
    lines: list[CentreLine] = field(default_factory=list)
    is_width_assumed: bool = False
    # The centre lines of the stretches that were dropped because they are off the floor.
    outside: list[shapely.LineString] = field(default_factory=list)


def are_walking_routes(
    strokes: Sequence[Stroke], wall_lines: Sequence[CentreLine], walls: BaseGeometry
) -> bool:
    """Whether these are single lines that go through people's doors, or where no aisle fits."""
    if not strokes or walls.is_empty:
        return False
    strips = [s for s in find_strips([replace(s, width=0.0) for s in strokes], 0.3) if s.length > 1]
    paired = _between_edges(strokes, walls)
    if any(stroke.filled for stroke in strokes) or (
        2 * sum(strip.length for strip in paired) > 0.7 * sum(strip.length for strip in strips)
    ):
        return False
    doors = [
        wall.stretch(door) for wall in wall_lines for door in wall.doors if door[1] - door[0] < 1.3
    ]
    crossed = shapely.STRtree(doors).query(lines_of(strokes), "crosses")[1]
    tight = sum(strip.length for strip in strips if _free_width(strip, walls) < 1.5)
    return len(set(crossed)) > 3 or tight > 0.25 * sum(strip.length for strip in strips)


def find_passages(
    strokes: Sequence[Stroke], floor: shapely.Polygon | None, walls: BaseGeometry
) -> FoundPassages:
    strips = _between_edges(strokes, walls)
    paved = shapely.union_all([strip.body(grow=0.3) for strip in strips])
    lines = [
        line
        for line in find_strips([replace(stroke, width=0.0) for stroke in strokes], 0.3)
        if line.length > (3 if strips else 0.3)
        and line.body().difference(paved).area > 0.8 * line.body().area
    ]
    # Among passages drawn by their edges, a few single lines are arrows and markings.
    if sum(line.length for line in lines) < 0.3 * sum(strip.length for strip in strips):
        lines = []
    found = FoundPassages(is_width_assumed=bool(lines))
    for line in _on_floor(lines, floor, found.outside):
        half = _free_width(line, walls) / 2
        if 2 * half >= _NARROWEST:
            strips.append(replace(line, low=line.middle - half, high=line.middle + half))
    strips = _on_floor(strips, floor, found.outside)
    index = StripIndex(strips)
    junctions = [(s, sign, index.ahead(s, sign, 0.6)) for s in strips for sign in (-1, 1)]
    for strip, sign, junction in junctions:
        if junction:
            set_end(strip, sign, junction.target)
    found.lines = list(centre_lines(strips))
    return found


def _between_edges(strokes: Sequence[Stroke], walls: BaseGeometry) -> list[Strip]:
    edges = [stroke for stroke in strokes if not names_centre_lines(stroke.layer)]
    # A polyline a hand wide is a painted line.
    edges = [replace(s, width=0.0) if s.width < _NARROWEST else s for s in edges]
    strips = [
        strip
        for strip in find_strips(edges, _WIDEST)
        if strip.thickness >= _NARROWEST
        and strip.length >= 0.8 * strip.thickness
        # Two lines with a wall between them are not the edges of one passage.
        and _free_width(strip, walls, strip.thickness) > 0.7 * strip.thickness
    ]
    return _through_junctions(strips)


def _through_junctions(strips: list[Strip]) -> list[Strip]:
    """Joins the strips of one passage, whose edges break off where another passage meets it."""
    rows: dict[tuple[float, ...], list[Strip]] = {}
    for strip in strips:
        key = round(strip.direction.imag, 4), round(strip.low, 1), round(strip.high, 1)
        rows.setdefault(key, []).append(strip)
    return [
        replace(row[0], start=start, end=end)
        for row in rows.values()
        for start, end in merged(((strip.start, strip.end) for strip in row), _WIDEST + 0.1)
    ]


def _free_width(strip: Strip, walls: BaseGeometry, most: float = ASSUMED_WIDTH) -> float:
    """The width about the centre line that the walls beside it leave. Doorways do not count."""
    area = replace(strip, low=strip.middle - most / 2, high=strip.middle + most / 2).body()
    parts = areas_in(walls.intersection(area))
    if not parts:
        return most
    stations = strip.direction * (np.linspace(strip.start, strip.end, 22)[1:-1] + 1j * strip.middle)
    reach = 0.5j * most * strip.direction
    probes = lines_of([Stroke("", np.array([at - reach, at + reach])) for at in stations])
    hits = shapely.intersection(probes, shapely.MultiPolygon(parts))
    gaps = np.nan_to_num(
        shapely.distance(shapely.points([xy(z) for z in stations]), hits), nan=most
    )
    return min(most, math.floor(20 * float(np.quantile(gaps, 0.25)) + 1e-6) / 10)


def _on_floor(
    strips: Sequence[Strip], floor: shapely.Polygon | None, outside: list[shapely.LineString]
) -> list[Strip]:
    """The stretches whose centre line is on the floor. The others are added to `outside`."""
    if not floor:
        return list(strips)
    kept = []
    for strip in strips:
        line = shapely.LineString([xy(strip.at(strip.start)), xy(strip.at(strip.end))])
        outside += [part for part in shapely.get_parts(line.difference(floor)) if part.length > 1]
        spans = (strip.span_of(part) for part in shapely.get_parts(line.intersection(floor)))
        kept += [replace(strip, start=a, end=b) for a, b in merged(spans, 0.01) if b - a > 0.25]
    return kept
