"""The saving against the number of moves: which few moves pay most."""

from collections.abc import Iterator
from dataclasses import replace

from solvers.errors import InputError
from solvers.evaluation.analysis import Comparison, Figures, figures
from solvers.formatting import counted, first_few
from solvers.model import Layout, Project
from solvers.progress import Progress, no_progress
from solvers.routing.routers import RouterCache
from solvers.search.options import Options
from solvers.search.results import Result
from solvers.search.running import Search

# Each limit is about this many times the one before, once that is more than one more.
GROWTH = 1.34
POLL_SECONDS = 0.05
# Of the time, for mending a layout that breaks rules.
REPAIR_SHARE = 0.15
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
    holds for each search, except that its seconds are shared out among them. A layout that breaks
    rules is mended first, and those moves count, even if they are more than `most`.
    """
    routers = routers or RouterCache()
    start = figures(project, routers=routers)
    _check(start)
    curve: list[Comparison] = []
    most, seconds, spent = min(most, movable(project)), options.seconds, 0.0
    if not start.verdict.valid:
        spent = REPAIR_SHARE
        repair = replace(options, seconds=seconds and spent * seconds, repair=True)
        result = _finish(
            Search(project, repair, routers), lambda s, text: progress(spent * s, text)
        )
        if result.best is None:
            reasons = result.obstacles or tuple(v.message for v in start.verdict.violations)
            raise InputError(
                f"“{start.layout.name}” breaks rules that could not be mended: "
                + first_few(reasons, 3)
            )
        curve = [_point(start, result.best.layout, routers)]
        yield curve
        project, most = _mended(project, curve[0]), max(most, len(curve[0].moves))
    # After a repair a search may move the mended facilities again, so its limit is not the count.
    limits = move_limits(most)
    for index, limit in enumerate(limits):

        def report(share: float, text: str, done: int = index) -> None:
            progress(spent + (1 - spent) * (done + share) / len(limits), text)

        each = seconds and (1 - spent) * seconds / len(limits)
        result = _finish(
            Search(project, replace(options, seconds=each, max_moves=limit), routers), report
        )
        found = [result.best, *result.alternatives] if result.best else []
        points = (_point(start, one.layout, routers) for one in found)
        curve = _undominated(start, [*curve, *(p for p in points if len(p.moves) <= most)])
        yield curve


def _mended(project: Project, repair: Comparison) -> Project:
    """To search on from. A facility that the repair has moved need not pay for its move again."""
    moved = {move.facility for move in repair.moves}
    facilities = (replace(f, move_cost=0.0) if f.id in moved else f for f in project.facilities)
    return replace(project, facilities=tuple(facilities)).with_layout(repair.after.layout)


def _check(start: Figures) -> None:
    project = start.project
    if not project.flows_in(start.layout):
        raise InputError("there are no flows, so no move can save anything")
    if start.missing_flows:
        faults = [v.message for v in start.verdict.violations if v.rule in ("unplaced", "route")]
        raise InputError(
            f"in “{start.layout.name}” some flows have an unplaced end or no way, so there is no"
            f" cost to save on; mend this first: {first_few(faults, 3)}"
        )
    if not movable(project):
        raise InputError(f"every facility in “{start.layout.name}” is locked")


def _finish(search: Search, progress: Progress) -> Result:
    options = search.start().options
    trying = f"Trying {counted(options.max_moves or 0, 'move')}"
    trying = "Mending the broken rules" if options.repair else trying
    is_first = options.repair or options.max_moves == 1
    try:
        while True:
            snapshot = search.snapshot()
            is_compiling = snapshot.phase == "compiling"
            # Every search passes through that phase, but only the first can stay in it.
            text = "Compiling the search" if is_compiling and is_first else trying
            progress(0.0 if is_compiling else snapshot.progress, text)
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
