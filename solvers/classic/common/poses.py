"""The ways in which a facility of a fixed shape can stand."""

import math
from typing import NamedTuple

from solvers.model import Facility, Placement


class Pose(NamedTuple):
    """A body's extent along x and y, and its number of quarter turns."""

    width: float
    height: float
    quarter: int


def poses(facility: Facility) -> list[Pose]:
    """One for each quarter turn that makes a difference. A flexible facility is at its squarest."""
    length = math.sqrt(facility.least_area * (facility.min_aspect or 1.0))
    width, height = facility.size or (length, facility.least_area / length)
    distinct: dict[object, Pose] = {}
    for turn in facility.turns or (0.0,):
        if turn % 90 == 0:
            quarter = int(turn // 90) % 4
            sides = (height, width) if quarter % 2 else (width, height)
            ports = tuple(Placement((0, 0), turn=turn).to_site(port.at) for port in facility.ports)
            distinct.setdefault((sides, ports), Pose(*sides, quarter))
    return list(distinct.values())


def aspect_is_legal(facility: Facility, width: float, height: float) -> bool:
    least, most = facility.aspect_bounds(width * height)
    return least * (1 - 1e-9) <= max(width / height, height / width) <= most * (1 + 1e-9)
