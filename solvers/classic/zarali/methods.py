"""How the grid methods appear in the list of methods."""

from solvers.classic.common import objections
from solvers.classic.common.parameters import (
    ROUTED_WARM_UP,
    population,
    run_length,
    swarm_parameters,
)
from solvers.classic.zarali.cells import no_spare_floor
from solvers.search.method import Method, Parameter

_GRID = (
    Parameter("cell", "Side of a grid cell; 0 takes the coarsest that suits the facilities", 0),
    Parameter("retries", "Places tried for a facility before giving up", 400, 1, 1e4, whole=True),
    run_length(1000),
)
_OBJECTION = objections.first_of(
    objections.nothing_to_place,
    objections.frontage,
    objections.clusters,
    objections.slanted_turns,
    no_spare_floor,
)

ACO_GRID = Method(
    name="aco-grid",
    title="Ant colony on a grid",
    description=(
        "Ants learn the order in which to drop the facilities on a grid, each in a random shape "
        "and place. Needs spare floor (Zarali, Yazgan and Delice)."
    ),
    entry="solvers.classic.zarali.colony:search",
    warm_ups=("solvers.classic.zarali.colony:warm_up", ROUTED_WARM_UP),
    parameters=(
        population("ants", "Ants in an iteration", 100),
        Parameter("alpha", "Weight of the pheromone in choosing the next facility", 0.1, high=100),
        Parameter("beta", "Weight of the next facility's area", 0.1, high=100),
        Parameter("theta", "Weight of its flow with the one before", 0.1, high=100),
        *_GRID,
    ),
    objection=_OBJECTION,
)

PSO_GRID = Method(
    name="pso-grid",
    title="Particle swarm on a grid",
    description=(
        "The baseline of the colony on a grid: a swarm chooses the order, and the facilities "
        "are dropped in the same way (Zarali, Yazgan and Delice)."
    ),
    entry="solvers.classic.zarali.swarm:search",
    warm_ups=("solvers.classic.zarali.swarm:warm_up", ROUTED_WARM_UP),
    parameters=(*swarm_parameters(100), *_GRID),
    objection=_OBJECTION,
)
