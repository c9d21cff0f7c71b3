"""What makes a layout's own passages look planned, measured without the engine."""

import math
from dataclasses import replace
from itertools import pairwise

import shapely

from solvers.evaluation import evaluate
from solvers.geometry.resolved import ResolvedLayout


def runs_of(layout):
    return [ends for passage in layout.passages for ends in pairwise(passage.points)]


def pieces(project, layout):
    """How many networks the site's and the layout's passages form."""
    lines = shapely.buffer(ResolvedLayout(project, layout).shapes.centre_lines, 1e-3)
    return shapely.get_num_geometries(shapely.union_all(lines))


def with_runs(layout, runs):
    model = layout.passages[0]
    return replace(
        layout,
        passages=tuple(replace(model, id=f"run-{n}", points=run) for n, run in enumerate(runs)),
    )


def needless_runs(project, layout):
    """Those without which the layout would be as valid, as cheap and as connected."""
    runs, cost = runs_of(layout), evaluate(project, layout).cost
    return [
        run
        for run in runs
        if (
            verdict := evaluate(
                project, rest := with_runs(layout, [r for r in runs if r != run]), routes=False
            )
        ).valid
        and verdict.cost <= cost
        and pieces(project, rest) <= pieces(project, layout)
    ]


def dead_ends(project, layout):
    """The ends at no junction, on no route, and abreast of no facility that fronts them."""
    resolved, found = ResolvedLayout(project, layout), []
    routes = shapely.MultiLineString([route.points for route in evaluate(project, layout).routes])
    fronting = [
        b.clearance_polygon() for b in resolved.placed.values() if b.facility.fronts_passage
    ]
    for passage in layout.passages:
        others = [shapely.LineString(p.points) for p in resolved.site.passages if p != passage]
        for end, before in (passage.points[:2], passage.points[:-3:-1]):
            way = complex(*end) - complex(*before)
            across = [
                complex(*end) + side * 1j * way / abs(way) * passage.width / 2 for side in (-1, 1)
            ]
            face = shapely.LineString([(z.real, z.imag) for z in across])
            is_used = shapely.dwithin([routes, *others], shapely.Point(end), 1e-3).any()
            if not (
                is_used
                or shapely.dwithin(fronting, face, 1e-3).any()
                or passage.points.count(end) > 1
            ):
                found.append(end)
    return found


def directions(layout):
    """Of the runs, in degrees below 90."""
    return {
        round(math.degrees(math.atan2(b[1] - a[1], b[0] - a[0])), 3) % 90
        for a, b in runs_of(layout)
    }
