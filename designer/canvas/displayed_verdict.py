"""The verdict that may be drawn."""

from PySide6.QtCore import QObject, QTimer, Signal

from designer.document.document import Document
from solvers.evaluation.verdict import Verdict

STALE_MILLISECONDS = 500


class DisplayedVerdict(QObject):
    """After a change, the old routes and marks stay a moment so that nothing flickers.

    If the evaluator takes longer they go, for they are not true of the plan any more.
    """

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self.is_stale = document, False
        self._stale_timer = QTimer(self, singleShot=True, interval=STALE_MILLISECONDS)
        self._stale_timer.timeout.connect(self._expire)
        document.changed.connect(self._wait)
        document.evaluated.connect(self._receive)
        self._wait()

    @property
    def verdict(self) -> Verdict | None:
        return None if self.is_stale else self._document.verdict

    def _wait(self) -> None:
        if not self._stale_timer.isActive():
            self._stale_timer.start()

    def _expire(self) -> None:
        if not self._document.is_evaluated:
            self.is_stale = True
            self.changed.emit()

    def _receive(self) -> None:
        self.is_stale = False
        self._stale_timer.start()
        self.changed.emit()
