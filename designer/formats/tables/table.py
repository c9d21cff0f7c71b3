"""A table's cells, and how they are to be read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from solvers.errors import InputError
from solvers.formatting import quoted
from solvers.model import SIDES, Side, Units

Decimal = Literal["point", "comma"]
Row = tuple[str, ...]
# A row and a column, from 0.
Cell = tuple[int, int]

Kind = Literal[
    "facilities",
    "flows",
    "chart",
    "costs",
    "vehicle_chart",
    "gaps",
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
    "vehicle_chart": "chart of vehicles",
    "gaps": "list of gaps to keep",
    "ratings": "list of closeness ratings",
    "rating_chart": "closeness chart",
    "routings": "product routings",
    "volumes": "product volumes",
    "key": "key to the names",
    "skip": "not read",
}
FLOW_KINDS = ("routings", "flows", "chart")
_SIDE_GROUPS: Mapping[str, tuple[Side, ...]] = {
    "": SIDES,
    "back and sides": ("left", "right", "back"),
    "left and right": ("left", "right"),
    "front and back": ("front", "back"),
} | {side: (side,) for side in SIDES}
# The roles that give a width on some sides: for each, the field of `Facility` and those sides.
SIDE_ROLES = {
    f"{name} {group}".strip(): (name, sides)
    for name in ("clearance", "work_space")
    for group, sides in _SIDE_GROUPS.items()
}
ROLE_NAMES = {role: role.replace("_", " ") for role in SIDE_ROLES} | {
    "": "not read",
    "name": "name",
    "id": "id",
    "width": "width",
    "depth": "depth",
    "size": "size",
    "area": "area",
    "unit": "unit",
    "quantity": "quantity",
    "clearance": "clearance all round",
    "work_space": "work space all round",
    "height": "height",
    "department": "department",
    "wall": "against a wall",
    "not_in": "forbidden zones",
    "shape": "shape",
    "notch": "notch size",
    "notch_width": "notch width",
    "notch_depth": "notch depth",
    "notch_place": "notch corner or side",
    "remarks": "remarks",
    "vehicle": "vehicle",
    "max_gap": "greatest gap",
    "min_gap": "least gap",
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
SHAPE_ROLES = ("shape", "notch", "notch_width", "notch_depth", "notch_place")
GAP_ROLES = ("max_gap", "min_gap")
_LIMITS = ("clearance", "max_aspect", "min_side", "move_cost")
ROLES: Mapping[Kind, tuple[str, ...]] = {
    "facilities": (
        *("name", "id", *_SIZES, "unit", "quantity", "height", "department"),
        *("max_aspect", "min_side", "move_cost", "wall", "not_in", "remarks"),
        *SIDE_ROLES,
        *SHAPE_ROLES,
    ),
    "flows": ("from", "to", "amount", "per_trip", "unit_cost", "grade", "vehicle", *GAP_ROLES),
    "chart": ("name", "id", "cells", *_SIZES, *_LIMITS),
    "costs": ("name", "id", "cells"),
    "vehicle_chart": ("name", "id", "cells"),
    "gaps": ("from", "to", *GAP_ROLES),
    "ratings": ("from", "to", "grade", *GAP_ROLES),
    "rating_chart": ("name", "id", "cells", *_SIZES, *_LIMITS),
    "routings": ("product", "volume", "per_trip", "route", "step", "order", "visit", "vehicle"),
    "volumes": ("product", "volume", "per_trip", "vehicle"),
    "key": ("id", "name"),
    "skip": (),
}
NOT_RECOGNISED = "it is not laid out like any table that is known"
# Why a row is left out.
AS_TOTALS, AS_FOOTNOTES = "as totals", "as notes under the table"
# Every other role belongs to one column at most.
REPEATABLE_ROLES = ("", "cells", "step", "visit", "remarks", "vehicle")


class Exact(str):
    """A workbook's own number, written with a decimal point. It is never ambiguous."""


class Uncalculated(str):
    """A workbook's formula that was saved without its result."""


class CellRange(NamedTuple):
    """The first and last row and column."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class TableOptions:
    # The decimal mark, and the units of sizes, where the table does not show them.
    decimal: Decimal | None = None
    units: Units | None = None
    # Whether a name that matches no facility makes a new one. Otherwise it stops the import.
    add_missing: bool = False
    # The name of the facility that a name in the tables stands for.
    aliases: Mapping[str, str] = field(default_factory=dict)
    # Where several tables give flows between the same facilities: whether to add them up, or else
    # the title, sheet, file or cells of the one to read.
    add_up: bool = False
    flows_from: str | None = None
    read_hidden: bool = False
    # Whether means of transport become vehicles.
    vehicles: bool = False


@dataclass(frozen=True)
class Worksheet:
    file: str
    # Empty for a text file.
    name: str
    rows: list[list[str]]
    # The decimal mark that usually goes with the file's separator.
    usual_decimal: Decimal | None = None
    notes: tuple[str, ...] = ()
    is_whole_file: bool = True
    merged: tuple[CellRange, ...] = ()
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    # Once hidden rows and columns are taken out: the file's numbers of those that are left, and
    # what the hidden rows held.
    shown_rows: Sequence[int] = ()
    shown_columns: Sequence[int] = ()
    hidden_texts: frozenset[str] = frozenset()

    def text_at(self, row: int, column: int) -> str:
        is_inside = 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row])
        return self.rows[row][column] if is_inside else ""

    def row_label(self, row: int) -> str:
        return str((self.shown_rows[row] if self.shown_rows else row) + 1)

    def column_label(self, column: int) -> str:
        return column_letters(self.shown_columns[column] if self.shown_columns else column)


@dataclass(frozen=True, eq=False)
class SourceTable:
    """One block of a sheet, without its empty rows and columns. All rows are equally long."""

    sheet: Worksheet
    rows: tuple[Row, ...]
    # Where the rows and columns are in the sheet, from 0.
    row_numbers: tuple[int, ...]
    column_numbers: tuple[int, ...]
    titles: tuple[str, ...] = ()
    # The cells that repeat the merged cell which covers them.
    repeats: frozenset[Cell] = frozenset()
    # Whether the table's rows are the sheet's columns, and its columns the sheet's rows.
    sideways: bool = False

    @property
    def width(self) -> int:
        return len(self.column_numbers)

    @property
    def source(self) -> str:
        sheet = self.sheet
        return f"{sheet.file}, sheet “{sheet.name}”" if sheet.name else sheet.file

    @property
    def label(self) -> str:
        return f"{self.source}, {self.span}"

    @property
    def span(self) -> str:
        """Such as "B2:F9". Moved labels may have put the rows and columns out of order."""
        rows, columns = self.row_numbers, self.column_numbers
        first, last = ((rows.index(end(rows)), columns.index(end(columns))) for end in (min, max))
        return f"{self.address(*first)}:{self.address(*last)}"

    def address(self, row: int, column: int) -> str:
        labels = self.column_label(column), self.row_label(row)
        return "".join(labels[::-1] if self.sideways else labels)

    def row_label(self, row: int) -> str:
        label = self.sheet.column_label if self.sideways else self.sheet.row_label
        return label(self.row_numbers[row])

    def column_label(self, column: int) -> str:
        label = self.sheet.row_label if self.sideways else self.sheet.column_label
        return label(self.column_numbers[column])

    def follows_gap(self, row: int) -> bool:
        return row > 0 and self.row_numbers[row] > self.row_numbers[row - 1] + 1

    def turned_sideways(self) -> "SourceTable":
        return replace(
            self,
            rows=tuple(zip(*self.rows, strict=True)),
            row_numbers=self.column_numbers,
            column_numbers=self.row_numbers,
            repeats=frozenset((column, row) for row, column in self.repeats),
            sideways=not self.sideways,
        )

    def with_columns(self, columns: Sequence[int]) -> "SourceTable":
        """Only these columns, in this order."""
        rows = tuple(tuple(row[column] for column in columns) for row in self.rows)
        return replace(
            self, rows=rows, column_numbers=tuple(self.column_numbers[c] for c in columns)
        )

    def with_cells(self, texts: Mapping[Cell, str]) -> "SourceTable":
        rows = list(self.rows)
        for row in {row for row, _ in texts}:
            rows[row] = tuple(texts.get((row, c), text) for c, text in enumerate(rows[row]))
        return replace(self, rows=tuple(rows), repeats=self.repeats.difference(texts))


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
    # The rows that hold no data, each with why, as in "as totals".
    left_out: Mapping[int, str] = field(default_factory=dict)
    # What recognising the table had to assume.
    notes: tuple[str, ...] = ()
    # Whether the user chose this reading, now or at an earlier import, and the units chosen then.
    chosen: bool = False
    units: Units | None = None

    def rows(self) -> list[int]:
        """The rows that hold data."""
        return [r for r in range(self.headed, len(self.table.rows)) if r not in self.left_out]

    def column_name(self, column: int) -> str:
        heading, line = self.heading(column), "row" if self.table.sideways else "column"
        return quoted(heading) if heading else f"{line} {self.table.column_label(column)}"

    def role_name(self, role: str) -> str:
        """Beside a column for the front, one for all round speaks for the other sides."""
        is_rest = role in SIDE_ROLES and any(own.startswith(f"{role} ") for own in self.roles)
        return ROLE_NAMES[role].replace(
            "all round", "of the other sides" if is_rest else "all round"
        )

    def skipped(self, reason: str) -> "Reading":
        return replace(self, kind="skip", reason=reason)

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

    def with_row_toggled(self, row: int) -> "Reading":
        """Leaves out a row that is read, and reads one that is left out."""
        left_out = dict(self.left_out)
        if not left_out.pop(row, None):
            left_out[row] = "as you chose"
        return replace(self, left_out=left_out)


class TableError(InputError):
    """A fault in a table, or in one of its cells."""

    # What mends it on the command line. The dialog has buttons instead.
    flag = ""

    def __init__(self, table: SourceTable, cause: str, cell: Cell | None = None) -> None:
        place = f"{table.source}, cell {table.address(*cell)}" if cell else table.label
        super().__init__(f"{place}: {cause}{self.flag and f' ({self.flag})'}")
        self.table, self.cause, self.cell = table, cause, cell


def cell_address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def column_letters(number: int) -> str:
    rest, last = divmod(number, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)
