"""The rules that a layout may break. Each module has one, as a function `violations`.

Those on routes and escape need routers as well, and the evaluator calls them itself.
"""

from solvers.evaluation.rules import (
    against_wall,
    clear_areas,
    floor,
    forbidden_zone,
    frontage,
    max_gap,
    overlap,
    separation,
    shape,
    solids,
    zone,
)

_MODULES = (
    shape,
    floor,
    solids,
    clear_areas,
    zone,
    forbidden_zone,
    against_wall,
    frontage,
    overlap,
    separation,
    max_gap,
)
# The rules on placed facilities. Placing further ones mends none of these.
PLACEMENT_RULES = tuple(module.violations for module in _MODULES)
