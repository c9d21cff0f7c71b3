"""Drawings and pictures that lie under the plan, to trace and snap to. They carry no rule."""

from dataclasses import dataclass

from solvers.model.base import Point, Record


@dataclass(frozen=True)
class Tracing(Record):
    """The polylines of one layer of an imported drawing."""

    name: str
    lines: tuple[tuple[Point, ...], ...]


@dataclass(frozen=True)
class Picture(Record):
    """A PNG or JPEG file's bytes, with its lower left corner and its size on the site."""

    name: str
    data: bytes
    corner: Point
    size: Point


@dataclass(frozen=True)
class Origin(Record):
    """The way back to the imported drawing: scale by `scale`, turn by `turn`, add `offset`."""

    offset: Point = (0.0, 0.0)
    turn: float = 0.0
    scale: float = 1.0
