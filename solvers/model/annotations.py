"""Column grids, notes and dimensions. They are drawn on the plan, and carry no rule."""

from dataclasses import dataclass
from typing import Literal

from solvers.model.base import Point, Record

AttachedKind = Literal["facility", "floor", "wall", "obstacle", "passage", "zone", "grid"]


@dataclass(frozen=True)
class GridAxis(Record):
    name: str
    # From the grid's origin.
    at: float


@dataclass(frozen=True)
class ColumnGrid(Record):
    """A building's named axes. Its columns are among the site's obstacles, like any others."""

    id: str
    # Each of `x_axes` lies at some x of the grid's own frame, and so runs along y.
    x_axes: tuple[GridAxis, ...]
    y_axes: tuple[GridAxis, ...]
    origin: Point = (0.0, 0.0)
    turn: float = 0.0
    # The size of the columns that the editor keeps at the crossings.
    column: Point | None = None
    # Whether crossings on the outline have columns too.
    edge_columns: bool = False


@dataclass(frozen=True)
class Attachment(Record):
    """A point that follows a part of the plan. Without a `kind`, it stays `at` its place."""

    at: Point
    kind: AttachedKind | None = None
    id: str = ""
    # The index of an edge. A grid's x axes count 0, 1, … and its y axes −1, −2, …
    edge: int = 0
    # On a facility: the offset from its centre, in halves of its size. On an edge: the share of
    # the way along it, and the distance to its left in half widths, or else in its lengths.
    shares: Point = (0.0, 0.0)


@dataclass(frozen=True)
class PlanNote(Record):
    id: str
    text: str
    anchor: Attachment
    # From the anchor to the middle of the text.
    offset: Point = (0.0, 0.0)
    # Whether a line points from the text to the anchor.
    leader: bool = False


@dataclass(frozen=True)
class PlanDimension(Record):
    id: str
    start: Attachment
    end: Attachment
    # The angle along which it measures. None is straight from the start to the end.
    direction: float | None = None
    # From the start to the dimension line, to the left of the direction.
    offset: float = 0.0
