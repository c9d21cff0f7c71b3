"""The building: everything that is there before a facility is placed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, TypeVar

from solvers.model.base import Outline, Point, Record

DoorKind = Literal["dock", "gate", "personnel door", "fire exit"]
# "in" is into the floor on the outline, and to the left of the line on a wall.
Swing = Literal["in", "out", "none"]


@dataclass(frozen=True)
class Door(Record):
    at: float
    width: float
    # No facility's body stands within this depth of the opening, on either side.
    approach: float = 0.0
    name: str = ""
    kind: DoorKind | None = None
    # By default, as is usual for its kind and width.
    swing: Swing | None = None
    # Of a single leaf: the end of the opening that comes first or last along the line.
    hinge: Literal["first", "last"] = "first"
    # Of a dock that is a flow's end: the facility that stands at it, in place of an approach.
    facility: str | None = None


@dataclass(frozen=True)
class Floor(Record):
    outline: Outline
    margin: float = 0.0
    # Measured along the outline from its first vertex.
    doors: tuple[Door, ...] = ()
    # What it is called beside further levels.
    name: str = ""


@dataclass(frozen=True)
class Wall(Record):
    id: str
    points: tuple[Point, ...]
    thickness: float
    doors: tuple[Door, ...] = ()


@dataclass(frozen=True)
class Obstacle(Record):
    id: str
    outline: Outline


@dataclass(frozen=True)
class Slide(Record):
    """How far a layout may shift a passage from where it is drawn: low <= 0 <= high."""

    axis: Literal["x", "y"]
    low: float
    high: float


@dataclass(frozen=True)
class Passage(Record):
    id: str
    points: tuple[Point, ...]
    width: float
    one_way: bool = False
    slide: Slide | None = None
    # The only vehicles that follow it. None is all, and an empty list makes a walkway.
    vehicles: tuple[str, ...] | None = None

    def admits(self, vehicle: str | None) -> bool:
        return self.vehicles is None or vehicle in self.vehicles


@dataclass(frozen=True)
class LayoutPassage(Passage):
    """A passage of one layout. Unlike the site's, it opens no wall."""

    # Whether the next search keeps it.
    locked: bool = False


AnyPassage = TypeVar("AnyPassage", bound=Passage)


@dataclass(frozen=True)
class Zone(Record):
    id: str
    outline: Outline
    headroom: float | None = None


@dataclass(frozen=True)
class Level(Record):
    """A further storey. It lies beside the floor, in the same plane."""

    id: str
    outline: Outline
    # From a point of the floor to the point of this level that lies above it.
    offset: Point | None = None
    # Above the floor. Neither changes a cost or a rule.
    elevation: float | None = None


@dataclass(frozen=True)
class Lift(Record):
    id: str
    # A point on each level that it serves, from the bottom up.
    stops: tuple[Point, ...]
    # What a ride from one stop to the next counts as.
    length: float


@dataclass(frozen=True)
class Exit(Record):
    id: str
    at: Point
    # Whether it stands for a fire exit among the doors, and so follows that door.
    is_door: bool = False


@dataclass(frozen=True)
class Escape(Record):
    """From every facility, a person of `width` reaches an exit within `max_length`."""

    width: float
    max_length: float
    exits: tuple[Exit, ...]


@dataclass(frozen=True)
class Site:
    """Hashable, so that whatever is worked out from a site can be cached by it."""

    floor: Floor | None = None
    walls: tuple[Wall, ...] = ()
    obstacles: tuple[Obstacle, ...] = ()
    passages: tuple[Passage, ...] = ()
    zones: tuple[Zone, ...] = ()
    levels: tuple[Level, ...] = ()
    lifts: tuple[Lift, ...] = ()

    def shifted(self, shifts: Mapping[str, float]) -> "Site":
        """The site with its sliding passages moved. Passages that end on one stay joined to it."""
        passages = list(self.passages)
        for index, drawn in enumerate(self.passages):
            if drawn.slide and (shift := shifts.get(drawn.id)):
                step = (shift, 0.0) if drawn.slide.axis == "x" else (0.0, shift)
                slider = passages[index]
                passages = [_following(other, slider, step) for other in passages]
                passages[index] = replace(
                    slider, points=tuple(_moved(point, step) for point in slider.points)
                )
        return self if passages == list(self.passages) else replace(self, passages=tuple(passages))


def _moved(point: Point, step: Point) -> Point:
    return point[0] + step[0], point[1] + step[1]


def _following(passage: Passage, slider: Passage, step: Point) -> Passage:
    """`passage`, lengthened or shortened where it runs along `step` and ends on `slider`."""
    points = list(passage.points)
    across = 1 if step[0] else 0
    slack = 1e-6 * slider.width
    for end, inner in ((0, 1), (-1, -2)):
        runs_along = abs(points[end][across] - points[inner][across]) <= slack
        if runs_along and _distance_to_line(points[end], slider.points) <= slack:
            points[end] = _moved(points[end], step)
    return replace(passage, points=tuple(points))


def _distance_to_line(point: Point, line: tuple[Point, ...]) -> float:
    nearest = math.inf
    for start, end in pairwise(line):
        offset, run = complex(*point) - complex(*start), complex(*end) - complex(*start)
        share = min(1.0, max(0.0, (offset / run).real)) if run else 0.0
        nearest = min(nearest, abs(offset - share * run))
    return nearest
