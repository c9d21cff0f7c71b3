"""Several searches in a row, on a thread that a dialog looks in on."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Generic, TypeVar

from designer.document.latest import in_thread
from solvers.errors import Cancelled
from solvers.progress import Progress

Found = TypeVar("Found")


class SeriesJob(Generic[Found]):
    """Collects what `work(progress)` yields. `work` must touch no widget."""

    def __init__(self, name: str, work: Callable[[Progress], Iterable[Found]]) -> None:
        self.found: list[Found] = []
        self.progress = (0.0, "")
        self.is_stopped = False
        self.future = in_thread(name, lambda: self._collect(work))

    def stop(self) -> None:
        """What has been found stays."""
        self.is_stopped = True

    def _collect(self, work: Callable[[Progress], Iterable[Found]]) -> None:
        with suppress(Cancelled):
            for each in work(self._report):
                self.found.append(each)

    def _report(self, share: float, text: str) -> None:
        if self.is_stopped:
            raise Cancelled
        self.progress = (share, text)
