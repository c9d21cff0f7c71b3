"""What a picture is made of, whatever its format. Lengths are points, and y runs down the page."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from designer.drawing.styles import BLACK, RULE
from solvers.model import Point

Anchor = Literal["start", "middle", "end"]

POINTS_A_MILLIMETRE = 72 / 25.4


class Rect(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def corners(self) -> list[Point]:
        left, top, right, bottom = self.x, self.y, self.right, self.bottom
        return [(left, top), (right, top), (right, bottom), (left, bottom)]


@dataclass(frozen=True)
class ShapeMark:
    """Open lines, or closed rings that are filled by the even-odd rule."""

    lines: list[list[Point]]
    closed: bool = True
    fill: str | None = None
    stroke: str | None = None
    width: float = 0.5
    # The lengths of dashes and gaps.
    dashes: tuple[float, ...] = ()
    opacity: float = 1.0


@dataclass(frozen=True)
class TextMark:
    """One line of plain text. `at` is on its baseline."""

    at: Point
    text: str
    size: float
    colour: str = BLACK
    anchor: Anchor = "start"
    bold: bool = False
    # Degrees anticlockwise.
    turn: float = 0.0


Mark = ShapeMark | TextMark


@dataclass(frozen=True)
class Sheet:
    title: str
    size: Point
    marks: list[Mark]


def rule(start: Point, end: Point, colour: str = RULE, width: float = 0.5) -> ShapeMark:
    return ShapeMark([[start, end]], closed=False, stroke=colour, width=width)
