"""Deleting and renaming, which must reach every place that mentions an id."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from designer.document.edits.annotations import each_attachment
from designer.document.edits.level_places import parts_on, settled, vacated
from designer.document.edits.parts import (
    NAMED_FIELDS,
    each_flow,
    each_layout,
    each_structure,
    host_of,
    part,
    update,
    with_annotation,
    with_own_passages,
    with_site,
)
from designer.document.edits.scenarios import without_deleted_flows
from designer.document.selection import ANNOTATION_FIELDS, Ref
from solvers.errors import InputError
from solvers.geometry.doors import placed_doors
from solvers.geometry.storeys import storeys_of
from solvers.model import Attachment, Facility, Passage, Project, Routing

# The new id of each old one that changes; None for one that goes.
NewIds = Mapping[str, str | None]


def delete(project: Project, refs: Iterable[Ref]) -> Project:
    """Removes the parts from the project and all its layouts; a layout's passage from that one."""
    gone = {ref for ref in refs if part(project, ref)}
    if any(ref.kind in ("level", "lift") for ref in gone):
        project = settled(project)
    for level in sorted(ref.id for ref in gone if ref.kind == "level"):
        gone |= parts_on(project, level)
        project = vacated(project, level)
    if Ref("floor") in gone and any(Ref("level", e.id) not in gone for e in project.site.levels):
        raise InputError("The ground floor stays as long as there are other levels.")
    gone = {ref for ref in gone if part(project, ref)}

    def new_ids(kind: str) -> NewIds:
        return {ref.id: None for ref in gone if ref.kind == kind}

    rows = {ref.index for ref in gone if ref.kind == "flow"}
    project = _without_flows(project, rows, new_ids("facility"))
    for wall in {host_of(ref) for ref in gone if ref.kind == "door"}:
        doors = enumerate(part(project, wall).doors)
        kept = tuple(door for index, door in doors if Ref("door", wall.id, index) not in gone)
        project = update(project, wall, doors=kept)
    if Ref("floor") in gone:
        project = with_site(project, floor=None, lifts=())
    for ref in sorted(ref for ref in gone if ref.kind in ANNOTATION_FIELDS):
        project = with_annotation(project, ref.kind, part(project, ref), None)
    for kind in ("facility", *NAMED_FIELDS):
        project = _with_new_ids(project, kind, new_ids(kind))
    return project


def rename(project: Project, ref: Ref, new_id: str) -> Project:
    if new_id == ref.id:
        return project
    if not new_id.strip():
        raise InputError("An id cannot be empty.")
    if part(project, ref._replace(id=new_id)):
        raise InputError(f"Another {ref.kind} has the id “{new_id}”.")
    if ref.kind == "level" and new_id in {storey.name for storey in storeys_of(project.site)}:
        raise InputError(f"Another level is called “{new_id}”.")
    if type(part(project, ref)) is Passage:
        for layout in project.layouts:
            if any(passage.id == new_id for passage in layout.passages):
                raise InputError(f"“{layout.name}” has a passage of its own with that id.")

    def following(old: Attachment) -> Attachment:
        return replace(old, id=new_id) if (old.kind, old.id) == (ref.kind, ref.id) else old

    return _with_new_ids(each_attachment(project, following), ref.kind, {ref.id: new_id})


def _without_flows(project: Project, rows: set[int], facilities: NewIds) -> Project:
    routed = {routing.product for routing in project.routings}
    for flow in (project.flows[row] for row in rows):
        if flow.product in routed and not {flow.source, flow.target} & facilities.keys():
            raise InputError(
                f"This flow follows from the routing of “{flow.product}”. Change the routing."
            )
    kept = tuple(flow for row, flow in enumerate(project.flows) if row not in rows)
    return without_deleted_flows(project, replace(project, flows=kept))


def _with_new_ids(project: Project, kind: Any, new_ids: NewIds) -> Project:
    """The project with parts of one kind renamed or deleted, wherever they are mentioned."""
    if not new_ids:
        return project
    if kind == "facility":
        return _with_new_facility_ids(project, new_ids)
    field = NAMED_FIELDS[kind]
    project = with_site(project, **{field: _records(getattr(project.site, field), new_ids)})
    if kind == "passage":
        if own := project.layout.passages:
            project = with_own_passages(project, _records(own, new_ids))
        return each_layout(project, lambda old: replace(old, shifts=_keys(old.shifts, new_ids)))
    if kind == "zone":
        zoned = (_with_new_zone_ids(facility, new_ids) for facility in project.facilities)
        return replace(project, facilities=tuple(zoned))
    return project


def _with_new_zone_ids(facility: Facility, new_ids: NewIds) -> Facility:
    if not new_ids.keys() & {facility.zone, *facility.not_in}:
        return facility
    zone = facility.zone and new_ids.get(facility.zone, facility.zone)
    return replace(facility, zone=zone, not_in=_names(facility.not_in, new_ids))


def _with_docks_following(project: Project, new_ids: NewIds) -> Project:
    for dock in placed_doors(project.site):
        if (name := dock.door.facility) and name in new_ids:
            ref = Ref("door", dock.wall.id, dock.index)
            project = update(project, ref, facility=new_ids[name])
    return project


def _with_new_facility_ids(project: Project, new_ids: NewIds) -> Project:
    def flow_after(flow: Any) -> Any:
        if flow.source not in new_ids and flow.target not in new_ids:
            return flow
        ends = _names((flow.source, flow.target), new_ids)
        return replace(flow, source=ends[0], target=ends[1]) if len(ends) == 2 else None

    project = _with_docks_following(each_flow(project, flow_after), new_ids)
    project = each_layout(
        project, lambda old: replace(old, placements=_keys(old.placements, new_ids))
    )
    routings = tuple(_rerouted(routing, new_ids) for routing in project.routings)
    if routings != project.routings:
        project = project.with_routings(tuple(r for r in routings if len(r.steps) > 1))
    project = each_structure(
        project, lambda old: replace(old, facilities=_names(old.facilities, new_ids))
    )
    return replace(
        project,
        facilities=_records(project.facilities, new_ids),
        separations=_pairs(project.separations, new_ids),
        ratings=_pairs(project.ratings, new_ids),
        scenarios=tuple(
            replace(s, flows=tuple(filter(None, map(flow_after, s.flows))))
            for s in project.scenarios
        ),
        other_hall=project.other_hall and _with_new_facility_ids(project.other_hall, new_ids),
    )


def _rerouted(routing: Routing, new_ids: NewIds) -> Routing:
    if not new_ids.keys() & set(routing.steps):
        return routing
    arrivals = ((new_ids.get(step, step), vehicle) for step, vehicle in routing.arrivals)
    return routing.with_arrivals([(step, vehicle) for step, vehicle in arrivals if step])


def _names(names: Iterable[str], new_ids: NewIds) -> tuple[str, ...]:
    return tuple(new for name in names if (new := new_ids.get(name, name)) is not None)


def _keys(values: Mapping[str, Any], new_ids: NewIds) -> dict[str, Any]:
    return {new: v for name, v in values.items() if (new := new_ids.get(name, name)) is not None}


def _records(records: tuple[Any, ...], new_ids: NewIds) -> tuple[Any, ...]:
    kept = (record for record in records if new_ids.get(record.id, "") is not None)
    return tuple(replace(r, id=new_ids[r.id]) if r.id in new_ids else r for r in kept)


def _pairs(records: tuple[Any, ...], new_ids: NewIds) -> tuple[Any, ...]:
    renamed = ((record, _names(record.between, new_ids)) for record in records)
    return tuple(replace(record, between=pair) for record, pair in renamed if len(pair) == 2)
