"""The things to be placed."""

import math
from dataclasses import dataclass
from typing import Literal

from solvers.model.base import Point, Record
from solvers.model.layout import Placement

QUARTER_TURNS = (0.0, 90.0, 180.0, 270.0)


@dataclass(frozen=True)
class Port(Record):
    id: str
    kind: Literal["in", "out", "both"]
    at: Point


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
    clearance: float = 0.0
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

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def least_area(self) -> float:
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

    def aspect_bounds(self, area: float) -> tuple[float, float]:
        """The least and greatest longer side over shorter side that the rules allow at `area`."""
        by_side = area / self.min_side**2 if self.min_side else math.inf
        return self.min_aspect or 1.0, min(self.max_aspect or math.inf, by_side)

    def port_offsets(self, kind: str, named: str | None = None) -> tuple[Point, ...]:
        """Where a trip may leave (`out`) or arrive (`in`), from the centre at turn 0."""
        offsets = tuple(
            port.at
            for port in self.ports
            if (port.id == named if named else port.kind in (kind, "both"))
        )
        return offsets or ((0.0, 0.0),)
