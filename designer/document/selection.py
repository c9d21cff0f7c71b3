"""Naming the parts of a project that a user can select."""

from collections.abc import Container, Sequence
from typing import Literal, NamedTuple

from solvers.model import Project

Kind = Literal["facility", "floor", "wall", "door", "obstacle", "passage", "zone", "flow"]


class Ref(NamedTuple):
    """A door is its wall's `id` and its `index` there; a flow is its `index` in the project."""

    kind: Kind
    id: str = ""
    index: int = 0


def surviving(selection: frozenset[Ref], before: Project, after: Project) -> frozenset[Ref]:
    """The parts of `selection` that still name the same thing after a change."""
    site = after.site
    named: dict[Kind, Container[str]] = {
        "facility": after.facility,
        "floor": {""} if site.floor else (),
        "wall": {wall.id for wall in site.walls},
        "obstacle": {obstacle.id for obstacle in site.obstacles},
        "passage": {passage.id for passage in site.passages},
        "zone": {zone.id for zone in site.zones},
    }

    def survives(ref: Ref) -> bool:
        if ref.kind in named:
            return ref.id in named[ref.kind]
        was, now = _numbered(before, ref), _numbered(after, ref)
        place = slice(ref.index, ref.index + 1)
        return ref.index < len(now) and (len(was) == len(now) or was[place] == now[place])

    return frozenset(filter(survives, selection))


def _numbered(project: Project, ref: Ref) -> Sequence[object]:
    if ref.kind == "flow":
        return project.flows
    return next((wall.doors for wall in project.site.walls if wall.id == ref.id), ())
