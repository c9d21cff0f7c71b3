"""The shapes and turns that a search tries for a facility."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solvers.model import Facility, Placement, Point, turn_vector

# A facility without a shape rule is still not drawn out further than this.
LONGEST_ASPECT = 12.0


@dataclass(frozen=True)
class PoseOption:
    size: Point
    turn: float
    # Whether it stands back from its passage by its clearance, as opposed to flush.
    is_set_back: bool = field(default=False, compare=False)

    @cached_property
    def frame(self) -> tuple[float, float, float, float]:
        """Half width, half height, cosine and sine, with whole quarter turns taken out."""
        quarters, rest = divmod(self.turn, 90)
        width, height = self.size[::-1] if quarters % 2 else self.size
        return width / 2, height / 2, *turn_vector(rest)

    @cached_property
    def extent(self) -> Point:
        """Half the width and height of the upright box round the body."""
        half_width, half_height, cos, sin = self.frame
        return half_width * cos + half_height * sin, half_width * sin + half_height * cos

    def turned(self, offset: Point) -> Point:
        return Placement((0.0, 0.0), turn=self.turn).to_site(offset)


def poses_of(
    facility: Facility, aspect_step: float, depths: Iterable[float], first: PoseOption | None
) -> list[PoseOption]:
    """All that differ in outline or ports. `first`, if given, wins over its equals."""
    sizes = [facility.size] if facility.size else _shapes(facility, aspect_step, depths)
    poses = [PoseOption(size, turn) for turn in facility.turns for size in sizes]
    by_appearance = {_appearance(facility, pose): pose for pose in reversed(poses)}
    if first:
        by_appearance[_appearance(facility, first)] = first
    distinct = by_appearance.values()
    if facility.size:
        return sorted(distinct, key=lambda pose: pose.turn % 360)
    # Neighbours in this order are alike, which is what a small change of shape relies on.
    return sorted(distinct, key=lambda pose: (_appearance(facility, pose)[1], pose.extent))


def _appearance(facility: Facility, pose: PoseOption) -> tuple[object, tuple[Point, ...]]:
    return pose.frame, tuple(pose.turned(port.at) for port in facility.ports)


def _shapes(facility: Facility, aspect_step: float, depths: Iterable[float]) -> list[Point]:
    """Evenly stepped aspects, and the shapes that are exactly as deep as a bay of the site."""
    area = facility.least_area
    if facility.min_side and facility.area_range:
        area = max(area, facility.min_side**2 * (facility.min_aspect or 1.0))
    low, allowed = facility.aspect_bounds(area)
    high = max(low, min(allowed, LONGEST_ASPECT))
    steps = math.ceil(math.log(high / low) / math.log(aspect_step))
    sides = [math.sqrt(area * aspect) for aspect in np.geomspace(low, high, steps + 1)]
    sides += [d for d in depths if low <= max(d * d / area, area / (d * d)) <= allowed]
    shapes = [(side, area / side) for side in sides]
    return shapes + [(h, w) for w, h in shapes if not math.isclose(w, h)]
