"""The bodies of many facilities as arrays of turned rectangles."""

from dataclasses import dataclass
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

    centre: Floats
    # Half the size, in the facility's own frame.
    half: Floats
    # The cosine and sine of the turn.
    axis: Floats
    clearance_widths: Floats

    @classmethod
    def of(cls, arrays: ProjectArrays, layout: Layout) -> "Bodies":
        rows = [
            (*at.centre, *f.size_at(at), *turn_vector(at.turn))
            if (at := layout.placements.get(f.id))
            else _NOWHERE
            for f in arrays.facilities
        ]
        table = np.array(rows, float).reshape(-1, 6)
        return cls(table[:, :2], table[:, 2:4] / 2, table[:, 4:], arrays.clearance_widths)

    @classmethod
    def copies(cls, footprint: Footprint, centres: Floats, turn: float) -> "Bodies":
        """One footprint at each of many centres."""
        rows, widths = (len(centres), 1), np.full(len(centres), footprint.clearance_width)
        return cls(
            centres, np.tile(footprint.size, rows) / 2, np.tile(turn_vector(turn), rows), widths
        )

    def __getitem__(self, rows: Indices) -> "Bodies":
        return Bodies(
            self.centre[rows], self.half[rows], self.axis[rows], self.clearance_widths[rows]
        )

    @cached_property
    def placed(self) -> Indices:
        return np.flatnonzero(~np.isnan(self.centre[:, 0]))

    @cached_property
    def reach(self) -> Floats:
        """Half the size of the upright box round each."""
        return _reach(self.half, np.abs(self.axis))

    @property
    def bounds(self) -> Box | None:
        if not len(self.placed):
            return None
        low = np.fmin.reduce(self.centre - self.reach).tolist()
        high = np.fmax.reduce(self.centre + self.reach).tolist()
        return low[0], low[1], high[0], high[1]

    def middle(self, *rows: int) -> Point:
        """The middle of these facilities' centres."""
        x, y = zip(*(self.centre[row].tolist() for row in rows), strict=True)
        return sum(x) / len(rows), sum(y) / len(rows)

    def grown(self, by: Floats | float) -> "Bodies":
        half = np.maximum(self.half + np.reshape(by, (-1, 1)), 0)
        return Bodies(self.centre, half, self.axis, self.clearance_widths)

    def with_clearance(self, grow: float = 0.0) -> "Bodies":
        """Each body together with its clearance, and `grow` more."""
        return self.grown(self.clearance_widths + grow)

    def to_site(self, offsets: Floats) -> Floats:
        """Where points in each body's own frame lie. The last axis but one runs over bodies."""
        cos, sin = self.axis.T
        x, y = offsets[..., 0], offsets[..., 1]
        return self.centre + np.stack([cos * x - sin * y, sin * x + cos * y], axis=-1)

    def from_site(self, points: Floats) -> Floats:
        offsets = points - self.centre
        return np.stack([dot(self.axis, offsets), cross(self.axis, offsets)], axis=-1)

    def polygons(self) -> np.ndarray:
        rings = self.to_site(_CORNERS[:, None] * self.half).swapaxes(0, 1)
        return np.asarray(shapely.polygons(rings))

    def meet(self, others: "Bodies") -> Flags:
        """Whether each meets the other of its row, by the separating axis theorem."""
        between = np.abs(np.stack([dot(self.axis, others.axis), cross(self.axis, others.axis)], 1))
        near = np.abs(self.from_site(others.centre)) <= self.half + _reach(others.half, between)
        near &= np.abs(others.from_site(self.centre)) <= others.half + _reach(self.half, between)
        return near[:, 0] & near[:, 1]

    def share_of(self, starts: Floats, ends: Floats) -> Floats:
        """The share of each row's segment that lies in its body (Liang–Barsky clipping)."""
        first = self.from_site(starts)
        run = self.from_site(ends) - first
        run[run == 0] = 1e-200
        one, other = (-self.half - first) / run, (self.half - first) / run
        enters = np.minimum(one, other).max(axis=1, initial=0.0)
        leaves = np.maximum(one, other).min(axis=1, initial=1.0)
        return np.maximum(leaves - enters, 0.0)


def _reach(half: Floats, axis: Floats) -> Floats:
    return half * axis[:, :1] + half[:, ::-1] * axis[:, 1:]
