"""The travel of a running search's best layout, worked out now and then on a thread."""

import time
from functools import partial

from PySide6.QtCore import QObject, Signal

from designer.document.latest import LatestJob
from solvers.evaluation.analysis import Figures, figures
from solvers.model import Layout, Project
from solvers.routing.routers import RouterCache

# It pauses at least this many seconds, and this many times as long as it took, to spare the search.
MIN_PAUSE, PAUSE_FACTOR = 0.3, 30


class LiveTravel(QObject):
    changed = Signal()

    def __init__(self, parent: QObject, routers: RouterCache) -> None:
        super().__init__(parent)
        self._routers, self._job = routers, LatestJob(self, "live travel")
        self.figures: Figures | None = None
        self._asked: Layout | None = None
        self._due = 0.0

    def reset(self) -> None:
        self._due = 0.0
        self.set(None)

    def set(self, found: Figures | None) -> None:
        """Whatever is still being worked out is dropped."""
        self.figures, self._asked = found, None
        self.changed.emit()

    def follow(self, project: Project, layout: Layout) -> None:
        if layout is not self._asked and not self._job.busy and time.monotonic() >= self._due:
            self._asked = layout
            work = partial(_timed, project, layout, self._routers)
            self._job.request(work, partial(self._receive, layout))

    def _receive(self, layout: Layout, outcome: tuple[Figures, float]) -> None:
        if layout is self._asked:
            self.figures, seconds = outcome
            self._due = time.monotonic() + max(MIN_PAUSE, PAUSE_FACTOR * seconds)
            self.changed.emit()


def _timed(project: Project, layout: Layout, routers: RouterCache) -> tuple[Figures, float]:
    started = time.thread_time()
    found = figures(project, layout, routers)
    _ = found.travel  # added up here, and not on the window's thread
    return found, time.thread_time() - started
