"""Reads files or pasted text into sheets, and imports whole files into a project."""

from collections.abc import Sequence
from pathlib import Path

from designer.formats.reading import blaming, read_bytes
from designer.formats.tables import limits
from designer.formats.tables.applying import apply
from designer.formats.tables.files import text_files, workbooks
from designer.formats.tables.files.hidden import visible_part
from designer.formats.tables.recognition.recognising import recognise
from designer.formats.tables.table import Reading, TableError, TableOptions, Worksheet
from solvers.errors import InputError
from solvers.formatting import listed
from solvers.model import Project
from solvers.progress import Progress, no_progress


def import_tables(
    paths: Sequence[Path], into: Project | None = None, options: TableOptions | None = None
) -> tuple[Project, list[str]]:
    """The project with the tables in it, and notes on how they were read."""
    project, options = into or Project(), options or TableOptions()
    sheets = shown(read_sheets(paths), options)
    readings = recognise(sheets, project)
    for file in dict.fromkeys(sheet.file for sheet in sheets):
        _check_understood([sheet for sheet in sheets if sheet.file == file], readings)
    project, notes = apply(readings, project, options)
    return project, [*sheet_notes(sheets), *notes]


def read_sheets(paths: Sequence[Path], progress: Progress = no_progress) -> list[Worksheet]:
    """The content tells a workbook from text, since extensions often lie."""
    sheets = []
    names = [path.name for path in paths]
    for path in dict.fromkeys(paths):
        progress(0.0, f"Reading {path.name}")
        data = read_bytes(path, limits.MAX_BYTES)
        file = path.name if names.count(path.name) == 1 else str(path)
        with blaming(path):
            if workbooks.is_workbook(data):
                found = workbooks.sheets_of(data, file)
            else:
                found = [text_files.sheet_from_bytes(data, file)]
            if not any(any(row) for sheet in found for row in sheet.rows):
                raise InputError("the file is empty")
        sheets += found
    return sheets


def shown(sheets: Sequence[Worksheet], options: TableOptions) -> list[Worksheet]:
    """The sheets without their hidden rows and columns, unless the options ask for those."""
    return [sheet if options.read_hidden else visible_part(sheet) for sheet in sheets]


def pasted_sheet(text: str) -> Worksheet:
    with blaming("pasted cells"):
        return text_files.sheet_from_text(text, "pasted cells")


def sheet_notes(sheets: Sequence[Worksheet]) -> list[str]:
    return [f"{sheet.file}: {note}" for sheet in sheets for note in sheet.notes]


def _check_understood(sheets: Sequence[Worksheet], readings: Sequence[Reading]) -> None:
    """Raises if nothing is read of the one file that has these sheets."""
    file = sheets[0].file
    own = [reading for reading in readings if reading.table.sheet.file == file]
    if any(reading.kind != "skip" for reading in own):
        return
    advice = (
        "a table needs headings such as Name, Width, Depth, Area; or From, To, Amount; or Product, "
        "Volume, Routing; or the same names down the side and along the top"
    )
    if any(sheet.shown_rows for sheet in sheets):
        advice += "; hidden rows and columns are read only with --read-hidden"
    if not own:
        raise InputError(f"{file}: there is no table with two or more columns; {advice}")
    largest = max(own, key=lambda reading: len(reading.table.rows))
    is_understood = any(largest.roles)
    if is_understood and any(reading.kind != "skip" for reading in readings):
        return  # such as a file of distances beside one of flows
    cause = f"nothing was imported, as {largest.reason}"
    if not is_understood:
        cause += f". It begins {listed(filter(None, largest.table.rows[0]), 4)}; {advice}"
    raise TableError(largest.table, cause)
