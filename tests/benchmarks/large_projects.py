"""What a command takes on a project with very many of one kind of thing.

python -m tests.benchmarks.large_projects evaluate|solve KIND=COUNT... [--metric M] [--forklift]

The kinds are facilities, flows, walls, columns, passages and crossings. Each command runs in a
process of its own, so its figures include starting and reading the file. Linux only.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

from designer.formats.project_file import save
from solvers.model import Vehicle
from tests.solvers import large_plants


def write(case, path, **changes):
    kind, count = case.split("=")
    save(replace(getattr(large_plants, f"with_{kind}")(int(count)), **changes), path)


def measured(*arguments):
    """Processor seconds, megabytes, and the command's first line."""
    command = [sys.executable, "-m", "designer", *map(str, arguments)]
    child = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    said, (_, _, usage) = child.stdout.read(), os.wait4(child.pid, 0)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss >> 10, said.partition("\n")[0]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("command", choices=["evaluate", "solve"])
    parser.add_argument("cases", nargs="+", metavar="KIND=COUNT")
    parser.add_argument("--metric", default="passages")
    parser.add_argument("--forklift", action="store_true")
    parser.add_argument("--seconds", default="1")
    arguments = parser.parse_args()
    vehicles = (Vehicle("forklift", width=1.5),) * arguments.forklift
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.floor")
        flags = ("-o", path, "--seconds", arguments.seconds) * (arguments.command == "solve")
        for case in arguments.cases:
            with ProcessPoolExecutor(1) as writer:  # a child's peak memory starts at its parent's
                writer.submit(
                    write, case, path, metric=arguments.metric, vehicles=vehicles
                ).result()
            seconds, megabytes, said = measured(arguments.command, path, *flags)
            print(f"{case}: {seconds:.1f} s, {megabytes} MB: {said}", flush=True)


if __name__ == "__main__":
    main()
