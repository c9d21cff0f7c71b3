"""Whether the floor and the zones are large enough."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.evaluation.infeasibility.fixed_part import FixedPart, body_area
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
    for barred in fixed.project.site.zones:
        members = [facility for facility in facilities if facility.is_barred_from(barred)]
        if len(members) > 1 and fixed.shapes.floor is not None:
            who = f"The facilities that keep out of zone {barred.id}"
            rest = fixed.shapes.floor - fixed.shapes.zones[barred.id]
            yield from shortage(fixed, members, rest, who, "the rest of the floor")


def shortage(
    fixed: FixedPart, facilities: Sequence[Facility], area: BaseGeometry, who: str, where: str
) -> Iterator[Violation]:
    """A violation if the facilities take up more than is open in `area`."""
    free = fixed.open_part(area).area
    if sum(map(fixed.least_area, facilities)) > free:
        need, unit = sum(map(body_area, facilities)), f"{fixed.project.units}²"
        ids = tuple(facility.id for facility in facilities)
        if len(facilities) == 1:
            message = f"{facilities[0].label} needs {need:.7g} {unit}"
        else:
            message = f"{who} need {need:.7g} {unit}"
        middle = area.representative_point()
        message += f", but {where} has only {free:.7g} {unit} free"
        yield Violation("area", message, ids, (middle.x, middle.y))


def _range_of(fixed: FixedPart, row: int) -> BaseGeometry | None:
    """The area that a facility cannot leave: its body if it is locked, or else its zone."""
    facility = fixed.arrays.facilities[row]
    if body := fixed.resolved.placed.get(facility.id):
        return body.polygon()
    return fixed.shapes.zones[facility.zone] if facility.zone else None


def separation_faults(fixed: FixedPart) -> Iterator[Violation]:
    for rule, rows in zip(*fixed.arrays.separations[:2], strict=True):
        if rule.max_gap is not None:
            clearance = fixed.locked.clearances[rows].min(axis=1).max()
            apart = shapely.distance(*(_range_of(fixed, row) for row in rows))
            least = max(clearance, min(rule.gaps or (0.0,)), np.nan_to_num(apart))
            if least > rule.max_gap + 2 * fixed.tolerance:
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
