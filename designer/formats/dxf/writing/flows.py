"""Flows as arrows along their routes."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from designer.formats.dxf.marks import FlowMark, set_mark
from designer.formats.dxf.writing.pen import Pen
from solvers.evaluation.verdict import Route
from solvers.model import Point


def heaviest_arrow(routes: Iterable[Route]) -> float:
    return max(map(_amount, _by_way(routes).values()), default=0.0)


def draw_flows(pen: Pen, routes: Iterable[Route], most: float, marked: set[int]) -> None:
    """Flows that take the same way share one arrow, which is widest at `most` trips.

    A trip by lift comes in pieces, and only one is marked. `marked` gathers those flows' `id`.
    """
    for way, same in _by_way(routes).items():
        width = 0.08 + 0.7 * _amount(same) / most
        attributes: dict[str, Any] = {"const_width": width * pen.millimetre * pen.frame.scale}
        if not math.isfinite(same[0].length):
            attributes |= {"color": 1, "linetype": "DASHED"}
        line = pen.line("FLOWS", way, **attributes)
        flows = [route.flow for route in same if id(route.flow) not in marked]
        marked.update(map(id, flows))
        rows = [(f.source, f.target, f.amount, f.unit_cost) for f in flows]
        vehicles = tuple(flow.vehicle for flow in flows)
        set_mark(line, FlowMark(rows, vehicles if any(vehicles) else ()))
        # Short of the end, where it would cover a port or a name.
        tail, end = max(pairwise(way), key=lambda leg: math.dist(*leg))
        tip = 0.35 * tail[0] + 0.65 * end[0], 0.35 * tail[1] + 0.65 * end[1]
        pen.arrowhead("FLOWS", tail, tip, 1.6 + 3 * width)


def _by_way(routes: Iterable[Route]) -> dict[tuple[Point, ...], list[Route]]:
    by_way = defaultdict(list)
    for route in routes:
        if route.flow.amount and len(set(route.points)) > 1:
            by_way[_corners(route.points)].append(route)
    return by_way


def _amount(routes: list[Route]) -> float:
    return sum(route.flow.amount for route in routes)


def _corners(points: tuple[Point, ...]) -> tuple[Point, ...]:
    """Without the junctions that a route passes straight through: most, in a large plant."""
    kept = [points[0]]
    for point, following in pairwise(points[1:]):
        before, after = complex(*point) - complex(*kept[-1]), complex(*following) - complex(*point)
        bend = after * before.conjugate()
        if abs(bend.imag) >= 1e-12 * bend.real:
            kept.append(point)
    return (*kept, points[-1])
