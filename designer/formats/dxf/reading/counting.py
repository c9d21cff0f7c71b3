"""A count of a drawing's entities from its text, which takes a fraction of the time to load it."""

import re
from collections import Counter

from designer.formats.dxf.reading.limits import MAX_NESTING

_ENTITY = re.compile(
    r"\n *0\n(?:LINE|LWPOLYLINE|POLYLINE|ARC|CIRCLE|ELLIPSE|SPLINE|HATCH|SOLID|3DFACE|M?TEXT)\n"
)
_PAIRS = r"(?: *[1-9]\d*\n.*\n)*?"
_INSERT = re.compile(rf"\n *0\nINSERT\n{_PAIRS} *2\n(.*)")
_BLOCK = re.compile(rf"\n *0\nBLOCK\n{_PAIRS} *2\n(.*)")
_INVISIBLE_OR_ON_PAPER = re.compile(r"\n *6[07]\n *1\n")


def least_entities(text: str) -> int:
    """At least so many are in model space, with its blocks expanded."""
    parts = _BLOCK.split(_section(text, "BLOCKS"))
    blocks = dict(zip(map(str.lower, parts[1::2]), parts[2::2], strict=True))
    known: dict[str, int] = {}

    def count(content: str, depth: int) -> int:
        inserts = Counter(map(str.lower, _INSERT.findall(content) if "INSERT" in content else ()))
        for name in inserts.keys() - known.keys():
            known[name] = 0  # a block may hold itself
            if depth < MAX_NESTING:
                known[name] = count(blocks.get(name, ""), depth + 1)
        own = len(_ENTITY.findall(content)) + inserts.total()
        inner = sum(copies * known[name] for name, copies in inserts.items())
        unseen = len(_INVISIBLE_OR_ON_PAPER.findall(content))
        largest = max((known[name] for name in inserts), default=0)
        return max(0, own - unseen) + max(0, inner - unseen * largest)

    return count(_section(text, "ENTITIES"), 0)


def _section(text: str, name: str) -> str:
    start = text.find(f"2\n{name}\n")
    return text[start : text.find("\nENDSEC\n", start)] if start >= 0 else ""
