"""The columns of a list, described by their headings and by what they hold."""

import re
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from designer.formats.tables.cells import (
    is_counting,
    is_faulty,
    is_quantity,
    is_value,
    is_word,
    share,
    total_rows,
)
from designer.formats.tables.measures import Unit, is_measure, unit_in
from designer.formats.tables.names import Directory
from designer.formats.tables.numbers import magnitude
from designer.formats.tables.table import SourceTable
from designer.formats.tables.words import dimension_of, grade_in, is_nothing, meaning

_SAMPLE = 300
_NUMBERS = re.compile(r"\d+(?: ?[-–,;/ ] ?\d+)+")
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[-/]\d\d?[-/]\d{4}")


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    heading: str
    # The first rows of the body, with their gaps.
    cells: tuple[str, ...]
    directory: Directory

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if not is_nothing(cell)]

    @cached_property
    def meaning(self) -> str:
        return meaning(self.heading)

    @property
    def unit(self) -> Unit | None:
        return unit_in(self.heading)

    @cached_property
    def is_numeric(self) -> bool:
        """Mostly numbers. A few faulty cells must be reported, and not hide the column."""
        sound = [cell for cell in self.filled if not is_faulty(cell)]
        if self.filled and not sound:
            return self.meaning not in (
                "from",
                "to",
                "name",
                "facility",
                "product",
                "step",
                "route",
            )
        if self._is_list_of_numbers:
            return False
        if share(sound, is_value) >= 0.5:
            return True
        endings = {cell.rpartition(" ")[2] for cell in self.filled}
        is_counted = len(endings) <= 2 and self.known < 0.5
        return is_counted and share(sound, is_quantity) >= 0.5

    @cached_property
    def _is_list_of_numbers(self) -> bool:
        """As in "1,3,4" or "2-5-1". "1,3" counts only beside such cells, or if headed so."""
        lists = [cell for cell in self.filled if _NUMBERS.fullmatch(cell)]
        if len(lists) <= len(self.filled) / 2 or any(map(_DATE.fullmatch, lists)):
            return False
        return self.meaning == "route" or share(lists, is_value) < 0.7

    @cached_property
    def dimension(self) -> str:
        """What the heading, or a unit in the cells, says that it measures: see `dimension_of`."""
        endings = {cell.lstrip("0123456789.,' ") for cell in self.filled[:20] if cell != "0"}
        in_cells = dimension_of(f"({endings.pop()})") if len(endings) == 1 else ""
        return dimension_of(self.heading) or in_cells

    @property
    def is_text(self) -> bool:
        return bool(self.filled) and not self.is_numeric

    @property
    def is_graded(self) -> bool:
        return share(self.cells, grade_in) >= 0.75 and any(map(grade_in, self.filled))

    @property
    def is_measured(self) -> bool:
        return share(self.filled, is_measure) > 0.5

    @property
    def is_index(self) -> bool:
        return len(self.filled) > 2 and is_counting(self.filled)

    @property
    def is_distinct(self) -> bool:
        return len(self.values) > 0.7 * len(self.filled)

    @cached_property
    def values(self) -> set[str]:
        return {cell.casefold() for cell in self.filled}

    @cached_property
    def known(self) -> float:
        """The share of its values that name facilities."""
        return self.directory.share_known(self.filled)

    @property
    def typical(self) -> float:
        return median(map(magnitude, self.filled)) if self.filled else 0.0

    @cached_property
    def is_route(self) -> bool:
        def is_sequence(cell: str) -> bool:
            steps = self.directory.steps_in(cell)
            is_known = self.directory.share_known(steps) > 0.5
            return len(steps) > 1 and (is_known or any(arrow in cell for arrow in ">→"))

        if self._is_list_of_numbers and self.meaning in ("", "route", "order", "facility"):
            return True
        if self.meaning in ("route", "order") and self.is_text and self.known < 0.5:
            steps = [self.directory.steps_in(cell) for cell in self.filled[:20]]
            if self.meaning == "route" or not self.directory.labels:
                return median(map(len, steps)) > (1 if self.meaning == "route" else 2)
        return self.is_text and share(self.filled[:20], is_sequence) > 0.5


def columns_of(table: SourceTable, headed: bool, directory: Directory) -> list[Column]:
    totals = total_rows(table, headed, directory.find, _SAMPLE)
    rows = [row for r, row in enumerate(table.rows[headed:_SAMPLE], headed) if r not in totals]
    # A cell alone in its row is a section's heading or a footnote.
    rows = [row for row in rows if sum(map(bool, row)) > 1]
    return [
        Column(c, table.rows[0][c] if headed else "", tuple(row[c] for row in rows), directory)
        for c in range(table.width)
    ]


def has_headings(table: SourceTable, directory: Directory) -> bool:
    """Whether the first row has words where the others have numbers, ratings or facilities."""
    top = table.rows[0]
    if len(table.rows) == 1:
        return not any(map(is_value, top)) and not any(map(grade_in, top[2:]))
    evidence = 0
    for column, cell in zip(columns_of(table, True, directory), top, strict=True):
        if is_nothing(cell):
            continue
        if column.is_numeric:
            evidence += 1 if is_word(cell) and (meaning(cell) or not is_quantity(cell)) else -1
        elif column.is_graded:
            evidence += -1 if grade_in(cell) else 1
        elif cell.casefold() in column.values:
            evidence -= 1
        elif column.known > 0.7:
            evidence += -1 if directory.find(cell) else 2 if meaning(cell) else 1
        elif meaning(cell):
            evidence += 2 if meaning(cell) in ("from", "to") else len(cell.split()) == 1
    facilities_on_top = directory.share_known(top[1:]) > 0.5 and meaning(top[0]) == "product"
    return evidence > 0 or facilities_on_top
