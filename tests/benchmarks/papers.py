"""The figures of docs/papers.md: each published method on its paper's cases.

    python -m tests.benchmarks.papers [WORD...] [--shared FOLDER] [--seeds N]

A WORD picks the rows whose case or method has that name. Budgets are iterations, so the costs are
repeatable. The standard instances and the independent checker are read from FOLDER.
"""

import argparse
import json
import math
import os
import runpy
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from designer.formats.project_file import dumps, load
from solvers.model import Floor, Site
from solvers.search.options import Options
from solvers.search.registry import METHODS
from solvers.search.running import solve
from solvers.search.warm_up import warm_up

ROOT = Path(__file__).parents[2]
# Random placement cannot fill a floor, so these get this many times their area.
ENLARGED = {"o7": 1.25, "o8": 1.25, "du62": 1.25}


def on_zaralis_terms(project, name):
    """Straight distances, no shape limits, and spare floor."""
    stretch = math.sqrt(ENLARGED.get(name, 1))
    floor = Floor(tuple((stretch * x, stretch * y) for x, y in project.site.floor.outline))
    free = tuple(replace(f, max_aspect=None, min_side=None) for f in project.facilities)
    return replace(project, metric="euclidean", site=Site(floor), facilities=free)


def at_aspect_5(project, name):
    return replace(project, facilities=tuple(replace(f, max_aspect=5) for f in project.facilities))


class Row(NamedTuple):
    case: str
    method: str
    iterations: int
    printed: float
    # The cost that must not be passed, where there is one.
    ceiling: float = math.inf
    terms: Callable = lambda project, name: project
    parameters: tuple = ()


ZARALI = {
    "o7": (1000, 104.86, 105.74),
    "o8": (1000, 206.24, 211.91),
    "ba12": (1000, 7715.03, 8248.26),
    "ba14": (1000, 4165.243, 4652.94),
    "sc30": (400, 2985.283, 3684.30),
    "sc35": (400, 3243.8828, 5429.19),
    "du62": (50, 3677981.472, 4390369.28),
}
CHANG = {"o7": 134.17, "o8": 245.47, "fo7": 18.88, "fo8": 22.39}
ROWS = [
    Row("kayseri", "aco-grid", 1000, 748.996, 748.996),
    Row("kayseri", "pso-grid", 1000, math.nan),
    *(
        Row(case, method, iterations, printed, terms=on_zaralis_terms)
        for case, (iterations, *costs) in ZARALI.items()
        for method, printed in zip(("aco-grid", "pso-grid"), costs, strict=True)
    ),
    Row("luo8", "aco-polar", 5000, 11768, 14900),
    Row("luo8", "aco-cartesian", 5000, 25014, 25014),
    *(
        Row("luo8", method, 5000, printed, parameters=(("best_ants", 0), ("evaporation", share)))
        for share in (0.4, 0.1, 0.05)
        for method, printed in (("aco-polar", 11768), ("aco-cartesian", 25014))
    ),
    Row("luo8", "ga-continuous", 5000, 20736, 20736),
    *(Row(case, "acs-bays", 1000, cost, cost * 1.0005) for case, cost in CHANG.items()),
    Row("o9", "acs-bays", 1000, 238.12, 238.12 * 1.0005, at_aspect_5),
    Row("vc10ra", "acs-bays", 15_000, 20142.13, 20142.13 * 1.0005),
    Row("nug12", "acs-bays", 1000, 262, 262 * 1.0005, at_aspect_5),
    Row("jha8", "pso-passages", 2000, 923.25),
    Row("jha8", "ga-passages", 2000, math.nan),
    Row("miri11", "construct-improve", 600, 470, 470),
    Row("miri11", "exact", 20_000, 470, 470),
]


def cpu_seconds():
    """Of this process and of those that it has waited for."""
    return sum(os.times()[:4])


def measure(row, project, seed, check):
    warm_up(METHODS[row.method].warm_ups)
    started = cpu_seconds()
    budget = {"iterations": row.iterations, "seed": seed, "threads": 2}
    result = solve(project, Options(method=row.method, parameters=dict(row.parameters), **budget))
    spent = (cpu_seconds() - started) / (METHODS[row.method].max_threads or 2)
    cost = result.best.verdict.cost if result.best else math.inf
    passed = result.best is not None and cost <= row.ceiling
    if result.best and check:
        checked = check(json.loads(dumps(project.adding_layout(result.best.layout))))
        passed &= not checked.violations and math.isclose(checked.cost, cost, rel_tol=1e-6)
    notes = "".join(
        f"  {name} {value:g}" for name, value in (*row.parameters, *result.figures.items())
    )
    print(
        f"{row.case:8} {row.method:18} seed {seed} {row.iterations:6} iterations",
        f"printed {row.printed:<12.10g} ours {cost:<12.3f} {spent:4.1f} s of CPU a thread",
        ("ok" if passed else "FAILED") + notes,
        flush=True,
    )
    return passed


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("words", nargs="*")
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared")
    parser.add_argument("--seeds", type=int, default=1)
    arguments = parser.parse_args()
    checker = arguments.shared / "tools" / "check.py"
    check = runpy.run_path(str(checker))["Check"] if checker.exists() else None
    folders = ROOT / "samples" / "papers", arguments.shared / "benchmarks" / "literature"
    passed = True
    for row in ROWS:
        if set(arguments.words) <= {row.case, row.method}:
            files = [file for folder in folders if (file := folder / f"{row.case}.floor").exists()]
            if not files:
                print(f"{row.case:8} {row.method:18} skipped: it is not in {folders[1]}")
                continue
            project = row.terms(load(files[0]), row.case)
            for seed in range(arguments.seeds):
                passed &= measure(row, project, seed, check)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
