"""A project's vehicles, and every place that names one."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from designer.document.edits.adding import next_name
from designer.document.edits.parts import each_flow, each_layout, with_site
from solvers.errors import InputError
from solvers.model import AnyPassage, Flow, Project, Routing, Vehicle, library_vehicle

# The new id of each vehicle; None for one that is gone.
NewIds = Mapping[str, str | None]


def add_vehicle(project: Project, vehicle: Vehicle) -> Project:
    """Under an id and a name of its own."""
    name = vehicle.name and next_name(vehicle.name, {v.label for v in project.vehicles}, " ")
    added = replace(vehicle, id=next_name(vehicle.id, project.vehicle), name=name)
    return replace(project, vehicles=(*project.vehicles, added))


def add_from_library(project: Project, kind: str) -> Project:
    return add_vehicle(project, library_vehicle(kind, project.units))


def with_vehicles(project: Project, vehicles: tuple[Vehicle, ...]) -> Project:
    """With these in place of its own. The flows of one that is gone go by the first."""
    was, now = ([v.label.casefold() for v in fleet] for fleet in (project.vehicles, vehicles))
    for vehicle, label in zip(vehicles, now, strict=True):
        if now.count(label) > max(1, was.count(label)):
            raise InputError(f"There is a vehicle named “{vehicle.label}” already.")
    if (
        not project.vehicle.keys()
        <= (kept := {vehicle.id: vehicle.id for vehicle in vehicles}).keys()
    ):
        project = _with_new_ids(project, kept)
    return replace(project, vehicles=vehicles)


def make_first(project: Project, name: str) -> Project:
    """The first vehicle carries the flows that name none."""
    return replace(project, vehicles=tuple(sorted(project.vehicles, key=lambda v: v.id != name)))


def adopting(project: Project, source: Project, names: Collection[str]) -> tuple[Project, NewIds]:
    """For copies from `source`: the project with these vehicles, and their ids in it.

    A project without vehicles gets none, since the first would take over all its flows.
    """
    ids: dict[str, str | None] = {}
    for vehicle in (v for v in source.vehicles if v.id in names and project.vehicles):
        same = (v for v in project.vehicles if v.label.casefold() == vehicle.label.casefold())
        if not (own := next(same, None)):
            project = add_vehicle(project, vehicle)
        ids[vehicle.id] = (own or project.vehicles[-1]).id
    return project, ids


def with_fleet_of(project: Project, other: Project) -> Project:
    """With the vehicles of `other`, which stand in for those of the same name."""
    ids = {vehicle.label.casefold(): vehicle.id for vehicle in other.vehicles}
    new_ids = {vehicle.id: ids.get(vehicle.label.casefold()) for vehicle in project.vehicles}
    return replace(_with_new_ids(project, new_ids), vehicles=other.vehicles)


def admitting(passage: AnyPassage, new_ids: NewIds) -> AnyPassage:
    """A passage that has lost its last vehicle is a walkway, unless no vehicle is left at all."""
    if not passage.vehicles:
        return passage
    names = tuple(filter(None, map(new_ids.get, passage.vehicles)))
    return replace(passage, vehicles=names if names or any(new_ids.values()) else None)


def _with_new_ids(project: Project, new_ids: NewIds) -> Project:
    def flow_after(flow: Flow) -> Flow:
        return replace(flow, vehicle=new_ids.get(flow.vehicle)) if flow.vehicle else flow

    def routing_after(routing: Routing) -> Routing:
        steps = tuple(new_ids.get(name) or "" for name in routing.step_vehicles)
        vehicle = new_ids.get(routing.vehicle or "")
        return replace(routing, vehicle=vehicle, step_vehicles=steps if any(steps) else ())

    project = each_flow(project, flow_after)
    project = each_layout(
        project,
        lambda old: replace(old, passages=tuple(admitting(p, new_ids) for p in old.passages)),
    )
    project = with_site(
        project, passages=tuple(admitting(p, new_ids) for p in project.site.passages)
    )
    hall = project.other_hall and _with_new_ids(project.other_hall, new_ids)
    return replace(project, routings=tuple(map(routing_after, project.routings)), other_hall=hall)
