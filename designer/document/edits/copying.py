"""Copies of parts, within a project or from another."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import product
from typing import Any

from designer.document.edits.adding import add_part, ids_in, next_name
from designer.document.edits.door_places import door_inside
from designer.document.edits.moving import move, place
from designer.document.edits.parts import SITE_FIELDS, host_of, part, update, wall_of
from designer.document.edits.sizes import tidy
from designer.document.edits.units import convert_units
from designer.document.edits.vehicles import NewIds, admitting, adopting
from designer.document.selection import Ref
from solvers.errors import InputError
from solvers.model import Facility, Flow, Point, Project, Wall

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
        wall, door = wall_of(project, ref), part(project, ref)
        name = door.name and next_name(door.name, {other.name for other in wall.doors}, " ")
        door = replace(door, at=tidy(door.at + step), name=name, facility=None)
        if door_inside(door, wall) != door:
            raise InputError("The doors would run past the end of the wall.")
        if any(abs(door.at - d.at) < (door.width + d.width) / 2 - 1e-9 for d in wall.doors):
            raise InputError("The doors would overlap.")
        project = update(project, host_of(ref), doors=(*wall.doors, door))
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
            copy = _part_copy(part(source, ref), copies[ref].id)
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


def _part_copy(record: Any, name: str) -> Any:
    if isinstance(record, Wall):  # a facility stands at one dock only
        record = replace(record, doors=tuple(replace(d, facility=None) for d in record.doors))
    return replace(record, id=name)


def _facility_copies(
    project: Project, source: Project, names: Mapping[str, str], zones: Mapping[str, str]
) -> Iterable[Facility]:
    """Copies of a group form a new one. The copy of a machine joins that machine's pool."""
    labels = {facility.label for facility in project.facilities}
    originals = [source.facility[old] for old in names]
    groups = _new_titles(project, originals, "group", 1)
    rigid_groups = _new_titles(project, originals, "rigid_group", 2)
    pools = _new_titles(project, originals, "pool", 2)
    pools |= {f.pool: f.pool for f in originals if f.pool and project.facility.get(f.id) == f}
    for facility in originals:
        label = facility.name and next_name(facility.name, labels, " ")
        labels.add(label)
        yield replace(
            facility,
            id=names[facility.id],
            name=label,
            zone=zones.get(facility.zone or ""),
            not_in=tuple(zones[zone] for zone in facility.not_in if zone in zones),
            group=groups.get(facility.group),
            rigid_group=rigid_groups.get(facility.rigid_group),
            pool=pools.get(facility.pool),
        )


def _new_titles(
    project: Project, originals: list[Facility], field: str, least: int
) -> dict[str | None, str]:
    """An unused name for each value of `field` that at least so many of the originals have."""
    taken = {getattr(facility, field) for facility in project.facilities}
    titles: dict[str | None, str] = {}
    for title, count in Counter(getattr(facility, field) for facility in originals).items():
        if title and count >= least:
            titles[title] = next_name(title, taken, " ")
            taken.add(titles[title])
    return titles


def _pair_copies(records: tuple[Any, ...], names: Mapping[str, str]) -> Iterable[Any]:
    for record in records:
        if all(name in names for name in record.between):
            yield replace(record, between=tuple(names[name] for name in record.between))
