"""Plant ▸ Move to a New Building."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from designer.document import halls
from designer.document.document import Document
from designer.formats import project_file
from designer.panels.background_task import run_with_progress
from designer.panels.file_dialogs import start_folder
from designer.panels.forms.fields import ProjectStore
from designer.panels.questions import reporting
from designer.panels.widgets import action, finish_typing
from solvers.formatting import listed
from solvers.model import Project


class RelocationActions(QObject):
    warned = Signal(str)

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._window = document, parent
        self.moves_here = action(self, "The Plant &Moves Here", self._toggle)
        self.moves_here.setCheckable(True)
        self.leave = action(self, "&Leave This Hall for a New One", self._leave)
        self.take = action(self, "Today’s Hall from a &Project…", self._take)
        self.swap = action(self, "", self._swap)
        self.all = [self.moves_here, self.swap, self.take, self.leave]
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        project = self._document.project
        in_old_hall = project.is_today and project.other_hall is not None
        self.moves_here.setChecked(project.is_relocating)
        self.moves_here.setEnabled(not in_old_hall)
        self.take.setEnabled(not in_old_hall)
        self.leave.setEnabled(project.other_hall is None and bool(project.layout.placements))
        self.swap.setText("&Back to the New Hall" if in_old_hall else "&Edit Today’s Hall")

    def _commit(self, text: str, project: Project) -> None:
        with reporting(self._window):
            ProjectStore(self._document).commit(text, project)

    def _toggle(self) -> None:
        project = halls.moving_here(self._document.project, self.moves_here.isChecked())
        self._commit("Move to a New Building", project)

    def _leave(self) -> None:
        finish_typing()
        self._commit("Leave This Hall", halls.leaving(self._document.project))

    def _swap(self) -> None:
        finish_typing()
        self._document.select(())
        self._commit("Change Hall", halls.swapped(self._document.project))

    def _take(self) -> None:
        kinds = f"Floorwright projects (*{project_file.EXTENSION})"
        folder = str(start_folder(self._document))
        name, _ = QFileDialog.getOpenFileName(self._window, "Today’s Hall", folder, kinds)
        if not name:
            return
        with reporting(self._window):
            title = f"Opening {Path(name).name}"
            today = run_with_progress(self._window, title, lambda _: project_file.load(name))
            project, missing = halls.with_today(self._document.project, today)
            self._commit("Take Today’s Hall", project)
            if missing:
                self.warned.emit(f"Not placed in today’s hall: {listed(missing)}.")
