"""Moves per second, the gain from a second thread, cold compilation, and growth with size.

All on generated projects, so no benchmark folder is needed.
"""

import math
import os
import tempfile
import time
from dataclasses import replace

import numpy as np

from solvers.cache import CACHE_VARIABLE
from solvers.model import Facility, Floor, Passage, Project, Site
from solvers.search.options import Options
from solvers.search.registry import METHODS
from solvers.search.running import solve
from solvers.search.warm_up import warm_up
from tests.benchmarks.engine.processes import apart, peak_megabytes
from tests.benchmarks.engine.report import table
from tests.solvers.engine.aisles import plants as drivable
from tests.solvers.engine.blocks import floors
from tests.solvers.engine.placement import plants

SECONDS = 3.0
# Of the annealer for sites.
MOVES_AN_ITERATION = 100


def plant(count):
    """Machines with clearances in a hall with aisles."""
    rng, side = np.random.default_rng(0), 8.5 * math.sqrt(count)
    names = [f"m{index}" for index in range(count)]
    machines = [
        Facility(n, size=tuple(rng.uniform(2, 6, 2).tolist()), clearance=0.6) for n in names
    ]
    rows = np.linspace(0, side, 2 * round(side / 18) + 1)[1::2].tolist()
    aisles = [Passage(f"aisle {y:.0f}", ((0, y), (side, y)), 3) for y in rows]
    aisles.append(Passage("main", ((side / 2, 0), (side / 2, side)), 3))
    return Project(
        metric="passages",
        site=Site(Floor(floors.rectangle(0, 0, side, side)), passages=tuple(aisles)),
        facilities=tuple(machines),
        flows=floors.random_flows(names, rng),
    )


KINDS = {
    "grid": lambda count: floors.grid(10, count // 10, count, 0),
    "full floor": lambda count: floors.unplaced(floors.hall(count, 0)),
    "floor with slack": lambda count: floors.unplaced(floors.hall(count, 0, fill=0.85)),
    "plant": plant,
}


def seeds():
    """How far apart short searches of generated plants end."""
    projects = {"hall with aisles": plant(60)}
    projects |= {kind: plants.plant(kind, 60, 0.35) for kind in plants.SITES}
    rows = []
    for name, project in projects.items():
        found = [solve(project, Options(seconds=4, seed=seed, threads=2)).best for seed in range(3)]
        costs = [each.verdict.cost for each in found if each] or [math.nan]
        spread = 100 * (max(costs) / min(costs) - 1)
        rows.append([name, sum(map(bool, found)), f"{min(costs):.0f}", f"{spread:.1f}%"])
    return table(["60 facilities in 4 s", "valid of 3 seeds", "least cost", "spread"], rows)


def moves():
    sizes = 20, 60, 150
    rates = [apart(_moves_a_second, count) for count in sizes]
    rows = [[name, *(f"{rate[name] / 1e6:.2f}" for rate in rates)] for name in rates[0]]
    return table(["million moves/s on one thread", *(f"{n} facilities" for n in sizes)], rows)


def _moves_a_second(count):
    from solvers.engine.blocks.grid.annealer import GridAnnealer
    from solvers.engine.blocks.grid.cells import cells_for
    from solvers.engine.blocks.penalty.annealer import PenaltyAnnealer
    from solvers.engine.blocks.problem import problem_of
    from solvers.engine.blocks.slicing.annealer import SlicingAnnealer

    result = solve(plant(count), Options(seconds=SECONDS, threads=1))
    rates = {"sites, whole search": result.iterations * MOVES_AN_ITERATION / result.seconds}
    grid, full, slack = (problem_of(make(count)) for make in list(KINDS.values())[:3])
    rng = np.random.default_rng(0)
    for name, annealer in {
        "grid (a swap made counts as several priced)": GridAnnealer(grid, cells_for(grid), rng),
        "slicing": SlicingAnnealer(full, rng),
        "penalty": PenaltyAnnealer(slack, rng),
    }.items():
        steps, iterations = 100, 100
        cooling, began = annealer.begin(steps * iterations, None), time.thread_time()
        for step in range(steps):
            cooling.step(step / steps, iterations)
        rates[name] = steps * iterations * annealer.moves / (time.thread_time() - began)
    return rates


def threads():
    """Medians of three runs each, taken in turns, since a machine's speed drifts."""
    rows = []
    for kind in KINDS:
        runs = [apart(_search, kind, 40, Options(seconds=SECONDS, threads=n)) for n in (1, 2) * 3]
        rates = np.median(np.reshape([r["iterations"] / r["seconds"] for r in runs], (3, 2)), 0)
        rows.append([kind, *map(round, rates), f"{rates[1] / rates[0]:.2f}"])
    return table(["40 facilities", "iterations/s, 1 thread", "2 threads", "gain"], rows)


def growth():
    rows, options = [], Options(seconds=SECONDS, threads=2)
    for kind in KINDS:
        for count in (50, 150, 500):
            run = apart(_search, kind, count, replace(options, seconds=max(SECONDS, count / 50)))
            first = f"{run['first']:.2f}" if run["first"] is not None else "none"
            overrun = f"{run['seconds'] - run['limit']:+.2f}"
            rate = round(run["iterations"] / run["seconds"])
            rows.append([kind, count, first, overrun, rate, round(run["megabytes"] or 0) or "–"])
    headings = ["kind", "facilities", "first valid s", "past the limit s", "iterations/s", "MB"]
    return table(headings, rows)


def vehicles():
    """Generated plants of 500 for a forklift."""
    rows = []
    for kind in ("open", "given"):
        run = apart(_measured, drivable.plant(kind, 500), Options(seconds=20, threads=2))
        first = f"{run['first']:.1f}" if run["first"] is not None else "none"
        rows.append([kind, first, f"{run['seconds']:.1f}", round(run["megabytes"] or 0) or "–"])
    return table(["aisles", "first valid s", "ends after s", "MB"], rows)


def _search(kind, count, options):
    return _measured(KINDS[kind](count), options)


def _measured(project, options):
    result = solve(project, options)
    return {
        "first": result.history[0][0] if result.history else None,
        "iterations": result.iterations,
        "seconds": result.seconds,
        "limit": options.seconds,
        "megabytes": peak_megabytes(),
    }


def compilation():
    usual = os.environ.copy()
    with tempfile.TemporaryDirectory() as cache:
        os.environ[CACHE_VARIABLE] = cache
        try:
            rows = [[name, f"{apart(_seconds_to_warm_up):.1f}"] for name in ("empty", "filled")]
        finally:
            os.environ.clear()
            os.environ.update(usual)
    return table(["cache", "s before the first search runs"], rows)


def _seconds_to_warm_up():
    began = time.monotonic()
    warm_up(METHODS["auto"].warm_ups)
    return time.monotonic() - began


TABLES = {
    "seeds": seeds,
    "moves": moves,
    "threads": threads,
    "compilation": compilation,
    "growth": growth,
    "vehicles": vehicles,
}
