"""How `auto` appears in the list of methods."""

from solvers.engine import blocks
from solvers.search.features import BUILDABLE, FEATURES
from solvers.search.method import Method

AUTO = Method(
    name="auto",
    title="Automatic",
    description="Picks the best technique for the project and obeys every rule. Needs no tuning.",
    entry="solvers.engine.portfolio:search",
    warm_ups=(
        "solvers.engine.placement.warm_ups:annealing",
        *blocks.WARM_UPS,
        "solvers.engine.placement.warm_ups:regions_and_polish",
    ),
    features=FEATURES.keys() - BUILDABLE.keys(),
    improves=True,
)
