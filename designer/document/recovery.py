"""Recovery files: unsaved work, kept where the next start finds it.

Each belongs to whoever holds its lock. The lock of a process that has died is free again, so
a file whose lock can be taken is an orphan, and two running editors leave each other's alone.
"""

import json
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, Signal

from designer.document.document import Document
from designer.document.latest import LatestJob
from designer.document.storage import Stored, user_folder
from designer.formats import project_file
from designer.formats.atomic import replacing
from designer.timers import timer
from solvers.errors import InputError

# Counted from the first edit that is not kept yet, so that steady editing cannot put it off.
DELAY_MILLISECONDS = 10_000


class RecoveryFile:
    """Its methods may be called from any thread."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or _folder() / f"{uuid.uuid4().hex}{project_file.EXTENSION}"
        self._note = self.path.with_suffix(".json")
        self._lock = QLockFile(str(self.path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # never by age, only by the death of its process
        self._writing = threading.RLock()
        self._is_closed = False

    def claim(self) -> bool:
        lock = self._lock
        # A power cut can leave a lock that names no process, which Qt never finds stale.
        # The system refuses to remove one that a running editor holds.
        return (
            lock.isLocked() or lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0))
        )

    def keep(self, work: Stored | None) -> None:
        """Replace what is kept; with None, there is nothing to recover."""
        with self._writing:
            if self._is_closed:
                return
            if work is None:
                for path in (self.path, self._note):
                    with suppress(OSError):
                        path.unlink()
                return
            # What could not be read back must not replace what can.
            project_file.validate(work.project)
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self.claim()
            origin = work.path and str(work.path)
            note = {"name": work.project.name, "path": origin, "fingerprint": work.fingerprint}
            with replacing(self._note) as spare:
                spare.write_text(json.dumps(note), encoding="utf-8")
            with replacing(self.path) as spare:
                spare.write_bytes(project_file.dumps(work.project))

    def read(self) -> Stored:
        note = self._read_note()
        origin = Path(path) if (path := note.get("path")) else None
        return Stored(project_file.load(self.path), origin, note.get("fingerprint"))

    @property
    def title(self) -> str:
        note = self._read_note()
        return Path(path).name if (path := note.get("path")) else note.get("name") or "Untitled"

    @property
    def time(self) -> datetime:
        return datetime.fromtimestamp(self.path.stat().st_mtime)

    def release(self) -> None:
        """Leave the file for a later start."""
        with self._writing:
            self._is_closed = True
            self._lock.unlock()

    def discard(self) -> None:
        with self._writing:
            self.keep(None)
            self.release()

    def _read_note(self) -> dict[str, str | None]:
        try:
            return dict(json.loads(self._note.read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}  # the project can do without


def orphans() -> Iterator[RecoveryFile]:
    """The files of editors that ended without closing. Each is claimed: release or discard it."""
    for path in sorted(_folder().glob(f"[!.]*{project_file.EXTENSION}")):
        found = RecoveryFile(path)
        if found.claim():
            if path.exists():
                yield found
            else:
                found.release()


def _folder() -> Path:
    return user_folder() / "recovery"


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
        self._timer.stop()
        self._writer.request(partial(_keep, self._file, self._unsaved()), self._report)

    def write_now(self) -> None:
        """On this thread, because the process is about to end."""
        while self._writer.is_working:  # an older state must not be written after this one
            time.sleep(0.005)
        _keep(self._file, self._unsaved())
        self.write()  # in place of one that may be waiting

    def close(self) -> None:
        """The work is saved, or the user has given it up."""
        self._timer.stop()
        self._file.discard()

    def _unsaved(self) -> Stored | None:
        document = self._document
        work = Stored(document.project, document.path, self.fingerprint)
        return work if document.is_modified else None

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
