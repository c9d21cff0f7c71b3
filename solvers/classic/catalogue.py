"""How the published methods appear in the list of methods. Nothing here needs the compiler."""

from itertools import pairwise
from typing import Any

from solvers.classic.common.site_boxes import passage_edges
from solvers.classic.zarali.cells import spare_floor
from solvers.geometry.site import site_shapes
from solvers.model import Project
from solvers.search.features import uses
from solvers.search.method import Method, Parameter, Requirement

LARGEST_POPULATION = 2000
# Beyond this share of the floor, areas fit only if a method can change their shapes.
FULLEST_WITH_FIXED_SHAPES = 0.75
# What `ClassicProblem` turns into boxes, gaps and links, for methods that only have to obey those.
BOX_FEATURES = {
    *("rigid", "ports", "clearances", "zones", "separations", "rectilinear"),
    *("open ground", "irregular floor", "building", "locks"),
}
# What a heuristic can add to that, since it may approximate and need not find the optimum.
HEURISTIC_FEATURES = BOX_FEATURES | {
    *("flexible", "centre distances", "ratings", "euclidean", "around_walls", "passages"),
    *("slanted edges", "slanted locks", "slanted turns", "sliding passages"),
}


def _something_to_place(project: Project) -> str | None:
    if not project.facilities:
        return "there are no facilities to place"
    return None if project.movable else "every facility is locked"


def _room_for_fixed_shapes(project: Project) -> str | None:
    floor = site_shapes(project.site).floor
    if floor is None or not uses(project, "flexible"):
        return None
    fill = sum(f.least_area for f in project.facilities_in(project.layout)) / floor.area
    reason = f"it cannot shape flexible facilities to fit a floor that is {fill:.0%} full"
    return reason if fill > FULLEST_WITH_FIXED_SHAPES else None


def _heuristic(runs: str, *requirements: Requirement, **description: Any) -> Method:
    """`runs` names its class of `Runs`, as "module:class" within this package."""
    runs = f"solvers.classic.{runs}"
    description.setdefault("features", HEURISTIC_FEATURES)
    return Method(
        entry=f"{runs}.search",
        warm_ups=(f"{runs}.warm_up",),
        requirements=(_something_to_place, *requirements),
        **description,
    )


def _run_length(default: int) -> Parameter:
    description = "Iterations in one run; a longer search starts new runs and keeps the best"
    return Parameter("run", description, default, low=2, high=1e9, whole=True)


def _population(name: str, description: str, default: int) -> Parameter:
    return Parameter(name, description, default, low=2, high=LARGEST_POPULATION, whole=True)


def _share(name: str, description: str, default: float) -> Parameter:
    return Parameter(name, description, default, high=1)


def _swarm_parameters(particles: int) -> tuple[Parameter, ...]:
    return (
        _population("particles", "Particles in the swarm", particles),
        Parameter("c1", "Pull towards a particle's own best position", 2, high=10),
        Parameter("c2", "Pull towards the swarm's best position", 2, high=10),
        Parameter("vmax", "Greatest speed of a key; keys start between 0 and 4", 4, 0.01, 100),
        _share("inertia", "Share of its speed that a particle keeps at the start of a run", 0.9),
        _share("final_inertia", "Share of its speed that it keeps at the end of a run", 0.4),
    )


_GRID = (
    Parameter("cell", "Side of a grid cell; 0 takes the coarsest that suits the facilities", 0),
    Parameter("retries", "Places tried for a facility before giving up", 400, 1, 1e4, whole=True),
    _run_length(1000),
)

ACO_GRID = _heuristic(
    "zarali.ordering:GridColony",
    spare_floor,
    name="aco-grid",
    title="Ant colony on a grid",
    description=(
        "Ants learn the order in which to drop the facilities on a grid, each in a random shape "
        "and place. Needs spare floor (Zarali, Yazgan and Delice)."
    ),
    parameters=(
        _population("ants", "Ants in an iteration", 100),
        Parameter("alpha", "Weight of the pheromone in choosing the next facility", 0.1, high=100),
        Parameter("beta", "Weight of the next facility's area", 0.1, high=100),
        Parameter("theta", "Weight of its flow with the one before", 0.1, high=100),
        *_GRID,
    ),
)

PSO_GRID = _heuristic(
    "zarali.ordering:GridSwarm",
    spare_floor,
    name="pso-grid",
    title="Particle swarm on a grid",
    description=(
        "The baseline of the colony on a grid: a swarm chooses the order, and the facilities "
        "are dropped in the same way (Zarali, Yazgan and Delice)."
    ),
    parameters=(*_swarm_parameters(100), *_GRID),
)


_COLONY = (
    _population("ants", "Ants in an iteration", 100),
    Parameter("best_ants", "The best ants that deposit; 0 is all, as in the paper", 3, whole=True),
    _share("evaporation", "Share of the pheromone that is lost in an iteration", 0.4),
    _share("error", "Chance that an ant ignores the pheromone for a machine", 0.05),
    Parameter("bins", "Steps of a pheromone field along each coordinate", 128, 8, 256, whole=True),
    Parameter("spread", "Reach of a deposit round the chosen point, in bins", 1, 0, 8, whole=True),
    _run_length(1000),
)

ACO_POLAR = _heuristic(
    "luo_waden.colony:PolarColony",
    _room_for_fixed_shapes,
    name="aco-polar",
    title="Ant colony, polar",
    description=(
        "Ants learn each machine's distance and bearing from the one before it. For a few "
        "machines on a roomy floor; it neither turns nor reshapes them (Luo and Waden)."
    ),
    parameters=_COLONY,
)

ACO_CARTESIAN = _heuristic(
    "luo_waden.colony:FieldColony",
    _room_for_fixed_shapes,
    name="aco-cartesian",
    title="Ant colony, Cartesian",
    description=(
        "A baseline of the polar colony: ants learn each machine's own x and y (Luo and Waden)."
    ),
    parameters=_COLONY,
)

GA_CONTINUOUS = _heuristic(
    "luo_waden.genetic:CoordinatePopulation",
    _room_for_fixed_shapes,
    name="ga-continuous",
    title="Genetic algorithm on coordinates",
    description=(
        "A baseline of the polar colony: breeds layouts whose genes are the machines' x and y "
        "in binary (Luo and Waden)."
    ),
    parameters=(
        _population("population", "Layouts in a generation", 100),
        _share("crossover", "Chance of crossing two parents; the paper tries 0.2 to 0.9", 0.6),
        _share("mutation", "Chance of a flipped bit in a coordinate; it tries 0.02 to 0.2", 0.05),
        _run_length(40_000),
    ),
)


def _one_rigid_at_most(project: Project) -> str | None:
    rigid = [facility.label for facility in project.facilities if facility.size]
    if len(rigid) > 1:
        return f"bays hold one rigid facility, and {rigid[0]} and {rigid[1]} are both rigid"
    return None


ACS_BAYS = _heuristic(
    "chang_lin.colony:BayColony",
    _one_rigid_at_most,
    name="acs-bays",
    title="Ant colony system on bays",
    description=(
        "Ants learn the order in which flexible areas fill parallel bays across a plain "
        "rectangular floor, helped by a local search (Chang and Lin)."
    ),
    parameters=(
        Parameter(
            "ants",
            "Ants in an iteration; 0 is the paper's 100, or 150 from ten facilities",
            0,
            high=LARGEST_POPULATION,
            whole=True,
        ),
        Parameter("alpha", "Power of the pheromone; 0 is the paper's 3, or 5 from ten", 0, high=10),
        Parameter("beta", "Power of centrality; 0 is the paper's 1, or 5 from ten", 0, high=10),
        _share("rho", "Evaporation", 0.1),
        _share("q0", "Chance that an ant takes the most attractive position", 0.5),
        _run_length(500),
    ),
    features={"rigid", "flexible", "ports", "ratings", "slanted turns", "rectilinear", "euclidean"},
)


# A passage may be off the axes by this share of its width, as one from a drawing often is.
SKEW = 1e-7
MAX_LEGS = 40
_ROW_FEATURES = (HEURISTIC_FEATURES | {"frontage"}) - {"around_walls"}


def _upright_passages(project: Project) -> str | None:
    if not project.site.passages:
        return "it fills rows along passages, and this project has none"
    legs = [(p, a, b) for p in project.site.passages for a, b in pairwise(p.points)]
    for passage, start, end in legs:
        if min(abs(start[0] - end[0]), abs(start[1] - end[1])) > SKEW * passage.width:
            return f"passages must run along x or y, and {passage.id} slants"
    if len(legs) > MAX_LEGS:
        return f"it handles {MAX_LEGS} straight runs of passage at most, not {len(legs)}"
    return None


_ROWS = (
    Parameter("rows", "Rows that are used, one on a side of a passage; 0 is any", 0, whole=True),
    Parameter("per_row", "Facilities in each row but the last; 0 is searched", 0, whole=True),
)

PSO_PASSAGES = _heuristic(
    "jha_kumar.populations:RowSwarm",
    _upright_passages,
    name="pso-passages",
    title="Particle swarm along passages",
    description=(
        "A swarm chooses the order in which facilities fill the rows along the aisles, their "
        "areas and turns, and where sliding passages lie (Jha and Kumar)."
    ),
    parameters=(*_swarm_parameters(16), *_ROWS, _run_length(80)),
    features=_ROW_FEATURES,
)

GA_PASSAGES = _heuristic(
    "jha_kumar.populations:RowPopulation",
    _upright_passages,
    name="ga-passages",
    title="Genetic algorithm along passages",
    description=(
        "The baseline of the swarm along passages: breeds the same order, areas, turns and "
        "passage positions (Jha and Kumar)."
    ),
    parameters=(
        _population("population", "Layouts in a generation", 50),
        _share("crossover", "Chance of crossing two parents", 0.8),
        _share("mutation", "Chance of a swap in a child's order, and of a redrawn gene", 0.3),
        *_ROWS,
        _run_length(1000),
    ),
    features=_ROW_FEATURES,
)


# The model has four binaries for each pair; beyond this it seldom finds any layout.
MAX_MODELLED = 40


def _few_enough(project: Project) -> str | None:
    reason = f"the model is for {MAX_MODELLED} facilities at most, not {len(project.facilities)}"
    return reason if len(project.facilities) > MAX_MODELLED else None


def _upright_frontage(project: Project) -> str | None:
    if uses(project, "frontage") and not passage_edges(project.site):
        return "it can make a facility front only a passage that runs along x or y"
    return None


CONSTRUCT_IMPROVE = _heuristic(
    "miri_razavi.heuristic:Heuristic",
    _upright_frontage,
    _room_for_fixed_shapes,
    name="construct-improve",
    title="Construct and improve",
    description=(
        "Puts each unit in its cheapest free place, then lifts a few at a time and puts them "
        "back. Uses ports and turns, and chooses the structures of clusters (Miri and Razavi)."
    ),
    parameters=(
        Parameter("fch", "Units lifted together in the second local search", 3, 1, whole=True),
        Parameter("pli", "Tries of the second local search in an iteration", 20, 1, whole=True),
        _share("p", "Chance of accepting a costlier layout", 0.05),
        _share("psh", "Chance of a shake after an iteration without a gain", 0.3),
        Parameter("fchs", "Units lifted in a shake; 0 is a third of them", 0, whole=True),
        Parameter("fng", "Least size of a unit's split group", 5, 1, whole=True),
        Parameter("ptb", "Length of the tabu list", 20, high=1e4, whole=True),
        _run_length(200),
    ),
    features=HEURISTIC_FEATURES | {"frontage", "clusters"},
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
    parameters=(_share("gap", "Stop once the cost is within this share of the bound", 0),),
    # Anything that it only approximated would make its bound untrue.
    features=BOX_FEATURES | {"clusters"},
    requirements=(_something_to_place, _few_enough),
    max_threads=1,
)


CLASSIC_METHODS: tuple[Method, ...] = (
    *(ACO_GRID, PSO_GRID, ACO_POLAR, ACO_CARTESIAN, GA_CONTINUOUS, ACS_BAYS),
    *(PSO_PASSAGES, GA_PASSAGES, CONSTRUCT_IMPROVE, EXACT),
)
