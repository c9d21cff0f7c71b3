"""What a version 1 file holds that would count only in version 2."""

from collections.abc import Iterator
from typing import Any

from designer.formats.project_file.schema import keys_of
from solvers.formatting import listed
from solvers.model import Project, Site
from solvers.model.routed_flows import out_of_step


def unapplied_note(project: Project) -> str:
    """About a project that has just been read. Empty if everything in it counts."""
    return " ".join(filter(None, (_on_keys(project), _on_routings(project))))


def _on_routings(project: Project) -> str:
    products = out_of_step(project.flows, (r for r in project.routings if not r.own_flows))
    if not products:
        return ""
    return (
        f"The flows of {listed(products)} differ from the routing, and count as "
        'they are written. To have them follow it, set "version" to 2 in the file.'
    )


def _on_keys(project: Project) -> str:
    names = dict.fromkeys(
        key.name
        for record in _records(project)
        if record.extra
        # The site's keys stand at the top level of the file.
        for key in (*keys_of(record.__class__), *keys_of(Site) * (record is project))
        if key.version > 1 and key.name in record.extra
    )
    if not names:
        return ""
    keys, are = ("keys", "are") if len(names) > 1 else ("key", "is")
    return (
        f"The file is of version 1, so its {keys} {listed(list(names))} {are} not applied. "
        'For that, set "version" to 2 in the file.'
    )


def _records(project: Project) -> Iterator[Any]:
    yield project
    for owner, fields in (
        (project, "facilities flows routings separations layouts"),
        (project.site, "walls passages zones"),
    ):
        for field in fields.split():
            yield from getattr(owner, field)
    yield from (f for c in project.clusters for structure in c.structures for f in structure.flows)
