"""The verdict that may be drawn."""

from PySide6.QtCore import QObject, QTimer, Signal

from designer.document.document import Document
from solvers.evaluation.verdict import Verdict

PATIENCE_MILLISECONDS = 500


class FreshVerdict(QObject):
    """After a change, the old routes and marks stay a moment so that nothing flickers.

    If the judge takes longer they go, for they are not true of the plan any more.
    """

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self.is_overdue = document, False
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MILLISECONDS)
        self._patience.timeout.connect(self._give_up)
        document.changed.connect(self._wait)
        document.judged.connect(self._receive)
        self._wait()

    @property
    def verdict(self) -> Verdict | None:
        return None if self.is_overdue else self._document.verdict

    def _wait(self) -> None:
        if not self._patience.isActive():
            self._patience.start()

    def _give_up(self) -> None:
        if not self._document.is_judged:
            self.is_overdue = True
            self.changed.emit()

    def _receive(self) -> None:
        self.is_overdue = False
        self._patience.start()
        self.changed.emit()
