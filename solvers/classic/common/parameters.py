"""What the descriptions of several methods share."""

from solvers.search.method import Parameter

LARGEST_POPULATION = 2000
ROUTED_WARM_UP = "solvers.classic.common.routed:warm_up"


def run_length(default: int) -> Parameter:
    description = "Iterations in one run; a longer search starts new runs and keeps the best"
    return Parameter("run", description, default, low=2, high=1e9, whole=True)


def population(name: str, description: str, default: int) -> Parameter:
    return Parameter(name, description, default, low=2, high=LARGEST_POPULATION, whole=True)


def share(name: str, description: str, default: float) -> Parameter:
    return Parameter(name, description, default, high=1)


def swarm_parameters(particles: int) -> tuple[Parameter, ...]:
    return (
        population("particles", "Particles in the swarm", particles),
        Parameter("c1", "Pull towards a particle's own best position", 2, high=10),
        Parameter("c2", "Pull towards the swarm's best position", 2, high=10),
        Parameter("vmax", "Greatest speed of a key; keys start between 0 and 4", 4, 0.01, 100),
        share("inertia", "Share of its speed that a particle keeps at the start of a run", 0.9),
        share("final_inertia", "Share of its speed that it keeps at the end of a run", 0.4),
    )
