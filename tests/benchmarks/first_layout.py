"""The seconds until `auto` has a valid layout of each project, over many seeds.

python -m tests.benchmarks.first_layout PROJECT... [--seeds 30] [--seconds 10]
"""

import argparse
import math
import statistics
from pathlib import Path

from designer.formats.project_file import load
from solvers.search.options import Options
from tests.benchmarks.engine.report import table
from tests.benchmarks.engine.runs import search_until


def seconds_to_first(project, seconds, seed=0):
    """Infinite if there is none."""
    options = Options(seconds=seconds, seed=seed, threads=2)
    history = search_until(project, options, enough=math.inf)[1]
    return history[0][0] if history else math.inf


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("projects", type=Path, nargs="+")
    parser.add_argument("--seeds", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=10.0)
    arguments, rows = parser.parse_args(), []
    for path in arguments.projects:
        times = [seconds_to_first(load(path), arguments.seconds, s) for s in range(arguments.seeds)]
        valid = sum(map(math.isfinite, times))
        rows.append([path.stem, valid, f"{statistics.median(times):.1f}", f"{max(times):.1f}"])
    print(table(["project", f"valid of {arguments.seeds}", "median s", "longest s"], rows))


if __name__ == "__main__":
    main()
