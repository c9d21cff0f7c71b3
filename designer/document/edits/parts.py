"""Finding and changing the record that a `Ref` names."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import chain
from operator import attrgetter
from typing import Any

from designer.document.edits.door_places import door_inside, doors_following
from designer.document.edits.grids import with_grid
from designer.document.edits.level_places import with_room_for
from designer.document.edits.sizes import allowed_size
from designer.document.selection import ANNOTATION_FIELDS, Kind, Ref
from solvers.geometry.site import outline_wall
from solvers.model import (
    Facility,
    Flow,
    Layout,
    LayoutPassage,
    Passage,
    Project,
    Structure,
    Wall,
)

# The field of `Site` that holds each kind of part with an id.
SITE_FIELDS: dict[Kind, str] = {
    "wall": "walls",
    "obstacle": "obstacles",
    "passage": "passages",
    "zone": "zones",
}
# These too have an id, but are not copied or drawn like the others.
NAMED_FIELDS: dict[Kind, str] = {**SITE_FIELDS, "level": "levels", "lift": "lifts"}


def part(project: Project, ref: Ref) -> Any:
    """The record that `ref` names, or None if there is none."""
    if ref.kind == "facility":
        return project.facility.get(ref.id)
    if ref.kind == "floor":
        return project.site.floor
    if ref.kind == "flow":
        return project.flows[ref.index] if ref.index < len(project.flows) else None
    if ref.kind == "door":
        wall = part(project, host_of(ref))
        return wall.doors[ref.index] if wall and ref.index < len(wall.doors) else None
    if ref.kind in ANNOTATION_FIELDS:
        return next(
            (p for p in getattr(project, ANNOTATION_FIELDS[ref.kind]) if p.id == ref.id), None
        )
    own = project.layout.passages if ref.kind == "passage" else ()
    records = chain(getattr(project.site, NAMED_FIELDS[ref.kind]), own)
    return next((p for p in records if p.id == ref.id), None)


def host_of(door: Ref) -> Ref:
    """The wall that holds a door, or the floor if it is in the outline."""
    return Ref("wall", door.id) if door.id else Ref("floor")


def wall_of(project: Project, door: Ref) -> Wall:
    """Like `host_of`, with the outline as a wall."""
    host = part(project, host_of(door))
    return host if door.id else outline_wall(host)


def update(project: Project, ref: Ref, **fields: Any) -> Project:
    """Sets fields of a part, and keeps in step what depends on them. For the id, see `rename`."""
    if ref.kind in ("floor", "level") and "outline" in fields:
        project = with_room_for(project, ref.id, fields["outline"])
    old = part(project, ref)
    new = replace(old, **fields)
    if ref.kind == "facility":
        return _with_facility(project, old, new)
    if ref.kind == "floor":
        if old.doors and "outline" in fields and "doors" not in fields:
            new = replace(new, doors=doors_following(old, new))
        return with_site(project, floor=new)
    if ref.kind == "flow":
        return replace(project, flows=_with_item(project.flows, ref.index, new))
    if ref.kind == "door":
        wall = host_of(ref)
        return update(project, wall, doors=_with_item(part(project, wall).doors, ref.index, new))
    if ref.kind in ANNOTATION_FIELDS:
        return with_annotation(project, ref.kind, old, new)
    if ref.kind == "wall" and "points" in fields:
        new = replace(new, doors=tuple(door_inside(door, new) for door in new.doors))
    if isinstance(old, LayoutPassage):
        return with_own_passages(project, (new if p is old else p for p in project.layout.passages))
    if ref.kind == "passage" and "slide" in fields:
        project = each_layout(project, lambda layout: _with_shift_in_range(layout, new))
    field = NAMED_FIELDS[ref.kind]
    parts = tuple(new if other is old else other for other in getattr(project.site, field))
    return with_site(project, **{field: parts})


def with_annotation(project: Project, kind: Kind, old: Any, new: Any) -> Project:
    """With `new` in place of `old`, or without it if `new` is None."""
    if kind == "grid":
        return with_grid(project, old, new)
    field = ANNOTATION_FIELDS[kind]
    records: Any = (new if each is old else each for each in getattr(project, field))
    changes: dict[str, Any] = {field: tuple(filter(None, records))}
    return replace(project, **changes)


def with_site(project: Project, **fields: Any) -> Project:
    return replace(project, site=replace(project.site, **fields))


def with_own_passages(project: Project, passages: Iterable[LayoutPassage]) -> Project:
    """In the current layout alone."""
    return project.with_layout(replace(project.layout, passages=tuple(passages)))


def each_layout(project: Project, change: Callable[[Layout], Layout]) -> Project:
    return replace(project, layouts=tuple(map(change, project.layouts)))


def each_structure(project: Project, change: Callable[[Structure], Structure]) -> Project:
    clusters = (replace(c, structures=tuple(map(change, c.structures))) for c in project.clusters)
    return replace(project, clusters=tuple(clusters))


def each_flow(project: Project, change: Callable[[Flow], Flow | None]) -> Project:
    """Changes or drops the flows of the project and of its clusters' structures."""

    def changed(flows: tuple[Flow, ...]) -> tuple[Flow, ...]:
        return tuple(filter(None, map(change, flows)))

    project = each_structure(project, lambda old: replace(old, flows=changed(old.flows)))
    return replace(project, flows=changed(project.flows))


def _with_item(items: tuple[Any, ...], index: int, item: Any) -> tuple[Any, ...]:
    return (*items[:index], item, *items[index + 1 :])


def _with_shift_in_range(layout: Layout, passage: Passage) -> Layout:
    shifts = dict(layout.shifts)
    shift = shifts.pop(passage.id, None)
    if shift is not None and passage.slide:
        shifts[passage.id] = min(max(shift, passage.slide.low), passage.slide.high)
    return replace(layout, shifts=shifts)


def _with_facility(project: Project, old: Facility, new: Facility) -> Project:
    facilities = tuple(new if other is old else other for other in project.facilities)
    project = replace(project, facilities=facilities)
    if _shape_rules(old) != _shape_rules(new):
        project = each_layout(project, lambda layout: _reshaped(layout, old, new))
    if _port_kinds(old) != _port_kinds(new):
        project = each_flow(project, lambda flow: _without_lost_ports(flow, new))
    return project


_shape_rules = attrgetter("size", "area", "area_range", "max_aspect", "min_aspect", "min_side")


def _port_kinds(facility: Facility) -> dict[str, str]:
    return {port.id: port.kind for port in facility.ports}


def _reshaped(layout: Layout, old: Facility, new: Facility) -> Layout:
    placement = layout.placements.get(new.id)
    # Impossible values are left for validation to refuse, with its own message.
    limits = (new.min_aspect, new.max_aspect, new.min_side)
    if placement is None or new.least_area <= 0 or any(v is not None and v <= 0 for v in limits):
        return layout
    size = None if new.size else allowed_size(new, old.size or placement.size or new.default_size)
    return layout.placing({new.id: replace(placement, size=size)})


def _without_lost_ports(flow: Flow, facility: Facility) -> Flow:
    kinds = _port_kinds(facility)
    if flow.source == facility.id and kinds.get(flow.from_port or "") not in ("out", "both"):
        flow = replace(flow, from_port=None)
    if flow.target == facility.id and kinds.get(flow.to_port or "") not in ("in", "both"):
        flow = replace(flow, to_port=None)
    return flow
