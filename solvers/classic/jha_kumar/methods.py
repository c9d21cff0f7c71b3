"""How the methods along passages appear in the list of methods."""

from itertools import pairwise

from solvers.classic.common import objections
from solvers.classic.common.parameters import population, run_length, share, swarm_parameters
from solvers.model import Project
from solvers.search.method import Method

# A passage may be off the axes by this share of its width, as one from a drawing often is.
SKEW = 1e-7
MAX_LEGS = 40


def _passages_objection(project: Project) -> str | None:
    if not project.site.passages:
        return "it fills rows along passages, and this project has none"
    legs = [(p, a, b) for p in project.site.passages for a, b in pairwise(p.points)]
    for passage, start, end in legs:
        if min(abs(start[0] - end[0]), abs(start[1] - end[1])) > SKEW * passage.width:
            return f"passages must run along x or y, and {passage.id} slants"
    if len(legs) > MAX_LEGS:
        return f"it handles {MAX_LEGS} straight runs of passage at most, not {len(legs)}"
    return None


_OBJECTION = objections.first_of(
    objections.nothing_to_place,
    _passages_objection,
    objections.metric_among("passages", "rectilinear", "euclidean"),
    objections.clusters,
    objections.slanted_turns,
)

PSO_PASSAGES = Method(
    name="pso-passages",
    title="Particle swarm along passages",
    description=(
        "A swarm chooses the order in which facilities fill the rows along the aisles, their "
        "areas and turns, and where sliding passages lie (Jha and Kumar)."
    ),
    entry="solvers.classic.jha_kumar.swarm:search",
    warm_ups=("solvers.classic.jha_kumar.swarm:warm_up",),
    parameters=(*swarm_parameters(16), run_length(80)),
    objection=_OBJECTION,
)

GA_PASSAGES = Method(
    name="ga-passages",
    title="Genetic algorithm along passages",
    description=(
        "The baseline of the swarm along passages: breeds the same order, areas, turns and "
        "passage positions (Jha and Kumar)."
    ),
    entry="solvers.classic.jha_kumar.genetic:search",
    warm_ups=("solvers.classic.jha_kumar.genetic:warm_up",),
    parameters=(
        population("population", "Layouts in a generation", 50),
        share("crossover", "Chance of crossing two parents", 0.8),
        share("mutation", "Chance of a swap in a child's order, and of a redrawn gene", 0.3),
        run_length(1000),
    ),
    objection=_OBJECTION,
)
