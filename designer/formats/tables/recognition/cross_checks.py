"""Tests each table's reading against the other tables, and skips what only looked like data."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import permutations

from designer.formats.tables.names import Directory
from designer.formats.tables.numbers import magnitude
from designer.formats.tables.recognition import list_margins
from designer.formats.tables.recognition.charts import subject_of
from designer.formats.tables.rows.context import KnownFacilities, TableContext
from designer.formats.tables.rows.facilities import FacilityRow, read_facilities
from designer.formats.tables.table import FLOW_KINDS, NOT_RECOGNISED, Reading, TableOptions
from designer.formats.tables.words import is_building, meaning
from solvers.errors import InputError
from solvers.formatting import quoted
from solvers.model import Project

_LIST_KINDS = ("facilities", "flows", "ratings", "routings", "volumes")
# The share of pairs that have a number: distances are known for all, and flows run between few.
_FULL, _SPARSE = 0.9, 0.75
_SAMPLE = 30


def cross_checked(readings: Sequence[Reading], project: Project) -> list[Reading]:
    """A reading that the user chose is not doubted, but its totals are still looked for."""
    names = _UsedNames(readings, project)
    checked = [
        list_margins.without_margins(r, names.is_used) if r.kind in _LIST_KINDS else r
        for r in readings
    ]
    for check in (_check_list, _check_building, _check_chart):
        checked = [
            r if r.chosen else check(r, [other for other in checked if other is not r], names)
            for r in checked
        ]
    return checked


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
            if reading.kind in ("facilities", "volumes", "skip"):
                continue
            rows = [reading.table.rows[row] for row in reading.rows()]
            for column, role in enumerate(reading.roles):
                if role in ("from", "to", "step", "name"):
                    names.update(row[column] for row in rows)
                elif role in ("cells", "visit"):
                    names.add(reading.heading(column))
                elif role == "route":
                    routes = {row[column] for row in rows}
                    names.update(step for route in routes for step in Directory().steps_in(route))
        return Directory((name, name) for name in sorted(names) if name)


def _check_list(reading: Reading, others: list[Reading], names: _UsedNames) -> Reading:
    if reading.kind == "key" and all(other.kind in ("skip", "key") for other in others):
        return replace(reading, roles=("",) * reading.table.width).skipped(
            "it has names but no sizes"
        )
    if reading.kind != "facilities":
        return reading
    lists = [other for other in others if other.kind == "facilities"]
    file = reading.table.sheet.file
    if reading.guessed and any(r.kind != "skip" and r.table.sheet.file == file for r in others):
        is_small = len(reading.table.rows) < 3 or ("area" in reading.roles and not reading.headed)
        if (is_small and _share_used(reading, names) < 1) or not all(r.guessed for r in lists):
            return reading.skipped(NOT_RECOGNISED)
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
        is_unused = names.is_used(name) is False
        if holds_all + is_called_so + is_unused > 1 and (holds_all or not rest):
            if is_alone:
                return reading.skipped("it seems to give the size of the building")
            return replace(reading, left_out={**reading.left_out, row: "as the building's size"})
        if holds_all:
            note = f"{quoted(name)} is larger than all the others together, but was read as a facility."
            return replace(reading, notes=(*reading.notes, note))
    return reading


def _areas(reading: Reading, row: int, others: list[Reading]) -> list[float]:
    """The area of this row, and then those of all other facilities."""
    own = {facility.row: facility.area for facility in _facilities(reading)}
    rest = (f.area for other in others if other.kind == "facilities" for f in _facilities(other))
    return [own.pop(row, 0.0), *own.values(), *rest]


def _facilities(reading: Reading) -> list[FacilityRow]:
    """In metres. A fault is reported when the table is really read."""
    options = TableOptions()
    with suppress(InputError):
        return read_facilities(
            TableContext(reading, KnownFacilities(Directory(), options), options), "m"
        )
    return []


def _check_chart(reading: Reading, others: list[Reading], names: _UsedNames) -> Reading:
    if reading.kind != "chart" or (subject := subject_of(reading)) == "flows":
        return reading
    sources = [other for other in others if other.kind in FLOW_KINDS]
    sure = [r for r in sources if r.kind != "chart" or r.chosen or subject_of(r) != "mixed"]
    if subject == "mixed":
        return reading.skipped("it seems to be worked out from the flows") if sure else reading
    if not _is_full(numbers := _numbers(reading)):
        return reading
    if any(r.kind != "chart" or _density(_numbers(r)) <= _SPARSE for r in sure):
        return reading.skipped(
            "it is full where the flows are sparse, so it seems to hold distances"
        )
    if not _is_metric(numbers):
        return reading
    if any(subject_of(r) == "flows" or not _is_metric(_numbers(r)) for r in sure):
        return reading.skipped(
            "no detour in it is shorter than the direct way, so it seems to hold distances"
        )
    note = "It is full, and no detour in it is shorter than the direct way: are these distances?"
    return replace(reading, notes=(*reading.notes, note)) if len(numbers) > 3 else reading


def _numbers(chart: Reading) -> list[list[float]]:
    """The chart's top left corner, as a square."""
    rows, columns = chart.rows(), chart.columns("cells")
    size = min(len(rows), len(columns), _SAMPLE)
    return [[magnitude(chart.table.rows[r][c]) for c in columns[:size]] for r in rows[:size]]


def _density(numbers: list[list[float]]) -> float:
    """The share of pairs with a number, in either direction if the chart is a triangle."""
    pairs = [(numbers[i][j], numbers[j][i]) for i in range(len(numbers)) for j in range(i)]
    below, above = (sum(bool(pair[side]) for pair in pairs) for side in (0, 1))
    return (below + above) / max(1, len(pairs) * (2 if below and above else 1))


def _is_full(numbers: list[list[float]]) -> bool:
    size = len(numbers)
    is_two_way = size > 2 and bool(numbers[0][1] and numbers[1][0])
    return (is_two_way or size > 3) and _density(numbers) >= _FULL


def _is_metric(numbers: list[list[float]]) -> bool:
    """Whether it is full and obeys the triangle inequality, but for rounding."""

    def between(i: int, j: int) -> float:
        return numbers[i][j] or numbers[j][i]

    return _is_full(numbers) and all(
        between(i, k) <= 1.05 * (between(i, j) + between(j, k))
        for i, j, k in permutations(range(min(len(numbers), 15)), 3)
    )
