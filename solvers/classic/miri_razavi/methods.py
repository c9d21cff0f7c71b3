"""How the heuristic and the mixed-integer model appear in the list of methods."""

from solvers.classic.common import objections
from solvers.classic.common.parameters import ROUTED_WARM_UP, run_length, share
from solvers.classic.common.site_boxes import is_square_cornered, passage_edges
from solvers.model import GRADE_VALUES, Project
from solvers.search.method import Method, Parameter

# The model has four binaries for each pair; beyond this it seldom finds any layout.
MAX_MODELLED = 40


def _model_objection(project: Project) -> str | None:
    """What would make the model's bound untrue."""
    if (count := len(project.facilities)) > MAX_MODELLED:
        return f"the model is for {MAX_MODELLED} facilities at most, not {count}"
    if project.rating_weight and any(GRADE_VALUES[rating.grade] for rating in project.ratings):
        return "closeness ratings use straight distances, which a linear model cannot express"
    if any(separation.min_centres for separation in project.separations):
        return "a linear model cannot keep a straight distance between centres"
    if any(passage.slide for passage in project.site.passages):
        return "the model cannot slide passages"
    if any(p.locked and p.turn % 90 for p in project.layout.placements.values()):
        return "a locked facility stands at a slant"
    if not is_square_cornered(project.site):
        return "every edge of the site must run along x or y"
    return None


def _frontage_objection(project: Project) -> str | None:
    if objections.frontage(project) and not passage_edges(project.site):
        return "it can make a facility front only a passage that runs along x or y"
    return None


CONSTRUCT_IMPROVE = Method(
    name="construct-improve",
    title="Construct and improve",
    description=(
        "Puts each unit in its cheapest free place, then lifts a few at a time and puts them "
        "back. Uses ports and turns, and chooses the structures of clusters (Miri and Razavi)."
    ),
    entry="solvers.classic.miri_razavi.heuristic:search",
    warm_ups=("solvers.classic.miri_razavi.heuristic:warm_up", ROUTED_WARM_UP),
    parameters=(
        Parameter("fch", "Units lifted together in the second local search", 3, 1, whole=True),
        Parameter("pli", "Tries of the second local search in an iteration", 20, 1, whole=True),
        share("p", "Chance of accepting a costlier layout", 0.05),
        share("psh", "Chance of a shake after an iteration without a gain", 0.3),
        Parameter("fchs", "Units lifted in a shake; 0 is a third of them", 0, whole=True),
        Parameter("fng", "Least size of a unit's split group", 5, 1, whole=True),
        Parameter("ptb", "Length of the tabu list", 20, high=1e4, whole=True),
        run_length(200),
    ),
    objection=objections.first_of(
        objections.nothing_to_place,
        _frontage_objection,
        objections.slanted_turns,
        objections.too_full_for_fixed_shapes,
    ),
)

EXACT = Method(
    name="exact",
    title="Exact model",
    description=(
        "Solves a mixed-integer model with HiGHS and reports a bound that no layout can beat. "
        "Proves the optimum for a handful of rigid units (Miri and Razavi)."
    ),
    entry="solvers.classic.miri_razavi.exact:search",
    warm_ups=("solvers.classic.miri_razavi.exact:warm_up",),
    parameters=(share("gap", "Stop once the cost is within this share of the bound", 0),),
    objection=objections.first_of(
        objections.nothing_to_place,
        objections.any_movable(lambda f: not f.size, "it needs fixed sizes, and {} is flexible"),
        objections.metric_among("rectilinear"),
        objections.frontage,
        objections.any_movable(
            lambda f: any(turn % 90 for turn in f.turns),
            "the model has quarter turns only, and {} allows others",
        ),
        _model_objection,
    ),
    max_threads=1,
)
