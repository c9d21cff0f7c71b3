"""Whether a growing project still fits into a file, mostly without writing it out."""

from collections import Counter
from dataclasses import replace

from designer.formats.project_file import encoding, limits, text
from solvers.errors import InputError
from solvers.formatting import counted
from solvers.memoising import by_identity
from solvers.model import Facility, Project, Site, Tracing

# Upper estimates of the JSON values that each is written as, and of a value's length.
_POINT, _PLACEMENT, _RELATION, _PART = 4, 10, 12, 40
_BYTES_A_VALUE = 24


class Capacity:
    """Estimates from above, and measures only a project that may be too large."""

    def __init__(self) -> None:
        # Of the project that was measured last.
        self._estimate: Counter[str] = Counter()
        self._bytes = self._values = 0

    def check(self, project: Project) -> None:
        """Raises the `InputError` that saving would, if the project is too large."""
        estimate = _estimate(project)
        grown = estimate - self._estimate
        size = self._bytes + grown.pop("bytes", 0) + _BYTES_A_VALUE * grown.total()
        if size > limits.MAX_BYTES or self._values + grown.total() > limits.MAX_VALUES:
            data = text.render(encoding.document_of(project))
            limits.check_size(data)
            self._estimate, self._bytes, self._values = estimate, len(data), limits.values_in(data)


def spare_layouts(project: Project) -> int:
    return limits.MAX_ITEMS["layouts"] - len(project.layouts)


def check_room_for_layouts(project: Project, count: int) -> None:
    """Before a search, whose result could otherwise not be saved."""
    if count > spare_layouts(project):
        raise InputError(
            f"there is no room for {counted(count, 'more layout')}: the project has "
            f"{len(project.layouts):,}, and the limit is {limits.MAX_ITEMS['layouts']:,}; "
            "delete some first"
        )
    fullest = max(project.layouts, key=lambda each: len(each.placements), default=project.layout)
    try:
        Capacity().check(replace(project, layouts=(*project.layouts, *[fullest] * count)))
    except InputError as error:
        cause = f"with {counted(count, 'more layout')}, {error}; delete some layouts first"
        raise InputError(cause) from None


def _estimate(project: Project) -> Counter[str]:
    """The values of each kind, and as "bytes" the pictures."""
    flows = [project.flows, *(scenario.flows for scenario in project.scenarios)]
    flows += [structure.flows for cluster in project.clusters for structure in cluster.structures]
    steps = [routing.steps for routing in project.routings]
    own = Counter(
        bytes=sum(len(picture.data) for picture in project.pictures) * 4 // 3,
        tracings=_of_tracings(project.tracings),
        site=_of_site(project.site),
        facilities=_of_facilities(project.facilities),
        relations=_RELATION * sum(map(len, (*flows, *steps, project.separations, project.ratings))),
        annotations=_PART * (len(project.notes) + len(project.dimensions))
        + _PART * sum(len(grid.x_axes) + len(grid.y_axes) for grid in project.grids),
        layouts=sum(
            _PART * (1 + len(layout.passages)) + _PLACEMENT * len(layout.placements)
            for layout in project.layouts
        ),
    )
    return own + _estimate(project.other_hall) if project.other_hall else own


@by_identity
def _of_tracings(tracings: tuple[Tracing, ...]) -> int:
    return _POINT * sum(sum(map(len, tracing.lines)) for tracing in tracings)


@by_identity
def _of_site(site: Site) -> int:
    lines = [part.outline for parts in (site.obstacles, site.zones, site.levels) for part in parts]
    lines += [site.floor.outline] if site.floor else []
    lines += [part.points for parts in (site.walls, site.passages) for part in parts]
    doors = sum(len(wall.doors) for wall in site.walls)
    return _PART * (len(lines) + doors) + _POINT * sum(map(len, lines))


@by_identity
def _of_facilities(facilities: tuple[Facility, ...]) -> int:
    return sum(
        _PART
        + _RELATION * len(facility.ports)
        + _POINT * (len(facility.footprint or ()) + sum(map(len, facility.symbol)))
        for facility in facilities
    )
