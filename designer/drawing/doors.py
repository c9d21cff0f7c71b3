"""The symbols of doors, docks and exits, as shapes of the kinds that `styles` lists."""

import cmath
import math
from collections.abc import Iterable, Iterator

import shapely
from shapely.geometry.base import BaseGeometry

from solvers.geometry.doors import PlacedDoor
from solvers.geometry.site import door_band, door_line
from solvers.model import METRES, Door, Exit, Swing, Units, Wall

# In metres. A wider door has two leaves, and one wider still rolls up, unless it is told to swing.
ONE_LEAF, TWO_LEAVES = 1.3, 2.6
# In metres: how thick the outline is drawn at a door, and how far a sign reaches out from one.
OUTLINE_THICKNESS, SIGN_DEPTH = 0.2, 1.1

Symbol = Iterator[tuple[str, BaseGeometry]]


def swing_of(door: Door, units: Units) -> Swing:
    if door.swing:
        return door.swing
    if door.kind in ("dock", "gate") or (not door.kind and door.width * METRES[units] > TWO_LEAVES):
        return "none"
    return "out" if door.kind == "fire exit" else "in"


def has_one_leaf(door: Door, units: Units) -> bool:
    return swing_of(door, units) != "none" and door.width * METRES[units] <= ONE_LEAF


def opening(wall: Wall, door: Door, units: Units) -> shapely.Polygon:
    return door_band(wall, door, wall.thickness or OUTLINE_THICKNESS / METRES[units])


def swing_side(wall: Wall, door: Door, units: Units) -> int:
    """1 if it opens to the left of the wall's line, and -1 if to the right."""
    floor_is_right = not wall.id and not shapely.LinearRing(wall.points).is_ccw
    return 1 if (swing_of(door, units) == "in") != floor_is_right else -1


def leaves(wall: Wall, door: Door, units: Units) -> Symbol:
    line = door_line(wall, door)
    first, last = complex(*line[0]), complex(*line[-1])
    if swing_of(door, units) == "none":
        yield "gate", opening(wall, door, units)
    elif half := (last - first) / 2:
        side = swing_side(wall, door, units)
        face = side * half / abs(half) * 0.5j * wall.thickness
        hinges = [(first + face, half, side), (last + face, -half, -side)]
        if has_one_leaf(door, units):
            hinge, leaf, sense = hinges[door.hinge == "last"]
            hinges = [(hinge, 2 * leaf, sense)]
        for hinge, leaf, sense in hinges:
            arc = [hinge + leaf * cmath.rect(1, sense * math.pi * n / 24) for n in range(13)]
            yield "swing", _line(arc)
            yield "leaf", _line((hinge, arc[-1]))


def sign(placed: PlacedDoor, units: Units) -> Symbol:
    """Outside the door: a dock's leveller, or a fire exit's arrow. Last, the place for its name."""
    door, depth = placed.door, SIGN_DEPTH / METRES[units]
    out, half = -placed.inwards, placed.along * door.width / 2
    if door.kind == "fire exit" and placed.wall.id and not placed.leads_outside:
        out = 1j * placed.along * swing_side(placed.wall, door, units)
    foot = complex(*placed.middle) + out * placed.wall.thickness / 2
    if door.kind == "dock":
        plate = [foot - half, foot + half, foot + half + out * depth, foot - half + out * depth]
        yield "dock", shapely.Polygon(_line(plate))
        yield "dock", _line((plate[0], plate[2]))
        yield "dock", _line((plate[1], plate[3]))
    elif door.kind == "fire exit":
        yield "exit", _arrow(foot + 0.15 * depth * out, 0.85 * depth * out)
    beside = foot + out * depth * 0.65
    yield "door name", _line((beside - half, beside + half))


def exit_sign(way_out: Exit, units: Units) -> Symbol:
    """Of an exit that is only a point."""
    at, half = complex(*way_out.at), SIGN_DEPTH / METRES[units] / 2
    yield "exit", shapely.Polygon(_line(at + half * 1j**n for n in range(4)))
    yield "door name", _line((at + half * (0.9j - 1), at + half * (0.9j + 1)))


def _arrow(tail: complex, run: complex) -> shapely.Polygon:
    half = (0.15j, 0.5 + 0.15j, 0.5 + 0.42j)
    corners = (*half, 1, *(corner.conjugate() for corner in reversed(half)))
    return shapely.Polygon(_line(tail + run * corner for corner in corners))


def _line(points: Iterable[complex]) -> shapely.LineString:
    return shapely.LineString([(point.real, point.imag) for point in points])
