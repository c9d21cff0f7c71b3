"""After a search that counted the cost of moving: what a search without it would save."""

import threading
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from designer.document.latest import LatestJob
from solvers.evaluation.analysis import Comparison, compare
from solvers.model import Layout, Project
from solvers.routing.routers import RouterCache
from solvers.search.options import Options

MAX_SECONDS, POLL_SECONDS = 5.0, 0.05
# The share of the cost that a free search must save to be worth a word.
MIN_SAVING = 0.01


class FreeSearch(QObject):
    # With the Comparison from the held result to the free one, or None if that is no better.
    ended = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job, self._cancelled = LatestJob(self, "free search"), threading.Event()

    def start(self, project: Project, options: Options, held: Layout, routers: RouterCache) -> None:
        self.cancel()
        self._cancelled = threading.Event()
        free = replace(options, weigh_moves=False, seconds=min(options.time_limit, MAX_SECONDS))
        work = partial(_search, project, free, held, routers, self._cancelled)
        self._job.request(work, partial(self._receive, self._cancelled))

    def cancel(self) -> None:
        self._cancelled.set()

    def _receive(self, cancelled: threading.Event, found: Comparison | None) -> None:
        if not cancelled.is_set():
            self.ended.emit(found)


def _search(
    project: Project,
    options: Options,
    held: Layout,
    routers: RouterCache,
    cancelled: threading.Event,
) -> Comparison | None:
    from solvers.search.running import Search

    search = Search(project, options, routers).start()
    while not search.wait(POLL_SECONDS):
        if cancelled.is_set():
            search.stop()
    best = search.result().best
    if best is None or cancelled.is_set():
        return None
    found = compare(project, held, best.layout, routers)
    return found if (found.share_saved or 0.0) >= MIN_SAVING else None
