"""Lengths, sizes and areas with their units, as in "4500x2200 mm", "20' 6"" and "72.5 sq m"."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from designer.formats.tables.numbers import LONGEST, NUMBER
from designer.formats.tables.words import is_qualified, meaning
from solvers.model import METRES

_UNITS = {
    "mm": r"mm|millim[eè]t(?:er|re)s?|mil[ií]metros?",
    "cm": r"cm|[cz]entim[eè]t(?:er|re)s?|cent[ií]metros?",
    "m": r"m|m[eè]t(?:er|re)[sn]?|metros?|mtrs?|mts",
    "ft": r"ft|feet|foot|fuss|pieds?|pies|['′’]",
    "in": r"in|inch(?:es)?|zoll|pouces?|pulgadas?|[\"″”]|''",
    "yd": r"yd|yds|yards?",
}
METRES_IN = {str(name): metres for name, metres in METRES.items()} | {"yd": 0.9144}
_SHORT_AREAS = {"qm": "m", "quadratmeter": "m", "sf": "ft"}
_ANY = "|".join(_UNITS.values())
_UNIT = re.compile(
    rf"(sq\.? ?|square )?({_ANY})\.?( ?\^?2| carr[eé]s?| cuadrados?| squared| sq\.?)?"
    rf"|({'|'.join(_SHORT_AREAS)})"
)
_FEET_AND_INCHES = re.compile(rf"(\d+) ?(?:{_UNITS['ft']})[ -]*({NUMBER}) ?(?:{_UNITS['in']})?")
_BY = re.compile(r" ?(?:[x×*]|\bby\b|\bpar\b|\bpor\b) ?(?=[\d.,])")


@dataclass(frozen=True)
class Unit:
    name: str
    square: bool = False


@dataclass(frozen=True)
class Measure:
    """One number for a length or an area, two or three for a size. Each may have its unit."""

    numbers: tuple[float, ...]
    units: tuple[Unit | None, ...]


@lru_cache(maxsize=5_000)
def unit_named(text: str) -> Unit | None:
    found = _UNIT.fullmatch(_folded(text).strip("()[] "))
    if not found:
        return None
    if found[4]:
        return Unit(_SHORT_AREAS[found[4]], square=True)
    name = next(name for name, rule in _UNITS.items() if re.fullmatch(rule, found[2]))
    return Unit(name, square=bool(found[1] or found[3]))


@lru_cache(maxsize=5_000)
def unit_in(heading: str) -> Unit | None:
    """The unit in "Width (mm)", "width_mm" or "Fläche in m²"."""
    words = re.split(r"[ _/,:;()\[\]]+", heading.strip(" .)]"))
    if words[-1].casefold() == "in" and not meaning(heading):  # as in "Goods in"
        words = [""]
    ends = (unit_named(" ".join(words[start:])) for start in (-2, -1))
    inner = (unit_named(word) for word in words if len(word) > 1 and word.casefold() != "in")
    return unit_stated(heading) or next(filter(None, (*ends, *inner)), None)


def property_in(label: str) -> str:
    """The meaning of a label among facilities' names: "Area (m²)" has one, and "Test area" none."""
    is_plain = not is_qualified(label) or label.endswith(":") or unit_in(label)
    return meaning(label) if len(label) > 1 and is_plain else ""


def unit_stated(remark: str) -> Unit | None:
    """The unit in "Machines (mm)", "All sizes are in feet" or "Units: cm"."""
    bracketed = re.findall(r"[(\[](?:in |en )?([^()\[\]]*)[)\]]", remark)
    told = re.findall(
        r"(?:\b[ie]n|:) (?=((?:sq\.? |square )?[\w²]+(?: carr\w+| cuad\w+)?))", remark
    )
    return next(filter(None, map(unit_named, (*bracketed, *told))), None)


def measure_in(text: str, value: Callable[[str], float]) -> Measure | None:
    """`value` turns digits into a number."""
    if len(text) > LONGEST:
        return None
    parts = [_part(part, value) for part in _BY.split(_folded(text))]
    found = [part for part in parts if part]
    if len(found) < len(parts) or len(found) > 3:
        return None
    last = found[-1][1]
    return Measure(tuple(number for number, _ in found), tuple(unit or last for _, unit in found))


@lru_cache(maxsize=5_000)
def is_measure(text: str) -> bool:
    """Whether the cell holds a size, or a number with a unit."""
    found = text[:1].isdigit() and measure_in(text, lambda digits: 1.0)
    return bool(found and (found.units[0] or len(found.numbers) > 1))


def _part(text: str, value: Callable[[str], float]) -> tuple[float, Unit | None] | None:
    if found := _FEET_AND_INCHES.fullmatch(text):
        return value(found[1]) + value(found[2]) / 12, Unit("ft")
    found = re.fullmatch(rf"(?:ca\.? |approx\.? |[~≈] ?)?({NUMBER}) ?(.*)", text)
    if not found or (found[2] and not unit_named(found[2])):
        return None
    return value(found[1]), unit_named(found[2])


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text.replace("″", '"')).casefold()
