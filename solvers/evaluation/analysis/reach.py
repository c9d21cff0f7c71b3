"""Where in a layout a vehicle can go."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.geometry.polygons import grown
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Point, Vehicle
from solvers.routing.routers import RouterCache, free_space_of, network_of


@dataclass(frozen=True)
class Reach:
    # The floor that it can pass over, and the floor where it would fit but cannot get to.
    area: BaseGeometry
    cut_off: BaseGeometry
    # The stretches of centre line that it can follow.
    lanes: tuple[tuple[Point, Point], ...]
    # The facilities at which it cannot get to a port that one of its flows needs.
    unserved: frozenset[str]


def reach_of(layout: ResolvedLayout, vehicle: Vehicle, routers: RouterCache) -> Reach | None:
    """None for one that goes direct.

    On each level, it is at home in the part of the floor with the most passage for it, or else in
    the part from which it serves the most facilities.
    """
    traveller = layout.project.traveller(vehicle)
    if traveller.metric not in ("around_walls", "passages") or not layout.shapes.bounds:
        return None
    router, half = routers.router(layout, traveller), traveller.width / 2
    parts = shapely.get_parts(free_space_of(router).visibility.room)
    network = network_of(router)
    lines = network.lines.geometries if network else np.zeros(0, object)
    ends, tree = layout.trip_ends(traveller.width), shapely.STRtree(parts)
    stand, part = tree.query(shapely.points(ends.stands), "intersects")
    line, under = tree.query(lines, "intersects")
    merits = np.column_stack(
        [
            np.bincount(under, shapely.length(lines[line]), len(parts)),
            np.bincount(part, minlength=len(parts)),
            shapely.area(parts),
        ]
    ).tolist()
    is_home = np.zeros(len(parts), bool)
    for level in layout.shapes.levels or [shapely.union_all(parts)]:
        if on_level := tree.query(level, "intersects").tolist():
            is_home[max(on_level, key=merits.__getitem__)] = True
    served = np.arange(len(ends.counts)).repeat(ends.counts)[stand[is_home[part]]]
    area, rest = (grown(shapely.union_all(parts[flags]), half) for flags in (is_home, ~is_home))
    lanes = shapely.get_coordinates(lines[np.unique(line[is_home[under]])]).reshape(-1, 4).tolist()
    return Reach(
        area,
        rest.difference(area),
        tuple(((x0, y0), (x1, y1)) for x0, y0, x1, y1 in lanes),
        _unserved(layout, vehicle, served),
    )


def _unserved(layout: ResolvedLayout, vehicle: Vehicle, served: np.ndarray) -> frozenset[str]:
    """`served` holds the ports that it gets to."""
    arrays, pairs, names = layout.arrays, layout.arrays.port_pairs, set()
    own = {n for n, flow in enumerate(arrays.flows) if layout.project.vehicle_of(flow) is vehicle}
    for ports, end in ((pairs.start, "source"), (pairs.end, "target")):
        missed = own.difference(pairs.flow[np.isin(ports, served)].tolist())
        names |= {getattr(arrays.flows[number], end) for number in missed}
    return frozenset(names & layout.layout.placements.keys())
