"""Running several methods over several seeds, on the same budget, to see which does best."""

import bisect
import statistics
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from solvers.errors import InputError
from solvers.model import Layout, Project
from solvers.progress import Progress, no_progress
from solvers.search.options import Options
from solvers.search.results import Result
from solvers.search.running import Search

MAX_SEEDS = 1000
POLL_SECONDS = 0.05

Curve = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class MethodRun:
    method: str
    seed: int
    result: Result

    @property
    def cost(self) -> float | None:
        """None if the run found no valid layout."""
        return self.result.best.verdict.cost if self.result.best else None

    @property
    def layout(self) -> Layout | None:
        best = self.result.best
        return replace(best.layout, name=f"{self.method}, seed {self.seed}") if best else None

    @property
    def curve(self) -> Curve:
        """The seconds and the cost of each new best, and of the end."""
        if not (history := self.result.history):
            return ()
        seconds, cost = history[-1]
        return *history, (max(self.result.seconds, seconds), cost)


@dataclass(frozen=True)
class Standing:
    """One method's runs. The costs count only those that found a valid layout."""

    method: str
    runs: tuple[MethodRun, ...]

    @property
    def costs(self) -> list[float]:
        return [run.cost for run in self.runs if run.cost is not None]

    @property
    def best(self) -> float | None:
        return min(self.costs, default=None)

    @property
    def mean(self) -> float | None:
        return statistics.fmean(self.costs) if self.costs else None

    @property
    def deviation(self) -> float | None:
        """The sample standard deviation, which needs two costs."""
        return statistics.stdev(self.costs) if len(self.costs) > 1 else None

    @property
    def seconds(self) -> float:
        """The mean length of a run."""
        return statistics.fmean(run.result.seconds for run in self.runs)

    @property
    def seconds_to_best(self) -> float | None:
        """The mean time at which a run found its best layout."""
        times = [run.result.history[-1][0] for run in self.runs if run.result.history]
        return statistics.fmean(times) if times else None

    @property
    def curve(self) -> Curve:
        """The mean of the runs' curves, from the moment at which all of them have a layout."""
        curves = [curve for run in self.runs if (curve := run.curve)]
        start = max((curve[0][0] for curve in curves), default=0.0)
        moments = sorted({seconds for curve in curves for seconds, _ in curve if seconds >= start})
        return tuple((at, statistics.fmean(cost_at(c, at) or 0 for c in curves)) for at in moments)


def cost_at(curve: Curve, seconds: float) -> float | None:
    """None before the curve starts."""
    passed = bisect.bisect_right(curve, seconds, key=lambda point: point[0])
    return curve[passed - 1][1] if passed else None


def compare(
    project: Project,
    methods: Sequence[str],
    seeds: int,
    options: Options,
    progress: Progress = no_progress,
    parameters: Mapping[str, Mapping[str, float]] | None = None,
) -> Iterator[MethodRun]:
    """Each run as it ends. One runs at a time, so that each has the machine to itself.

    Seeds count up from that of `options`, and `parameters` are by method. Every method starts
    from the locked facilities alone. If `progress` raises, the run under way is dropped.
    """
    if not 1 <= seeds <= MAX_SEEDS:
        raise InputError(f"seeds must be from 1 to {MAX_SEEDS}, not {seeds}")
    locked = {name: p for name, p in project.layout.placements.items() if p.locked}
    project = project.with_layout(replace(project.layout, placements=locked))
    each = [
        replace(options, method=name, parameters=(parameters or {}).get(name, {}))
        for name in dict.fromkeys(methods)
    ]
    for own in each:
        Search(project, own)  # raises whatever is wrong, before any time is spent
    queue = [replace(own, seed=options.seed + step) for step in range(seeds) for own in each]
    for done, own in enumerate(queue):
        search = Search(project, own).start()
        try:
            while True:
                snapshot = search.snapshot()
                compiling = snapshot.phase == "compiling"
                doing = f"Preparing {own.method}" if compiling else f"{own.method}, seed {own.seed}"
                share = (done + (0 if compiling else snapshot.progress)) / len(queue)
                progress(share, f"Run {done + 1} of {len(queue)}: {doing}")
                if search.wait(POLL_SECONDS):
                    break
        finally:
            search.stop()
            search.wait()
        yield MethodRun(own.method, own.seed, search.result())


def standings(runs: Sequence[MethodRun]) -> list[Standing]:
    """Best first: by the share of runs with a valid layout, then by the mean cost."""
    methods = dict.fromkeys(run.method for run in runs)
    found = [Standing(name, tuple(run for run in runs if run.method == name)) for name in methods]
    return sorted(found, key=lambda s: (-len(s.costs) / len(s.runs), float(f"{s.mean or 0:.9g}")))
