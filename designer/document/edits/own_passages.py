"""The passages that belong to one layout, and passing them between a layout and the site."""

from collections.abc import Collection, Iterable
from dataclasses import fields, replace

from designer.document.edits.adding import ids_in, next_name
from designer.document.edits.parts import each_layout, with_own_passages, with_site
from designer.document.edits.references import rename
from designer.document.selection import Ref
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import AnyPassage, Layout, LayoutPassage, Passage, Project


def own_among(project: Project, refs: Iterable[Ref]) -> list[LayoutPassage]:
    """Those of the current layout's own passages that `refs` name."""
    names = {ref.id for ref in refs if ref.kind == "passage"}
    return [passage for passage in project.layout.passages if passage.id in names]


def lock(project: Project, names: Collection[str], locked: bool) -> Project:
    passages = (replace(p, locked=locked) if p.id in names else p for p in project.layout.passages)
    return with_own_passages(project, passages) if names else project


def to_site(project: Project, names: Iterable[str]) -> tuple[Project, list[Ref]]:
    """Makes passages of the current layout the site's, and returns their refs.

    Another layout's very same passage is now the site's too. If it has a different one under
    that id, it keeps it, and the site's gets a new id.
    """
    refs = []
    for name in names:
        (passage,) = own_among(project, [Ref("passage", name)])
        others = (p for each in project.layouts for p in each.passages if p.id == name)
        if any(_as(Passage, other) != _as(Passage, passage) for other in others):
            name = next_name(name, ids_in(project))
            project = rename(project, Ref("passage", passage.id), name)
        project = _without_own(project, passage, name)
        added = replace(_as(Passage, passage), id=name)
        project = with_site(project, passages=(*project.site.passages, added))
        refs.append(Ref("passage", name))
    return project, refs


def to_layouts(project: Project, name: str) -> Project:
    """Gives each layout its own copy of a passage of the site, where that layout has it."""

    def with_copy(layout: Layout) -> Layout:
        passage = next(p for p in ResolvedLayout(project, layout).site.passages if p.id == name)
        copy = replace(_as(LayoutPassage, passage), slide=None)
        shifts = {key: shift for key, shift in layout.shifts.items() if key != name}
        return replace(layout, passages=(*layout.passages, copy), shifts=shifts)

    copied = each_layout(project.with_layout(project.layout), with_copy)
    return with_site(copied, passages=tuple(p for p in project.site.passages if p.id != name))


def _without_own(project: Project, passage: Passage, name: str) -> Project:
    def is_same(other: Passage) -> bool:
        return other.id == name or _as(Passage, other) == _as(Passage, passage)

    return each_layout(
        project, lambda old: replace(old, passages=tuple(p for p in old.passages if not is_same(p)))
    )


def _as(kind: type[AnyPassage], passage: Passage) -> AnyPassage:
    return kind(**{field.name: getattr(passage, field.name) for field in fields(Passage)})
