"""Reporting a fault of the program without ending it."""

import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from designer.panels.questions import message_box
from designer.panels.widgets import sentence
from solvers.errors import Cancelled, InputError

EXPLANATION = (
    "Something went wrong inside Floorwright, and the last step may not have been completed.\n\n"
    "Your project is still open. To be safe, save it now under a new name. "
    "If you report the fault, please include the details."
)


class FaultReporter(QObject):
    # An exception that nothing handled, on any thread.
    caught = Signal(object)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._box: QMessageBox | None = None
        self._places: set[tuple[str, int | None]] = set()
        # Queued, because the fault may have come from another thread or from painting.
        self.caught.connect(self._report, Qt.ConnectionType.QueuedConnection)

    @contextmanager
    def listening(self) -> Iterator[None]:
        before = sys.excepthook, threading.excepthook
        sys.excepthook = lambda kind, error, trace: self.caught.emit(error)
        threading.excepthook = lambda hook: self.caught.emit(hook.exc_value)
        try:
            yield
        finally:
            sys.excepthook, threading.excepthook = before

    def _report(self, error: BaseException) -> None:
        if isinstance(error, Cancelled) or (self._box and self._box.isVisible()):
            return
        if isinstance(error, InputError):
            self._box = message_box(self._window, sentence(str(error)), "warning", "warning")
        else:
            # A fault in painting comes again with each frame, and must not bar the way to Save.
            frames = traceback.extract_tb(error.__traceback__)
            place = (frames[-1].filename, frames[-1].lineno) if frames else (repr(error), None)
            if place in self._places:
                return
            self._places.add(place)
            self._box = message_box(self._window, EXPLANATION, "error", "bad")
            self._box.setDetailedText("".join(traceback.format_exception(error)))
        self._box.setStandardButtons(QMessageBox.StandardButton.Ok)
        self._box.open()
