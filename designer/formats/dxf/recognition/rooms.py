"""The rooms of a recognised building, and the user's corrections to them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from designer.formats.dxf.reading.drawing import Stroke, lines_of, points_of, xy
from designer.formats.dxf.recognition.junctions import CentreLine
from designer.formats.dxf.recognition.outline import BRIDGES, MIN_RADIUS, as_drawn, envelope
from designer.formats.dxf.recognition.shapes import (
    area_of,
    areas_in,
    closed_over,
    faces_of,
    largest,
    opened,
)
from designer.formats.dxf.recognition.strips import merged
from solvers.geometry.polygons import grown

DOOR_WIDTH = 1.0


def with_room(
    floor: shapely.Polygon, barrier: BaseGeometry, others: Sequence[Stroke], at: shapely.Point
) -> shapely.Polygon | None:
    """The floor and the room at a point outside it, which walls or else other lines bound."""
    shape = shapely.union_all([floor, barrier])
    room = _room_at(at, shape, BRIDGES[:3])
    if not room:
        faces = faces_of(np.array([*lines_of(others), floor.exterior]))
        room = next((face for face in faces if face.contains(at) and face.area > 1), None)
    room = room or _room_at(at, shape, BRIDGES[3:])
    if not room or floor.contains(at):
        return None
    walled = grown(room, 0.9).intersection(shapely.union_all([room, barrier]))
    both = shapely.union_all([floor, opened(closed_over(walled, 0.03), MIN_RADIUS)])
    # A floor is one area, so a detached room is joined by the ground between the two.
    for bridge in (0.03, *BRIDGES):
        joined = largest(closed_over(both, bridge).intersection(both.convex_hull))
        if joined.contains(at) and joined.area > floor.area:
            return joined
    return largest(both.convex_hull)


def _room_at(
    at: shapely.Point, shape: BaseGeometry, bridges: Sequence[float]
) -> shapely.Polygon | None:
    for bridge in bridges:
        for part in areas_in(opened(closed_over(shape, bridge).difference(shape), 0.1)):
            if part.contains(at):
                return part
    return None


def without_room(
    floor: shapely.Polygon, barrier: BaseGeometry, at: shapely.Point
) -> tuple[shapely.Polygon, shapely.Polygon | None] | None:
    """The floor without the room at a point, or the floor and that room if others surround it."""
    rooms = areas_in(opened(floor.difference(barrier), 0.1))
    room = next((room for room in rooms if room.contains(at)), None)
    if not room or len(rooms) == 1:
        return None
    room = shapely.Polygon(room.exterior)
    rest = opened(floor.difference(grown(room, 0.001)), MIN_RADIUS)
    smaller = largest(rest)
    is_split = sum(part.area for part in areas_in(rest) if not part.intersects(smaller)) > 2
    if smaller.is_empty or smaller.contains(at) or is_split:
        return floor, room
    return smaller, None


def outline_at(
    strokes: Sequence[Stroke], walls: Sequence[Stroke], barrier: BaseGeometry, at: shapely.Point
) -> Stroke | None:
    """The closed shape that the line nearest to the point belongs to."""
    if not strokes:
        return None
    distances = shapely.distance(lines_of(strokes), at)
    nearest = list(compress(strokes, distances <= distances.min() + 0.005))
    wall_ids = {id(stroke) for stroke in walls}
    for stroke in sorted(nearest, key=lambda stroke: id(stroke) in wall_ids):
        if id(stroke) in wall_ids:
            area = envelope(barrier)
        elif not (area := area_of(stroke)):
            own = lines_of([other for other in strokes if other.layer == stroke.layer])
            areas = areas_in(closed_over(shapely.union_all(faces_of(own)), 0.01))
            area = next((a for a in areas if a.distance(at) <= distances.min() + 0.01), None)
        if area and area.area > 1:
            return as_drawn(area, [stroke])
    return None


def with_door(walls: Sequence[CentreLine], at: shapely.Point) -> list[CentreLine] | None:
    """The walls with a door in the one nearest to the point, and in any that lies against it."""
    lines = [wall.line() for wall in walls]
    gaps = [line.distance(at) - w.thickness / 2 for line, w in zip(lines, walls, strict=True)]
    if not gaps or min(gaps) > 1:
        return None
    nearest = int(np.argmin(gaps))
    middle, direction = _door_place(lines[nearest], at)
    reach = 1j * direction * (walls[nearest].thickness / 2 + 0.5)
    across = shapely.LineString([xy(middle - reach), xy(middle + reach)])
    changed = list(walls)
    for index, (wall, line) in enumerate(zip(walls, lines, strict=True)):
        if index == nearest or line.crosses(across):
            along = line.project(shapely.Point(xy(middle)))
            door = max(0.0, along - DOOR_WIDTH / 2), min(line.length, along + DOOR_WIDTH / 2)
            changed[index] = replace(wall, doors=merged([*wall.doors, door]))
    return changed


def _door_place(line: shapely.LineString, at: shapely.Point) -> tuple[complex, complex]:
    """The door's middle, kept off the line's ends, and the line's direction there."""
    half = min(DOOR_WIDTH, line.length) / 2
    along = min(max(line.project(at), half), line.length - half)
    before, middle, after = points_of(line.interpolate([along - half / 9, along, along + half / 9]))
    return middle, (after - before) / (abs(after - before) or 1)
