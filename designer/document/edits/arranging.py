"""Aligning, distributing and grouping facilities. A group is arranged as one body."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Literal

from designer.document.edits.adding import next_name
from designer.document.edits.moving import extent, move, rigid_bodies
from designer.document.selection import Ref
from solvers.geometry.boxes import Box, box_round
from solvers.model import Facility, Project

Side = Literal["left", "centre", "right", "bottom", "middle", "top"]

# The axis of each side, and how far across a box it lies.
SIDES: dict[Side, tuple[int, float]] = {
    "left": (0, 0.0),
    "centre": (0, 0.5),
    "right": (0, 1.0),
    "top": (1, 1.0),
    "middle": (1, 0.5),
    "bottom": (1, 0.0),
}


# The fields that tie facilities together, each with the name that a new tie gets.
Tie = Literal["group", "rigid_group", "pool"]
TIES: dict[Tie, str] = {"group": "Group 1", "rigid_group": "Cell 1", "pool": "Pool 1"}


def align(project: Project, names: Iterable[str], side: Side) -> Project:
    """Lines the facilities up with the locked ones among them, or else with the outermost."""
    axis, share = SIDES[side]
    bodies = _bodies(project, names)
    if len(bodies) < 2:
        return project

    def line(box: Box) -> float:
        return box[axis] + share * (box[axis + 2] - box[axis])

    fixed = [box for refs, box in bodies if _any_locked(project, refs)]
    goal = line(box_round(fixed or [box for _, box in bodies]))
    for refs, box in bodies:
        project = _shifted(project, refs, axis, goal - line(box))
    return project


def distribute(project: Project, names: Iterable[str], axis: Literal["x", "y"]) -> Project:
    """Makes the gaps between the facilities equal. The first and the last stay."""
    low = "xy".index(axis)
    high = low + 2
    bodies = sorted(_bodies(project, names), key=lambda body: body[1][low] + body[1][high])
    if len(bodies) < 3:
        return project
    edge, end = bodies[0][1][low], bodies[-1][1][high]
    gap = (end - edge - sum(box[high] - box[low] for _, box in bodies)) / (len(bodies) - 1)
    for refs, box in bodies:
        project = _shifted(project, refs, low, edge - box[low])
        edge += box[high] - box[low] + gap
    return project


def group(project: Project, names: Iterable[str], tie: Tie = "group") -> Project:
    """Makes a new group, rigid group or pool of the facilities. A pool is named after them."""
    chosen = set(names)
    others = (facility for facility in project.facilities if facility.id not in chosen)
    labels = [facility.label for facility in project.facilities if facility.id in chosen]
    series = {label.rstrip(" -_#()0123456789") for label in labels}
    shared = series.pop() if tie == "pool" and len(series) == 1 else ""
    title = next_name(shared or TIES[tie], {getattr(f, tie) for f in others}, " ")
    return _tied(project, chosen, tie, title)


def ungroup(project: Project, names: Iterable[str], tie: Tie = "group") -> Project:
    return _tied(project, set(names), tie, None)


def with_groups(project: Project, refs: Iterable[Ref]) -> set[Ref]:
    """`refs`, and the facilities that share a group or a rigid group with one of them."""
    chosen = set(refs)
    for tie in ("rigid_group", "group", "rigid_group"):
        facilities = (project.facility[ref.id] for ref in chosen if ref.kind == "facility")
        if titles := {getattr(facility, tie) for facility in facilities} - {None}:
            chosen |= {
                Ref("facility", f.id) for f in project.facilities if getattr(f, tie) in titles
            }
    return chosen


def _tied(project: Project, names: set[str], tie: Tie, title: str | None) -> Project:
    """A rigid group or a pool that is left with one member is dissolved."""
    left = {getattr(project.facility[name], tie) for name in names} - {None, title}
    others = Counter(getattr(f, tie) for f in project.facilities if f.id not in names)
    lone = {each for each in left if others[each] == 1 and tie != "group"}

    def changed(facility: Facility) -> Facility:
        fields: dict[str, Any] = {tie: title if facility.id in names else None}
        is_changed = facility.id in names or getattr(facility, tie) in lone
        return replace(facility, **fields) if is_changed else facility

    return replace(project, facilities=tuple(map(changed, project.facilities)))


def _bodies(project: Project, names: Iterable[str]) -> list[tuple[list[Ref], Box]]:
    placed = sorted(set(names) & project.layout.placements.keys())
    several = len({project.facility[name].group for name in placed}) > 1
    members: dict[tuple[str, str], list[Ref]] = {}
    for rigid in rigid_bodies(project, placed):
        title = project.facility[rigid[0]].group
        key = ("group", title) if title and several else ("facility", rigid[0])
        members.setdefault(key, []).extend(Ref("facility", name) for name in rigid)
    return [(refs, extent(project, refs)) for refs in members.values()]


def _any_locked(project: Project, refs: list[Ref]) -> bool:
    return any(project.layout.placements[ref.id].locked for ref in refs)


def _shifted(project: Project, refs: list[Ref], axis: int, distance: float) -> Project:
    if _any_locked(project, refs):
        return project
    return move(project, refs, (0.0, distance) if axis else (distance, 0.0))
