"""The shapes that facilities may take, in one form for rigid and flexible ones."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.engine.blocks.frame import BlockFrame
from solvers.engine.blocks.free_floor import TOLERANCE
from solvers.geometry.arrays import Flags, Floats, Indices
from solvers.geometry.footprint import Footprint
from solvers.model import Facility, Placement, Point


class ShapeLimits(NamedTuple):
    """Any width from `narrowest` to `widest` will do, if the longer side is at least `long`."""

    area: Floats
    narrowest: Floats
    widest: Floats
    long: Floats
    clearance: Floats
    rigid: Flags

    @property
    def taken(self) -> Floats:
        """The area of each facility with its clearance, at its squarest."""
        band = 2 * self.clearance
        return (self.long + band) * (self.area / self.long + band)

    @property
    def common_gap(self) -> float | None:
        """The gap between any two facilities if all are rigid and alike, else None."""
        alike = all(np.ptp(values) < TOLERANCE for values in (self.area, self.long, self.clearance))
        return self.clearance[0] if alike and self.rigid.all() else None

    def gaps(self, pairs: Indices) -> Floats:
        """What must lie between the bodies of each pair. Their clearances may overlap."""
        return self.clearance[pairs].max(1)

    def grown(self, boxes: Floats) -> Floats:
        """One box for each facility, or one for all, widened by each facility's clearance."""
        return boxes + self.clearance[:, None] * (-1, -1, 1, 1)

    def shrunk(self, boxes: Floats) -> Floats:
        return boxes - self.clearance[:, None] * (-1, -1, 1, 1)

    def cell_needs(self, lenience: float) -> Floats:
        """Rows of the least width, height, longer side and area, and of the band round that."""
        least = np.array([self.narrowest, self.area / self.widest, self.long, self.area])
        return np.vstack([least * lenience, self.clearance])

    def nearest_widths(self, widths: Floats) -> Floats:
        short = self.area / self.long
        lying = widths * widths > self.area
        widths = np.where(lying, np.maximum(widths, self.long), np.minimum(widths, short))
        return np.clip(widths, self.narrowest, self.widest)

    def widths_within(self, cells: Floats) -> Floats:
        """The widths that suit cells of these sizes best."""
        width, height = np.maximum(cells, 1e-12).T
        return self.nearest_widths(np.sqrt(self.area * width / height))


def shapes_of(facilities: Sequence[Facility], frame: BlockFrame, floor: Point) -> ShapeLimits:
    """In the frame's units, on a floor whose size in the site's units is `floor`."""
    scale = frame.scale
    area, narrowest, widest, long = np.array([_limits(f, frame, floor) for f in facilities]).T
    return ShapeLimits(
        area / scale**2,
        narrowest / scale,
        widest / scale,
        long / scale,
        np.array([Footprint.of(facility).clearance_width for facility in facilities]) / scale,
        np.array([facility.size is not None for facility in facilities]),
    )


def placements_for(
    facility: Facility, frame: BlockFrame, centre: Point, size: Point
) -> list[Placement]:
    """One for each turn at which the body can measure `size` along the frame's axes."""
    turns = frame.turns(facility)
    if not facility.size:
        return [Placement(centre, (size[swaps], size[not swaps]), t) for t, swaps in turns.items()]
    width, depth = facility.size
    swapped = (width > depth) != (size[0] > size[1])
    fitting = [turn for turn, swaps in turns.items() if width == depth or swaps == swapped]
    return [Placement(centre, None, turn) for turn in fitting or turns]


def _limits(facility: Facility, frame: BlockFrame, floor: Point) -> tuple[float, ...]:
    if facility.size:
        widths = [facility.size[swaps] for swaps in frame.turns(facility).values()]
        return facility.least_area, min(widths), max(widths), max(facility.size)
    area = facility.least_area
    if facility.area_range and facility.min_side:
        area = max(area, facility.min_side**2 * (facility.min_aspect or 1.0))
    squarest, thinnest = facility.aspect_bounds(area)
    longest = math.sqrt(area * max(squarest, thinnest))
    narrowest = max(area / longest, area / floor[1])
    return area, narrowest, max(narrowest, min(longest, floor[0])), math.sqrt(area * squarest)
