"""How the colony on bays appears in the list of methods."""

from solvers.classic.common import objections
from solvers.classic.common.parameters import LARGEST_POPULATION, run_length, share
from solvers.classic.common.site_boxes import is_plain_rectangle
from solvers.model import Project
from solvers.search.method import Method, Parameter


def _site_objection(project: Project) -> str | None:
    if not project.site.floor:
        return "bays run across a floor, and this project has none"
    if not is_plain_rectangle(project.site):
        return "bays need a rectangular floor without walls, obstacles or passages"
    if len(objections.movable(project)) < len(project.facilities):
        return "bays cannot leave a locked facility where it is"
    return "bays cannot keep facilities apart" if project.separations else None


ACS_BAYS = Method(
    name="acs-bays",
    title="Ant colony system on bays",
    description=(
        "Ants learn the order in which flexible areas fill parallel bays across a plain "
        "rectangular floor, helped by a local search (Chang and Lin)."
    ),
    entry="solvers.classic.chang_lin.colony:search",
    warm_ups=("solvers.classic.chang_lin.colony:warm_up",),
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
        share("rho", "Evaporation", 0.1),
        share("q0", "Chance that an ant takes the most attractive position", 0.5),
        run_length(500),
    ),
    objection=objections.first_of(
        objections.nothing_to_place,
        objections.any_movable(lambda f: f.size, "bays reshape every facility, and {} is rigid"),
        _site_objection,
        objections.metric_among("rectilinear", "euclidean"),
        objections.any_movable(lambda f: f.clearance, "bays leave no clearance round {}"),
        objections.any_movable(lambda f: f.zone, "bays cannot keep {} in its zone"),
        objections.frontage,
        objections.clusters,
        objections.slanted_turns,
    ),
)
