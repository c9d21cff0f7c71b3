"""Puts the steps of the recognition together."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from designer.formats.dxf.reading.drawing import Stroke, lines_of, xy
from designer.formats.dxf.recognition import passages as paving
from designer.formats.dxf.recognition import walls as walling
from designer.formats.dxf.recognition.columns import (
    as_octagon,
    columns_among,
    find_obstacles,
    without_furniture,
)
from designer.formats.dxf.recognition.doors import DoorSymbols
from designer.formats.dxf.recognition.junctions import CentreLine, centre_lines
from designer.formats.dxf.recognition.outline import box_round, drawn_outline, enclosed_by
from designer.formats.dxf.recognition.roles import topic_of_layer
from designer.formats.dxf.recognition.shapes import area_of, ring_of, within
from designer.formats.dxf.recognition.strips import Strip
from designer.formats.dxf.survey import DrawingSurvey
from solvers.geometry.polygons import band
from solvers.progress import Progress

MAX_WALLS = 3000
MAX_OBSTACLES = 5000
MAX_PASSAGES = 500


@dataclass
class Building:
    """In the survey's working frame."""

    floor: Stroke | None = None
    walls: list[CentreLine] = field(default_factory=list)
    obstacles: list[Stroke] = field(default_factory=list)
    passages: list[CentreLine] = field(default_factory=list)
    # The centre lines of an exported drawing, which say what they are.
    marked_passages: list[Stroke] = field(default_factory=list)
    zones: list[Stroke] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def body_of(line: CentreLine) -> shapely.Polygon:
    return band([xy(point) for point in line.points], line.thickness)


def recognise(survey: DrawingSurvey, progress: Progress) -> Building:
    building = Building()
    progress(0.0, "Finding columns")
    strokes, mixed = _wall_strokes(survey)
    small, strokes = columns_among(strokes, mixed)
    obstacles = find_obstacles(survey.strokes("column"))
    symbols = DoorSymbols(survey.strokes("door"), strokes)
    strips, assumed = walling.find_walls(
        strokes,
        symbols,
        _areas(small + obstacles),
        survey.strokes("outline"),
        mixed,
        lambda: progress(0.3, "Finding walls"),
    )
    if mixed:
        building.notes.append("No layer is named for walls, so they were told by their shape.")
    if assumed:
        building.notes.append(
            f"Walls drawn as one line were made {walling.ASSUMED_THICKNESS:g} m thick."
        )
    strips = _largest(strips, MAX_WALLS, lambda strip: strip.length, "pieces of wall", building)
    progress(0.7, "Finding the outline")
    solid = shapely.union_all([body_of(line) for line in centre_lines(strips)], grid_size=1e-6)
    building.floor = _floor(survey, solid, building.notes)
    floor = building.floor and area_of(building.floor)
    if floor:
        strips = _on_floor(strips, floor, symbols)
    building.walls = list(centre_lines(strips))
    progress(0.9, "Finding passages")
    in_walls = within(shapely.buffer(np.array(_areas(small), object), -0.03), [solid], 0.0)
    obstacles += [ring for ring, hidden in zip(small, in_walls, strict=True) if not hidden]
    obstacles = [o for o in obstacles if o.mark or not floor or floor.intersects(area_of(o))]
    obstacles = _with_octagons(obstacles, building.notes)
    building.obstacles = _largest(obstacles, MAX_OBSTACLES, _extent, "obstacles", building)
    building.zones = [s for s in survey.strokes("zone") if area_of(s) and not s.filled][:1000]
    _add_passages(building, survey.strokes("passage"))
    return building


def _areas(rings: Sequence[Stroke]) -> list[shapely.Polygon]:
    return [area for ring in rings if (area := area_of(ring))]


def _with_octagons(obstacles: list[Stroke], notes: list[str]) -> list[Stroke]:
    is_round = [not o.mark and len(o.points) > 12 and _extent(o) < 2.5 for o in obstacles]
    if any(is_round):
        notes.append("Round columns became the octagons round them.")
    return [as_octagon(o) if curved else o for o, curved in zip(obstacles, is_round, strict=True)]


def _extent(ring: Stroke) -> float:
    return float(abs(ring.points - ring.points[0]).max())


def _largest(items: list, most: int, size: Callable[..., float], kind: str, told: Building) -> list:
    if len(items) <= most:
        return items
    told.notes.append(f"Of {len(items):,} {kind}, only the largest {most:,} were converted.")
    return sorted(items, key=size, reverse=True)[:most]


def _wall_strokes(survey: DrawingSurvey) -> tuple[list[Stroke], bool]:
    """And whether they are from layers that may hold anything."""
    strokes = survey.strokes("wall")
    strokes = [stroke for stroke in strokes if not stroke.dashed] or strokes
    layers = {s.layer for s in strokes if topic_of_layer(s.layer) != "window"}
    mixed = bool(layers) and layers <= {"0", *survey.guessed}
    return (without_furniture(strokes) if mixed else strokes), mixed


def _floor(survey: DrawingSurvey, walls: BaseGeometry, notes: list[str]) -> Stroke | None:
    drawn = drawn_outline(survey.strokes("outline"), walls)
    floor = drawn and area_of(drawn)
    if survey.drawing.mark or (
        floor and walls.difference(floor.buffer(1)).area <= 0.8 * walls.area
    ):
        return drawn
    if not walls.is_empty and (enclosed := enclosed_by(walls)):
        notes.append("No outline is drawn, so the floor follows the outer face of the walls.")
        return ring_of(enclosed)
    others = list(lines_of(survey.strokes("outline", "column", "passage", "facility")))
    box = None if walls.is_empty else box_round([walls, *others])
    if box:
        notes.append("The walls close no outline, so the floor is the rectangle round them.")
    else:
        notes.append("No outline was found: draw one, or give a layer the role wall or outline.")
    return box


def _on_floor(strips: list[Strip], floor: shapely.Polygon, symbols: DoorSymbols) -> list[Strip]:
    near = floor.buffer(0.5, join_style="mitre")
    edge = floor.exterior.buffer(0.7, join_style="mitre")
    strips = [
        strip for strip in strips if near.intersection(strip.body()).area > 0.2 * strip.body().area
    ]
    for strip in strips:
        if strip.doors and edge.intersection(strip.body()).area > 0.5 * strip.body().area:
            symbols.close_windows(strip)
    return strips


def _add_passages(building: Building, strokes: list[Stroke]) -> None:
    building.marked_passages = [stroke for stroke in strokes if stroke.mark]
    # Filled triangles are arrowheads.
    drawn = [s for s in strokes if not s.mark and not (s.filled and len(set(s.points)) == 3)]
    found, assumed = paving.find_passages(drawn)
    building.passages = _largest(
        found, MAX_PASSAGES, lambda c: body_of(c).area, "passages", building
    )
    if assumed:
        building.notes.append(
            f"Passages drawn as one line were made {paving.ASSUMED_WIDTH:g} m wide."
        )
