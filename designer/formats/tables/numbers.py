"""Numbers as people write them: with either decimal mark, and with thousands set apart."""

import math
import re
from collections.abc import Iterable
from functools import cached_property, lru_cache

from designer.formats.project_file.limits import LARGEST_NUMBER
from designer.formats.tables.table import Decimal, Exact, Reading, TableError, Uncalculated
from designer.formats.tables.words import is_error, is_nothing
from solvers.formatting import quoted

NUMBER = r"(?:\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)*\.?|[.,]\d+)(?:[eE][-+]?\d+)?"
_AMOUNT = re.compile(rf"[€$£]? ?([-−+]?) ?({NUMBER}) ?([€$£%]|[^\W\d][^\d]{{0,24}}|/[^\d]+)?")
_BARE = re.compile(rf"[€$£]? ?[-−+]?({NUMBER})(?: ?[€$£%])?")
# Of a cell that holds a number or a size.
LONGEST = 80
_MULTIPLIERS = re.compile(r"(k|m|mio|mil|million|thousand|tsd)\b", re.IGNORECASE)
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_SPELLINGS: dict[Decimal, re.Pattern[str]] = {
    "point": re.compile(r"([1-9]\d{0,2}(,\d\d)*(,\d{3})+|\d*)(\.\d*)?([eE].*)?"),
    "comma": re.compile(r"([1-9]\d{0,2}(\.\d{3})+|\d*)(,\d*)?([eE].*)?"),
}
_TEXT_ROLES = (
    *("", "name", "id", "from", "to", "product", "route", "step", "visit", "order"),
    *("department", "remarks", "wall", "not_in", "shape", "vehicle"),
)


class AmbiguousNumber(TableError):
    flag = "--decimal point, or --decimal comma"


def is_number(text: str) -> bool:
    """Whether it is a number under either decimal mark, which "1,3,4" is not."""
    if len(text) > LONGEST or text.isdecimal():
        return len(text) <= LONGEST
    found = _BARE.fullmatch(text)
    return bool(found and _possible_marks(found[1].rstrip(".")))


def is_amount(text: str) -> bool:
    """A number, perhaps with a word after it, as in "120 trips"."""
    found = len(text) <= LONGEST and _AMOUNT.fullmatch(text)
    return bool(found and (not found[3] or " " in text) and not found[2].endswith("."))


def magnitude(text: str, decimal: Decimal | None = None) -> float:
    """The number that a cell starts with, or 0, for testing a guess. It never raises.

    "1,200" is 1200 unless `decimal` makes it 1.2.
    """
    if text.isdecimal():
        return float(text[:15])
    found = _AMOUNT.match(text[:LONGEST])
    if not found or not (marks := _possible_marks(digits := found[2])):
        return 0.0
    if isinstance(text, Exact) or not _EITHER.fullmatch(digits):
        return _parsed(digits, marks[0])
    return _parsed(digits, decimal or ("point" if "," in digits else "comma"))


def is_close(shown: float, worked_out: float) -> bool:
    """Whether a cell could show this result, rounded to its own number of decimals."""
    decimals = len(f"{shown:.6f}".rstrip("0").partition(".")[2])
    rounding = min(0.5 * 10**-decimals, 0.02 * abs(shown))
    return math.isclose(shown, worked_out, rel_tol=1e-9, abs_tol=rounding * 1.001)


def fault_in(text: str) -> str:
    """Why a cell has no value that can be trusted, or "" if it has one."""
    if isinstance(text, Uncalculated):
        return f"the formula {quoted(text)} has no value; open the file, recalculate and save it"
    return f"{quoted(text)} is a spreadsheet's error, and not a number or a name" * is_error(text)


class Numbers:
    """Reads the numbers of one table. "1,200" is judged by the numbers around it."""

    def __init__(self, reading: Reading, decimal: Decimal | None, notes: list[str]) -> None:
        self._reading, self._table = reading, reading.table
        self._decimal, self._notes = decimal, notes
        self._suffixes: dict[str, str] = {}
        self._told = False

    def at(self, row: int, column: int | None) -> float | None:
        """The number in a cell, which must not be negative; None if there is none."""
        if column is None or is_nothing(text := self._table.rows[row][column]):
            return None
        if text.isdecimal() and len(text) < 15:
            return float(text)
        found = len(text) <= LONGEST and _AMOUNT.fullmatch(text)
        if not found or _MULTIPLIERS.match(found[3] or ""):
            raise self.not_a("number", row, column)
        self._check_suffix(found[3], row, column)
        number = self.value(found[2], row, column)
        if number and found[1] in ("-", "−"):
            raise TableError(self._table, f"{quoted(text)} must not be negative", (row, column))
        return number

    def value(self, digits: str, row: int, column: int) -> float:
        """The value of some digits in that cell."""
        exact = isinstance(self._table.rows[row][column], Exact)
        if not (marks := _possible_marks(digits)):
            raise self.not_a("number", row, column)
        if exact or not _EITHER.fullmatch(digits):
            mark = marks[0]
        else:
            mark = self._settle(digits, row, column)
        number = _parsed(digits, mark)
        if number > LARGEST_NUMBER:
            raise TableError(self._table, f"{quoted(digits)} is too large", (row, column))
        return number

    def not_a(self, thing: str, row: int, column: int) -> TableError:
        text = self._table.rows[row][column]
        cause = fault_in(text) or f"{quoted(text)} is not a {thing}"
        return TableError(self._table, cause, (row, column))

    def _check_suffix(self, suffix: str | None, row: int, column: int) -> None:
        if suffix:
            word = suffix.casefold().replace("s", "").replace(" ", "")
            if self._suffixes.setdefault(self._reading.roles[column], word) != word:
                cause = f"{quoted(suffix)} is not the unit of the numbers before it"
                raise TableError(self._table, cause, (row, column))

    def _settle(self, digits: str, row: int, column: int) -> Decimal:
        if len(self._shown) == 1:
            return next(iter(self._shown))
        if self._decimal:
            return self._decimal
        usual = self._table.sheet.usual_decimal
        whole, fraction = re.sub("[.,]", "", digits), f"{float(digits.replace(',', '.')):g}"
        is_whole = ("," in digits) == (usual == "point")
        # A column that writes 4500 without a separator does not write 1.200 with one.
        ungrouped = any(re.fullmatch(r"\d{4,}", cells[column]) for cells in self._table.rows[1:])
        if self._shown or not usual or (is_whole and ungrouped):
            cause = f"{quoted(digits)} could be {whole} or {fraction}; say what the decimal mark is"
            raise AmbiguousNumber(self._table, cause, (row, column))
        if not self._told:
            self._told = True
            self._notes.append(
                f"{quoted(digits)} was read as {whole if is_whole else fraction}, because files "
                f"with this separator usually have a decimal {usual}."
            )
        self._decimal = usual
        return usual

    @cached_property
    def _shown(self) -> set[Decimal]:
        """The decimal marks that the table shows; failing that, those that its sheet shows."""
        columns = [c for c, role in enumerate(self._reading.roles) if role not in _TEXT_ROLES]
        body = self._table.rows[self._reading.headed :]
        own = _marks_shown(row[column] for row in body for column in columns)
        if own:
            return own
        # Outline numbers such as 1.1 in a first column say nothing about decimals.
        cells = (cell for row in self._table.sheet.rows for cell in row[1:])
        return _marks_shown(filter(is_number, cells))


def _parsed(digits: str, mark: Decimal) -> float:
    thousands = "," if mark == "point" else "."
    return float(re.sub(f"[ '’{thousands}]", "", digits).replace(",", "."))


@lru_cache(maxsize=50_000)
def _possible_marks(digits: str) -> list[Decimal]:
    bare = re.sub("[ '’]", "", digits)
    return [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(bare)]


def _marks_shown(cells: Iterable[str]) -> set[Decimal]:
    texts = {cell for cell in cells if not isinstance(cell, Exact) and len(cell) <= LONGEST}
    numbers = {digits.rstrip(".") for text in texts for digits in re.findall(NUMBER, text)}
    return {marks[0] for marks in map(_possible_marks, numbers) if len(marks) == 1}
