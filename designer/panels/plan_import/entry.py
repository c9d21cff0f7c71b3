"""Imports a plan into the open project, as one undo step."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from designer.document.document import Document
from designer.document.edits.drivable import after_import
from designer.formats.dxf.importing import convert
from designer.formats.dxf.reading.reader import read_drawing
from designer.formats.dxf.round_trip import is_export_of, layout_from
from designer.formats.file_names import PICTURE_SUFFIXES
from designer.panels.background_task import run_with_progress
from designer.panels.plan_import.drawing_dialog import DrawingDialog, open_drawing
from designer.panels.plan_import.picture_dialog import PictureDialog
from designer.panels.questions import ask
from solvers.model import Project

AS_LAYOUT, AS_PLAN = "Add the Layout", "Import as a Plan…"


def import_plan(document: Document, path: Path, parent: QWidget) -> bool:
    """Returns whether the file was imported. Raises `InputError` if it is bad, and `Cancelled`."""
    is_picture = path.suffix.lower() in PICTURE_SUFFIXES
    project = (_with_picture if is_picture else _with_drawing)(document, path, parent)
    if project:
        document.apply(f"Import {path.name}", after_import(document.project, project))
    return project is not None


def _with_picture(document: Document, path: Path, parent: QWidget) -> Project | None:
    dialog = PictureDialog(path, document.project, parent)
    accepted = dialog.exec()
    dialog.deleteLater()
    return dialog.result_in(document.project)[0] if accepted else None


def _with_drawing(document: Document, path: Path, parent: QWidget) -> Project | None:
    title = f"Reading {path.name}"
    drawing = run_with_progress(parent, title, partial(read_drawing, path))
    if is_export_of(drawing, document.project):
        _, notes = layout_from(drawing, document.project)
        answer = ask(parent, "\n\n".join(notes), (AS_LAYOUT, AS_PLAN))
        if answer != AS_PLAN:
            return layout_from(drawing, document.project)[0] if answer else None
    before = document.project
    opened = run_with_progress(parent, title, partial(open_drawing, drawing, before))
    dialog = DrawingDialog(opened, before, parent)
    accepted = dialog.exec()
    dialog.deleteLater()
    if not accepted or not dialog.imported:
        return None
    imported = dialog.imported
    # A search may have delivered its layout while the dialog was open.
    while document.project is not before:
        before = document.project
        imported = run_with_progress(
            parent, title, partial(convert, drawing, before, dialog.options)
        )
    return imported.project
