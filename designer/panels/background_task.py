"""Long work on a thread, behind a progress dialog that can cancel it."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QProgressBar, QVBoxLayout, QWidget

from solvers.errors import Cancelled
from solvers.progress import Progress
from solvers.threads import in_thread

Outcome = TypeVar("Outcome")

# Work that is done sooner shows no dialog.
QUIET_MILLISECONDS = 300
POLL_MILLISECONDS = 15


def run_with_progress(
    parent: QWidget | None, title: str, work: Callable[[Progress], Outcome]
) -> Outcome:
    """What `work(progress)` returns. Raises what it raised, and `Cancelled` if the user cancels.

    The window keeps painting meanwhile, but takes no input. `work` must touch no widget.
    """
    dialog = _ProgressDialog(parent, title)
    future = in_thread(title, partial(work, dialog.report))
    dialog.wait_for(future)
    dialog.deleteLater()
    return future.result()


class _ProgressDialog(QDialog):
    def __init__(self, parent: QWidget | None, title: str) -> None:
        super().__init__(parent, modal=True)
        self.setWindowTitle(title)
        self.setMinimumWidth(380)
        self._latest = (0.0, title)
        self._cancelled = False
        self._label = QLabel(title, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self._bar = QProgressBar(textVisible=False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for widget in (self._label, self._bar, buttons):
            column.addWidget(widget)

    def report(self, share: float, text: str) -> None:
        """Called on the working thread."""
        if self._cancelled:
            raise Cancelled
        self._latest = (share, text)

    def reject(self) -> None:
        self._cancelled = True

    def wait_for(self, future: Future[Any]) -> None:
        loop = QEventLoop()
        poll = QTimer(interval=POLL_MILLISECONDS)
        poll.timeout.connect(lambda: loop.quit() if future.done() else self._refresh())
        quiet = QTimer(interval=QUIET_MILLISECONDS, singleShot=True)
        quiet.timeout.connect(loop.quit)
        poll.start()
        quiet.start()
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        quiet.stop()
        if not future.done():
            self.show()
            loop.exec()
            self.hide()
        poll.stop()

    def _refresh(self) -> None:
        share, text = self._latest
        self._label.setText("Cancelling…" if self._cancelled else text or self.windowTitle())
        self._bar.setRange(0, 1000 if share > 0 else 0)
        self._bar.setValue(round(1000 * share))
