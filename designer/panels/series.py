"""A dialog that runs several searches in a row on a thread, and shows their results."""

from collections.abc import Callable, Iterable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from PySide6.QtWidgets import QDialog, QHBoxLayout, QProgressBar, QPushButton, QWidget

from designer.document.document import Document
from designer.panels.widgets import label, row, sentence
from designer.timers import timer
from solvers.errors import Cancelled, InputError
from solvers.progress import Progress
from solvers.threads import in_thread

POLL_MILLISECONDS = 60
# Yields results as it goes. It must touch no widget.
Work = Callable[[Progress], Iterable[Any]]


class SeriesDialog(QDialog):
    """`button` starts the work that `_prepare` returns, and then stops it."""

    def __init__(self, document: Document, parent: QWidget | None, title: str, verb: str) -> None:
        super().__init__(parent, modal=True)
        self.setWindowTitle(title)
        self._document, self._project, self._verb = document, document.project, verb
        # Whether the best result is shown as it comes, because the user has picked none.
        self._is_following = True
        self.button = QPushButton(verb, default=True)
        self.button.setMinimumWidth(80)
        self.button.setProperty("role", "primary")
        self.button.clicked.connect(lambda: self._stop() if self.future else self._start())
        self.bar = QProgressBar(textVisible=False, maximum=1000)
        self.bar.setFixedWidth(200)
        self.bar.hide()
        self.status = label("", "muted", wrap=True)
        self.was_stopped = False
        self.future: Future[None] | None = None
        self._timer = timer(self, POLL_MILLISECONDS, self._poll, repeats=True)
        self.finished.connect(self._stop)
        self.finished.connect(self._timer.stop)

    @property
    def is_running(self) -> bool:
        return self.future is not None

    def _prepare(self) -> Work:
        raise NotImplementedError

    def _show_results(self, results: list[Any]) -> None:
        """Gets all that has been yielded so far."""

    def _finish(self, refusal: str) -> None:
        """Gets the reason if the work was refused."""

    def _footer(self, accepting: QPushButton) -> QHBoxLayout:
        close = QPushButton("Close", autoDefault=False)
        close.clicked.connect(self.reject)
        return row((self.status, 1), self.bar, accepting, close, spacing=8)

    def _start(self) -> None:
        self._is_following = True
        work = self._prepare()
        self._results: list[Any] = []
        self._shown, self._progress, self.was_stopped = 0, (0.0, ""), False
        self._set_future(in_thread(self._verb, lambda: self._collect(work)))

    def _stop(self) -> None:
        self.was_stopped = True

    def _set_future(self, future: Future[None] | None) -> None:
        self.future = future
        self.button.setText("Stop" if future else self._verb)
        self.bar.setVisible(bool(future))
        self._timer.start() if future else self._timer.stop()

    def _collect(self, work: Work) -> None:
        with suppress(Cancelled):
            for each in work(self._report):
                self._results.append(each)

    def _report(self, share: float, text: str) -> None:
        if self.was_stopped:
            raise Cancelled
        self._progress = (share, text)

    def _poll(self) -> None:
        future = self.future
        assert future
        is_over, results = future.done(), list(self._results)
        if len(results) != self._shown:
            self._shown = len(results)
            self._show_results(results)
        self.bar.setValue(round(1000 * self._progress[0]))
        self.status.setText(self._progress[1])
        if is_over:
            self._set_future(None)
            error = future.exception()
            self._finish(sentence(str(error)) if isinstance(error, InputError) else "")
            if error and not isinstance(error, InputError):
                raise error
