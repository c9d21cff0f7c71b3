"""How far the search's distance tables are from the evaluator, between random points.

python -m tests.benchmarks.table_errors [PROJECT ...]

Without a project it takes twelve random floors of 40 × 24 m.
"""

import sys

import numpy as np

from designer.formats.project_file import load
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.site import site_shapes
from solvers.model import Project, Traveller
from solvers.routing.routers import RouterCache
from solvers.routing.tables.building import distance_tables, distances
from tests.solvers.evaluation.random_plants import FRAMES, random_project

TRIPS = 2000


def errors_on(site, metric, seed=0):
    """Of the trips that have a way by either account; infinite where only one finds it."""
    routers, box = RouterCache(), site_shapes(site).bounds
    starts, ends = np.random.default_rng(seed).uniform(box[:2], box[2:], (2, TRIPS, 2))
    router = routers.router(ResolvedLayout(Project(site=site)), Traveller(metric))
    exact, tables = router.measure(starts, ends)[0], distance_tables(site, metric, box, routers)
    found = distances(tables, starts, ends)
    found[found >= tables.no_route] = np.inf
    has_way = np.isfinite(exact) | np.isfinite(found)
    return abs(found[has_way] - exact[has_way])


def on_random_floors(metric):
    frames = [list(FRAMES)[seed % 3] for seed in range(13)]
    return np.concatenate(
        [
            errors_on(random_project(seed, metric, frame).site, metric, seed) / FRAMES[frame][0]
            for seed, frame in enumerate(frames)
            if seed
        ]
    )


def main(paths):
    for metric in ("passages", "around_walls"):
        found = {path: errors_on(load(path).site, metric) for path in paths}
        for name, errors in (found or {"random floors": on_random_floors(metric)}).items():
            finite = errors[np.isfinite(errors)]
            print(
                f"{name}, {metric}: {len(errors)} trips, 99% within "
                f"{np.percentile(finite, 99):.3f}, {(finite > 0.5).sum()} over 0.5, at most "
                f"{finite.max():.2f}; {len(errors) - len(finite)} differ on whether there is a way"
            )


if __name__ == "__main__":
    main(sys.argv[1:])
