"""How the methods on continuous coordinates appear in the list of methods."""

from solvers.classic.common import objections
from solvers.classic.common.parameters import ROUTED_WARM_UP, population, run_length, share
from solvers.search.method import Method, Parameter

_COLONY = (
    population("ants", "Ants in an iteration", 100),
    Parameter("best_ants", "How many of an iteration's best ants deposit", 3, 1, whole=True),
    share("evaporation", "Share of the pheromone that is lost in an iteration", 0.4),
    share("error", "Chance that an ant ignores the pheromone for a machine", 0.05),
    Parameter("bins", "Steps of a pheromone field along each coordinate", 128, 8, 256, whole=True),
    Parameter("spread", "Reach of a deposit round the chosen point, in bins", 1, 0, 8, whole=True),
    run_length(1000),
)
_OBJECTION = objections.first_of(
    objections.nothing_to_place,
    objections.frontage,
    objections.clusters,
    objections.slanted_turns,
    objections.too_full_for_fixed_shapes,
)

ACO_POLAR = Method(
    name="aco-polar",
    title="Ant colony, polar",
    description=(
        "Ants learn each machine's distance and bearing from the one before it. For a few "
        "machines on a roomy floor; it neither turns nor reshapes them (Luo and Waden)."
    ),
    entry="solvers.classic.luo_waden.colony:search_polar",
    warm_ups=("solvers.classic.luo_waden.colony:warm_up", ROUTED_WARM_UP),
    parameters=_COLONY,
    objection=_OBJECTION,
)

ACO_CARTESIAN = Method(
    name="aco-cartesian",
    title="Ant colony, Cartesian",
    description=(
        "A baseline of the polar colony: ants learn each machine's own x and y (Luo and Waden)."
    ),
    entry="solvers.classic.luo_waden.colony:search_cartesian",
    warm_ups=("solvers.classic.luo_waden.colony:warm_up", ROUTED_WARM_UP),
    parameters=_COLONY,
    objection=_OBJECTION,
)

GA_CONTINUOUS = Method(
    name="ga-continuous",
    title="Genetic algorithm on coordinates",
    description=(
        "A baseline of the polar colony: breeds layouts whose genes are the machines' x and y "
        "in binary (Luo and Waden)."
    ),
    entry="solvers.classic.luo_waden.genetic:search",
    warm_ups=("solvers.classic.luo_waden.genetic:warm_up", ROUTED_WARM_UP),
    parameters=(
        population("population", "Layouts in a generation", 100),
        share("crossover", "Chance of crossing two parents; the paper tries 0.2 to 0.9", 0.6),
        share("mutation", "Chance of a flipped bit in a coordinate; it tries 0.02 to 0.2", 0.05),
        run_length(40_000),
    ),
    objection=_OBJECTION,
)
