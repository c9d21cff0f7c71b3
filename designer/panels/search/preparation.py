"""Compiling and loading the default method's kernels in the background."""

import threading
from concurrent.futures import Future, wait

from designer.document.latest import in_thread
from designer.preload import preload


class Preparation:
    """Loads the kernels of `auto`, after compiling them if this is the first run."""

    def __init__(self) -> None:
        self.share = 0.0
        self._cancelled = threading.Event()
        self._work: Future[None] | None = None

    @property
    def is_running(self) -> bool:
        return self._work is not None and not self._work.done()

    def start(self) -> None:
        if self._work is None and not self._cancelled.is_set():
            self._work = in_thread("preparation", self._prepare)

    def cancel(self) -> None:
        """Waits briefly, so that no compiling process outlives the editor."""
        self._cancelled.set()
        if self._work:
            wait([self._work], timeout=2)

    def _prepare(self) -> None:
        # Whatever fails here fails again, and is reported, when a search needs it.
        preload()
        from solvers.search.registry import METHODS
        from solvers.search.warm_up import warm_up

        warm_up(METHODS["auto"].warm_ups, self._note, in_background=True)

    def _note(self, share: float) -> bool:
        self.share = share
        return not self._cancelled.is_set()
