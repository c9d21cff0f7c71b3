"""The bodies of many facilities as arrays: turned rectangles, and polygons for other shapes."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from solvers.geometry.arrays import Flags, Floats, Indices, cross, dot
from solvers.geometry.boxes import Box
from solvers.geometry.footprint import Footprint
from solvers.geometry.project_arrays import ProjectArrays
from solvers.model import Layout, Point, turn_vector

_CORNERS = np.array([(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0)])
_NOWHERE = (np.nan,) * 6


@dataclass(frozen=True)
class Bodies:
    """One row for each facility. That of a facility without a place holds NaN."""

    # Of the placement, and the cosine and sine of its turn.
    centre: Floats
    axis: Floats
    # Half the machine's size, in its own frame.
    half_size: Floats
    # Left, front, right and back: from that size to the box round the body, and beyond that.
    margins: Floats
    clearances: Floats
    # The `Footprint` of each that is no rectangle, and None for the others.
    shaped: np.ndarray
    # What `grown` and `with_clearance` have added.
    growth: float = 0.0
    has_clearance: bool = False

    @classmethod
    def of(cls, arrays: ProjectArrays, layout: Layout) -> "Bodies":
        rows = [
            (*at.centre, *turn_vector(at.turn), *f.size_at(at))
            if (at := layout.placements.get(f.id))
            else _NOWHERE
            for f in arrays.facilities
        ]
        table = np.array(rows, float).reshape(-1, 6)
        return cls(table[:, :2], table[:, 2:4], table[:, 4:] / 2, *arrays.footprint_table)

    @classmethod
    def copies(cls, footprint: Footprint, centres: Floats, turn: float) -> "Bodies":
        """One footprint at each of many centres."""
        axis, size = (
            np.tile(pair, (len(centres), 1)) for pair in (turn_vector(turn), footprint.size)
        )
        table = (np.repeat(column, len(centres), 0) for column in ProjectArrays.tabled([footprint]))
        return cls(centres, axis, size / 2, *table)  # type: ignore[arg-type]

    def __getitem__(self, rows: Indices) -> "Bodies":
        columns = self.centre, self.axis, self.half_size, self.margins, self.clearances, self.shaped
        return Bodies(*(c[rows] for c in columns), self.growth, self.has_clearance)  # type: ignore[call-arg, arg-type]

    def grown(self, by: float) -> "Bodies":
        return replace(self, growth=self.growth + by)

    def with_clearance(self, grow: float = 0.0) -> "Bodies":
        """Each body together with its clearance, and `grow` more."""
        return replace(self, growth=self.growth + grow, has_clearance=True)

    @cached_property
    def placed(self) -> Indices:
        return np.flatnonzero(~np.isnan(self.centre[:, 0]))

    @cached_property
    def shaped_rows(self) -> Indices:
        return np.flatnonzero(self.shaped.astype(bool) & ~np.isnan(self.centre[:, 0]))

    @cached_property
    def _rectangles(self) -> tuple[Floats, Floats]:
        """The middle on the site, and half the size, of the turned rectangle round each."""
        sides = self.margins + self.clearances if self.has_clearance else self.margins
        low, high = sides[:, :2], sides[:, 2:]
        half = np.maximum(self.half_size + ((low + high) / 2 + self.growth), 0)
        return (self.to_site((high - low) / 2) if (low != high).any() else self.centre), half

    @cached_property
    def upright(self) -> tuple[Floats, Floats]:
        """The middle, and half the size, of the upright box round each."""
        middle, half = self._rectangles
        reach = _reach(half, np.abs(self.axis))
        if len(rows := self.shaped_rows):
            boxes, middle = shapely.bounds(self[rows].polygons()), middle.copy()
            low, high = boxes[:, :2], boxes[:, 2:]
            middle[rows], reach[rows] = (low + high) / 2, (high - low) / 2
        return middle, reach

    @property
    def corners(self) -> tuple[Floats, Floats]:
        """The lower left and upper right of the upright box round each."""
        middle, reach = self.upright
        return middle - reach, middle + reach

    @property
    def bounds(self) -> Box | None:
        if not len(self.placed):
            return None
        low, high = self.corners
        (x0, y0), (x1, y1) = np.fmin.reduce(low).tolist(), np.fmax.reduce(high).tolist()
        return x0, y0, x1, y1

    def middle(self, *rows: int) -> Point:
        """The middle of these facilities' centres."""
        x, y = zip(*(self.centre[row].tolist() for row in rows), strict=True)
        return sum(x) / len(rows), sum(y) / len(rows)

    def to_site(self, offsets: Floats) -> Floats:
        """Where points in each body's own frame lie. The last axis but one runs over bodies."""
        return self.centre + _turned(offsets, self.axis)

    def polygons(self) -> np.ndarray:
        middle, half = self._rectangles
        rings = (middle + _turned(_CORNERS[:, None] * half, self.axis)).swapaxes(0, 1)
        polygons = np.asarray(shapely.polygons(rings))
        for row in self.shaped_rows.tolist():
            own, (cos, sin) = (
                self.shaped[row].polygon(self.growth, self.has_clearance),
                self.axis[row],
            )
            polygons[row] = shapely.affinity.affine_transform(
                own, (cos, -sin, sin, cos, *self.centre[row])
            )
        return polygons

    def depths_in(self, others: "Bodies") -> Floats:
        """How deep each rectangle is in the other of its row, by the separating axis theorem."""
        between = np.abs(np.stack([dot(self.axis, others.axis), cross(self.axis, others.axis)], 1))
        (middle, half), (other_middle, other_half) = self._rectangles, others._rectangles
        own = half + _reach(other_half, between) - np.abs(self._from_site(other_middle))
        theirs = other_half + _reach(half, between) - np.abs(others._from_site(middle))
        return np.minimum(own, theirs).min(axis=1)

    def meet(self, others: "Bodies") -> Flags:
        """Whether each meets the other of its row."""
        near = self.depths_in(others) >= 0
        rows = np.union1d(self.shaped_rows, others.shaped_rows)
        if len(rows := rows[near[rows]]):
            near[rows] = shapely.intersects(self[rows].polygons(), others[rows].polygons())
        return near

    def share_of(self, starts: Floats, ends: Floats) -> Floats:
        """The share of each row's segment that lies in its body (Liang–Barsky clipping)."""
        first, half = self._from_site(starts), self._rectangles[1]
        run = self._from_site(ends) - first
        run[run == 0] = 1e-200
        one, other = (-half - first) / run, (half - first) / run
        enters = np.minimum(one, other).max(axis=1, initial=0.0)
        leaves = np.maximum(one, other).min(axis=1, initial=1.0)
        shares = np.maximum(leaves - enters, 0.0)
        if len(rows := self.shaped_rows):
            lines = shapely.linestrings(np.stack([starts[rows], ends[rows]], axis=1))
            inside = shapely.intersection(lines, self[rows].polygons())
            shares[rows] = shapely.length(inside) / shapely.length(lines)
        return shares

    def _from_site(self, points: Floats) -> Floats:
        offsets = points - self._rectangles[0]
        return np.stack([dot(self.axis, offsets), cross(self.axis, offsets)], axis=-1)


def _turned(offsets: Floats, axis: Floats) -> Floats:
    (cos, sin), x, y = axis.T, offsets[..., 0], offsets[..., 1]
    return np.stack([cos * x - sin * y, sin * x + cos * y], axis=-1)


def _reach(half: Floats, axis: Floats) -> Floats:
    return half * axis[:, :1] + half[:, ::-1] * axis[:, 1:]
