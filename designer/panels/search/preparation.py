"""Compiling and loading the default method's kernels in the background."""

import threading
from concurrent.futures import Future, wait
from functools import partial
from typing import TYPE_CHECKING

from designer.preload import preload
from solvers.threads import in_thread

if TYPE_CHECKING:
    from solvers.model import Project


class Preparation:
    """Loads the kernels of `auto`, after compiling them if this is the first run."""

    def __init__(self) -> None:
        # What this project needs comes first.
        self.project: Project | None = None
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

        auto, project = METHODS["auto"], self.project
        first = auto.warm_ups_for(project.weighted) if project and auto.warm_ups_for else ()
        rest = [step for step in auto.warm_ups if step not in first]
        middle = len(first) / (len(auto.warm_ups) or 1)
        for steps, start, end in ((first, 0.0, middle), (rest, middle, 1.0)):
            if not self._cancelled.is_set():
                warm_up(steps, partial(self._note, start, end), in_background=True)

    def _note(self, start: float, end: float, share: float) -> bool:
        self.share = start + share * (end - start)
        return not self._cancelled.is_set()
