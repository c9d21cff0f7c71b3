"""A facility that must stand against a wall has that whole side at one."""

from collections.abc import Iterator

import shapely

from solvers.evaluation.verdict import Violation
from solvers.geometry.boxes import rectangle
from solvers.geometry.footprint import Footprint
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import SIDES, AgainstWall, Point, Site


def wall_side(footprint: Footprint, rule: AgainstWall, site: Site) -> tuple[Point, Point, float]:
    """The ends of the side, anticlockwise round the body, and how far from a wall it may be."""
    side, corners = SIDES.index(rule.side), rectangle(*footprint.box)
    reach = max(footprint.clearances[side], site.floor.margin if site.floor else 0.0)
    return corners[side - 1], corners[side], reach


def violations(layout: ResolvedLayout) -> Iterator[Violation]:
    for row in layout.placed_among(layout.arrays.against_wall).tolist():
        facility = layout.arrays.facilities[row]
        rule, placement = facility.against_wall, layout.layout.placements[facility.id]
        assert rule is not None
        *ends, reach = wall_side(Footprint.of(facility, placement), rule, layout.site)
        side = shapely.LineString([placement.to_site(end) for end in ends])
        walls = layout.shapes.outer_walls if rule.outer else layout.shapes.all_walls
        slack, wall = 2 * layout.tolerance, "an outer wall" if rule.outer else "a wall"
        near = walls.intersection(side.buffer(2 * (reach + slack) + side.length))
        if not near.buffer(reach + slack).covers(side):
            text = f"does not stand with its {rule.side} against {wall}"
            if not walls.is_empty:
                points = shapely.line_interpolate_point(
                    side, [n / 32 for n in range(33)], normalized=True
                )
                excess = shapely.distance(walls, points).max() - reach
                text += f": it is {layout.length(max(excess, slack))} too far off"
            yield Violation.of(
                layout, row, "against-wall", "{} " + text, (side.centroid.x, side.centroid.y)
            )
