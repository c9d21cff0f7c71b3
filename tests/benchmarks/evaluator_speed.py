"""Times the evaluator, the travel tables and the heat map.

python -m tests.benchmarks.evaluator_speed [FILE.floor ...]

Each file is timed on its current layout. Made-up sites then show how the times grow.
"""

import random
import statistics
import sys
import time
from dataclasses import replace
from itertools import product
from pathlib import Path

from designer.formats.project_file import load
from solvers.advice.heat_map import heat_map
from solvers.evaluation import evaluate
from solvers.evaluation.infeasibility import infeasibilities
from solvers.geometry.site import site_shapes
from solvers.model import Door, Facility, Flow, Layout, Passage, Placement, Project, Site, Wall
from solvers.routing.tables.building import distance_tables
from tests.solvers.evaluation.plans import column, floor


def milliseconds(work, *arguments):
    started = time.thread_time()
    work(*arguments)
    return 1000 * (time.thread_time() - started)


def nudged(layout, names, step):
    moved = {name: layout.placements[name] for name in names}
    return layout.placing(
        {n: replace(at, centre=(at.centre[0] + step, at.centre[1])) for n, at in moved.items()}
    )


def report(project, with_heat_map):
    layout, names = project.layout, list(project.layout.placements)
    box = site_shapes(project.site).bounds or (0, 0, 1, 1)
    step = site_shapes(project.site).tolerance / 100
    times = {"first verdict": milliseconds(evaluate, project)}
    times["one moved"] = statistics.median(
        milliseconds(evaluate, project, nudged(layout, [name], 1e4 * step)) for name in names[:15]
    )
    times["all moved"] = statistics.median(
        milliseconds(evaluate, project, nudged(layout, names, n * step)) for n in range(1, 6)
    )
    times["impossible?"] = milliseconds(infeasibilities, project)
    times["tables"] = milliseconds(distance_tables, project.site, project.metric, box)
    if with_heat_map:
        heat_map(project, names[0])
        times["slowest heat map"] = max(milliseconds(heat_map, project, n) for n in names[:12])
    print(f"{project.name:32}", ", ".join(f"{what} {ms:.1f} ms" for what, ms in times.items()))


def made_up(name, metric, site, side, count):
    """Machines 1 m square on a grid, each with four flows."""
    rng, across = random.Random(0), int(count**0.5) + 1
    names = [f"m{number}" for number in range(count)]
    places = [(n % across, n // across) for n in range(count)]
    pitch = side // across // 2 * 2
    placements = {
        name: Placement((1.0 + pitch * x, 1.0 + pitch * y))
        for name, (x, y) in zip(names, places, strict=True)
    }
    return Project(
        name=name,
        metric=metric,
        site=replace(site, floor=floor(side, side)),
        facilities=tuple(Facility(name, size=(1.0, 1.0)) for name in names),
        flows=tuple(Flow(name, rng.choice(names), 1) for name in names * 4),
        layouts=(Layout(placements=placements),),
    )


def rooms(across, columns):
    """Rooms 8 m square with a door in each wall, and a hall of columns beside them."""
    rng, walls = random.Random(0), []
    for x, y, step in product(range(0, 8 * across, 8), range(0, 8 * across, 8), (0, 8)):
        door = Door(rng.uniform(1, 7), 1)
        walls.append(Wall(f"w{len(walls)}", ((x, y), (x + step, y + 8 - step)), 0.2, (door,)))
    posts = [
        column(8 * (across + n // across) + 4, 8 * (n % across) + 4, 0.4, f"c{n}")
        for n in range(columns)
    ]
    return Site(walls=tuple(walls), obstacles=tuple(posts))


def main():
    import scipy.sparse.csgraph  # noqa: F401 (its import is not what is timed)

    for file in sys.argv[1:]:
        report(load(Path(file)), with_heat_map=True)
    aisles = Site(
        passages=tuple(Passage(f"p{n}", ((0, n * 8), (160, n * 8)), 1) for n in range(21))
    )
    aisles = replace(aisles, passages=(*aisles.passages, Passage("main", ((0, 0), (0, 160)), 1)))
    for count in (100, 1000, 5000):
        report(made_up(f"{count} facilities", "passages", aisles, 160, count), with_heat_map=False)
    maze = replace(rooms(27, 540), passages=(Passage("main", ((0, 102), (376, 102)), 1),))
    for metric in ("around_walls", "passages"):
        project = made_up(f"2,000 pieces, {metric}", metric, maze, 376, 40)
        report(project, with_heat_map=False)


if __name__ == "__main__":
    main()
