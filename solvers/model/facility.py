"""The things to be placed."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from solvers.model.base import Outline, Point, Record, Side, Widths, four_widths
from solvers.model.layout import Placement
from solvers.model.site import Zone

QUARTER_TURNS = (0.0, 90.0, 180.0, 270.0)


@dataclass(frozen=True)
class Port(Record):
    id: str
    kind: Literal["in", "out", "both"]
    at: Point


@dataclass(frozen=True)
class AgainstWall(Record):
    side: Side = "back"
    # Whether only the outline, and walls along it, count.
    outer: bool = False


@dataclass(frozen=True)
class Facility(Record):
    """Rigid if it has a `size`, flexible if it has an `area`."""

    id: str
    name: str = ""
    size: Point | None = None
    area: float | None = None
    # Any area between these two will do; `area` is then the one to start from.
    area_range: tuple[float, float] | None = None
    # Both bound the longer side over the shorter.
    max_aspect: float | None = None
    min_aspect: float | None = None
    min_side: float | None = None
    turns: tuple[float, ...] = QUARTER_TURNS
    clearance: float | Widths = 0.0
    zone: str | None = None
    fronts_passage: bool = False
    ports: tuple[Port, ...] = ()
    # In the currency of the project's economics.
    move_cost: float = 0.0
    # Facilities of one group are selected together in the editor. A search moves them singly.
    group: str | None = None
    colour: str | None = None
    # Polylines drawn inside the body, about its centre at turn 0.
    symbol: tuple[tuple[Point, ...], ...] = ()
    # The outline of a rigid facility that is no rectangle. `size` is the box round it.
    footprint: Outline | None = None
    # Standing room for operator and pallets, which counts as part of the body.
    work_space: float | Widths = 0.0
    against_wall: AgainstWall | None = None
    height: float = 0.0
    # The zones that it keeps out of.
    not_in: tuple[str, ...] = ()
    # A search moves and turns the placed facilities of one rigid group as one.
    rigid_group: str | None = None
    # Identical machines of one pool share the flows of them all.
    pool: str | None = None
    department: str | None = None
    remarks: str = ""

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def clearances(self) -> Widths:
        """Left, front, right and back."""
        return four_widths(self.clearance)

    @property
    def has_clearance(self) -> bool:
        return any(self.clearances)

    @property
    def even_clearance(self) -> float | None:
        """None if the sides differ."""
        left, *others = self.clearances
        return left if set(others) == {left} else None

    def clearance_or(self, other: "Facility") -> float | Widths:
        """Its own, or the other's if it has none."""
        return self.clearance if self.has_clearance else other.clearance

    @property
    def least_area(self) -> float:
        if self.footprint:
            return _area_within(self.footprint)
        if self.size:
            return self.size[0] * self.size[1]
        return self.area_range[0] if self.area_range else self.area or 0.0

    @property
    def default_size(self) -> Point:
        """The size of a rigid facility, or the squarest shape that a flexible one may take."""
        if self.size:
            return self.size
        area = self.area or 0.0
        width = math.sqrt(area * (self.min_aspect or 1.0))
        return width, area / width

    def size_at(self, placement: Placement | None) -> Point:
        """Its size in its own frame, where it stands so."""
        return self.size or (placement and placement.size) or self.default_size

    def is_too_tall_for(self, zone: Zone) -> bool:
        return zone.headroom is not None and self.height > zone.headroom

    def is_barred_from(self, zone: Zone) -> bool:
        return zone.id in self.not_in or self.is_too_tall_for(zone)

    def aspect_bounds(self, area: float) -> tuple[float, float]:
        """The least and greatest longer side over shorter side that the rules allow at `area`."""
        by_side = area / self.min_side**2 if self.min_side else math.inf
        return self.min_aspect or 1.0, min(self.max_aspect or math.inf, by_side)

    def port_offsets(self, kind: str, named: str | None = None) -> tuple[Point, ...]:
        """Where a trip may leave (`out`) or arrive (`in`), from the centre at turn 0."""
        return self.ports_for(kind, named) or ((0.0, 0.0),)

    def ports_for(self, kind: str, named: str | None = None) -> tuple[Point, ...]:
        """Like `port_offsets`, but empty if it has no such port."""
        return tuple(
            port.at
            for port in self.ports
            if (port.id == named if named else port.kind in (kind, "both"))
        )


def _area_within(outline: Outline) -> float:
    """By the shoelace formula, with the circular segment of each curved edge."""
    twice = 0.0
    for start, end in pairwise((*outline, outline[0])):
        twice += start[0] * end[1] - end[0] * start[1]
        if len(start) > 2 and (sweep := 4 * math.atan(start[2])):
            radius = math.dist(start[:2], end[:2]) / (2 * math.sin(sweep / 2))
            twice += radius**2 * (sweep - math.sin(sweep))
    return abs(twice) / 2
