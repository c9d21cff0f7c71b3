"""Which key of the file holds which field of the model.

A field's key is its name unless it is renamed here, so a new field needs no change to the format.
"""

from dataclasses import MISSING, dataclass, fields
from functools import cache
from typing import Any, get_type_hints

from solvers.model import Flow, Layout, Project, Site

FORMAT = "floorwright"
VERSION = 1

_RENAMED: dict[tuple[type, str], str] = {(Flow, "source"): "from", (Flow, "target"): "to"}
# Written even when they have their default value.
_ALWAYS: dict[type, set[str]] = {
    Project: {"name", "units", "metric", "facilities", "flows"},
    Site: {"floor"},
    Layout: {"name", "placements"},
}
# They have a default in the model, but a file that lacks them would be guessed at.
_REQUIRED = {(Project, "units"), (Project, "metric"), (Project, "facilities")}


@dataclass(frozen=True)
class Key:
    name: str
    field: str
    type: Any
    default: Any
    required: bool
    always: bool


@cache
def keys_of(record: type) -> tuple[Key, ...]:
    hints = get_type_hints(record)
    keys = []
    for field in fields(record):
        if field.kw_only:
            continue
        default = field.default if field.default_factory is MISSING else field.default_factory()
        keys.append(
            Key(
                name=_RENAMED.get((record, field.name), field.name),
                field=field.name,
                type=hints[field.name],
                default=default,
                required=default is MISSING or (record, field.name) in _REQUIRED,
                always=default is MISSING or field.name in _ALWAYS.get(record, ()),
            )
        )
    return tuple(keys)
