"""Tests each table's reading against the other tables, and skips what only looked like data."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from designer.formats.tables.names import Directory
from designer.formats.tables.recognition import list_margins
from designer.formats.tables.recognition.chart_contents import without_other_charts
from designer.formats.tables.rows.context import KnownFacilities, TableContext
from designer.formats.tables.rows.facilities import ListedFacility, read_facilities
from designer.formats.tables.table import NOT_RECOGNISED, Reading, TableOptions
from designer.formats.tables.words import is_building, meaning, topic
from solvers.errors import InputError
from solvers.formatting import quoted
from solvers.model import Project

_SIZE_ROLES = ("width", "depth", "size", "area")
_LIST_KINDS = ("facilities", "flows", "ratings", "gaps", "routings", "volumes")


def cross_checked(readings: Sequence[Reading], project: Project) -> list[Reading]:
    """A reading that the user chose is not doubted, but its totals are looked for."""
    names = _UsedNames(readings, project)
    checked = [
        list_margins.without_margins(r, names.is_used) if r.kind in _LIST_KINDS else r
        for r in readings
    ]
    for check in (_check_guess, _check_products, _check_building):
        checked = [
            r if r.chosen else check(r, [other for other in checked if other is not r], names)
            for r in checked
        ]
    return without_other_charts(checked)


class _UsedNames:
    """The facilities that the project has, or that flows, routings and ratings name."""

    def __init__(self, readings: Sequence[Reading], project: Project) -> None:
        self._readings, self._project = readings, project

    def is_used(self, name: str) -> bool | None:
        """None if nothing names any facility."""
        return bool(self._directory.find(name)) if self._directory.labels else None

    @cached_property
    def _directory(self) -> Directory:
        names = {facility.label for facility in self._project.facilities}
        for reading in self._readings:
            if reading.kind not in ("facilities", "skip"):
                names |= _facility_names(reading)
        return Directory((name, name) for name in sorted(names))


def _facility_names(reading: Reading) -> set[str]:
    names: set[str] = set()
    rows = [reading.table.rows[row] for row in reading.rows()]
    for column, role in enumerate(reading.roles):
        if role in ("from", "to", "step", "name") or (
            role == "id" and "cells" not in reading.roles
        ):
            names.update(row[column] for row in rows)
        elif role in ("cells", "visit"):
            names.add(reading.heading(column))
        elif role == "route":
            routes = {row[column] for row in rows}
            names.update(step for route in routes for step in Directory().steps_in(route))
    return names - {""}


def _check_guess(reading: Reading, others: list[Reading], names: _UsedNames) -> Reading:
    """Beside tables that are sure, one that is known by its cells alone must fit in with them."""
    if reading.kind == "key" and all(other.kind in ("skip", "key") for other in others):
        unread = replace(reading, roles=("",) * reading.table.width)
        return unread.skipped("it has names but no sizes")
    beside = [
        r for r in others if r.kind != "skip" and r.table.sheet.file == reading.table.sheet.file
    ]
    if not reading.guessed or not beside or reading.kind in ("skip", "key", "volumes"):
        return reading
    if reading.kind == "facilities":
        is_second = any(r.kind == "facilities" and not r.guessed for r in others)
        is_small = len(reading.table.rows) < 3 or ("area" in reading.roles and not reading.headed)
        is_other = any(topic(title) for title in reading.table.titles[-1:])
        is_doubted = is_second or (is_small and (is_other or _share_used(reading, names) < 1))
        is_doubted |= not reading.headed and not _facilities(reading)
    elif any(r.roles == reading.roles and r.table.sheet is reading.table.sheet for r in beside):
        is_doubted = False  # the rest of a list, after a gap
    else:
        known = (
            name
            for r in others
            if r.kind != "skip" and not r.guessed
            for name in _facility_names(r)
        )
        sure = Directory((name, name) for name in known)
        is_doubted = bool(sure.labels) and sure.share_known(_facility_names(reading)) < 0.5
    return reading.skipped(NOT_RECOGNISED) if is_doubted else reading


def _check_products(reading: Reading, others: list[Reading], names: _UsedNames) -> Reading:
    """Parts and containers have lengths and widths too."""
    if reading.kind != "facilities":
        return reading
    column = reading.column("name") if "name" in reading.roles else reading.column("id")
    heading = reading.heading(column or 0)
    is_other_thing = meaning(heading) in ("product", "vehicle") or _lists_products(reading, others)
    if is_other_thing and names.is_used("") is not None and not _share_used(reading, names):
        return reading.skipped(
            "it seems to give the sizes of products or loads: no flow goes there"
        )
    return reading


def _names_in(reading: Reading) -> list[str]:
    return [reading.text(row, "name") or reading.text(row, "id") for row in reading.rows()]


def _share_used(reading: Reading, names: _UsedNames) -> float:
    rows = reading.rows()
    used = (any(names.is_used(reading.text(r, role)) for role in ("name", "id")) for r in rows)
    return sum(used) / max(1, len(rows))


def _lists_products(reading: Reading, others: list[Reading]) -> bool:
    products = {r.text(row, "product") for r in others if "product" in r.roles for row in r.rows()}
    return bool(products) and 2 * len(products.intersection(_names_in(reading))) > len(
        reading.rows()
    )


def _check_building(reading: Reading, others: list[Reading], names: _UsedNames) -> Reading:
    """A row that no flow names, and that all the others would fit into, may be the building."""
    rows = reading.rows() if reading.kind == "facilities" else []
    is_alone = len(rows) == 1
    for row, name in zip(rows, _names_in(reading), strict=False):
        if not (is_alone or is_building(name)) or names.is_used(name):
            continue
        clues = (name, *reading.table.titles, reading.table.sheet.name, reading.heading(0))
        is_called_so = any(map(is_building, clues))
        own, *rest = _areas(reading, row, others)
        # Too small a building is still the building, and is for the evaluator to point out.
        holds_all = len(rest) > 1 and own >= sum(rest) * (0.7 if is_called_so else 1)
        # A second table with the same headings would be part of the first, were it of facilities.
        is_set_apart = is_alone and any(_sizes(r) == _sizes(reading) for r in others)
        is_unused = names.is_used(name) is False or (is_set_apart and len(rest) > 2)
        if holds_all + is_called_so + is_unused > 1 and (holds_all or not rest):
            if is_alone:
                return reading.skipped("it seems to give the size of the building")
            return replace(reading, left_out={**reading.left_out, row: "as the building's size"})
        if holds_all:
            note = f"{quoted(name)} could hold all the others, but was read as a facility."
            return replace(reading, notes=(*reading.notes, note))
    return reading


def _sizes(reading: Reading) -> list[str]:
    return [reading.heading(c) for c, role in enumerate(reading.roles) if role in _SIZE_ROLES]


def _areas(reading: Reading, row: int, others: list[Reading]) -> list[float]:
    """The area of this row, and then those of all other facilities."""
    own = {facility.row: facility.area for facility in _facilities(reading)}
    rest = (f.area for other in others if other.kind == "facilities" for f in _facilities(other))
    return [own.pop(row, 0.0), *own.values(), *rest]


def _facilities(reading: Reading) -> list[ListedFacility]:
    """In metres. A fault is reported when the table is really read."""
    options = TableOptions()
    with suppress(InputError):
        return read_facilities(
            TableContext(reading, KnownFacilities(Directory(), options), options), "m"
        )
    return []
