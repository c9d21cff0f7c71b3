"""Background jobs of which only the newest request is run."""

from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from PySide6.QtCore import QObject

from designer.timers import timer
from solvers.threads import in_thread

Outcome = TypeVar("Outcome")

POLL_MILLISECONDS = 8


class LatestJob(QObject):
    """Runs one job at a time. A job that is still waiting gives way to the next.

    A timer fetches the outcome, so the thread never touches a Qt object, and an outcome that
    comes after the parent is gone is simply dropped.
    """

    def __init__(self, parent: QObject, name: str) -> None:
        super().__init__(parent, objectName=name)
        self._waiting: tuple[Callable[[], Any], Callable[[Any], None]] | None = None
        self._running: tuple[Future[Any], Callable[[Any], None]] | None = None
        self._poll = timer(self, POLL_MILLISECONDS, self._collect, repeats=True)

    @property
    def busy(self) -> bool:
        return self._running is not None

    @property
    def is_working(self) -> bool:
        """Unlike `busy`, it ends without the event loop."""
        return self._running is not None and not self._running[0].done()

    def request(self, work: Callable[[], Outcome], deliver: Callable[[Outcome], None]) -> None:
        """`work` runs on the thread and must touch no Qt object; `deliver` runs on this one."""
        self._waiting = (work, deliver)
        if not self.busy:
            self._start_next()

    def _start_next(self) -> None:
        self._running = None
        self._poll.stop()
        if self._waiting:
            (work, deliver), self._waiting = self._waiting, None
            self._running = (in_thread(self.objectName(), work), deliver)
            self._poll.start()

    def _collect(self) -> None:
        if self._running and self._running[0].done():
            future, deliver = self._running
            self._start_next()
            deliver(future.result())
