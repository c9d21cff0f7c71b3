"""What a method cannot model. Each check gives a plain reason, or None if the project has none."""

from collections.abc import Callable

from solvers.geometry.polygons import polygon
from solvers.model import Facility, Project

Check = Callable[[Project], str | None]

METRIC_WORDS = {
    "euclidean": "in straight lines",
    "around_walls": "round walls",
    "passages": "along passages",
}
# Beyond this share of the floor, areas fit only if a method can change their shapes.
FULLEST_WITH_FIXED_SHAPES = 0.75


def first_of(*checks: Check) -> Check:
    return lambda project: next(filter(None, (check(project) for check in checks)), None)


def movable(project: Project) -> list[Facility]:
    placements = project.layout.placements
    locked = {name for name, placement in placements.items() if placement.locked}
    return [facility for facility in project.facilities if facility.id not in locked]


def any_movable(has: Callable[[Facility], object], reason: str) -> Check:
    """A check for the first movable facility that `has` something. `{}` in `reason` names it."""
    return lambda project: next((reason.format(f.label) for f in movable(project) if has(f)), None)


def metric_among(*known: str) -> Check:
    def check(project: Project) -> str | None:
        if project.metric in known:
            return None
        choice = " or ".join(known)
        return f"it cannot measure trips {METRIC_WORDS[project.metric]}; set the metric to {choice}"

    return check


def nothing_to_place(project: Project) -> str | None:
    if not project.facilities:
        return "there are no facilities to place"
    return None if movable(project) else "every facility is locked"


def clusters(project: Project) -> str | None:
    return "it cannot choose between the structures of a cluster" if project.clusters else None


def too_full_for_fixed_shapes(project: Project) -> str | None:
    if not project.site.floor or all(facility.size for facility in movable(project)):
        return None
    needed = sum(facility.least_area for facility in project.facilities_in(project.layout))
    fill = needed / polygon(project.site.floor.outline).area
    if fill <= FULLEST_WITH_FIXED_SHAPES:
        return None
    return f"it cannot shape flexible facilities to fit a floor that is {fill:.0%} full"


frontage = any_movable(lambda f: f.fronts_passage, "it cannot make {} front a passage")
slanted_turns = any_movable(
    lambda f: f.turns and all(turn % 90 for turn in f.turns),
    "it uses quarter turns only, and {} allows none",
)
