"""Gives facilities with an area range more than their least area, where that is no worse.

The annealers use the least area, since a smaller facility can stand wherever a larger one can.
Afterwards each grows into the floor beside it, if that lowers the score or leaves it as it is.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.geometry.footprint import Body
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Facility, Layout, Placement
from solvers.search.worker import Worker

# The share of a growth that goes to each of left, front, right and back, to be tried in turn.
_BOTH, _LOW, _HIGH, _NEITHER = (0.5, 0.5), (1.0, 0.0), (0.0, 1.0), (0.0, 0.0)
DIRECTIONS = [
    (x[0], y[0], x[1], y[1]) for x, y in product((_BOTH, _LOW, _HIGH, _NEITHER), repeat=2)
][:-1]
HALVINGS = 24
# The share of a search's budget that is kept for this.
RESERVE = 0.04
# A smaller share of growth is not worth an evaluation.
MIN_GROWTH = 1e-3


def has_area_ranges(worker: Worker) -> bool:
    """Growing counts as a move, so it is not for a repair or a limit on moves."""
    is_free = worker.options.max_moves is None and not worker.options.repair
    return is_free and any(facility.area_range for facility in worker.project.movable)


def enlarge(worker: Worker) -> None:
    """Offers the best layout again, with its facilities grown."""
    if not (first := worker.best()):
        return
    best = first = worker.objective.rescored(first)  # as the candidates below are scored
    for facility in worker.project.movable:
        if facility.area_range and facility.id in best.layout.placements:
            room = _room_for(facility, ResolvedLayout(worker.project, best.layout))
            for direction in DIRECTIONS:
                if worker.stopped or not worker.seconds_left:
                    break
                for layout in _grown(best.layout, facility, direction, room):
                    candidate = worker.objective.evaluate(layout)
                    if candidate.verdict.valid and candidate.score <= best.score * (1 + 1e-13):
                        best = candidate
    if best is not first:
        worker.offer(best.layout)


# What its body must stay within and keep off, and what its clearance must.
Room = list[tuple[BaseGeometry | None, shapely.STRtree]]


def _room_for(facility: Facility, layout: ResolvedLayout) -> Room:
    site, rows = layout.shapes, layout.bodies.placed
    others = layout.bodies[rows[rows != layout.arrays.index[facility.id]]]
    inside = site.inside
    if facility.zone:
        zone = site.zones[facility.zone]
        inside = zone if inside is None else zone.intersection(inside)
    return [
        (inside, shapely.STRtree([*site.clear_areas, *others.with_clearance().polygons()])),
        (site.floor, shapely.STRtree([*site.solids, *others.polygons()])),
    ]


def _grown(
    layout: Layout, facility: Facility, direction: tuple[float, ...], room: Room
) -> Iterator[Layout]:
    """With the facility as large as its rules and its room allow, unless that is no larger."""
    was, most = layout.placements[facility.id], max(facility.area_range or (0.0,))
    size = np.array(facility.size_at(was))
    before, after = size * direction[:2], size * direction[2:]

    def placement(growth: float) -> Placement:
        x, y = (growth * (after - before) / 2).tolist()
        width, depth = (size + growth * (before + after)).tolist()
        return replace(was, centre=was.to_site((x, y)), size=(width, depth))

    def fits(growth: float) -> bool:
        body = Body(facility, placement(growth))
        short, long = sorted(body.size)
        least, greatest = facility.aspect_bounds(short * long)
        if short * long > most or not least - 1e-9 <= long / short <= greatest + 1e-9:
            return False
        shapes = shapely.Polygon(body.corners(-1e-8 * long)), body.clearance_polygon(-1e-8 * long)
        return all(
            (inside is None or inside.covers(shape)) and not len(solids.query(shape, "intersects"))
            for shape, (inside, solids) in zip(shapes, room, strict=True)
        )

    low, high = MIN_GROWTH, most / size.prod() - 1
    if fits(low):
        for _ in range(HALVINGS):
            middle = (low + high) / 2
            low, high = (middle, high) if fits(middle) else (low, middle)
        yield layout.placing({facility.id: placement(low)})
