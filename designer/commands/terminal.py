"""Progress in the terminal. Nothing is drawn when standard error is a file or a pipe."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from solvers.formatting import counted, figure
from solvers.model import Layout, Project
from solvers.progress import Progress, no_progress
from solvers.search.options import Options
from solvers.search.results import Result, Snapshot

_SECONDS_A_FRAME = 0.1


@contextmanager
def progress_bar(picture: Callable[[], str] = str) -> Iterator[Progress]:
    """`picture` gives the text that stands above the bar."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield no_progress
        return
    from rich.console import Console, RenderableType
    from rich.progress import BarColumn, TaskProgressColumn, TextColumn
    from rich.progress import Progress as Bar
    from rich.text import Text

    class PicturedBar(Bar):
        def get_renderables(self) -> Iterator[RenderableType]:
            if text := picture():
                yield Text(text, no_wrap=True, overflow="crop")
            yield from super().get_renderables()

    columns = BarColumn(24), TaskProgressColumn(), TextColumn("{task.description}", markup=False)
    with PicturedBar(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=1.0)
        yield lambda share, text: bar.update(task, completed=share, description=text)


def watch_search(
    project: Project, options: Options, draw: Callable[[Layout], str] | None = None
) -> Result:
    """Search under a progress bar. Ctrl+C ends it with the best so far, and a second one aborts.

    `draw` gives a picture of each layout that it works on.
    """
    from solvers.search.running import Search

    search = Search(project, options)

    def picture() -> str:
        frame = search.snapshot().frame if draw else None
        return draw(frame.layout if frame else project.layout) if draw else ""

    with progress_bar(picture) as show:
        try:
            search.start(is_watched=draw is not None)
            while not search.wait(_SECONDS_A_FRAME):
                snapshot = search.snapshot()
                show(*(snapshot.preparing or (snapshot.progress, _status(snapshot))))
        except KeyboardInterrupt:
            show(1.0, "Stopping")
        finally:
            search.stop()
        return search.result()


def _status(snapshot: Snapshot) -> str:
    if snapshot.phase == "compiling":
        return "Preparing the solver (slow only the first time)"
    if snapshot.best is None:
        return "Looking for a valid layout"
    return f"Cost {figure(snapshot.best.verdict.cost)}  (Ctrl+C stops and keeps it)"


def outcome(before: Project, result: Result) -> str:
    """The travel and the cost of a search that found a layout."""
    from solvers.evaluation import Evaluator
    from solvers.evaluation.analysis import figures

    assert result.best
    cost, evaluate = result.best.verdict.cost, Evaluator()
    what = "Weighted cost" if before.scenarios else "Cost"
    line = f"{what} {figure(cost)} after {result.seconds:.1f} s"
    if before.layout.placements:
        was = evaluate(before, routes=False)
        moves = len(result.best.layout.moved_since(before.layout))
        if was.valid and not moves and result.best.layout.has_passages_of(before.layout):
            line += f"; nothing better than “{before.layout.name}” was found"
            line += f": {result.shortfall}" * bool(result.shortfall)
        elif was.valid and was.cost:
            change = f"{abs(cost / was.cost - 1):.1%} {'above' if cost > was.cost else 'below'}"
            line += f", {change} “{before.layout.name}” ({figure(was.cost)}), with {moves} moved"
    line += "".join(f"; {name} {figure(value)}" for name, value in result.figures.items())
    if passages := result.best.layout.passages:
        line += f"; {counted(len(passages), 'aisle')} of its own"
    travel = figures(before, result.best.layout, evaluate.routers).travel
    economics = before.economics
    if not travel.trips:
        return line
    totals = f"{figure(travel.metres / 1000)} km, {figure(travel.hours)} h and {travel.money:,.0f}"
    return f"Travel {totals} {economics.currency} per {economics.period}\n{line}"


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """A table as text: the first column to the left, and the others to the right."""
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    return "\n".join("  ".join([r[0].ljust(first), *map(str.rjust, r[1:], widths)]) for r in rows)
