"""The search that stands in while a method's kernels are being compiled."""

import pkgutil
from concurrent.futures import Future

from solvers.search.objective import Objective
from solvers.search.shared_state import SharedSearchState
from solvers.search.worker import Worker
from solvers.threads import in_thread


class InterimSearch:
    """It has a clock and candidates of its own, so the budget and the method never notice it."""

    def __init__(self, objective: Objective) -> None:
        self.state = SharedSearchState(objective, {}, threads=1)
        # "module:function". Without one it does nothing.
        self.entry: str | None = None
        self._job: Future[None] | None = None

    def start(self) -> None:
        """Unless it has been started before."""
        if self.entry and not self._job:
            search, worker = pkgutil.resolve_name(self.entry), Worker(self.state, 0)
            self.state.clock.release("unstarted")
            self._job = in_thread("interim search", lambda: search(worker))

    def stop(self) -> None:
        """Raises what it has raised so far. Nothing waits for its end."""
        self.state.clock.stop()
        if self._job and self._job.done():
            self._job.result()
