"""How the preparation of a search grows with the columns, and how long Stop may wait for it.

python -m tests.benchmarks.preparation [COLUMNS ...] [--projects FILE ...]

Times are this thread's processor time. The longest step is that between two checkpoints.
"""

import argparse
import time
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from designer.formats.project_file import load
from solvers.engine.method import AUTO
from solvers.engine.placement.problem import PlacementProblem, RelocationRules
from solvers.progress import watched_by
from solvers.routing.routers import RouterCache
from solvers.search.options import Options
from solvers.search.running import Search
from solvers.search.warm_up import warm_up
from tests.solvers.large_plants import among_columns


def prepared(project, routers):
    """The seconds in all, and of the longest step."""
    marks = [time.thread_time()]
    with watched_by(lambda share, text: marks.append(time.thread_time())):
        PlacementProblem(project, RelocationRules(), routers)
    marks.append(time.thread_time())
    return marks[-1] - marks[0], max(later - earlier for earlier, later in pairwise(marks))


def seconds_to_stop(project):
    """On the wall clock, in the middle of the preparation."""
    search = Search(project, Options(seconds=600, threads=2)).start()
    while not (now := search.snapshot()).frame and not (now.seconds > 0.2 and now.preparing):
        time.sleep(0.01)
    stopped = time.perf_counter()
    search.stop()
    search.wait()
    return time.perf_counter() - stopped


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("columns", type=int, nargs="*", default=[500, 2000, 8000])
    parser.add_argument("--projects", type=Path, nargs="*", default=[])
    arguments = parser.parse_args()
    projects = {f"{count} columns": among_columns(count) for count in arguments.columns}
    projects |= {path.stem: load(path) for path in arguments.projects}
    warm_up(AUTO.warm_ups_for(among_columns(300)))
    prepared(among_columns(300), RouterCache())  # imports what large sites need
    for name, project in projects.items():
        for metric in ("passages", "around_walls"):
            routed, routers = replace(project, metric=metric), RouterCache()
            first, step = prepared(routed, routers)
            again = prepared(routed, routers)[0]
            times = f"{first:.2f} s, longest step {step:.2f} s, again {again:.2f} s"
            print(f"{name}, {metric}: {times}, stop {seconds_to_stop(routed):.2f} s", flush=True)


if __name__ == "__main__":
    main()
