"""Keeps the user's corrections in the project, and applies them when a table is imported again."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from designer.formats.tables.table import KIND_NAMES, ROLES, Kind, Reading, SourceTable
from designer.formats.tables.words import plain
from solvers.model import Project, TableChoice, Units

_MAX_CHOICES = 50


def remembered(project: Project, readings: Sequence[Reading], units: Units | None) -> Project:
    """The project with the readings that the user chose, in place of earlier choices for them."""
    chosen = [r for r in readings if r.chosen or (units and r.kind == "facilities")]
    kept = [c for c in project.table_choices if not any(_fits(c, r.table) for r in chosen)]
    new = [_choice(reading, units or reading.units) for reading in chosen]
    return replace(project, table_choices=(*kept, *new)[-_MAX_CHOICES:])


def recalled(
    guess: Reading, project: Project, read_as: Callable[[SourceTable, Kind, bool], Reading]
) -> Reading | None:
    """The table as the user chose to read it before. Columns are found by heading, not by place."""
    choice = next((c for c in reversed(project.table_choices) if _fits(c, guess.table)), None)
    kind = next((kind for kind in KIND_NAMES if choice and kind == choice.kind), None)
    if not choice or not kind:
        return None
    if kind == "skip":
        return replace(guess.skipped("you chose so before"), chosen=True)
    reading = read_as(guess.table, kind, choice.headed)
    # A new column is read as usual, unless it claims a role that the user gave to another.
    for column, key in enumerate(_column_keys(reading.table, choice.headed)):
        if choice.roles.get(key) in ("", *ROLES[kind]):
            reading = reading.with_role(column, choice.roles[key])
    note = "It is read as you chose before."
    return replace(
        reading, transposed=choice.transposed, units=choice.units, chosen=True, notes=(note,)
    )


def _choice(reading: Reading, units: Units | None) -> TableChoice:
    table = reading.table
    keys = _column_keys(table, reading.headed)
    return TableChoice(
        place=_place(table),
        kind=reading.kind,
        roles=dict(zip(keys, reading.roles, strict=True)),
        headed=reading.headed,
        transposed=reading.transposed,
        units=units if reading.kind == "facilities" else None,
    )


def _fits(choice: TableChoice, table: SourceTable) -> bool:
    """A list is known by its headings, whatever the file is called now.

    Charts share their headings with each other, and so must be in the same place too.
    """
    keys = set(_column_keys(table, choice.headed))
    is_list = choice.headed and choice.kind != "skip" and "cells" not in choice.roles.values()
    if is_list:
        is_whole = keys.issuperset(key for key, role in choice.roles.items() if role)
        return is_whole and len(keys.intersection(choice.roles)) >= 0.6 * len(
            keys.union(choice.roles)
        )
    shared = len(keys.intersection(choice.roles)) / len(keys.union(choice.roles))
    return choice.place == _place(table) and shared >= (0.6 if choice.headed else 1)


def _place(table: SourceTable) -> str:
    sheet = table.sheet
    return (
        f"{sheet.name or sheet.file}, {table.titles[-1] if table.titles else table.address(0, 0)}"
    )


def _column_keys(table: SourceTable, headed: bool) -> list[str]:
    """Each column's heading in plain words. A number tells apart those with the same or none."""
    seen: dict[str, int] = {}
    keys = []
    for heading in map(plain, table.rows[0]) if headed else [""] * table.width:
        seen[heading] = count = seen.get(heading, 0) + 1
        keys.append(heading if heading and count == 1 else f"{heading}#{count}")
    return keys
