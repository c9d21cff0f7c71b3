"""MIME data for drag and drop and for the clipboard."""

import json
from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import QMimeData

from designer.document.edits.adding import without_ties
from designer.document.selection import Ref
from designer.formats import project_file
from solvers.errors import InputError
from solvers.model import Facility, Project, Units

# Each of these two holds a project file.
LIBRARY_TYPE = "application/x-floorwright-facility"
COPY_TYPE = "application/x-floorwright-project"
# Each of these two holds a JSON list.
TRAY_TYPE = "application/x-floorwright-unplaced"
COPIED_REFS_TYPE = "application/x-floorwright-selection"


def library_mime(facility: Facility, units: Units = "m") -> QMimeData:
    """A new facility whose lengths are in `units`."""
    mime = QMimeData()
    holder = Project(units=units, facilities=(without_ties(facility),))
    mime.setData(LIBRARY_TYPE, project_file.dumps(holder))
    return mime


def tray_mime(names: Iterable[str]) -> QMimeData:
    mime = QMimeData()
    mime.setData(TRAY_TYPE, json.dumps(list(names)).encode())
    return mime


def copy_mime(project: Project, refs: Iterable[Ref]) -> QMimeData:
    mime = QMimeData()
    light = replace(
        project,
        layouts=(project.layout,),
        current=0,
        baseline=0,
        tracings=(),
        pictures=(),
        other_hall=None,
    )
    mime.setData(COPY_TYPE, project_file.dumps(light))
    mime.setData(COPIED_REFS_TYPE, json.dumps(list(refs)).encode())
    return mime


def project_in(mime: QMimeData, kind: str) -> Project:
    return project_file.loads(bytes(mime.data(kind).data()))


def names_in(mime: QMimeData) -> list[str]:
    return [name for name in _list_in(mime, TRAY_TYPE) if isinstance(name, str)]


def refs_in(mime: QMimeData) -> list[Ref]:
    rows = (row for row in _list_in(mime, COPIED_REFS_TYPE) if isinstance(row, list))
    return [Ref(*row) for row in rows if list(map(type, row)) == [str, str, int]]


def _list_in(mime: QMimeData, kind: str) -> list:
    try:
        found = json.loads(bytes(mime.data(kind).data()))
    except ValueError:
        found = None
    if not isinstance(found, list):
        raise InputError("What was copied or dragged cannot be read.")
    return found
