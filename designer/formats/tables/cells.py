"""Tests of what a cell, a row or a column holds."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from designer.formats.tables.measures import is_measure
from designer.formats.tables.numbers import is_amount, is_number
from designer.formats.tables.table import AS_TOTALS, SourceTable
from designer.formats.tables.words import grade_in, is_error, is_nothing, is_total


@lru_cache(maxsize=50_000)
def is_value(cell: str) -> bool:
    """A number, a size or a formula."""
    return bool(cell) and (is_number(cell) or is_measure(cell) or cell.startswith("=SUM("))


def is_quantity(cell: str) -> bool:
    return is_value(cell) or is_amount(cell)


@lru_cache(maxsize=50_000)
def is_word(cell: str) -> bool:
    is_unknown = is_faulty(cell) or cell.casefold() in ("?", "tbd", "tbc")
    return not (is_nothing(cell) or is_value(cell) or is_unknown)


def is_faulty(cell: str) -> bool:
    """An error or a formula, which may stand for a number as well as for a word."""
    return cell.startswith("=") or is_error(cell)


def is_name(cell: str) -> bool:
    """A word that is not a closeness rating."""
    return is_word(cell) and not grade_in(cell)


def is_counting(cells: Sequence[str]) -> bool:
    """Whether they count 1, 2, 3… or A, B, C…"""
    marks = [cell.removesuffix(".0").rstrip(".") for cell in cells]
    return marks in (
        [str(number + 1) for number in range(len(marks))],
        [chr(ord("A") + number) for number in range(len(marks))],
    )


def share(cells: Iterable[str], test: Callable[[str], object]) -> float:
    """The share of the filled cells that pass the test."""
    filled = [cell for cell in cells if cell]
    return sum(bool(test(cell)) for cell in filled) / len(filled) if filled else 0.0


def total_rows(
    table: SourceTable, headed: bool, is_known: Callable[[str], object], most: int | None = None
) -> dict[int, str]:
    """Of the first `most` rows, those that are labelled as totals and name no facility."""
    labels = (next(filter(is_word, row[:4]), "") for row in table.rows[headed:most])
    return {
        row: AS_TOTALS
        for row, label in enumerate(labels, headed)
        if is_total(label) and not is_known(label)
    }
