"""Copies of parts, within a project or from another."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import product
from typing import Any

from designer.document.edits.adding import add_part, ids_in, next_name
from designer.document.edits.moving import move, place
from designer.document.edits.parts import SITE_FIELDS, door_inside, part, update
from designer.document.edits.sizes import tidy
from designer.document.edits.units import convert_units
from designer.document.edits.vehicles import NewIds, admitting, adopting
from designer.document.selection import Ref
from solvers.errors import InputError
from solvers.model import Facility, Flow, Point, Project

MAX_COPIES = 1000


def copyable(project: Project, refs: Iterable[Ref]) -> list[Ref]:
    kinds = ("facility", *SITE_FIELDS)
    return sorted(ref for ref in refs if ref.kind in kinds and part(project, ref))


def repeatable(project: Project, refs: Collection[Ref]) -> list[Ref]:
    """What an array can be made of: parts that stand on the plan, or else doors."""
    placed = project.layout.placements
    parts = [ref for ref in copyable(project, refs) if ref.kind != "facility" or ref.id in placed]
    return parts or sorted(ref for ref in refs if ref.kind == "door")


def array(
    project: Project, refs: Collection[Ref], counts: tuple[int, int], spacing: Point
) -> tuple[Project, list[Ref]]:
    """Repeats parts in columns and rows, the originals included. Returns the copies' refs too.

    Doors are repeated along their wall, by the first count and spacing alone.
    """
    originals, result, copies = repeatable(project, refs), project, []
    if (counts[0] * counts[1] - 1) * len(originals) > MAX_COPIES:
        raise InputError(f"An array makes at most {MAX_COPIES} copies at a time.")
    if any(count > 1 and not step for count, step in zip(counts, spacing, strict=True)):
        raise InputError("With a spacing of 0, the copies would lie on each other.")
    for row, column in list(product(range(counts[1]), range(counts[0])))[1:]:
        step = column * spacing[0], row * spacing[1]
        if originals and originals[0].kind == "door":
            result, added = _door_copies(result, originals * (not row), step[0])
        else:
            result, added = paste(result, project, originals, step)
        copies += added
    return result, copies


def _door_copies(project: Project, refs: list[Ref], step: float) -> tuple[Project, list[Ref]]:
    copies = []
    for ref in refs:
        wall = part(project, Ref("wall", ref.id))
        door = replace(wall.doors[ref.index], at=tidy(wall.doors[ref.index].at + step))
        if door_inside(door, wall) != door:
            raise InputError("The doors would run past the end of the wall.")
        if any(abs(door.at - d.at) < (door.width + d.width) / 2 - 1e-9 for d in wall.doors):
            raise InputError("The doors would overlap.")
        project = update(project, Ref("wall", ref.id), doors=(*wall.doors, door))
        copies.append(ref._replace(index=len(wall.doors)))
    return project, copies


def paste(
    project: Project, source: Project, refs: Iterable[Ref], step: Point
) -> tuple[Project, list[Ref]]:
    """Adds copies of parts of `source`, `step` from their originals, and returns their refs.

    Flows, separations and ratings come along where both of their facilities do, and so do the
    vehicles that the copies name.
    """
    source = convert_units(source, project.units)
    taken, copies, refs = ids_in(project), {}, copyable(source, refs)
    project, vehicles = adopting(project, source, _vehicles_of(source, refs))
    for ref in refs:
        copies[ref] = Ref(ref.kind, next_name(ref.id, taken))
        taken.add(copies[ref].id)
        if ref.kind != "facility":
            copy = replace(part(source, ref), id=copies[ref].id)
            project = add_part(
                project, admitting(copy, vehicles) if ref.kind == "passage" else copy
            )
    names = {old.id: new.id for old, new in copies.items() if old.kind == "facility"}
    zones = {zone.id: zone.id for zone in project.site.zones}
    zones |= {old.id: new.id for old, new in copies.items() if old.kind == "zone"}
    flows = (
        replace(
            flow,
            source=names[flow.source],
            target=names[flow.target],
            product=None,
            vehicle=_carrier(project, source, flow, vehicles),
        )
        for flow in source.flows
        if flow.source in names and flow.target in names
    )
    project = replace(
        project,
        facilities=(*project.facilities, *_facility_copies(project, source, names, zones)),
        flows=(*project.flows, *flows),
        separations=(*project.separations, *_pair_copies(source.separations, names)),
        ratings=(*project.ratings, *_pair_copies(source.ratings, names)),
    )
    placed = source.layout.placements
    project = place(
        project, {names[n]: replace(placed[n], locked=False) for n in names if n in placed}
    )
    return move(project, copies.values(), step), list(copies.values())


def _vehicles_of(source: Project, refs: list[Ref]) -> set[str]:
    """Those that the copied flows go by, and that the copied passages admit."""
    copied = {ref.id for ref in refs if ref.kind == "facility"}
    carriers = (source.vehicle_of(f) for f in source.flows if {f.source, f.target} <= copied)
    lists = (part(source, ref).vehicles or () for ref in refs if ref.kind == "passage")
    return {vehicle.id for vehicle in carriers if vehicle}.union(*lists)


def _carrier(project: Project, source: Project, flow: Flow, vehicles: NewIds) -> str | None:
    vehicle = source.vehicle_of(flow)
    name = vehicles.get(vehicle.id) if vehicle else None
    return name if flow.vehicle or (name and name != project.vehicles[0].id) else None


def _facility_copies(
    project: Project, source: Project, names: Mapping[str, str], zones: Mapping[str, str]
) -> Iterable[Facility]:
    labels = {facility.label for facility in project.facilities}
    titles = {facility.group for facility in project.facilities if facility.group}
    groups: dict[str | None, str] = {}
    for old, new in names.items():
        facility = source.facility[old]
        label = facility.name and next_name(facility.name, labels, " ")
        labels.add(label)
        if facility.group and facility.group not in groups:
            groups[facility.group] = next_name(facility.group, titles, " ")
            titles.add(groups[facility.group])
        zone = zones.get(facility.zone or "")
        yield replace(facility, id=new, name=label, zone=zone, group=groups.get(facility.group))


def _pair_copies(records: tuple[Any, ...], names: Mapping[str, str]) -> Iterable[Any]:
    for record in records:
        if all(name in names for name in record.between):
            yield replace(record, between=tuple(names[name] for name in record.between))
