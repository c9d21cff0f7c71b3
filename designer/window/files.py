"""New, Open, Save and Close, each of which asks before it loses work."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QFileDialog, QWidget

from designer.document import recovery, storage
from designer.document.document import Document
from designer.document.latest import LatestJob
from designer.document.recovery import Autosave
from designer.document.storage import Stored
from designer.formats.file_names import file_stem
from designer.formats.project_file import EXTENSION, loads
from designer.formats.project_file.unapplied import unapplied_note
from designer.panels.background_task import run_with_progress
from designer.panels.file_dialogs import ask_where_to_save, start_folder
from designer.panels.questions import ask, reporting
from designer.panels.widgets import action, finish_typing
from designer.preload import preload
from designer.window import preferences
from samples import Sample
from solvers.model import SearchPreferences
from solvers.progress import Progress

PROJECTS = "Floorwright projects"
_KEYS = QKeySequence.StandardKey


class Files(QObject):
    # With the Document that is open now, or None.
    document_changed = Signal(object)
    # With the paths that the user has chosen to open, which may be plans or tables too.
    chosen = Signal(list)
    # A sample has been opened that is meant for a certain method.
    method_suggested = Signal()
    # A text for the status bar; a text and an Offer for the notice.
    mentioned = Signal(str)
    warned = Signal(str, object)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.document: Document | None = None
        self.autosave: Autosave | None = None
        self._fingerprint_job = LatestJob(self, "file watch")
        self._noticed: str | None = None
        self.new_action = action(self, "&New", self.new, "new", _KEYS.New, "Start a new project")
        self.open_action = action(self, "&Open…", self.choose, "open", _KEYS.Open, "Open a project")
        self.save_action = action(self, "&Save", self.save, "save", _KEYS.Save)
        self.save_as_action = action(self, "Save &As…", self.save_as, keys="Ctrl+Shift+S")
        self.close_action = action(self, "&Close", self.close, keys="Ctrl+W")

    @property
    def title(self) -> str:
        if self.document is None:
            return ""
        path = self.document.path
        return path.name if path else self.document.project.name or "Untitled"

    @property
    def folder(self) -> Path:
        """Where a file dialog starts."""
        return start_folder(self.document, preferences.recent_files())

    def new(self) -> None:
        if self.may_discard():
            self._load("New project", _new_project)

    def choose(self) -> None:
        kinds = f"{PROJECTS} (*{EXTENSION});;All files (*)"
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", str(self.folder), kinds)
        if name:
            self.chosen.emit([Path(name)])

    def open(self, path: Path) -> bool:
        path = path.absolute()
        if not self.may_discard():
            return False
        is_open = self._load(f"Opening {path.name}", partial(storage.read, path))
        if is_open and self.document and (note := unapplied_note(self.document.project)):
            self.warned.emit(note, ("OK", lambda: None))
        if is_open or not path.exists():
            preferences.note_recent(path, exists=is_open)
        return is_open

    def open_sample(self, sample: Sample) -> None:
        if not self.may_discard():
            return
        is_open = self._load(f"Opening {sample.title}", partial(_read_sample, sample))
        if is_open and sample.method:
            self.method_suggested.emit()

    def close(self) -> None:
        if self.may_discard():
            self.show(None)

    def save(self) -> bool:
        finish_typing()
        assert self.document and self.autosave
        if (path := self.document.path) is None:
            return self.save_as()
        if storage.fingerprint(path) in (None, self.autosave.fingerprint):
            return self._write(path)
        answer = ask(
            self._window,
            f"“{path.name}” has been changed by something else since you opened or saved it.\n\n"
            "If you overwrite it, those changes are lost.",
            ("Save As…", "Overwrite"),
        )
        return self._write(path) if answer == "Overwrite" else bool(answer) and self.save_as()

    def save_as(self) -> bool:
        finish_typing()
        assert self.document
        start = self.document.path or self.folder / (file_stem(self.title) + EXTENSION)
        path = ask_where_to_save(self._window, "Save As", start, PROJECTS, EXTENSION)
        return path is not None and self._write(path)

    def may_discard(self) -> bool:
        """Whether the open project may be closed. Asks, and saves, if it has unsaved changes."""
        finish_typing()
        if self.document is None:
            return True
        if self._is_gone():
            question = f"“{self.title}” is no longer on disk. Save it?\n\nIf you don’t, it is lost."
        elif self.document.is_modified:
            question = f"Save the changes to “{self.title}”?\n\nIf you don’t, they are lost."
        else:
            return True
        answer = ask(self._window, question, ("Save", "Don’t Save"))
        return self.save() if answer == "Save" else answer is not None

    def offer_recovery(self) -> bool:
        """Whether the work of an editor that ended without closing has been opened."""
        for orphan in recovery.orphans():
            question = (
                f"Floorwright ended before “{orphan.title}” was saved.\n\n"
                f"Your work as it was on {orphan.time:%d %B at %H:%M} can be recovered."
            )
            answer = ask(self._window, question, ("Recover", "Discard"), "Decide Later")
            if answer == "Recover" and self._load("Recovering", orphan.read, orphan):
                return True
            orphan.discard() if answer == "Discard" else orphan.release()
        return False

    def look_at_disk(self) -> None:
        """Says so if the project's file has been changed or deleted by something else."""
        if self.document and self.autosave and (path := self.document.path):
            compare = partial(self._compare, self.autosave, self.autosave.fingerprint)
            self._fingerprint_job.request(partial(storage.fingerprint, path), compare)

    def show(self, stored: Stored | None, recovered: recovery.RecoveryFile | None = None) -> None:
        """Make it the open project. The one before is closed without a question."""
        if self.autosave:
            self.autosave.close()
        self.document = self.autosave = None
        if stored:
            self.document = Document(stored.project, stored.path)
            self.document.saved = None if recovered else stored.project
            self.autosave = Autosave(self.document, stored.fingerprint, recovered)
            self.autosave.failed.connect(self._warn_of_autosave)
        self.document_changed.emit(self.document)

    def _load(
        self, title: str, read: Callable[[], Stored], recovered: recovery.RecoveryFile | None = None
    ) -> bool:
        def work(progress: Progress) -> Stored:
            preload()
            stored = read()
            progress(1.0, title)  # the last chance to cancel
            return stored

        with reporting(self._window):
            self.show(run_with_progress(self._window, title, work), recovered)
            return True
        return False

    def _write(self, path: Path) -> bool:
        assert self.document and self.autosave
        project, title = self.document.project, f"Saving {path.name}"
        with reporting(self._window):
            stored = run_with_progress(self._window, title, lambda _: storage.write(project, path))
            self.autosave.fingerprint = stored.fingerprint
            self.document.note_saved(project, path)
            preferences.note_recent(path)
            self.mentioned.emit(f"Saved {path}")
            return True
        return False

    def _compare(self, autosave: Autosave, known: str | None, found: str | None) -> None:
        is_stale = autosave is not self.autosave or autosave.fingerprint != known
        if is_stale:
            return
        assert self.document and self.document.path
        if found is None and self.document.saved and self._is_gone():
            self.document.note_saved(None, self.document.path)
            self.warned.emit(f"“{self.title}” is no longer on disk.", ("Save", self.save))
        elif found not in (None, known, self._noticed):
            self._noticed = found
            reopen = ("Open It Again", partial(self.open, self.document.path))
            self.warned.emit(f"“{self.title}” has been changed on disk.", reopen)

    def _is_gone(self) -> bool:
        path = self.document.path if self.document else None
        return path is not None and not os.path.exists(path)  # noqa: PTH110  (never raises)

    def _warn_of_autosave(self, trouble: str) -> None:
        text = f"Unsaved work cannot be kept for recovery, so save often: {trouble}."
        self.warned.emit(text, ("Save", self.save))


def _new_project() -> Stored:
    from designer.document.edits.drivable import new_project  # the start screen does without numpy

    return Stored(new_project())


def _read_sample(sample: Sample) -> Stored:
    return Stored(replace(loads(sample.read()), search=SearchPreferences(sample.method or "auto")))
