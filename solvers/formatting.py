"""Counts, figures and lists for messages.

Messages reach terminals and pipes, whose encodings may lack a thin space, so commas part thousands.
"""

import re
from collections.abc import Iterable, Sequence


def noun(count: int, one: str, several: str = "") -> str:
    """`several` is needed only where the plural is not regular."""
    return one if count == 1 else several or re.sub(r"(?<=[^aeiou])y$", "ie", one) + "s"


def counted(count: int, one: str, several: str = "") -> str:
    return f"{count:,} {noun(count, one, several)}"


def figure(number: float) -> str:
    """A cost or a quantity, for people to read."""
    return f"{number:,.2f}".removesuffix(".00") if abs(number) >= 100 else f"{number:.5g}"


def quoted(text: str) -> str:
    return f"“{text if len(text) <= 60 else text[:59] + '…'}”"


def called(kind: str, name: str) -> str:
    """Such as "wall north", but not "wall wall-1"."""
    return name if re.match(rf"{kind}(?![a-z])", name, re.IGNORECASE) else f"{kind} {name}"


def first_few(items: Sequence[object], most: int) -> str:
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


def listed(names: Iterable[str], most: int = 6) -> str:
    return first_few([quoted(name) for name in names], most)


def length_text(length: float, units: str) -> str:
    """To three digits. A short length is given in a smaller unit."""
    smaller = {"m": (0.1, 100, "cm"), "cm": (1, 10, "mm"), "ft": (0.5, 12, "in")}
    while units in smaller and 0 < length < smaller[units][0]:
        length, units = length * smaller[units][1], smaller[units][2]
    return f"{length:,.0f} {units}" if length >= 100 else f"{float(f'{length:.3g}'):g} {units}"
