"""Between the file's bytes and plain JSON values."""

import codecs
import json
import re
from typing import Any

from designer.formats.project_file import limits
from solvers.errors import InputError

# Stands in for the value of a key that appears twice, until decoding finds it and knows the place.
REPEATED = object()

# Below the top level, what these keys hold is also written one item to a line.
_SPREAD = {"placements", "lines", "structures"}
_compact = json.JSONEncoder(ensure_ascii=False).encode


def parse(data: bytes) -> Any:
    limits.check_size(data)
    text = _decoded(data)
    if not text.strip():
        raise InputError("the file is empty")
    if not text.lstrip().startswith(("{", "[")):
        raise InputError(f"not a Floorwright project: it begins with {text.lstrip()[:20]!r}")
    try:
        document = json.loads(text, object_pairs_hook=_object)
        if re.search(r"\\u[dD][89a-fA-F]", text):
            json.dumps(document, ensure_ascii=False, default=str).encode()
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: {_cause(error)}") from None
    except RecursionError:
        raise InputError(f"nested more deeply than the limit of {limits.MAX_DEPTH}") from None
    except UnicodeEncodeError as error:
        half = ascii(error.object[error.start])
        raise InputError(f"the text holds {half}, which is only half of a character") from None
    except ValueError:
        raise InputError("the file holds a number with thousands of digits") from None
    return document


def render(document: dict[str, Any]) -> bytes:
    return f"{_spread(document, '')}\n".encode(errors="replace")


def _decoded(data: bytes) -> str:
    if data.startswith(b"PK\x03\x04"):
        raise InputError("not a Floorwright project, but a workbook or an archive")
    encoding = json.detect_encoding(data)
    try:
        return data.decode(encoding).removeprefix(codecs.BOM_UTF8.decode())
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if error.end >= len(error.object) and b"{" in data[:8]:
            raise InputError(f"line {line}: the file ends too soon; it was cut short") from None
        if b"{" not in data[:100]:
            raise InputError("not a Floorwright project: it is not text") from None
        raise InputError(f"line {line}: the text is not UTF-8; save the file as UTF-8") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        found = {}
        for key, value in pairs:
            found[key] = REPEATED if key in found else value
    return found


def _cause(error: json.JSONDecodeError) -> str:
    if error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated"):
        return "the file ends too soon; it was cut short, or a bracket or quote is not closed"
    return f"not valid JSON ({error.msg[:1].lower()}{error.msg[1:].removesuffix(' at')})"


def _spread(value: dict[str, Any] | list[Any], indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, dict):
        lines = [f"{_compact(key)}: {_entry(key, item, inner)}" for key, item in value.items()]
    else:
        lines = [_entry("", item, inner) for item in value]
    opening, closing = "{}" if isinstance(value, dict) else "[]"
    return f"{opening}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{closing}"


def _entry(key: str, value: Any, indent: str) -> str:
    if not value or not isinstance(value, dict | list):
        return _compact(value)
    is_top_list = indent == "  " and isinstance(value, list)
    holds_many = isinstance(value, dict) and not _SPREAD.isdisjoint(value)
    return (
        _spread(value, indent) if is_top_list or holds_many or key in _SPREAD else _compact(value)
    )
