"""How `auto` appears in the list of methods."""

from solvers.engine import blocks
from solvers.model import Project
from solvers.search.features import BUILDABLE, FEATURES, uses
from solvers.search.method import Method

_AISLE_WARM_UPS = ("solvers.engine.aisles.entry:warm_up",)
_ROW_WARM_UPS = ("solvers.engine.rows.entry:warm_up",)
_COARSE_WARM_UPS = ("solvers.engine.placement.coarse.entry:warm_up",)
_PLACEMENT_WARM_UPS = (
    "solvers.engine.placement.warm_ups:annealing",
    "solvers.engine.placement.warm_ups:regions_and_polish",
)


def needs_aisle_engine(project: Project) -> bool:
    """Pools are shared out before any engine sees the project."""
    return uses(project, *(name for name in BUILDABLE if name != "pools"))


def _warm_ups_for(project: Project) -> tuple[str, ...]:
    if needs_aisle_engine(project):
        return _AISLE_WARM_UPS
    from solvers.engine.blocks.entry import share_of_budget
    from solvers.engine.placement.coarse.entry import suits_coarse_model
    from solvers.engine.rows.corridor import corridor_of

    # The stages of a search with choices are projects of their own, which cannot be foreseen.
    has_choices = uses(project, "pools", "clusters", "sliding passages")
    needs_blocks = has_choices or any(share_of_budget(project, near) for near in (False, True))
    needs_rows = has_choices or corridor_of(project) is not None
    needs_coarse = has_choices or suits_coarse_model(project)
    return (
        _PLACEMENT_WARM_UPS
        + _COARSE_WARM_UPS * needs_coarse
        + blocks.WARM_UPS * needs_blocks
        + _ROW_WARM_UPS * needs_rows
    )


AUTO = Method(
    name="auto",
    title="Automatic",
    description="Picks the best technique for the project and obeys every rule. Needs no tuning.",
    entry="solvers.engine.portfolio:search",
    warm_ups=(
        *_AISLE_WARM_UPS,
        *_PLACEMENT_WARM_UPS,
        *_COARSE_WARM_UPS,
        *blocks.WARM_UPS,
        *_ROW_WARM_UPS,
    ),
    warm_ups_for=_warm_ups_for,
    interim="solvers.engine.interim.entry:search",
    features=frozenset(FEATURES),
    improves=True,
)
