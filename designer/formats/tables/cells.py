"""What sort of thing a cell, a row or a column holds."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from designer.formats.tables.measures import is_measure
from designer.formats.tables.numbers import is_amount, is_number
from designer.formats.tables.table import SourceTable
from designer.formats.tables.words import is_nothing, is_total


@lru_cache(maxsize=50_000)
def is_value(cell: str) -> bool:
    """A number, a size or a formula."""
    return bool(cell) and (is_number(cell) or is_measure(cell) or cell.startswith("=SUM("))


def is_quantity(cell: str) -> bool:
    return is_value(cell) or is_amount(cell)


@lru_cache(maxsize=50_000)
def is_word(cell: str) -> bool:
    return not (is_nothing(cell) or is_value(cell) or cell.casefold() in ("?", "tbd", "tbc"))


def is_counting(cells: Sequence[str]) -> bool:
    """Whether they count 1, 2, 3… or A, B, C…"""
    marks = [cell.removesuffix(".0").rstrip(".") for cell in cells]
    return marks in (
        [str(number + 1) for number in range(len(marks))],
        [chr(ord("A") + number) for number in range(len(marks))],
    )


def share(cells: Iterable[str], test: Callable[[str], object]) -> float:
    """Of the cells that are not empty."""
    filled = [cell for cell in cells if cell]
    return sum(bool(test(cell)) for cell in filled) / len(filled) if filled else 0.0


def body_rows(
    table: SourceTable, headed: bool, is_name: Callable[[str], object] | None = None
) -> list[int]:
    """The rows below the headings, without those of totals."""
    rows = []
    for index in range(headed, len(table.rows)):
        label = next(filter(is_word, table.rows[index][:4]), "")
        if not is_total(label) or (is_name and is_name(label)):
            rows.append(index)
    return rows
