"""From the model to plain JSON values."""

import base64
from collections.abc import Container, Mapping
from dataclasses import is_dataclass, replace
from typing import Any

from designer.formats.project_file import weighted_flows
from designer.formats.project_file.schema import FORMAT, keys_of
from solvers.model import Floor, Layout, Project, Site
from solvers.model.routed_flows import out_of_step


def document_of(project: Project) -> dict[str, Any]:
    own = out_of_step(project.flows, project.routings)
    layouts = tuple(_with_sizes(project, layout) for layout in project.layouts)
    project = replace(project, layouts=layouts, flows=weighted_flows.as_written(project))
    encoder = _Encoder(1)
    keys = encoder.record(
        _marking(project, {r.product for r in project.routings if r.own_flows} & own.keys())
    )
    if encoder.version > 1 and (encoder.has_namesakes or own):
        # From version 2 on, flows that differ from their routing are kept only if it is marked.
        keys = _Encoder(encoder.version).record(_marking(project, own))
    document = {"format": FORMAT, "version": encoder.version, **keys}
    if layouts:
        document["current"] = project.current
    return document


def _marking(project: Project, own_flows: Container[str]) -> Project:
    routings = tuple(replace(r, own_flows=r.product in own_flows) for r in project.routings)
    return replace(project, routings=routings, _routed=(routings, project.flows))


def _with_sizes(project: Project, layout: Layout) -> Layout:
    """The model lets a flexible facility stand at its default size; the file always says it."""
    return layout.placing(
        {
            name: replace(placement, size=project.size_of(name, placement))
            for name, placement in layout.placements.items()
            if not placement.size and name in project.facility and project.facility[name].area
        }
    )


def _version_of_value(record: Any, field: str) -> int:
    """Some keys change cost or validity only with certain values."""
    if field == "clearance" and isinstance(record.clearance, tuple | list):
        return 2
    is_outline = field == "doors" and isinstance(record, Floor)
    return 2 if is_outline and any(door.approach for door in record.doors) else 1


class _Encoder:
    """Raises its `version` to that of the newest key that it writes."""

    def __init__(self, version: int) -> None:
        self.version = version
        # Whether a user's own key has a name that a later version gave a meaning.
        self.has_namesakes = False

    def record(self, record: Any) -> dict[str, Any]:
        written: dict[str, Any] = {}
        keys = list(keys_of(record.__class__))
        for key in keys_of(record.__class__):
            value = getattr(record, key.field)
            if isinstance(value, Site):
                written |= self.record(value)
                keys += keys_of(Site)
            elif key.always or value != key.default:
                written[key.name] = self._plain(value)
                self.version = max(self.version, key.version, _version_of_value(record, key.field))
        for name, value in getattr(record, "extra", {}).items():
            if any(key.name == name and not key.is_original for key in keys):
                self.has_namesakes = True
                name = f"{name} (version 1)" if self.version > 1 or name in written else name
            written.setdefault(name, value)
        return written

    def _plain(self, value: Any) -> Any:
        if isinstance(value, float):
            return int(value) if value.is_integer() and abs(value) < 1e15 else value
        if value is None or isinstance(value, str | int):
            return value
        if isinstance(value, tuple | list):
            return [self._plain(item) for item in value]
        if isinstance(value, Mapping):
            return {key: self._plain(item) for key, item in value.items()}
        if isinstance(value, Project):
            return document_of(value)
        if isinstance(value, bytes):
            return base64.b64encode(value).decode()
        return self.record(value) if is_dataclass(value) else self._plain(value.tolist())  # numpy
