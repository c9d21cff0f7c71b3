"""Naming the parts of a project that a user can select."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from solvers.model import Project

Kind = Literal[
    "facility",
    "floor",
    "wall",
    "door",
    "obstacle",
    "passage",
    "zone",
    "flow",
    "grid",
    "note",
    "dimension",
    "level",
    "lift",
]
# The field of `Project` that holds each kind of annotation.
ANNOTATION_FIELDS: dict[Kind, str] = {"grid": "grids", "note": "notes", "dimension": "dimensions"}


class Ref(NamedTuple):
    """A flow is its `index` in the project. A door is its wall's `id` and its `index` there.

    A door in the outline has an empty `id`.
    """

    kind: Kind
    id: str = ""
    index: int = 0  # type: ignore[assignment]


def surviving(selection: frozenset[Ref], before: Project, after: Project) -> frozenset[Ref]:
    """What `selection` is after a change: without what is gone, and following a new id."""
    kept: set[Ref] = set()
    for kind in {ref.kind for ref in selection}:
        refs = [ref for ref in selection if ref.kind == kind]
        if kind in ("flow", "door"):
            kept.update(ref for ref in refs if _keeps_its_index(ref, before, after))
            continue
        was, now = _ids(before, kind), _ids(after, kind)
        if kind == "passage" and before.layout.name == after.layout.name:
            # Another layout's passage of the same id is another passage.
            was += (passage.id for passage in before.layout.passages)
            now += (passage.id for passage in after.layout.passages)
        new_ids = dict(zip(now, now, strict=True))
        changes = [pair for pair in zip(was, now, strict=False) if pair[0] != pair[1]]
        if len(was) == len(now) and len(changes) == 1:
            new_ids.update(changes)
        kept.update(Ref(kind, new_ids[ref.id]) for ref in refs if ref.id in new_ids)
    return frozenset(kept)


def _ids(project: Project, kind: Kind) -> list[str]:
    if kind == "floor":
        return [""] if project.site.floor else []
    if kind in ANNOTATION_FIELDS:
        return [record.id for record in getattr(project, ANNOTATION_FIELDS[kind])]
    parts = project.facilities if kind == "facility" else getattr(project.site, f"{kind}s")
    return [part.id for part in parts]


def _keeps_its_index(ref: Ref, before: Project, after: Project) -> bool:
    was, now = _numbered(before, ref), _numbered(after, ref)
    place = slice(ref.index, ref.index + 1)
    return ref.index < len(now) and (len(was) == len(now) or was[place] == now[place])


def _numbered(project: Project, ref: Ref) -> Sequence[object]:
    if ref.kind == "flow":
        return project.flows
    if not ref.id:
        return project.site.floor.doors if project.site.floor else ()
    return next((wall.doors for wall in project.site.walls if wall.id == ref.id), ())
