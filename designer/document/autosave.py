"""Keeping a document's recovery file up to date."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from designer.document.document import Document
from designer.document.latest import LatestJob
from designer.document.recovery import RecoveryFile
from designer.document.storage import Stored
from designer.timers import timer
from solvers.errors import InputError

# Counted from the first edit that is not kept yet, so that steady editing cannot put it off.
DELAY_MILLISECONDS = 10_000


class Autosave(QObject):
    # Why unsaved work cannot be kept. Said once, and again only after it has worked between.
    failed = Signal(str)

    def __init__(
        self, document: Document, fingerprint: str | None, file: RecoveryFile | None = None
    ) -> None:
        super().__init__(document)
        # Of the document's own file, as it was opened or last saved.
        self.fingerprint = fingerprint
        self._document, self._file = document, file or RecoveryFile()
        self._is_failing = False
        self._writer = LatestJob(self, "autosave")
        self._timer = timer(self, DELAY_MILLISECONDS, self.write)
        document.changed.connect(self._schedule)
        document.stored.connect(self.write)

    def write(self) -> None:
        document = self._document
        work = Stored(document.project, document.path, self.fingerprint)
        unsaved = work if document.is_modified else None
        self._timer.stop()
        self._writer.request(partial(_keep, self._file, unsaved), self._report)

    def close(self) -> None:
        """The work is saved, or the user has given it up."""
        self._timer.stop()
        self._file.discard()

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _report(self, trouble: str | None) -> None:
        if trouble:
            self._schedule()
            if not self._is_failing:
                self.failed.emit(trouble)
        self._is_failing = bool(trouble)


def _keep(file: RecoveryFile, work: Stored | None) -> str | None:
    try:
        file.keep(work)
    except (InputError, OSError) as error:
        return str(error)
    return None
