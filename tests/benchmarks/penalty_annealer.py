"""What the block engine's penalty annealer gains, on each project that it runs on.

    python -m tests.benchmarks.penalty_annealer PROJECT...

Without it, slicing gets its share. Each figure is the median of three seeds on one thread.
"""

import statistics
import sys
import time
from pathlib import Path
from unittest.mock import patch

import numpy as np

from designer.formats.project_file import load
from solvers.engine.blocks import entry
from solvers.search.options import Options
from solvers.search.running import solve
from tests.solvers.engine.blocks.floors import unplaced

ITERATIONS = 100_000
usual_annealers = entry._annealers


def without_it(problem, rng):
    rest = [a for a in usual_annealers(problem, rng) if not isinstance(a, entry.PenaltyAnnealer)]
    return rest or [entry.SlicingAnnealer(problem, rng)]


def runs_on(project):
    problem, rng = entry._problem(project), np.random.default_rng(0)
    annealers = usual_annealers(problem, rng) if entry.share_of_budget(project) else []
    return any(isinstance(annealer, entry.PenaltyAnnealer) for annealer in annealers)


def cost_and_seconds(project):
    began = time.process_time()
    runs = [solve(project, Options(iterations=ITERATIONS, seed=s, threads=1)) for s in range(3)]
    cost = statistics.median(run.best.verdict.cost if run.best else np.inf for run in runs)
    return f"{cost:.2f} in {(time.process_time() - began) / 3:.1f} CPU s"


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]):
        if runs_on(project := unplaced(load(path))):
            usual = cost_and_seconds(project)
            with patch.object(entry, "_annealers", without_it):
                print(f"{path.stem}: {usual}; without it {cost_and_seconds(project)}", flush=True)
