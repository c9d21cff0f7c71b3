"""Which key of the file holds which field of the model.

A field's key is its name unless it is renamed here, so a new field needs no change to the format.
"""

from dataclasses import MISSING, dataclass, fields
from functools import cache
from typing import Any, get_type_hints

from solvers.model import (
    AgainstWall,
    Facility,
    Flow,
    Layout,
    Passage,
    Project,
    Routing,
    ScenarioFlow,
    Separation,
    Site,
    Zone,
)

FORMAT = "floorwright"
VERSION = 2

_RENAMED: dict[tuple[type, str], str] = {
    (record, field): key
    for record in (Flow, ScenarioFlow)
    for field, key in (("source", "from"), ("target", "to"))
}
# The keys that change cost or validity and came with version 2. A file that uses none of them is
# written as version 1. In a file of version 1 they are unknown keys, as they were to its writer.
_VERSION_2: dict[type, str] = {
    Project: "vehicles draw_passages escape scenarios",
    Site: "levels lifts",
    Facility: "footprint work_space against_wall height not_in rigid_group pool",
    Flow: "vehicle",
    Routing: "vehicle step_vehicles",
    Separation: "max_gap",
    Passage: "vehicles",
    Zone: "headroom",
    Layout: "passages",
}
# Written even when they have their default value.
_ALWAYS: dict[type, set[str]] = {
    Project: {"name", "units", "metric", "facilities", "flows"},
    Site: {"floor"},
    Layout: {"name", "placements"},
    AgainstWall: {"side"},
}
# The last field that each record had in the first release. Later ones follow it.
_LAST_ORIGINAL = {
    "Project": "origin",
    "Site": "zones",
    "Floor": "margin",
    "Wall": "doors",
    "Door": "approach",
    "Obstacle": "outline",
    "Passage": "slide",
    "Zone": "outline",
    "Facility": "symbol",
    "Port": "at",
    "Flow": "product",
    "Routing": "per_trip",
    "Separation": "min_gap_y",
    "Layout": "structures",
    "Placement": "locked",
    "Economics": "horizon",
    "Picture": "size",
    "Tracing": "lines",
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
    version: int
    # Whether the first release knew it. If not, a user may have had a key of that name.
    is_original: bool


@cache
def keys_of(record: type) -> tuple[Key, ...]:
    hints = get_type_hints(record)
    keys: list[Key] = []
    for field in fields(record):
        if field.kw_only:
            continue
        is_original = not keys or (
            keys[-1].is_original and keys[-1].field != _LAST_ORIGINAL.get(record.__name__)
        )
        default = field.default if field.default_factory is MISSING else field.default_factory()
        keys.append(
            Key(
                name=_RENAMED.get((record, field.name), field.name),
                field=field.name,
                type=hints[field.name],
                default=default,
                required=default is MISSING or (record, field.name) in _REQUIRED,
                always=default is MISSING or field.name in _ALWAYS.get(record, ()),
                version=2 if field.name in _VERSION_2.get(record, "").split() else 1,
                is_original=is_original,
            )
        )
    return tuple(keys)
