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


def dead_ends(project, layout, length=1.2):
    """The ends that could be cut back at no loss, by more than any clearance is wide."""
    found, cost = [], evaluate(project, layout).cost
    for index, passage in enumerate(layout.passages):
        for points in (
            (passage.points, passage.points[::-1])
            if passage.points[0] != passage.points[-1]
            else ()
        ):
            end = shapely.LineString(points[:2]).interpolate(length).coords[0]
            cut = replace(passage, points=(end, *points[1:]))
            shorter = replace(
                layout, passages=(*layout.passages[:index], cut, *layout.passages[index + 1 :])
            )
            verdict = evaluate(project, shorter, routes=False)
            is_no_loss = verdict.valid and abs(verdict.cost - cost) <= 1e-9 * cost
            if is_no_loss and pieces(project, shorter) <= pieces(project, layout):
                found.append(points[0])
    return found


def directions(layout):
    """Of the runs, in degrees below 90."""
    return {
        round(math.degrees(math.atan2(b[1] - a[1], b[0] - a[0])), 3) % 90
        for a, b in runs_of(layout)
    }
