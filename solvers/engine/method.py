"""How `auto` appears in the list of methods."""

from solvers.engine import blocks
from solvers.model import Project
from solvers.search.features import BUILDABLE, FEATURES, uses
from solvers.search.method import Method

_AISLE_WARM_UPS = ("solvers.engine.aisles.entry:warm_up",)
_OTHER_WARM_UPS = (
    "solvers.engine.placement.warm_ups:annealing",
    *blocks.WARM_UPS,
    "solvers.engine.placement.warm_ups:regions_and_polish",
)


def needs_aisle_engine(project: Project) -> bool:
    """Pools are shared out before any engine sees the project."""
    return uses(project, *(name for name in BUILDABLE if name != "pools"))


def _warm_ups_for(project: Project) -> tuple[str, ...]:
    return _AISLE_WARM_UPS if needs_aisle_engine(project) else _OTHER_WARM_UPS


AUTO = Method(
    name="auto",
    title="Automatic",
    description="Picks the best technique for the project and obeys every rule. Needs no tuning.",
    entry="solvers.engine.portfolio:search",
    warm_ups=(*_AISLE_WARM_UPS, *_OTHER_WARM_UPS),
    warm_ups_for=_warm_ups_for,
    features=frozenset(FEATURES),
    improves=True,
)
