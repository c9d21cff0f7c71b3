"""Rules that hold a facility near a wall or an exit, as the centres that they may allow."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.evaluation.infeasibility.fixed_part import FixedPart
from solvers.evaluation.rules.against_wall import wall_side
from solvers.geometry.footprint import Footprint
from solvers.model import AgainstWall, Facility, Placement, Point

# A polygon with this many times a circle's radius holds the circle.
_ROUNDING = 1.01


def ties_of(
    fixed: FixedPart, facility: Facility
) -> Iterator[tuple[str, Callable[[Footprint, float], BaseGeometry]]]:
    """Each rule in words, with the centres for a footprint at a turn. They are never too few."""
    if (rule := facility.against_wall) and facility.size:
        wall = "an outer wall" if rule.outer else "a wall"
        yield f"with its {rule.side} against {wall}", partial(_at_wall, fixed, rule)
    if (escape := fixed.whole.escape) and escape.exits:
        exits = shapely.multipoints([each.at for each in escape.exits])
        near = exits.buffer(_ROUNDING * escape.max_length + 4 * fixed.tolerance)
        if not near.covers(
            fixed.shapes.zones[facility.zone] if facility.zone else fixed.shapes.floor
        ):
            ports = [port.at for port in facility.ports] or [(0.0, 0.0)]
            words = f"within {fixed.resolved.length(escape.max_length)} of an exit"
            yield words, lambda _, turn: _holding(near, ports, turn)


def _at_wall(
    fixed: FixedPart, rule: AgainstWall, footprint: Footprint, turn: float
) -> BaseGeometry:
    start, end, reach = wall_side(footprint, rule, fixed.project.site)
    walls = fixed.shapes.outer_walls if rule.outer else fixed.shapes.all_walls
    near = walls.buffer(_ROUNDING * reach + 4 * fixed.tolerance)
    return _holding(near, [(x, y) for x, y in np.linspace(start, end, 3).tolist()], turn)


def _holding(area: BaseGeometry, points: list[Point], turn: float) -> BaseGeometry:
    """The centres at which all these points of a facility lie in the area."""
    offsets = (np.array(Placement((0.0, 0.0), turn=turn).to_site(point)) for point in points)
    return shapely.intersection_all([shapely.transform(area, partial(np.add, -o)) for o in offsets])
