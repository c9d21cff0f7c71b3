"""Finds the rows of a list that are not data: totals, subtotals and footnotes.

A facility's area can equal the sum of some others by chance, so a sum alone is not always enough.
"""

import re
from collections.abc import Callable
from dataclasses import replace

from designer.formats.tables.cells import is_value
from designer.formats.tables.numbers import is_close, magnitude
from designer.formats.tables.table import AS_FOOTNOTES, AS_TOTALS, Reading
from designer.formats.tables.words import meaning
from solvers.formatting import quoted

_SUMMED = ("area", "width", "depth", "quantity", "move_cost", "amount", "volume")
_LABELS = ("name", "from", "product", "id", "to")
_MAX_FOOTNOTES = 8
# Whether another table names a facility; None if no other table names any.
IsUsed = Callable[[str], bool | None]


def without_margins(reading: Reading, is_used: IsUsed) -> Reading:
    """The list, with its totals and footnotes left out."""
    if len(reading.columns("step")) == 1:
        return reading  # a row for each step: the volumes repeat
    rows = _List(reading, is_used)
    left_out = dict.fromkeys(rows.footnotes(), AS_FOOTNOTES)
    rows.rows = [row for row in rows.rows if row not in left_out]
    left_out |= dict.fromkeys(rows.totals(), AS_TOTALS)
    notes = (*reading.notes, *rows.notes)
    return replace(reading, left_out={**reading.left_out, **left_out}, notes=notes)


class _List:
    def __init__(self, reading: Reading, is_used: IsUsed) -> None:
        self._reading, self._table, self._is_used = reading, reading.table, is_used
        self._summed = [c for c, role in enumerate(reading.roles) if role in _SUMMED]
        self.rows = [row for row in reading.rows() if sum(map(bool, self._table.rows[row])) > 1]
        self.notes: list[str] = []

    def footnotes(self) -> list[int]:
        """A few last rows, below a gap or the only total, that are not like the rows above."""
        rows, totals = self.rows, self._reading.left_out
        places = range(max(2, len(rows) - _MAX_FOOTNOTES), len(rows))
        apart = (p for p in places if self._table.follows_gap(rows[p]) or rows[p] - 1 in totals)
        if (start := next(apart, None)) is None:
            return []
        body, is_below_total = (
            rows[:start],
            bool(totals) and rows[start - 1] < min(totals) < rows[start],
        )
        is_closed = (
            is_below_total and max(totals) < rows[start] and self._is_grand(min(totals), body)
        )
        footnotes = []
        for row in rows[start:]:
            if self._is_named_elsewhere(row):
                continue
            if is_closed or self._is_unlike(row, body) or self._is_statistic(row, body):
                footnotes.append(row)
            elif self._reading.kind == "facilities" and not any(
                map(self._table.follows_gap, body[1:])
            ):
                self.notes.append(f"{self._label(row)} stands apart, and was read as a facility.")
        return footnotes

    def totals(self) -> list[int]:
        if len(rows := self.rows) < 3 or not self._summed:
            return []
        for row, others in ((rows[-1], rows[:-1]), (rows[0], rows[1:])):
            if matches := self._matches(row, self._sums(others)):
                if self._is_total(
                    row, others, matches, alone=len(others) > (2 if row > rows[0] else 3)
                ):
                    return [row]
                if self._reading.kind == "facilities" and self._could_be_total(row, others):
                    self.notes.append(
                        f"{self._label(row)} is the sum of the others, but was read as a facility."
                    )
        return self._subtotals()

    def _subtotals(self) -> list[int]:
        """Rows that each sum up those since the last, and then perhaps a grand total."""
        found: list[int] = []
        sure: list[int] = []
        section: list[int] = []
        sums, grand = self._sums([]), self._sums([])
        for row in self.rows:
            if row - 1 in self._reading.left_out:
                section, sums = [], self._sums([])
            matches = len(section) > 1 and self._matches(row, sums)
            if matches and self._could_be_total(row, section):
                found.append(row)
                sure += [row] if matches > 1 or self._lacks_cells(row, section) else []
                section, sums = [], self._sums([])
            elif len(found) > 1 and row == self.rows[-1] and self._matches(row, grand):
                return [*found, row]
            else:
                section.append(row)
                for column, number in self._numbers(row).items():
                    sums[column] += number
                    grand[column] += number
        # One or two such rows can be chance, unless they are all that no other table names.
        is_unused = [
            row for row in self.rows if found and not self._is_named_elsewhere(row)
        ] == found
        is_regular = not section and (len(found) > 2 or is_unused)
        return found if is_regular else sure

    def _is_total(self, row: int, others: list[int], matches: int, alone: bool) -> bool:
        """Whether a row that equals the others' sums is a total. `alone`: the sums are enough."""
        if not self._could_be_total(row, others):
            return False
        is_only_unused = self._is_named_elsewhere(row) is False and all(
            map(self._is_named_elsewhere, others)
        )
        return alone or matches > 1 or is_only_unused or self._lacks_cells(row, others)

    def _could_be_total(self, row: int, others: list[int]) -> bool:
        text = self._reading.text
        if self._reading.kind == "flows":
            ends = {text(other, end) for other in others for end in ("from", "to")} - {""}
            own = {text(row, "from"), text(row, "to")} - {""}
            return len(own) < 2 and ends.isdisjoint(own)
        if self._reading.kind == "routings":
            steps = (c for role in ("route", "step", "visit") for c in self._reading.columns(role))
            return not any(self._table.rows[row][column] for column in steps)
        # "Dept 4" after "Dept 3", or "D" after "C", continues the list.
        pattern = {re.sub(r"\d+|\b[A-Z]\b", "#", self._name(r)) for r in (row, others[-1])}
        return len(pattern) > 1 and not self._is_named_elsewhere(row)

    def _is_grand(self, total: int, body: list[int]) -> bool:
        """Whether a row that is labelled as a total closes the list, and not its first section."""
        label = next(filter(None, self._table.rows[total]))
        return len(label.split()) == 1 and "sub" not in label.casefold() and len(body) > 2

    def _is_unlike(self, row: int, body: list[int]) -> bool:
        """Whether it lacks what a row needs, or reads as a remark. A full row is never unlike."""
        text, label = self._reading.text, self._name(row)
        if label.endswith(":") or label.startswith("*") or text(row, "area").endswith("%"):
            return True
        if self._reading.kind == "facilities":
            is_sized = (
                text(row, "size")
                or text(row, "area")
                or all(text(row, s) for s in ("width", "depth"))
            )
            is_figure = meaning(label) in ("other", "unit_cost", "quantity", "max_aspect")
            return not is_sized or (is_figure and len(label.split()) > 1)
        if self._reading.kind in ("flows", "ratings", "gaps"):
            ends = {text(other, end) for other in body for end in ("from", "to")}
            is_new = label not in ends and text(row, "to") not in ends
            return is_new and (not text(row, "to") or is_value(text(row, "to")) != is_value(label))
        return self._reading.kind == "routings" and self._could_be_total(row, body)

    def _is_statistic(self, row: int, body: list[int]) -> bool:
        """Whether it holds the sums or the means of the rows above."""
        sums = self._sums(body)
        means = {column: total / len(body) for column, total in sums.items()}
        is_varied = len({tuple(self._numbers(other).values()) for other in body}) > 1
        matches = self._matches(row, sums) or (is_varied and self._matches(row, means))
        return bool(matches) and self._could_be_total(row, body)

    def _lacks_cells(self, row: int, others: list[int]) -> bool:
        cells = self._table.rows
        return any(
            not cell and all(cells[other][column] for other in others)
            for column, cell in enumerate(cells[row])
        )

    def _matches(self, row: int, sums: dict[int, float]) -> int:
        """How many numbers the row has, if each equals its column's sum; else 0."""
        numbers = self._numbers(row)
        return len(numbers) * all(is_close(number, sums[c]) for c, number in numbers.items())

    def _sums(self, rows: list[int]) -> dict[int, float]:
        cells, decimal = self._table.rows, self._table.sheet.usual_decimal
        return {c: sum(magnitude(cells[r][c], decimal) for r in rows) for c in self._summed}

    def _numbers(self, row: int) -> dict[int, float]:
        cells, decimal = self._table.rows[row], self._table.sheet.usual_decimal
        return {c: number for c in self._summed if (number := magnitude(cells[c], decimal))}

    def _is_named_elsewhere(self, row: int) -> bool | None:
        if self._reading.kind != "facilities":
            return None
        key = self._reading.text(row, "id")
        return (bool(key) and self._is_used(key)) or self._is_used(self._name(row))

    def _name(self, row: int) -> str:
        return next(filter(None, (self._reading.text(row, role) for role in _LABELS)), "")

    def _label(self, row: int) -> str:
        return quoted(self._name(row))
