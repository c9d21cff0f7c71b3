"""The searches for the best few moves, on a thread that the window looks in on."""

from designer.document.latest import in_thread
from solvers.advice.moves_curve import moves_curve
from solvers.errors import Cancelled
from solvers.measure.analysis import Comparison
from solvers.model import Project
from solvers.search.options import Options


class CurveRun:
    def __init__(self, project: Project, most: int, options: Options) -> None:
        self.curve: list[Comparison] = []
        self.progress = (0.0, "")
        self.is_stopped = False
        self.future = in_thread("best few moves", lambda: self._run(project, most, options))

    def stop(self) -> None:
        """The points found so far stay."""
        self.is_stopped = True

    def _run(self, project: Project, most: int, options: Options) -> None:
        try:
            for curve in moves_curve(project, most, options, self._report):
                self.curve = curve
        except Cancelled:
            pass

    def _report(self, share: float, text: str) -> None:
        if self.is_stopped:
            raise Cancelled
        self.progress = (share, text)
