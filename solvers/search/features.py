"""The features that a project can use. A method names those it supports, and declines the rest.

A new rule or metric gets a row here, and is then declined by every method that does not name it.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from typing import get_args

from solvers.geometry.footprint import Footprint
from solvers.geometry.polygons import is_box, is_upright
from solvers.geometry.site import site_shapes
from solvers.model import GRADE_VALUES, Facility, Metric, Project

# Returns something false if the project lacks the feature, and if it can the name of an example.
Detector = Callable[[Project], object]


@dataclass(frozen=True)
class Feature:
    # The fields of the model that it stands for, as "Class.field Class.field".
    fields: str
    detect: Detector
    # Why a method declines it. `{}` is the example, and `{metrics}` those that the method has.
    reason: str


def _movable_with(has: Callable[[Facility], object]) -> Detector:
    return lambda project: next((f.label for f in project.movable if has(f)), None)


def _metric(metric: str) -> Feature:
    ways = {"euclidean": "in straight lines", "around_walls": "round walls"}
    way = (ways | {"passages": "along passages"}).get(metric, f"as {metric}")
    reason = f"it cannot measure trips {way}; set the metric to {{metrics}}"
    return Feature("Project.metric", lambda project: project.metric == metric, reason)


def _has_slanted_edges(project: Project) -> bool:
    """A margin counts too, because it is round at an inner corner."""
    site = site_shapes(project.site)
    shapes = site.floor, site.inside, *site.solids, *site.clear_areas, *site.zones.values()
    return not all(shape is None or is_upright(shape) for shape in shapes)


def _special_vehicle(project: Project) -> str | None:
    """One that does not travel as the project's metric alone would have it."""
    for vehicle in project.vehicles or (None,):
        metric, width, name = project.traveller(vehicle)
        is_barred = metric == "passages" and not all(p.admits(name) for p in project.site.passages)
        if width or metric != project.metric or is_barred:
            return f"the {vehicle.label.lower()}" if vehicle else "trips that keep off walkways"
    return None


FEATURES: dict[str, Feature] = {
    "rigid": Feature(
        "Facility.size",
        _movable_with(lambda f: f.size),
        "it reshapes every facility, and {} is rigid",
    ),
    "flexible": Feature(
        "Facility.area Facility.area_range Facility.max_aspect Facility.min_aspect"
        " Facility.min_side Placement.size",
        _movable_with(lambda f: not f.size),
        "it needs fixed sizes, and {} is flexible",
    ),
    "open ground": Feature("Site.floor", lambda p: not p.site.floor, "it needs a floor"),
    "irregular floor": Feature(
        "Floor.outline",
        lambda p: (floor := site_shapes(p.site).floor) and not is_box(floor),
        "it needs a rectangular floor",
    ),
    "building": Feature(
        "Site.walls Wall.points Wall.thickness Wall.doors Door.at Door.width Door.approach"
        " Floor.doors Site.obstacles Obstacle.outline"
        " Site.passages Passage.points Passage.width Passage.one_way",
        lambda p: p.site.walls or p.site.obstacles or site_shapes(p.site).clear_areas,
        "it needs a floor without walls, obstacles or passages",
    ),
    **{metric: _metric(metric) for metric in get_args(Metric)},
    "slanted edges": Feature(
        "", _has_slanted_edges, "every edge of the site must run along x or y"
    ),
    "sliding passages": Feature(
        "Passage.slide Slide.axis Slide.low Slide.high Layout.shifts",
        lambda p: any(passage.slide for passage in p.site.passages),
        "it cannot slide passages",
    ),
    "locks": Feature(
        "Placement.locked",
        lambda p: len(p.movable) < len(p.facilities),
        "it cannot leave a locked facility where it is",
    ),
    "slanted locks": Feature(
        "",
        lambda p: any(at.locked and at.turn % 90 for at in p.layout.placements.values()),
        "a locked facility stands at a slant",
    ),
    "only slanted turns": Feature(
        "",
        _movable_with(lambda f: f.turns and all(turn % 90 for turn in f.turns)),
        "it uses quarter turns only, and {} allows none",
    ),
    "slanted turns": Feature(
        "Facility.turns",
        _movable_with(lambda f: any(turn % 90 for turn in f.turns)),
        "it uses quarter turns only, and {} allows others",
    ),
    "ports": Feature(
        "Facility.ports Port.kind Port.at Flow.from_port Flow.to_port",
        _movable_with(lambda f: f.ports),
        "it measures between centres, and {} has ports",
    ),
    "clearances": Feature(
        "Facility.clearance",
        _movable_with(lambda f: f.has_clearance),
        "it cannot keep a clearance round {}",
    ),
    "zones": Feature(
        "Facility.zone Site.zones Zone.outline",
        _movable_with(lambda f: f.zone),
        "it cannot keep {} in its zone",
    ),
    "frontage": Feature(
        "Facility.fronts_passage",
        _movable_with(lambda f: f.fronts_passage),
        "it cannot make {} front a passage",
    ),
    "separations": Feature(
        "Project.separations Separation.between"
        " Separation.min_gap Separation.min_gap_x Separation.min_gap_y",
        lambda p: p.separations,
        "it cannot keep facilities apart",
    ),
    "centre distances": Feature(
        "Separation.min_centres",
        lambda p: any(separation.min_centres for separation in p.separations),
        "it cannot keep a straight distance between centres",
    ),
    "ratings": Feature(
        "Project.ratings Project.rating_weight Rating.between Rating.grade",
        lambda p: p.rating_weight and any(GRADE_VALUES[rating.grade] for rating in p.ratings),
        "it cannot weigh closeness ratings",
    ),
    "clusters": Feature(
        "Project.clusters Cluster.structures Layout.structures"
        " Structure.flows Structure.fixed_cost Structure.facilities",
        lambda p: p.clusters,
        "it cannot choose between the structures of a cluster",
    ),
    "scenarios": Feature(
        "Project.scenarios Scenario.weight Scenario.scale Scenario.volumes Scenario.flows"
        " ScenarioFlow.source ScenarioFlow.target ScenarioFlow.amount",
        lambda p: p.scenarios,
        "it cannot weigh several demand scenarios",
    ),
}
# Those of buildable layouts, which came with version 2 of the project file.
BUILDABLE: dict[str, Feature] = {
    "vehicles": Feature(
        "Project.vehicles Vehicle.width Vehicle.metric Flow.vehicle Passage.vehicles",
        _special_vehicle,
        "it cannot plan the routes of {}",
    ),
    "drawn passages": Feature(
        "Project.draw_passages PassageDesign.width Layout.passages",
        lambda p: p.draw_passages or p.layout.passages,
        "it cannot draw or keep a layout's own passages",
    ),
    "real shapes": Feature(
        "Facility.footprint Facility.work_space",
        lambda p: next((f.label for f in p.facilities if not Footprint.of(f).is_plain), None),
        "it cannot handle the footprint, work space or uneven clearance of {}",
    ),
    "against walls": Feature(
        "Facility.against_wall AgainstWall.side AgainstWall.outer",
        _movable_with(lambda f: f.against_wall),
        "it cannot stand {} against a wall",
    ),
    "forbidden zones": Feature(
        "Facility.not_in Facility.height Zone.headroom",
        lambda p: next(
            (f.label for f in p.movable if any(map(f.is_barred_from, p.site.zones))), None
        ),
        "it cannot keep {} out of a zone",
    ),
    "greatest gaps": Feature(
        "Separation.max_gap",
        lambda p: any(separation.max_gap is not None for separation in p.separations),
        "it cannot keep two facilities within a gap",
    ),
    "escape": Feature(
        "Project.escape Escape.width Escape.max_length Escape.exits Exit.at",
        lambda p: p.escape,
        "it cannot keep escape routes",
    ),
    "storeys": Feature(
        "Site.levels Site.lifts Level.outline Lift.stops Lift.length",
        lambda p: p.site.levels or p.site.lifts,
        "it cannot plan several storeys",
    ),
    "rigid groups": Feature(
        "Facility.rigid_group",
        _movable_with(lambda f: f.rigid_group),
        "it cannot move the rigid group of {} as one",
    ),
    "pools": Feature(
        "Facility.pool",
        lambda p: next((f.label for f in p.facilities if f.pool), None),
        "it cannot share loads between {} and the machines like it",
    ),
}
FEATURES |= BUILDABLE


def uses(project: Project, *names: str) -> bool:
    """Whether the project uses any of these features."""
    return any(FEATURES[name].detect(project) for name in names)


def unsupported(project: Project, supported: Collection[str]) -> Iterator[str]:
    """The reason for each feature that the project uses and that is not among `supported`."""
    metrics = " or ".join(metric for metric in get_args(Metric) if metric in supported)
    for name, feature in FEATURES.items():
        if name not in supported and (example := feature.detect(project)):
            yield feature.reason.format(example, metrics=metrics)
