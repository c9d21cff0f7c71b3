"""Runs the engine on the benchmark files and prints Markdown tables.

python -m tests.benchmarks.engine                                the shipped plants
python -m tests.benchmarks.engine --folder DIR "ab20*" qap-sko42 some rows
python -m tests.benchmarks.engine --folder DIR --stop-at reference --log runs.jsonl --peers
python -m tests.benchmarks.engine --speed moves threads compilation growth

A folder holds further benchmarks/*/NAME.floor and, if it is to be used, a checker tools/check.py.
"""

import argparse
from dataclasses import replace
from fnmatch import fnmatch
from pathlib import Path

from tests.benchmarks.engine import report, speed
from tests.benchmarks.engine.rows import ROWS
from tests.benchmarks.engine.runs import Job, Log


def parse():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    add = parser.add_argument
    add("--folder", type=Path, help="of further instances")
    add("names", nargs="*", default=["*"], help="rows of the table, with wildcards")
    add("--seeds", type=int, default=3, help="how many")
    add("--threads", type=int, default=2)
    add("--time-scale", type=float, default=1.0, help="multiplies every time limit")
    add("--stop-at", choices=["reference", "target"], help="end a run once it gets there")
    add("--disguise", action="store_true", help="in mm, far away, mirrored and reordered")
    add("--peers", action="store_true", help="also one run each of CP-SAT and SciPy")
    add("--log", type=Path, help="append each run to this file, and skip those it has")
    add("--keep", type=Path, help="a folder for the solved projects")
    add("--speed", nargs="+", choices=speed.TABLES, default=[], help="tables of speed")
    arguments = parser.parse_args()
    if arguments.folder and not (arguments.folder / "benchmarks").is_dir():
        parser.error(f"{arguments.folder} has no folder named benchmarks")
    for pattern in arguments.names:
        if not any(fnmatch(row.name, pattern) for row in ROWS):
            parser.error(
                f"no row is named {pattern}; the rows are {' '.join(r.name for r in ROWS)}"
            )
    return arguments


def run_table(arguments):
    """Whether every row met its target."""
    log = Log(arguments.folder, arguments.log, arguments.keep)
    rows = [row for row in ROWS if any(fnmatch(row.name, name) for name in arguments.names)]
    if missing := [row.name for row in rows if not log.instance(row)]:
        print(f"Not shipped, and in no --folder: {' '.join(missing)}\n")
        rows = [row for row in rows if row.name not in missing]
    runs, peers = {}, {}
    for row in rows:
        seconds = row.seconds * arguments.time_scale
        job = Job(
            row.name, "auto", 0, arguments.threads, seconds, arguments.stop_at, arguments.disguise
        )
        runs[row] = [log.run(row, replace(job, seed=seed)) for seed in range(arguments.seeds)]
        if arguments.peers and row.peer:
            peers[row] = log.run(row, replace(job, solver=row.peer, stop_at=None))
    print(report.results(runs))
    if peers:
        print(report.against_peers(runs, peers))
    return all(report.is_met(row, own) for row, own in runs.items())


def main():
    arguments = parse()
    met = bool(arguments.speed) or run_table(arguments)
    for name in arguments.speed:
        print(speed.TABLES[name](), flush=True)
    return 0 if met else 1


if __name__ == "__main__":
    raise SystemExit(main())
