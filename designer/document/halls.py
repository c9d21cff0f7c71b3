"""A move to a new building: keeping today's hall beside the new one, and changing between them."""

from dataclasses import replace

from designer.document import edits
from designer.document.edits.drivable import drivable
from designer.document.edits.vehicles import with_fleet_of
from designer.document.layouts import fitted
from solvers.errors import InputError
from solvers.model import Layout, Project


def moving_here(project: Project, moves: bool) -> Project:
    """Marks the project as a move from a hall that is not drawn yet, or drops that hall."""
    return replace(
        project, other_hall=_empty_hall(project, "Today", is_today=True) if moves else None
    )


def leaving(project: Project) -> Project:
    """The plant in an empty new hall, with this one kept as today's."""
    new = _empty_hall(project, "Hand layout", is_today=False)
    moved = swapped(replace(project, other_hall=new, is_today=True))
    return drivable(moved) if project.vehicles else moved


def swapped(project: Project) -> Project:
    """The plant in its other hall, which becomes the one that is edited."""
    project = project if project.other_hall else moving_here(project, True)
    assert project.other_hall
    there = project.in_hall(project.other_hall)
    layouts = tuple(fitted(there, layout) for layout in there.layouts)
    return replace(there, name=project.name, layouts=layouts, other_hall=_stored(project))


def with_today(project: Project, today: Project) -> tuple[Project, list[str]]:
    """With the site and the current layout of another project as today's hall.

    Facilities are matched by name, and else by id. Also returns those that have no place there.
    """
    today = edits.convert_units(replace(today, other_hall=None), project.units)
    theirs: dict[str, list[str]] = {}
    for facility in today.facilities:
        theirs.setdefault(facility.label.casefold(), []).append(facility.id)
    placements, placed, used = {}, today.layout.placements, set()
    for facility in project.facilities:
        named = theirs.get(facility.label.casefold(), [])
        is_own = facility.id in named or not named
        name = facility.id if is_own else next((n for n in named if n not in used), "")
        # An id alone matches only if that facility's name is not another one's here.
        if name in placed and name not in used and (named or _is_unknown(project, today, name)):
            placements[facility.id] = placed[name]
            used.add(name)
    if not placements:
        raise InputError(f"none of this project's facilities is placed in “{today.name}”")
    layout = replace(today.layout, placements=placements, alternative_to=None)
    today = replace(today, facilities=(), layouts=(layout,), current=0, baseline=0)
    hall = project.in_hall(with_fleet_of(today, project))
    hall = replace(
        hall, layouts=(fitted(hall, hall.layout),), notes=(), dimensions=(), is_today=True
    )
    missing = [facility.label for facility in project.facilities if facility.id not in placements]
    return replace(project, other_hall=_stored(hall)), missing


def _is_unknown(project: Project, today: Project, name: str) -> bool:
    label = today.facility[name].label.casefold()
    return all(facility.label.casefold() != label for facility in project.facilities)


def _empty_hall(project: Project, layout: str, *, is_today: bool) -> Project:
    return Project(project.name, project.units, layouts=(Layout(layout),), is_today=is_today)


def _stored(hall: Project) -> Project:
    """Without what `Project.in_hall` takes from the project that holds it."""
    hall = replace(hall, flows=(), routings=(), separations=(), ratings=(), scenarios=())
    return replace(hall, other_hall=None)
