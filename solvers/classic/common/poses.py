"""The ways in which a facility of a fixed shape can stand."""

import math
from typing import NamedTuple

from solvers.model import Facility, Placement

LONGEST_ASPECT = 4.0


class UprightPose(NamedTuple):
    """A body's extent along x and y, and its number of quarter turns."""

    width: float
    height: float
    quarter: int


def poses(facility: Facility, aspect: float | None = None) -> list[UprightPose]:
    """One for each quarter turn that makes a difference; by default of the squarest shape."""
    length = math.sqrt(facility.least_area * (aspect or facility.min_aspect or 1.0))
    width, height = facility.size or (length, facility.least_area / length)
    distinct: dict[object, UprightPose] = {}
    for turn in facility.turns or (0.0,):
        if turn % 90 == 0:
            quarter = int(turn // 90) % 4
            sides = (height, width) if quarter % 2 else (width, height)
            ports = tuple(Placement((0, 0), turn=turn).to_site(port.at) for port in facility.ports)
            distinct.setdefault((sides, ports), UprightPose(*sides, quarter))
    return list(distinct.values())


def poses_of_several_shapes(facility: Facility) -> list[UprightPose]:
    """For a flexible facility, also those of its longest shape and of one in between."""
    if facility.size:
        return poses(facility)
    least, most = facility.aspect_bounds(facility.least_area)
    most = max(least, min(most, LONGEST_ASPECT))
    found = [pose for a in (least, math.sqrt(least * most), most) for pose in poses(facility, a)]
    # Unlike a rigid one, it can lie the other way without a turn.
    found += [UprightPose(pose.height, pose.width, pose.quarter) for pose in found]
    with_ports = bool(facility.ports)
    distinct = {(pose.width, pose.height, with_ports * pose.quarter): pose for pose in found[::-1]}
    return list(distinct.values())


def aspect_is_legal(facility: Facility, width: float, height: float) -> bool:
    least, most = facility.aspect_bounds(width * height)
    return least * (1 - 1e-9) <= max(width / height, height / width) <= most * (1 + 1e-9)
