"""Aligning, distributing and grouping facilities. A group is arranged as one body."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Literal

from designer.document.edits.adding import next_name
from designer.document.edits.moving import extent, move
from designer.document.selection import Ref
from solvers.geometry.boxes import Box, box_round
from solvers.model import Project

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


def group(project: Project, names: Iterable[str]) -> Project:
    taken = {facility.group for facility in project.facilities if facility.group}
    return _in_group(project, set(names), next_name("Group 1", taken))


def ungroup(project: Project, names: Iterable[str]) -> Project:
    return _in_group(project, set(names), None)


def with_groups(project: Project, refs: Iterable[Ref]) -> set[Ref]:
    """`refs`, and the facilities that share a group with one of them."""
    chosen = set(refs)
    groups = {project.facility[ref.id].group for ref in chosen if ref.kind == "facility"} - {None}
    return chosen | {Ref("facility", f.id) for f in project.facilities if f.group in groups}


def _in_group(project: Project, names: set[str], title: str | None) -> Project:
    facilities = (replace(f, group=title) if f.id in names else f for f in project.facilities)
    return replace(project, facilities=tuple(facilities))


def _bodies(project: Project, names: Iterable[str]) -> list[tuple[list[Ref], Box]]:
    placed = sorted(set(names) & project.layout.placements.keys())
    several = len({project.facility[name].group for name in placed}) > 1
    members: dict[tuple[str, str], list[Ref]] = {}
    for name in placed:
        title = project.facility[name].group
        key = ("group", title) if title and several else ("facility", name)
        members.setdefault(key, []).append(Ref("facility", name))
    return [(refs, extent(project, refs)) for refs in members.values()]


def _any_locked(project: Project, refs: list[Ref]) -> bool:
    return any(project.layout.placements[ref.id].locked for ref in refs)


def _shifted(project: Project, refs: list[Ref], axis: int, distance: float) -> Project:
    if _any_locked(project, refs):
        return project
    return move(project, refs, (0.0, distance) if axis else (distance, 0.0))
