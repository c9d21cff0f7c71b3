"""How opening, evaluating, drawing, saving and exporting grow with the plant.

python -m tests.benchmarks.scaling [FACILITIES ...]

The plants are rows of machines along passages, with three flows to a machine. Times are this
process's CPU time, the least of three runs. Growth in step with the job is the ratio of the sizes.
"""

import math
import os
import random
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from designer.api import evaluate, export, load, save
from designer.formats.tables.importing import import_tables
from solvers.model import Facility, Floor, Flow, Layout, Passage, Placement, Project, Site, Tracing

PITCH = 8.0
TRACED_LINES_A_FACILITY = 50


def plant(count, seed):
    """The floor differs with the seed, so that nothing is found in a cache."""
    rng, across = random.Random(seed), math.ceil(math.sqrt(count))
    side = PITCH * (across + 1) + seed
    rows = [Passage(f"p{n}", ((2, PITCH * n + 2), (side, PITCH * n + 2)), 2) for n in range(across)]
    site = Site(
        Floor(((0, 0), (side, 0), (side, side), (0, side))),
        passages=(Passage("spine", ((2, 0), (2, side)), 2), *rows),
    )
    names = [f"M{number}" for number in range(count)]
    placements = {
        name: Placement((PITCH * (n % across + 1), PITCH * (n // across) + 5.5))
        for n, name in enumerate(names)
    }
    return Project(
        metric="passages",
        site=site,
        facilities=tuple(Facility(n, size=(rng.uniform(3, 5), 3), clearance=0.5) for n in names),
        flows=tuple(Flow(*rng.sample(names, 2), rng.randint(1, 99)) for _ in range(3 * count)),
        layouts=(Layout("Rows", placements),),
    )


def traced(project):
    rng = random.Random(0)
    lines = tuple(
        tuple((round(rng.uniform(0, 99), 3), round(rng.uniform(0, 99), 3)) for _ in range(4))
        for _ in range(TRACED_LINES_A_FACILITY * len(project.facilities))
    )
    return replace(project, tracings=(Tracing("plan", lines),))


def write_tables(project, path):
    sizes = (f"{f.id},{f.size[0]:.2f},{f.size[1]}" for f in project.facilities)
    flows = (f"{flow.source},{flow.target},{flow.amount}" for flow in project.flows)
    path.write_text("\n".join(["Name,Width,Depth", *sizes, "", "From,To,Trips", *flows]))


def draw(project):
    from designer.canvas.view import Canvas
    from designer.document.document import Document

    canvas = Canvas(Document(project))
    canvas.resize(1366, 768)
    canvas.fit()
    canvas.grab()


def seconds_of_each_job(project, folder):
    plain, heavy, tables = folder / "plain.floor", folder / "traced.floor", folder / "tables.csv"
    with_tracing = traced(project)
    write_tables(project, tables)
    jobs = {
        "save": lambda: save(project, plain),
        "open": lambda: load(plain),
        "save with tracing": lambda: save(with_tracing, heavy),
        "open with tracing": lambda: load(heavy),
        "import tables": lambda: import_tables([tables]),
        "evaluate": lambda: evaluate(project),
        "draw": lambda: draw(project),
        "export DXF": lambda: export(project, folder / "out.dxf"),
        "export SVG": lambda: export(project, folder / "out.svg"),
        "export XLSX": lambda: export(project, folder / "out.xlsx"),
    }
    seconds = {}
    for name, job in jobs.items():
        started = time.process_time()
        job()
        seconds[name] = time.process_time() - started
    return seconds


def main(counts):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtWidgets import QApplication

    _application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        runs = [[seconds_of_each_job(plant(n, s), Path(folder)) for s in range(3)] for n in counts]
    print(f"{'ms at facilities':<18}", *(f"{count:>8}" for count in counts), "  growth")
    for job in runs[0][0]:
        least = [min(run[job] for run in of_one_size) for of_one_size in runs]
        times = (f"{1000 * seconds:8.0f}" for seconds in least)
        print(f"{job:<18}", *times, f"{least[-1] / least[0]:7.1f}×")


if __name__ == "__main__":
    main([int(count) for count in sys.argv[1:]] or [100, 1000])
