"""Accessors on the parts of a project. They write through `edits`, which keeps the rest in step."""

from dataclasses import dataclass, fields
from typing import Any

from designer.document import edits
from designer.document.selection import Ref
from designer.panels.forms.accessor import Accessor
from designer.panels.forms.kinds import Choice, Option
from solvers.model import Project


@dataclass(frozen=True)
class PartAccessor(Accessor):
    ref: Ref


def part(ref: Ref) -> PartAccessor:
    def put(project: Project, new: Any) -> Project:
        old = edits.part(project, ref)
        values = {field.name: getattr(new, field.name) for field in fields(new)}
        changed = {name: value for name, value in values.items() if value != getattr(old, name)}
        return edits.update(project, ref, **changed) if changed else project

    return PartAccessor(lambda project: edits.part(project, ref), put, ref)


def identity(item: PartAccessor) -> Accessor:
    ref = item.ref
    return Accessor(lambda project: ref.id, lambda project, new: edits.rename(project, ref, new))


def _facility_options(project: Project, item: Accessor) -> list[Option]:
    return [Option(facility.id, facility.label) for facility in project.facilities]


A_FACILITY = Choice(_facility_options)
