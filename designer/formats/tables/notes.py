"""Tells the user how each table was read."""

from collections.abc import Sequence

from designer.formats.tables.table import (
    GAP_ROLES,
    KIND_NAMES,
    SHAPE_ROLES,
    SIDE_ROLES,
    Reading,
)
from designer.formats.tables.words import is_qualified, period_in
from solvers.formatting import first_few, listed, noun

# The roles of columns that hold a measure, where a heading's further words may change its meaning.
_MEASURES = ("width", "depth", "size", "area", "clearance", "quantity", "amount", "volume")
# The roles that give rules of version 2 of the project file.
_ALWAYS_TOLD = {*SIDE_ROLES, *GAP_ROLES, *SHAPE_ROLES, "height", "wall", "not_in"} - {"clearance"}
# The roles of columns in which a merged number could also be meant for its rows together.
_SHAREABLE = ("area", "quantity", "move_cost", "amount")


def table_notes(
    reading: Reading, found: Sequence[str], own: Sequence[str], period: str
) -> list[str]:
    """A line for the table, and then indented lines on whatever was assumed or left out.

    `found` counts what it gave, `own` are its readers' notes, and `period` is the project's.
    """
    label = reading.table.label
    if reading.kind == "skip":
        return [f"{label}: not read{reading.reason and f', as {reading.reason}'}."]
    notes = (
        *reading.notes,
        *_column_notes(reading),
        *_row_notes(reading),
        *_merged_notes(reading),
        *_period_notes(reading, period),
        *own,
    )
    first = f"{label}: {KIND_NAMES[reading.kind]}, with {' and '.join(found)}."
    return [first, *(f"  {note}" for note in dict.fromkeys(notes))]


def rows_left_out(reading: Reading, rows: Sequence[int], why: str) -> str:
    table = reading.table
    lines = noun(len(rows), "column" if table.sideways else "row")
    numbers = first_few([table.row_label(row) for row in rows], 8)
    labels = listed((next(filter(None, table.rows[row]), "") for row in rows), 3)
    return f"Left out, {why}: {lines} {numbers} ({labels})."


def _column_notes(reading: Reading) -> list[str]:
    is_all_told = reading.guessed or reading.chosen or "per_trip" in reading.roles
    told = [
        f"{reading.column_name(column)} as {reading.role_name(role)}"
        for column, role in enumerate(reading.roles)
        if role not in ("", "step", "visit", "cells")
        and (
            is_all_told
            or role in _ALWAYS_TOLD
            or (role in _MEASURES and is_qualified(reading.heading(column)))
        )
    ]
    notes = [f"Read {', '.join(told)}."] if told else []
    if unread := [reading.column_name(column) for column in reading.columns("")]:
        notes.append(f"Not read: {first_few(unread, 12)}.")
    return notes


def _row_notes(reading: Reading) -> list[str]:
    by_reason: dict[str, list[int]] = {}
    for row, why in sorted(reading.left_out.items()):
        by_reason.setdefault(why, []).append(row)
    return [rows_left_out(reading, rows, why) for why, rows in by_reason.items()]


def _merged_notes(reading: Reading) -> list[str]:
    table = reading.table
    shared = sorted(cell for cell in table.repeats if reading.roles[cell[1]] in _SHAREABLE)
    addresses = first_few([table.address(*cell) for cell in shared], 8)
    return [f"A merged number counts in full for each row that it covers: {addresses}."] * bool(
        shared
    )


def _period_notes(reading: Reading, period: str) -> list[str]:
    if reading.kind == "chart":
        texts = [reading.heading(0), *reading.table.titles]
    else:
        texts = [reading.heading(c) for role in ("amount", "volume") for c in reading.columns(role)]
    own = next(filter(None, map(period_in, texts)), period)
    note = f"The amounts are per {own} and were not converted; the project's period is a {period}."
    return [note] * (own != period)
