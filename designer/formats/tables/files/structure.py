"""What a workbook says about a sheet besides its values."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from designer.formats.tables.measures import unit_named
from designer.formats.tables.table import Cell, CellRange
from designer.formats.tables.words import dimension_of

# Quoted text, an escaped character, padding, a colour or condition, or a single character.
_FORMAT_TOKEN = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(General|.)', re.IGNORECASE)


@dataclass(frozen=True)
class ShownUnit:
    """A cell shows its number times `factor`, followed by `text`."""

    text: str
    factor: float = 1.0


PERCENT = ShownUnit("%", 100.0)


@dataclass
class SheetStructure:
    errors: dict[Cell, str] = field(default_factory=dict)
    # The formulas that were saved without a result, from "=" on.
    uncalculated: dict[Cell, str] = field(default_factory=dict)
    units: dict[Cell, ShownUnit] = field(default_factory=dict)
    merged: list[CellRange] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)


@lru_cache(maxsize=1_000)
def unit_in_format(code: str) -> ShownUnit | None:
    """The unit that a number format such as `0.0 "ft"` or `#,##0\\ \\m\\m` puts after a number."""
    digits, suffix = "", ""
    for token in _FORMAT_TOKEN.finditer(code):
        quoted, escaped, bare = token.groups("")
        if bare == ";":
            break
        if bare == "%":
            return PERCENT
        if bare and (bare in "0#?.," or len(bare) > 1):
            digits, suffix = digits + bare, ""
        else:
            suffix += quoted + escaped + bare
    # A comma after the digits divides by 1,000: millimetres shown as metres, or an abbreviation.
    if digits.endswith(","):
        is_metres = suffix.strip() == "m" and not digits.endswith(",,")
        return ShownUnit("m", 0.001) if is_metres else None
    return unit_in_suffix(suffix) if digits else None


@lru_cache(maxsize=1_000)
def unit_in_suffix(suffix: str) -> ShownUnit | None:
    """Only a length, an area, a time or a percentage changes what a number means."""
    text = suffix.strip()
    if text == "%":
        return PERCENT
    is_time = text.isalpha() and dimension_of(f"({text})") == "time"
    return ShownUnit(text) if is_time or unit_named(text) else None
