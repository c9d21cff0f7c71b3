"""Whether the floor and the zones are large enough."""

import math
from collections.abc import Iterator, Sequence

from shapely.geometry.base import BaseGeometry

from solvers.evaluation.infeasibility.fixed_part import FixedPart
from solvers.evaluation.verdict import Violation
from solvers.model import Facility


def area_faults(fixed: FixedPart) -> Iterator[Violation]:
    facilities = fixed.arrays.facilities
    if fixed.shapes.floor is not None:
        yield from shortage(fixed, facilities, fixed.shapes.floor, "The facilities", "the floor")
    for zone, rows in fixed.arrays.rows_by_zone.items():
        members = [facilities[row] for row in rows]
        who = f"The facilities of zone {zone}"
        yield from shortage(fixed, members, fixed.shapes.zones[zone], who, "the zone")


def shortage(
    fixed: FixedPart, facilities: Sequence[Facility], area: BaseGeometry, who: str, where: str
) -> Iterator[Violation]:
    """A violation if the facilities take up more than is open in `area`."""
    free = fixed.open_part(area).area
    if sum(map(fixed.least_area, facilities)) > free:
        need, unit = sum(f.least_area for f in facilities), f"{fixed.project.units}²"
        ids = tuple(facility.id for facility in facilities)
        if len(facilities) == 1:
            message = f"{facilities[0].label} needs {need:.7g} {unit}"
        else:
            message = f"{who} need {need:.7g} {unit}"
        middle = area.representative_point()
        message += f", but {where} has only {free:.7g} {unit} free"
        yield Violation("area", message, ids, (middle.x, middle.y))


def separation_faults(fixed: FixedPart) -> Iterator[Violation]:
    for rule, rows in zip(*fixed.arrays.separations[:2], strict=True):
        if rule.max_gap is not None:
            clearance = fixed.locked.clearances[rows].min(axis=1).max()
            if (
                least := max(clearance, min(rule.gaps or (0.0,)))
            ) > rule.max_gap + 2 * fixed.tolerance:
                gaps = (fixed.resolved.length(gap) for gap in (least, rule.max_gap))
                message = "{} must be at least {} and at most {} apart".format(
                    " and ".join(map(fixed.arrays.label, rows)), *gaps
                )
                yield Violation("max-gap", message, fixed.arrays.ids(*rows))
    if fixed.shapes.floor is None:
        return
    x0, y0, x1, y1 = fixed.shapes.floor.bounds
    width, height = x1 - x0 + 4 * fixed.tolerance, y1 - y0 + 4 * fixed.tolerance
    _, pairs, limits = fixed.arrays.separations
    for rows, (x, y, centres) in zip(pairs.tolist(), limits.tolist(), strict=True):
        sides = sum(min(fixed.arrays.facilities[row].size or (0.0,)) for row in rows)
        too_wide = x + sides > width and y + sides > height
        if too_wide or centres > math.hypot(width - sides / 2, height - sides / 2):
            names = " and ".join(map(fixed.arrays.label, rows))
            message = f"{names} must be further apart than the floor allows"
            yield Violation("separation", message, fixed.arrays.ids(*rows))
