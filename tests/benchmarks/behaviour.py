"""Records layouts, verdicts and exports, to show that a change alters none of them.

    python tests/benchmarks/behaviour.py before.json [PROJECT...]    in the old checkout
    python tests/benchmarks/behaviour.py after.json [PROJECT...] --compare before.json

Run both on one machine, because compiled arithmetic differs between processors. The code under
test is that of the current folder, and only its public commands and functions are used.
"""

import argparse
import hashlib
import json
import re
import sys
import tempfile
import zipfile
from dataclasses import replace
from pathlib import Path

sys.path.insert(0, "")

import designer

SAVED = sorted((Path(__file__).parents[1] / "compatibility").glob("version-*/*.floor"))
CLASSIC = (
    "aco-grid pso-grid aco-polar aco-cartesian ga-continuous acs-bays pso-passages ga-passages"
    " construct-improve"
)
SEARCHES = {
    "auto": {"iterations": 4000, "threads": 2},
    "auto, three moves": {"iterations": 600, "threads": 1, "max_moves": 3},
} | {name: {"iterations": 3, "threads": 1, "method": name} for name in CLASSIC.split()}
# Dates, and the identifiers that are drawn anew for each file.
UNSTEADY = re.compile(rb"\{[0-9A-F-]{36}\}|24\d{5}\.\d+|\d{4}-\d\d-\d\d(T[\d:.+Z]+)?")


def digest(data):
    return hashlib.sha256(data).hexdigest()[:12]


def verdict_of(project):
    verdict = designer.evaluate(project)
    routes = digest(repr([route.points for route in verdict.routes]).encode())
    return [verdict.cost, routes, [repr(violation) for violation in verdict.violations]]


def searched(project, options):
    try:
        solved = designer.solve(project, seed=3, **options)
    except designer.InputError:
        return "declined"
    except designer.NoValidLayout:
        return "no valid layout"
    return [digest(repr(solved.layout.placements).encode()), *verdict_of(solved)]


def exported(project, suffix):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"plan{suffix}"
        designer.export(project, path)
        if suffix != ".xlsx":
            return digest(UNSTEADY.sub(b"", path.read_bytes()))
        with zipfile.ZipFile(path) as book:
            return digest(b"".join(book.read(n) for n in book.namelist() if n.startswith("xl/")))


def behaviour(path):
    project = designer.load(path)
    yield "verdict", verdict_of(project)
    for suffix in (".dxf", ".svg", ".png", ".csv", ".xlsx"):
        yield suffix, exported(project, suffix)
    locks = {name: at for name, at in project.layout.placements.items() if at.locked}
    bare = project.with_layout(replace(project.layout, placements=locks))
    for name, options in SEARCHES.items():
        yield name, searched(project if "max_moves" in options else bare, options)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("output", type=Path)
    parser.add_argument("projects", type=Path, nargs="*")
    parser.add_argument("--compare", type=Path)
    arguments = parser.parse_args()
    paths = [*SAVED, *arguments.projects]
    found = {f"{path.stem}: {key}": value for path in paths for key, value in behaviour(path)}
    arguments.output.write_text(json.dumps(found, indent=1), encoding="utf-8")
    before = json.loads(arguments.compare.read_bytes()) if arguments.compare else found
    changed = [key for key in found if key in before and found[key] != before[key]]
    print(*changed, f"{len(changed)} of {len(found)} results differ", sep="\n")
    return bool(changed)


if __name__ == "__main__":
    sys.exit(main())
