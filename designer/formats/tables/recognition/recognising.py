"""Works out how to read the tables of some sheets."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from designer.formats.reading import blaming
from designer.formats.tables.cells import is_value, share, total_rows
from designer.formats.tables.choices import recalled
from designer.formats.tables.limits import MAX_LIST_COLUMNS, MAX_TABLES
from designer.formats.tables.names import Directory
from designer.formats.tables.numbers import fault_in
from designer.formats.tables.recognition import facility_columns, relation_columns, routing_columns
from designer.formats.tables.recognition.charts import chart_reading, forced_chart
from designer.formats.tables.recognition.columns import columns_of, has_headings
from designer.formats.tables.recognition.cross_checks import cross_checked
from designer.formats.tables.recognition.merged_cells import with_merged_cells_filled
from designer.formats.tables.recognition.regions import tables_of
from designer.formats.tables.recognition.roles import RoleAssignment
from designer.formats.tables.table import (
    NOT_RECOGNISED,
    ROLES,
    Kind,
    Reading,
    SourceTable,
    Worksheet,
)
from designer.formats.tables.words import meaning
from solvers.errors import InputError
from solvers.model import Project
from solvers.progress import Progress, no_progress

# For each kind of list, the function that assigns the roles it can find. They are tried in order.
ROLE_FINDERS: Mapping[Kind, Callable[[RoleAssignment], None]] = {
    "ratings": relation_columns.ratings,
    "routings": routing_columns.routings,
    "flows": relation_columns.flows,
    "gaps": relation_columns.gaps,
    "volumes": routing_columns.volumes,
    "facilities": facility_columns.facilities,
    "key": relation_columns.key,
}
_MAX_SIDEWAYS_ROWS = 30


def recognise(
    sheets: Sequence[Worksheet], project: Project, progress: Progress = no_progress
) -> list[Reading]:
    """A reading for every table. Those that are not understood have the kind "skip"."""
    tables: list[SourceTable] = []
    for done, sheet in enumerate(sheets):
        progress(done / len(sheets), f"Looking for tables in {sheet.name or sheet.file}")
        with blaming(sheet.file):
            tables += tables_of(sheet, _probe)
            if len(tables) > MAX_TABLES:
                raise InputError(f"there are more than the limit of {MAX_TABLES} tables")

    def reading_of(table: SourceTable, directory: Directory) -> Reading:
        guess = _reading(table, directory)
        return recalled(guess, project, lambda t, k, h: reading_as(t, k, directory, h)) or guess

    # The other tables are easier to recognise once the facilities' names are known.
    directory = directory_of(project, [])
    readings = [reading_of(table, directory) for table in tables]
    lists = [reading for reading in readings if reading.kind == "facilities"]
    if lists:
        sure = [reading for reading in lists if not reading.guessed]
        directory = directory_of(project, sure or lists)
        readings = [
            reading if reading in sure else reading_of(table, directory)
            for table, reading in zip(tables, readings, strict=True)
        ]
    progress(1.0, "")
    return cross_checked(readings, project)


def reading_as(
    table: SourceTable, kind: Kind, directory: Directory, headed: bool | None = None
) -> Reading:
    """The likeliest roles for the columns, given what kind of table it is."""
    if kind in ROLE_FINDERS:
        table = with_merged_cells_filled(table)
        headed = has_headings(table, directory) if headed is None else headed
        assignment = RoleAssignment(columns_of(table, headed, directory))
        ROLE_FINDERS[kind](assignment)
        return _list_of_kind(table, kind, assignment, headed, directory)
    chart = forced_chart(table, directory)
    roles = tuple(role if role in ROLES[kind] else "" for role in chart.roles)
    headed = chart.headed if headed is None else headed
    return replace(chart, kind=kind, roles=roles, headed=headed, reason="")


def directory_of(project: Project, readings: Sequence[Reading]) -> Directory:
    """A directory of the project's facilities, and of those that the tables list."""
    directory = Directory((facility.id, facility.label) for facility in project.facilities)
    for reading in readings:
        for row in reading.rows() if reading.kind == "facilities" else ():
            key, name = reading.text(row, "id"), reading.text(row, "name")
            if (key or name) and (key or name) not in directory.labels:
                directory.add(key or name, name or key)
    return directory


def _probe(table: SourceTable) -> Reading | None:
    reading = _reading(table, Directory())
    return reading if any(reading.roles) else None


def _reading(table: SourceTable, directory: Directory) -> Reading:
    if table.sideways:
        return _list_reading(table, directory)
    if chart := chart_reading(table, directory):
        return chart
    if _is_sideways(table):
        reading = _list_reading(table.turned_sideways(), directory)
        if reading.kind != "skip" and not reading.guessed:
            return reading
    return _list_reading(table, directory)


def _is_sideways(table: SourceTable) -> bool:
    """Whether the headings seem to run down the first column, with an item in each other one."""
    if not 1 < len(table.rows) <= _MAX_SIDEWAYS_ROWS or table.width < 3:
        return False
    down = {meaning(row[0]) for row in table.rows} - {"", "facility", "other"}
    across = {meaning(cell) for cell in table.rows[0][1:]} - {"", "facility", "other"}
    is_numeric = any(share(row[1:], is_value) == 1 for row in table.rows[1:])
    return is_numeric and len(down) > len(across)


def _list_reading(table: SourceTable, directory: Directory) -> Reading:
    if table.width > MAX_LIST_COLUMNS:
        return Reading(table, "skip", ("",) * table.width, reason=NOT_RECOGNISED)
    table = with_merged_cells_filled(table)
    headed = has_headings(table, directory)
    columns = columns_of(table, headed, directory)
    assignments = {kind: RoleAssignment(columns) for kind in ROLE_FINDERS}
    for kind, assignment in assignments.items():
        ROLE_FINDERS[kind](assignment)
    if len(table.rows) > headed and (kind := _likeliest(assignments)) != "skip":
        return _list_of_kind(table, kind, assignments[kind], headed, directory)
    is_bare = len(table.rows) == 1 and all(column.meaning for column in columns)
    reason = "it has headings but no rows" if is_bare else _first_fault(table) or NOT_RECOGNISED
    return Reading(table, "skip", ("",) * table.width, headed, reason=reason)


def _likeliest(assignments: Mapping[Kind, RoleAssignment]) -> Kind:
    complete = [kind for kind, assignment in assignments.items() if assignment.is_complete(kind)]
    # What the headings say goes before what the cells suggest.
    for kind in ("flows", "ratings", "facilities", "gaps"):
        if kind in complete and not assignments[kind].guessed:
            return kind
    flows = assignments["flows"]
    if not complete and flows.has("to") and flows.numbers("trips", "amount", "quantity", ""):
        return "flows"  # with several columns that could be the amount
    return complete[0] if complete else "skip"


def _first_fault(table: SourceTable) -> str:
    """Errors or formulas without values may be why a table is not understood."""
    for row, cells in enumerate(table.rows[:_MAX_SIDEWAYS_ROWS]):
        for column, cell in enumerate(cells):
            if fault := fault_in(cell):
                return f"in cell {table.address(row, column)} {fault}"
    return ""


def _list_of_kind(
    table: SourceTable, kind: Kind, assignment: RoleAssignment, headed: bool, directory: Directory
) -> Reading:
    roles = tuple(assignment.assigned.get(column, "") for column in range(table.width))
    totals = total_rows(table, headed, directory.find)
    return Reading(table, kind, roles, headed, guessed=assignment.guessed, left_out=totals)
