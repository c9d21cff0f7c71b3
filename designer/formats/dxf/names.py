"""Users' text made fit for DXF names and literal_text."""

import re
from collections.abc import Iterable

from solvers.model import unused_name

_UNSEEN = "\u200c"


def table_names(prefix: str, names: Iterable[str]) -> dict[str, str]:
    """A legal layer or block name for each name. CAD does not tell them apart by case."""
    legal: dict[str, str] = {}
    taken: set[str] = set()
    for name in names:
        stem = prefix + re.sub(r"[^A-Za-z0-9_-]", "_", name)[:60].upper()
        legal[name] = unused_name(stem, taken, "_")
        taken.add(legal[name])
    return legal


def one_line(text: str) -> str:
    """Text that can stand in a DXF tag, where a caret starts a control character."""
    return re.sub(r"[\x00-\x1f\x7f\x85\u2028\u2029]", " ", text)[:250].replace("^", "^ ")


def literal_text(text: str) -> str:
    """Text that CAD shows as it is: an unseen letter breaks up %%c, %<field>% and \\U+00E9."""
    return re.sub(r"(%(?=[%<])|\\(?=[A-Za-z~{}\\]))", rf"\1{_UNSEEN}", one_line(text))


def plain_text(literal: str) -> str:
    """Undoes `literal_text`."""
    return literal.replace(_UNSEEN, "").replace("^ ", "^")
