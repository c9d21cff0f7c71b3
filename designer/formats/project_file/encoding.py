"""From the model to plain JSON values."""

import base64
from collections.abc import Mapping
from dataclasses import is_dataclass, replace
from typing import Any

from designer.formats.project_file.schema import FORMAT, VERSION, keys_of
from solvers.model import Layout, Project, Site
from solvers.model.routed_flows import out_of_step


def document_of(project: Project) -> dict[str, Any]:
    # Flows that a script has changed apart from their routing must be read back as they are.
    own = out_of_step(project.flows, project.routings)
    routings = tuple(replace(r, own_flows=r.product in own) for r in project.routings)
    project = replace(project, routings=routings, _routed=(routings, ()))
    layouts = tuple(_with_sizes(project, layout) for layout in project.layouts)
    document = {"format": FORMAT, "version": VERSION, **_record(replace(project, layouts=layouts))}
    if layouts:
        document["current"] = project.current
    return document


def _with_sizes(project: Project, layout: Layout) -> Layout:
    """The model lets a flexible facility stand at its default size; the file always says it."""
    return layout.placing(
        {
            name: replace(placement, size=project.size_of(name, placement))
            for name, placement in layout.placements.items()
            if not placement.size and name in project.facility and project.facility[name].area
        }
    )


def _record(record: Any) -> dict[str, Any]:
    written: dict[str, Any] = {}
    for key in keys_of(record.__class__):
        value = getattr(record, key.field)
        if isinstance(value, Site):
            written |= _record(value)
        elif key.always or value != key.default:
            written[key.name] = _plain(value)
    for name, value in getattr(record, "extra", {}).items():
        written.setdefault(name, value)
    return written


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, Project):
        return document_of(value)
    if isinstance(value, bytes):
        return base64.b64encode(value).decode()
    return _record(value) if is_dataclass(value) else _plain(value.tolist())  # from numpy
