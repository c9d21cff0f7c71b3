"""A table's cells, and how they are to be read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from solvers.errors import InputError
from solvers.model import Units

Decimal = Literal["point", "comma"]
Row = tuple[str, ...]

Kind = Literal[
    "facilities",
    "flows",
    "chart",
    "costs",
    "ratings",
    "rating_chart",
    "routings",
    "volumes",
    "key",
    "skip",
]
KIND_NAMES: Mapping[Kind, str] = {
    "facilities": "list of facilities",
    "flows": "list of flows",
    "chart": "from-to chart",
    "costs": "chart of unit costs",
    "ratings": "list of closeness ratings",
    "rating_chart": "closeness chart",
    "routings": "product routings",
    "volumes": "product volumes",
    "key": "key to the names",
    "skip": "not read",
}
ROLE_NAMES = {
    "": "not read",
    "name": "name",
    "id": "id",
    "width": "width",
    "depth": "depth",
    "size": "size",
    "area": "area",
    "unit": "unit",
    "quantity": "quantity",
    "clearance": "clearance",
    "max_aspect": "aspect limit",
    "min_side": "least side",
    "move_cost": "cost of moving",
    "from": "from",
    "to": "to",
    "amount": "amount",
    "unit_cost": "unit cost",
    "per_trip": "units per trip",
    "grade": "rating",
    "cells": "chart column",
    "product": "product",
    "volume": "volume",
    "route": "whole routing",
    "step": "step",
    "order": "step number",
    "visit": "order of visit",
}
_SIZES = ("width", "depth", "size", "area")
ROLES: Mapping[Kind, tuple[str, ...]] = {
    "facilities": (
        *("name", "id", *_SIZES, "unit", "quantity"),
        *("clearance", "max_aspect", "min_side", "move_cost"),
    ),
    "flows": ("from", "to", "amount", "per_trip", "unit_cost", "grade"),
    "chart": ("name", "id", "cells", *_SIZES),
    "costs": ("name", "id", "cells"),
    "ratings": ("from", "to", "grade"),
    "rating_chart": ("name", "id", "cells", *_SIZES),
    "routings": ("product", "volume", "per_trip", "route", "step", "order", "visit"),
    "volumes": ("product", "volume", "per_trip"),
    "key": ("id", "name"),
    "skip": (),
}
# Every other role belongs to one column at most.
REPEATABLE_ROLES = ("", "cells", "step", "visit")


class Exact(str):
    """A workbook's own number, written with a decimal point. It is never ambiguous."""


@dataclass(frozen=True)
class TableOptions:
    # The decimal mark, and the units of sizes, where the table does not show them.
    decimal: Decimal | None = None
    units: Units | None = None
    # Whether a name that matches no facility makes a new one. Otherwise it stops the import.
    add_missing: bool = False
    # The name of the facility that a name in the tables stands for.
    aliases: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Worksheet:
    file: str
    # Empty for a text file.
    name: str
    rows: list[list[str]]
    # The decimal mark that usually goes with the file's separator.
    usual_decimal: Decimal | None = None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class SourceTable:
    """One block of a sheet, without its empty rows and columns. All rows are equally long."""

    sheet: Worksheet
    rows: tuple[Row, ...]
    # Where the rows and columns are in the sheet, from 0.
    row_numbers: tuple[int, ...]
    column_numbers: tuple[int, ...]
    titles: tuple[str, ...] = ()

    @property
    def width(self) -> int:
        return len(self.column_numbers)

    @property
    def source(self) -> str:
        sheet = self.sheet
        return f"{sheet.file}, sheet “{sheet.name}”" if sheet.name else sheet.file

    @property
    def label(self) -> str:
        return f"{self.source}, {self.address(0, 0)}:{self.address(-1, -1)}"

    def address(self, row: int, column: int) -> str:
        return f"{column_letters(self.column_numbers[column])}{self.row_numbers[row] + 1}"

    def with_cells(self, texts: Mapping[tuple[int, int], str]) -> "SourceTable":
        rows = list(self.rows)
        for row in {row for row, _ in texts}:
            rows[row] = tuple(texts.get((row, c), text) for c, text in enumerate(rows[row]))
        return replace(self, rows=tuple(rows))


@dataclass(frozen=True)
class Reading:
    """How a table is understood. The user may correct any of it."""

    table: SourceTable
    kind: Kind
    # One for each column.
    roles: tuple[str, ...]
    headed: bool = True
    # Whether a chart's flows go from its columns to its rows.
    transposed: bool = False
    # Whether the roles were judged by the cells, for want of headings that say them.
    guessed: bool = False
    # Why the table is skipped.
    reason: str = ""

    def column(self, role: str) -> int | None:
        return self.roles.index(role) if role in self.roles else None

    def columns(self, role: str) -> list[int]:
        return [column for column, own in enumerate(self.roles) if own == role]

    def heading(self, column: int) -> str:
        return self.table.rows[0][column] if self.headed else ""

    def text(self, row: int, role: str) -> str:
        return self.table.rows[row][self.roles.index(role)] if role in self.roles else ""

    def with_role(self, column: int, role: str) -> "Reading":
        roles = [own if own != role or role in REPEATABLE_ROLES else "" for own in self.roles]
        roles[column] = role
        return replace(self, roles=tuple(roles), guessed=False)


class TableError(InputError):
    """A fault in a table, or in one of its cells."""

    # What mends it on the command line. The dialog has buttons instead.
    flag = ""

    def __init__(self, table: SourceTable, cause: str, cell: tuple[int, int] | None = None) -> None:
        place = f"{table.source}, cell {table.address(*cell)}" if cell else table.label
        super().__init__(f"{place}: {cause}{self.flag and f' ({self.flag})'}")
        self.table, self.cause, self.cell = table, cause, cell


def column_letters(number: int) -> str:
    rest, last = divmod(number, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)
