"""From plain JSON values to the model. It checks the types; `validation` checks the values."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import is_dataclass, replace
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

import msgspec

from designer.formats.project_file import limits, weighted_flows
from designer.formats.project_file.faults import Fault, each, shown
from designer.formats.project_file.schema import FORMAT, VERSION, keys_of
from designer.formats.project_file.text import REPEATED
from solvers.model import Project, Site

Decoder = Callable[[Any], Any]

_WORDS = {
    float: "a number",
    int: "a whole number",
    str: "text in quotes",
    bool: "true or false",
    bytes: "base64 text",
}


def project_from(document: Any) -> Project:
    version = _version_of(document)
    for key in limits.MAX_ITEMS:
        if isinstance(document.get(key), list):
            limits.check_count(key, document[key])
    # The site's keys stand at the top level of the file.
    site_keys = {key.name for key in keys_of(Site) if key.version <= version}
    site = _decoder(Site, version)({key: document[key] for key in site_keys & document.keys()})
    taken = {"format", "version", *site_keys}
    rest = {key: value for key, value in document.items() if key not in taken}
    return replace(_decoder(Project, version)(rest), site=site)


def _hall(document: Any) -> Project:
    """A whole project inside another, with a version of its own."""
    if isinstance(document, dict) and document.get("other_hall"):
        raise Fault("cannot have a further hall", "other_hall")
    return project_from(document)


def check_flexible_sizes(project: Project) -> None:
    for index, layout in enumerate(project.layouts):
        for name, placement in layout.placements.items():
            if not (placement.size or project.facility[name].size):
                place = f"layouts[{index}].placements[{shown(name)}]"
                raise Fault('a flexible facility\'s placement needs a "size"', place)


def _version_of(document: Any) -> int:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise Fault(f'not a Floorwright project: it lacks "format": "{FORMAT}"')
    if "version" not in document:
        raise Fault('the key "version" is missing')
    version = document["version"]
    if type(version) not in (int, float) or not (version == 1 or version >= VERSION):
        raise _mismatch(f"1 or {VERSION}", version).within("version")
    if version > VERSION:
        raise Fault(
            f"the file is of version {shown(version)}, and this Floorwright reads up to version "
            f"{VERSION}; open it with a newer Floorwright"
        )
    return int(version)


@cache
def _decoder(hint: Any, version: int) -> Decoder:
    origin, arguments = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType):  # a null never gets here: it counts as a missing key
        options = [_decoder(option, version) for option in arguments if option is not NoneType]
        # The only choice of types is between one width and a list of four.
        return lambda value: options[-1 if isinstance(value, list) else 0](value)
    if _is_record(hint):
        return _record_decoder(hint, version)
    if origin is Mapping:
        return _mapping_decoder(_decoder(arguments[1], version))
    if origin is tuple and _is_record(arguments[0]):
        return _list_decoder(_decoder(arguments[0], version))
    return _value_decoder(hint)


def _is_record(hint: Any) -> bool:
    return is_dataclass(hint)


def _record_decoder(record: type, version: int) -> Decoder:
    keys = [key for key in keys_of(record) if key.type is not Site and key.version <= version]
    known = {
        key.name: (key.field, _hall if key.field == "other_hall" else _decoder(key.type, version))
        for key in keys
    }
    lenient = {key.name for key in keys if version == 1 and not key.is_original}
    required = [key for key in keys if key.required]

    def decode(value: Any) -> Any:
        if not isinstance(value, dict):
            raise _mismatch("an object in {braces}", value)
        found: dict[str, Any] = {}
        for name, item in value.items():
            try:
                if name not in known or (name in lenient and not _fits(known[name][1], item)):
                    _check_unknown(item, 1)
                    found.setdefault("extra", {})[name] = item
                elif item is not None:
                    field, decoder = known[name]
                    found[field] = decoder(item)
            except Fault as fault:
                raise fault.within(name[:60]) from None
        for key in required:
            if key.field not in found:
                raise Fault(f'the key "{key.name}" is {"null" if key.name in value else "missing"}')
        if record is Project and version > 1:
            found["flows"] = weighted_flows.as_entered(found.get("flows", ()))
        elif record is Project:
            # In version 1 the flows count as they are written, whatever the routings say.
            found["_routed"] = found.get("routings", ()), found.get("flows", ())
        return record(**found)

    return decode


def _fits(decoder: Decoder, value: Any) -> bool:
    try:
        decoder(value)
    except Fault:
        return False
    return True


def _list_decoder(decode_item: Decoder) -> Decoder:
    def decode(value: Any) -> tuple[Any, ...]:
        if not isinstance(value, list):
            raise _mismatch("a list in [brackets]", value)
        return tuple(each(value, decode_item))

    return decode


def _mapping_decoder(decode_item: Decoder) -> Decoder:
    def decode(value: Any) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise _mismatch("an object in {braces}", value)
        found = {}
        for name, item in value.items():
            try:
                found[name] = decode_item(item)
            except Fault as fault:
                raise fault.within(f"[{shown(name)}]") from None
        return found

    return decode


def _value_decoder(hint: Any) -> Decoder:
    def decode(value: Any) -> Any:
        if type(value) is hint:
            return value
        if hint is int and type(value) is float and value.is_integer():
            return int(value)
        try:
            return msgspec.convert(value, hint)
        except (msgspec.ValidationError, OverflowError, UnicodeError) as error:
            raise _located(hint, value, str(error)) from None

    return decode


def _located(hint: Any, value: Any, complaint: str) -> Fault:
    """Follows the path at the end of msgspec's complaint to the innermost value at fault."""
    path = re.findall(r"\[(\d+)\]", complaint.partition(" - at `$")[2])
    for index in path:
        hint, value = get_args(hint)[0], value[int(index)]
    return _mismatch(_described(hint), value, *(f"[{index}]" for index in path))


def _described(hint: Any) -> str:
    arguments = get_args(hint)
    if get_origin(hint) is Literal:
        return f"one of {', '.join(map(shown, arguments))}"
    if get_origin(hint) is tuple:
        items = {float: "numbers", str: "ids"}.get(arguments[0], "lists")
        return f"a list of {items}" if ... in arguments else f"a list of {len(arguments)} {items}"
    return _WORDS[hint]


def _mismatch(expected: str, value: Any, *place: str) -> Fault:
    if value is REPEATED:
        return Fault("this key appears twice", *place)
    if type(value) is int and abs(value) > limits.LARGEST_NUMBER:
        return Fault(f"the number {shown(value)} is too large", *place)
    return Fault(f"must be {expected}, not {shown(value)}", *place)


def _check_unknown(value: Any, depth: int) -> None:
    """Whatever an unknown key holds must be fit to be written back."""
    if depth > limits.MAX_DEPTH:
        raise Fault(f"nested more deeply than the limit of {limits.MAX_DEPTH}")
    if value is REPEATED:
        raise Fault("a key appears twice")
    if isinstance(value, float) and not math.isfinite(value):
        raise Fault(f"holds {shown(value)}, which is not a finite number")
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            _check_unknown(item, depth + 1)
