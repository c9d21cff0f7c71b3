"""Doors by their kind, and docks as the ends of flows."""

from dataclasses import replace

from designer.document.edits.adding import free_id, next_name
from designer.document.edits.moving import lock
from designer.document.edits.parts import host_of, part, update, wall_of
from designer.document.edits.references import delete
from designer.document.selection import Ref
from solvers.errors import InputError
from solvers.geometry.doors import PlacedDoor, docked_facilities, placed_doors, with_doors_in_step
from solvers.geometry.site import site_shapes
from solvers.model import Door, DoorKind, Project

# The name of the first door of each kind. A plain one has none.
FIRST_NAMES: dict[DoorKind, str] = {
    "dock": "Dock 1",
    "gate": "Gate 1",
    "personnel door": "Door 1",
    "fire exit": "Exit 1",
}


def placed_door(project: Project, ref: Ref) -> PlacedDoor:
    return PlacedDoor(site_shapes(project.site), wall_of(project, ref), ref.index)


def add_door(project: Project, wall: str, door: Door) -> Project:
    """To the wall of that id, or with "" to the outline."""
    host = host_of(Ref("door", wall))
    others = part(project, host).doors
    if any(abs(door.at - other.at) < (door.width + other.width) / 2 - 1e-9 for other in others):
        raise InputError("There is a door there already.")
    ref = Ref("door", wall, len(others))
    project = update(project, host, doors=(*others, replace(door, kind=None)))
    return with_kind(project, ref, door.kind)


def with_kind(project: Project, ref: Ref, kind: DoorKind | None) -> Project:
    """It gets the kind's usual name unless it has one of its own. A fire exit opens outwards."""
    door = part(project, ref)
    if kind == door.kind:
        return project
    project, name, swing = with_dock_facility(project, ref, None), door.name, door.swing
    if not name or (door.kind and _series(name) == _series(FIRST_NAMES[door.kind])):
        taken = {placed.door.name for placed in placed_doors(project.site)}
        name = next_name(FIRST_NAMES[kind], taken, " ") if kind else ""
    if kind == "fire exit":
        placed = placed_door(project, ref)
        swing = "in" if ref.id and placed.inwards != 1j * placed.along else "out"
    elif kind in ("dock", "gate"):
        swing = None
    return update(project, ref, kind=kind, name=name, swing=swing)


def _series(name: str) -> str:
    return name.rstrip("0123456789")


def with_door_name(project: Project, ref: Ref, name: str) -> Project:
    """A dock's facility that has the dock's name keeps having it."""
    door = part(project, ref)
    if _has_own_facility(project, door):
        project = update(project, Ref("facility", door.facility), name=name)
    return update(project, ref, name=name)


def with_dock_facility(project: Project, ref: Ref, name: str | None) -> Project:
    """Stands that facility at a dock, or none. With "", the dock gets a small one of its own.

    The one that stood there is unlocked. If it was the dock's own and has no flows, it goes.
    """
    door = part(project, ref)
    if name == door.facility:
        return project
    if name in docked_facilities(project.site):
        raise InputError(f"“{project.facility[name].label}” stands at another dock.")
    new = free_id(project, "dock-1") if name == "" else name
    # The facility takes the place that an approach would keep clear.
    changed = update(project, ref, facility=new, approach=0.0)
    if door.facility:
        is_used = any(door.facility in (flow.source, flow.target) for flow in project.flows)
        if _has_own_facility(project, door) and not is_used:
            changed = delete(changed, [Ref("facility", door.facility)])
        else:
            changed = lock(changed, [door.facility], False)
    return with_doors_in_step(changed)


def _has_own_facility(project: Project, door: Door) -> bool:
    facility = project.facility.get(door.facility or "")
    return facility is not None and facility.name == door.name and facility.id.startswith("dock-")
