"""The rules that the user has set for single facilities and pairs, and how a layout meets them."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from designer.formats.reports.tables import Table
from solvers.evaluation.analysis import Figures
from solvers.formatting import called
from solvers.geometry.footprint import Body
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Separation


class PlacementRule(NamedTuple):
    # As in a `Violation`.
    rule: str
    asks: str
    measured: str = ""


def rules_table(figures: Figures) -> Table:
    """Of the placed facilities. The evaluator's verdict says whether a rule is kept."""
    layout, placed = figures.resolved, figures.resolved.placed
    found: list[tuple[tuple[Body, ...], Iterator[PlacementRule]]]
    found = [((body,), _own_rules(layout, body)) for body in placed.values()]
    for separation in figures.project.separations:
        if all(name in placed for name in separation.between):
            one, other = (placed[name] for name in separation.between)
            found.append(((one, other), _pair_rules(layout, separation, one, other)))
    broken = {(fault.rule, frozenset(fault.facilities)) for fault in figures.verdict.violations}
    table = Table("Rules of placement", ("Facility", "Rule", "In this layout", "Kept"), [])
    for bodies, rules in found:
        names = " and ".join(body.facility.label for body in bodies)
        ids = frozenset(body.facility.id for body in bodies)
        for rule, asks, measured in rules:
            table.rows.append((names, asks, measured, "No" if (rule, ids) in broken else "Yes"))
    return table


def _own_rules(layout: ResolvedLayout, body: Body) -> Iterator[PlacementRule]:
    facility = body.facility
    if facility.zone:
        yield PlacementRule("zone", f"In {called('zone', facility.zone)}")
    if facility.not_in:
        zones = ", ".join(called("zone", zone) for zone in facility.not_in)
        yield PlacementRule("not-in", f"Outside {zones}")
    if low := [called("zone", z.id) for z in layout.site.zones if facility.is_too_tall_for(z)]:
        tall = f"{layout.length(facility.height)} tall"
        yield PlacementRule("headroom", f"Outside {', '.join(low)}, for its height", tall)
    if rule := facility.against_wall:
        wall = "an outer wall" if rule.outer else "a wall"
        yield PlacementRule("against-wall", f"{rule.side.capitalize()} against {wall}")


def _pair_rules(
    layout: ResolvedLayout, separation: Separation, one: Body, other: Body
) -> Iterator[PlacementRule]:
    def length(value: float) -> str:
        return layout.length(value if value > layout.tolerance else 0.0)

    # The evaluator reports a separation once, so its gap and its centres share a row.
    least = []
    if separation.gaps:
        a, b = one.box, other.box
        gaps = [max(a[axis] - b[axis + 2], b[axis] - a[axis + 2]) for axis in (0, 1)]
        asks, measured = f"{length(separation.gaps[0])} apart", length(max(gaps))
        if len(set(separation.gaps)) > 1:
            asks += f" along x or {length(separation.gaps[1])} along y"
            measured = " and ".join(map(length, gaps))
        least.append((f"At least {asks}", measured))
    if separation.min_centres:
        asks = f"Centres at least {length(separation.min_centres)} apart"
        distance = math.dist(one.placement.centre, other.placement.centre)
        least.append((asks, length(distance)))
    if least:
        yield PlacementRule("separation", *map(". ".join, zip(*least, strict=True)))
    if separation.max_gap is not None:
        gap = one.polygon().distance(other.polygon())
        yield PlacementRule("max-gap", f"At most {length(separation.max_gap)} apart", length(gap))
