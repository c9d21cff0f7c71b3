"""Works out how to read the tables of some sheets."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from designer.formats.reading import blaming
from designer.formats.tables.cells import body_rows, is_word
from designer.formats.tables.limits import MAX_LIST_COLUMNS, MAX_TABLES
from designer.formats.tables.names import Directory
from designer.formats.tables.recognition import facility_columns, relation_columns, routing_columns
from designer.formats.tables.recognition.charts import chart_reading, subject_of
from designer.formats.tables.recognition.columns import columns_of, has_headings
from designer.formats.tables.recognition.roles import RoleAssignment
from designer.formats.tables.recognition.splitting import column_bands, tables_in
from designer.formats.tables.table import ROLES, Kind, Reading, SourceTable, Worksheet
from designer.formats.tables.words import grade_in, is_nothing
from solvers.errors import InputError
from solvers.model import Project
from solvers.progress import Progress, no_progress

NOT_RECOGNISED = "it is not laid out like any table that is known"
# Each gives out the roles that it can find. They are tried in this order.
ROLE_FINDERS: Mapping[Kind, Callable[[RoleAssignment], None]] = {
    "ratings": relation_columns.ratings,
    "routings": routing_columns.routings,
    "flows": relation_columns.flows,
    "volumes": routing_columns.volumes,
    "facilities": facility_columns.facilities,
    "key": relation_columns.key,
}
_MAX_BANDS = 12


def recognise(
    sheets: Sequence[Worksheet], project: Project, progress: Progress = no_progress
) -> list[Reading]:
    """A reading for every table. Those that are not understood have the kind "skip"."""
    tables: list[SourceTable] = []
    for done, sheet in enumerate(sheets):
        progress(done / len(sheets), f"Looking for tables in {sheet.name or sheet.file}")
        with blaming(sheet.file):
            tables += _tables(sheet)
            if len(tables) > MAX_TABLES:
                raise InputError(f"there are more than the limit of {MAX_TABLES} tables")
    # The other tables are easier to recognise once the facilities' names are known.
    directory = directory_of(project, [])
    first = [_reading(table, directory) for table in tables]
    sure = [reading for reading in first if reading.kind == "facilities" and not reading.guessed]
    directory = directory_of(project, sure or first)
    readings = [r if r in sure else _reading(r.table, directory) for r in first]
    progress(1.0, "")
    return [_doubted(reading, readings) for reading in readings]


def reading_as(
    table: SourceTable, kind: Kind, directory: Directory, headed: bool | None = None
) -> Reading:
    """The likeliest roles for the columns, given what kind of table it is."""
    if kind in ROLE_FINDERS:
        headed = has_headings(table, directory) if headed is None else headed
        assignment = RoleAssignment(columns_of(table, headed, directory))
        ROLE_FINDERS[kind](assignment)
        return _from_assignment(table, kind, assignment, headed)
    chart = chart_reading(table, directory, forced=True)
    assert chart
    roles = tuple(role if role in ROLES[kind] else "" for role in chart.roles)
    headed = chart.headed if headed is None else headed
    return replace(chart, kind=kind, roles=roles, headed=headed, reason="")


def directory_of(project: Project, readings: Sequence[Reading]) -> Directory:
    """Of the project's facilities, and of those that the tables list."""
    directory = Directory((facility.id, facility.label) for facility in project.facilities)
    for reading in readings:
        for row in body_rows(reading.table, reading.headed) if reading.kind == "facilities" else ():
            key, name = reading.text(row, "id"), reading.text(row, "name")
            if (key or name) and (key or name) not in directory.labels:
                directory.add(key or name, name or key)
    return directory


def _tables(sheet: Worksheet) -> list[SourceTable]:
    """Tables side by side are taken apart only where each is whole without the other."""
    bands = column_bands(sheet)
    if not bands:
        return []
    if 1 < len(bands) <= _MAX_BANDS:
        starts = [band.start for band in bands if _holds_a_table(sheet, band)]
        edges = [bands[0].start, *starts[1:], bands[-1].stop]
        return [
            t for i in range(len(edges) - 1) for t in tables_in(sheet, range(*edges[i : i + 2]))
        ]
    return tables_in(sheet, range(bands[0].start, bands[-1].stop))


def _holds_a_table(sheet: Worksheet, band: range) -> bool:
    readings = (_reading(table, Directory()) for table in tables_in(sheet, band))
    return any(r.headed and not r.guessed and r.reason != NOT_RECOGNISED for r in readings)


def _reading(table: SourceTable, directory: Directory) -> Reading:
    table = _with_names_first(_with_corner(table))
    if chart := chart_reading(table, directory):
        return chart
    if table.width > MAX_LIST_COLUMNS:
        return Reading(table, "skip", ("",) * table.width, reason=NOT_RECOGNISED)
    headed = has_headings(table, directory)
    columns = columns_of(table, headed, directory)
    assignments = {kind: RoleAssignment(columns) for kind in ROLE_FINDERS}
    for kind, roles in assignments.items():
        ROLE_FINDERS[kind](roles)
    complete = [kind for kind, roles in assignments.items() if roles.is_complete(kind)]
    # What the headings say goes before what the cells suggest.
    for kind in ("flows", "ratings", "facilities"):
        if kind in complete and not assignments[kind].guessed:
            complete.insert(0, kind)
            break
    if (
        not complete
        and assignments["flows"].has("to")
        and assignments["flows"].numbers("trips", "amount", "quantity", "")
    ):
        complete = ["flows"]  # with several columns that could be the amount
    if complete and len(table.rows) > headed:
        return _from_assignment(table, complete[0], assignments[complete[0]], headed)
    is_bare = len(table.rows) == 1 and all(column.meaning for column in columns)
    reason = "it has headings but no rows" if is_bare else NOT_RECOGNISED
    return Reading(table, "skip", ("",) * table.width, headed, reason=reason)


def _with_corner(table: SourceTable) -> SourceTable:
    """Some programs write a chart's headings without a corner, and so one column too far left."""
    top = table.rows[0]
    if len(table.rows) > 2 and not top[-1] and top[:2] == (table.rows[1][0], table.rows[2][0]):
        return replace(table, rows=(("", *top[:-1]), *table.rows[1:]))
    return table


def _with_names_first(table: SourceTable) -> SourceTable:
    """A triangle may have its names on the diagonal."""
    names = [row[index] for index, row in enumerate(table.rows[: table.width])]
    if not 2 < len(table.rows) == table.width or not all(
        is_word(n) and not grade_in(n) for n in names
    ):
        return table
    rows = [(*row[:index], "", *row[index + 1 :]) for index, row in enumerate(table.rows)]
    if any(is_word(cell) and not grade_in(cell) for row in rows for cell in row):
        return table
    named = tuple((name, *row) for name, row in zip(names, rows, strict=True))
    return replace(
        table, rows=named, column_numbers=table.column_numbers[:1] + table.column_numbers
    )


def _from_assignment(
    table: SourceTable, kind: Kind, roles: RoleAssignment, headed: bool
) -> Reading:
    by_column = tuple(roles.assigned.get(column, "") for column in range(table.width))
    return Reading(table, kind, by_column, headed, guessed=roles.guessed)


def _doubted(reading: Reading, readings: Sequence[Reading]) -> Reading:
    """Skips what only looks like data because of its shape, beside tables that surely are."""
    file = reading.table.sheet.file
    others = [r for r in readings if r is not reading and r.table.sheet.file == file]
    if reading.kind == "facilities" and reading.guessed:
        is_beside_list = any(r.kind == "facilities" and not r.guessed for r in readings)
        is_small = len(reading.table.rows) < 3 or ("area" in reading.roles and not reading.headed)
        if any(r.kind != "skip" for r in others) and (is_beside_list or is_small):
            return replace(reading, kind="skip", reason=NOT_RECOGNISED)
    if reading.kind == "key" and all(r.kind in ("skip", "key") for r in readings):
        return replace(
            reading,
            kind="skip",
            roles=("",) * reading.table.width,
            reason="it has names but no sizes",
        )
    if reading.kind == "chart" and (reason := _not_flows(reading, others)):
        return replace(reading, kind="skip", reason=reason)
    return reading


def _not_flows(chart: Reading, others: Sequence[Reading]) -> str:
    """Why a chart seems to hold something else than the flows that another table gives."""

    def doubt(reading: Reading) -> str:
        subject = subject_of(reading) if reading.kind == "chart" else "flows"
        if subject == "mixed":
            return "it seems to be worked out from the flows"
        is_distances = not subject and _looks_like_distances(reading)
        return "it is full and symmetric, so it seems to hold distances" if is_distances else ""

    sources = (other for other in others if other.kind in ("chart", "flows", "routings"))
    return reason if (reason := doubt(chart)) and not all(map(doubt, sources)) else ""


def _looks_like_distances(reading: Reading) -> bool:
    rows, columns = body_rows(reading.table, reading.headed), reading.columns("cells")
    cells = [[reading.table.rows[row][column] for column in columns] for row in rows]
    return len(rows) == len(columns) and all(
        cells[i][j] == cells[j][i] and not is_nothing(cells[i][j]) and cells[i][j] != "0"
        for i in range(len(rows))
        for j in range(i)
    )
