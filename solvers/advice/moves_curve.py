"""The saving against the number of moves: which few moves pay most."""

from collections.abc import Iterator
from dataclasses import replace

from solvers.errors import InputError
from solvers.evaluation.analysis import Comparison, Figures, figures
from solvers.formatting import counted
from solvers.model import Layout, Project
from solvers.progress import Progress, no_progress
from solvers.routing.routers import RouterCache
from solvers.search.options import Options
from solvers.search.results import Result
from solvers.search.running import Search

# Each limit is about this many times the one before, once that is more than one more.
GROWTH = 1.34
POLL_SECONDS = 0.05
# A smaller share of the cost is not worth another move.
MIN_GAIN = 1e-4


def movable(project: Project) -> int:
    return sum(not placement.locked for placement in project.layout.placements.values())


def move_limits(most: int) -> list[int]:
    """1, 2, 3, 4, 5, 7, 9, 12 and so on, ending with `most`."""
    limits = [1]
    while limits[-1] < most:
        limits.append(min(most, max(limits[-1] + 1, round(GROWTH * limits[-1]))))
    return limits


def moves_curve(
    project: Project,
    most: int,
    options: Options,
    progress: Progress = no_progress,
    routers: RouterCache | None = None,
) -> Iterator[list[Comparison]]:
    """Yields the curve so far after each search, which all start from the current layout.

    Each point is a valid layout that costs less than every point with fewer moves. `options`
    holds for each search, except that its seconds are shared out among them.
    """
    routers = routers or RouterCache()
    start = figures(project, routers=routers)
    _check(start)
    limits = move_limits(min(most, movable(project)))
    seconds = options.seconds and options.seconds / len(limits)
    curve: list[Comparison] = []
    for index, limit in enumerate(limits):
        search = Search(project, replace(options, seconds=seconds, max_moves=limit), routers)
        result = _finish(search, progress, index, len(limits))
        found = [result.best, *result.alternatives] if result.best else []
        curve = _undominated(start, curve + [_point(start, each.layout, routers) for each in found])
        yield curve


def _check(start: Figures) -> None:
    project = start.project
    if not project.flows_in(start.layout):
        raise InputError("there are no flows, so no move can save anything")
    if start.missing_flows:
        raise InputError(
            f"in “{start.layout.name}” some flows have an unplaced end or no way, so there is no"
            " cost to save on; place all facilities and mend the routes first"
        )
    if not movable(project):
        raise InputError(f"every facility in “{start.layout.name}” is locked")


def _finish(search: Search, progress: Progress, done: int, searches: int) -> Result:
    options = search.start().options
    trying = f"Trying {counted(options.max_moves or 0, 'move')}"
    try:
        while True:
            snapshot = search.snapshot()
            is_compiling = snapshot.phase == "compiling"
            # Every search passes through that phase, but only the first can stay in it.
            text = "Compiling the search" if is_compiling and options.max_moves == 1 else trying
            progress((done + (0.0 if is_compiling else snapshot.progress)) / searches, text)
            if search.wait(POLL_SECONDS):
                return search.result()
    finally:
        search.stop()


def _point(start: Figures, layout: Layout, routers: RouterCache) -> Comparison:
    name = counted(len(layout.moved_since(start.layout)), "move")
    return Comparison(start, figures(start.project, replace(layout, name=name), routers))


def _undominated(start: Figures, points: list[Comparison]) -> list[Comparison]:
    curve = []
    # From a layout that breaks rules, the first valid one is a gain at any cost.
    to_beat = start.verdict.cost if start.verdict.valid else float("inf")
    for point in sorted(points, key=lambda p: (len(p.moves), p.after.verdict.cost)):
        if point.after.verdict.cost < to_beat * (1 - MIN_GAIN):
            curve.append(point)
            to_beat = point.after.verdict.cost
    return curve
