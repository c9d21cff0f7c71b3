"""The rules that a layout may break. Each module has one, as a function `violations`."""

from solvers.evaluation.rules import (
    clear_areas,
    floor,
    frontage,
    overlap,
    separation,
    shape,
    solids,
    zone,
)

# The rules on placed facilities. Placing further ones mends none of these.
PLACEMENT_RULES = tuple(
    rule.violations
    for rule in (shape, floor, solids, clear_areas, zone, frontage, overlap, separation)
)
