"""The part of `auto` for block layouts: full floors, flexible areas and regular grids."""

WARM_UPS = (
    "solvers.engine.blocks.warm_ups:slicing",
    "solvers.engine.blocks.warm_ups:penalty_and_grid",
    "solvers.engine.blocks.warm_ups:tiling",
)
