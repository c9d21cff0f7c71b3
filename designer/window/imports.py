"""Importing plans and tables: from the menu, from a drop, or from the clipboard."""

from collections.abc import Sequence
from functools import partial
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from designer.document.document import Document
from designer.formats.file_names import DRAWING_SUFFIXES, PICTURE_SUFFIXES
from designer.formats.tables import SUFFIXES as TABLE_SUFFIXES
from designer.panels.background_task import run_with_progress
from designer.panels.questions import complain, reporting
from designer.panels.widgets import action, finish_typing
from designer.window.files import Files
from solvers.errors import Cancelled
from solvers.progress import Progress

PLAN_SUFFIXES = (*DRAWING_SUFFIXES, *PICTURE_SUFFIXES)


class Imports(QObject):
    imported = Signal()

    def __init__(self, window: QWidget, files: Files) -> None:
        super().__init__(window)
        self._window, self._files = window, files
        files.chosen.connect(self.take)
        plan = partial(self._choose, "Import Plan", "Drawings and pictures", PLAN_SUFFIXES)
        tip = "Take the building from a DXF or DWG drawing, or a picture or PDF page to trace"
        self.plan_action = action(self, "Import &Plan…", plan, "import", "Ctrl+I", tip)
        table = partial(self._choose, "Import Table", "Tables and workbooks", TABLE_SUFFIXES)
        tip = "Take facilities, flows, routings or ratings from a spreadsheet"
        self.table_action = action(self, "Import &Table…", table, "table", "Ctrl+Shift+I", tip)
        self.paste_action = action(self, "Paste Ce&lls…", self.paste, "paste", "Ctrl+Shift+V")

    def take(self, paths: Sequence[Path]) -> None:
        """Open a project among `paths`, then import the plans, then the tables."""
        plans = [path for path in paths if path.suffix.lower() in PLAN_SUFFIXES]
        tables = [path for path in paths if path.suffix.lower() in TABLE_SUFFIXES]
        projects = [path for path in paths if path not in plans + tables]
        if len(projects) > 1:
            names = " and ".join(f"“{path.name}”" for path in projects[:2])
            complain(self._window, f"{names} are not plans or tables; open one project at a time")
        elif not projects or self._files.open(projects[0]):
            for path in plans:
                self._import_plan(path)
            if tables:
                self._import_tables(tables)

    def paste(self) -> None:
        from designer.panels.table_import.dialog import import_pasted_cells

        text = QApplication.clipboard().text()
        if not text.strip():
            complain(self._window, "Copy the cells in your spreadsheet first, with their headings")
            return
        with reporting(self._window):
            self._show(import_pasted_cells(self._document(), self._window, text))

    def _choose(self, title: str, kind: str, suffixes: Sequence[str]) -> None:
        patterns = " ".join(f"*{suffix} *{suffix.upper()}" for suffix in suffixes)
        files = self._files
        last = files.document.last_import if files.document else None
        folder = str(last.parent if last else files.folder)
        names, _ = QFileDialog.getOpenFileNames(self._window, title, folder, f"{kind} ({patterns})")
        self.take([Path(name) for name in names])

    def _import_plan(self, path: Path) -> None:
        with reporting(self._window):
            document = self._document(path)
            run_with_progress(self._window, f"Reading {path.name}", _load_plan_import)
            from designer.panels.plan_import.entry import import_plan

            self._show(import_plan(document, path, self._window))

    def _import_tables(self, paths: Sequence[Path]) -> None:
        from designer.panels.table_import.dialog import import_table_files

        with reporting(self._window):
            self._show(import_table_files(self._document(paths[0]), self._window, paths))

    def _document(self, source: Path | None = None) -> Document:
        files = self._files
        finish_typing()
        if files.document is None:
            files.new()
        if files.document is None:
            raise Cancelled
        if source:
            files.document.last_import = source.absolute()
        return files.document

    def _show(self, was_imported: bool) -> None:
        if was_imported:
            self.imported.emit()


def _load_plan_import(progress: Progress) -> None:
    """The DXF library takes a second or more to load, too long for the window's thread."""
    import_module("designer.panels.plan_import.entry")
    progress(1.0, "")  # the last chance to cancel
