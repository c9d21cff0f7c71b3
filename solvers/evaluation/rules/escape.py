"""From every port, or facility without one, a person reaches an exit within the greatest length."""

import math
from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.evaluation.blockages import Blockages
from solvers.evaluation.trips import path_through
from solvers.evaluation.verdict import EscapeRoute, Violation
from solvers.formatting import called, length_text
from solvers.geometry.arrays import Floats, least_of_each, lengths
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.storeys import storeys_of
from solvers.model import Escape, Point, Traveller
from solvers.routing.routers import RouterCache, free_space_of

MAX_EXPLAINED = 20


def exit_stands(escape: Escape, inside: BaseGeometry) -> Floats:
    """For each exit the nearest point of `inside`, the floor less half the width."""
    points = np.array([door.at for door in escape.exits], float).reshape(-1, 2)
    if inside.is_empty:
        return points
    return shapely.get_coordinates(shapely.shortest_line(inside, shapely.points(points)))[::2]


class EscapePlan:
    """The longest way out of each placed facility."""

    def __init__(self, layout: ResolvedLayout, escape: Escape, routers: RouterCache) -> None:
        self._layout, self._escape = layout, escape
        traveller = Traveller("around_walls", escape.width)
        self._router = free_space_of(routers.router(layout, traveller))
        self._blockages = Blockages(layout, traveller, "a person", self._router)
        self._exits = exit_stands(escape, self._router.visibility.ground)
        self._is_open = self._router.visibility.region.holds(self._exits)
        self._ports = [
            (row, at)
            for row in layout.bodies.placed.tolist()
            for at in [port.at for port in layout.arrays.facilities[row].ports] or [None]
        ]
        self._ends = layout.ends_at(self._ports, escape.width)
        self._longest: dict[int, tuple[EscapeRoute, int]] = {}
        self.from_ports = list(self._routes())
        for port, route in enumerate(self.from_ports):
            row = self._ports[port][0]
            if row not in self._longest or route.length > self._longest[row][0].length:
                self._longest[row] = route, port

    @property
    def routes(self) -> tuple[EscapeRoute, ...]:
        return tuple(route for route, _ in self._longest.values())

    def violations(self, explained: bool) -> Iterator[Violation]:
        layout, escape, units = self._layout, self._escape, self._layout.project.units
        for number in np.flatnonzero(~self._is_open).tolist():
            x, y = self._exits[number].tolist()
            name, cause = (
                called("exit", escape.exits[number].id),
                self._blockages.nearest_name((x, y)),
            )
            yield Violation(
                "exit", f"{name[0].upper()}{name[1:]} is blocked by {cause}", where=(x, y)
            )
        left = MAX_EXPLAINED if explained and self._is_open.any() else 0
        for row, (route, port) in self._longest.items():
            if math.isinf(route.length):
                text, where = "{} has no escape route", None
                if (left := left - 1) >= 0 and not self._has_exit_on_level(route.points[0]):
                    text += ": its level has no exit"
                elif left >= 0:
                    stands = self._ends.stands_of(np.array([port]))
                    cause, where = self._blockages.to_any(row, stands, self._exits[self._is_open])
                    text += f": {cause}"
                yield Violation.of(layout, row, "escape", text, where)
            elif (excess := route.length - escape.max_length) > layout.tolerance:
                figures = f"{length_text(route.length, units)} long, {length_text(excess, units)}"
                text = "The escape route from {} is " + f"{figures} more than allowed"
                yield Violation.of(layout, row, "escape", text, route.points[0])

    def _has_exit_on_level(self, point: Point) -> bool:
        exits = (each.at for each in self._escape.exits)
        own, *others = storeys_of(self._layout.site).numbers_at((point, *exits))
        return own in others

    def _routes(self) -> Iterator[EscapeRoute]:
        """The shortest from each port."""
        ends, doors = self._ends, self._escape.exits
        start, door = np.indices((len(ends.legs), len(doors))).reshape(2, -1)
        measured, bends = self._router.measure(ends.stands[start], self._exits[door])
        last_legs = lengths(self._exits - np.reshape([each.at for each in doors], (-1, 2)))
        total = ends.legs[start] + measured + last_legs[door]
        best = least_of_each(np.repeat(np.arange(len(self._ports)), ends.counts)[start], total)
        for port, (row, at) in enumerate(self._ports):
            name = self._layout.arrays.facilities[row].id
            origin = self._layout.layout.placements[name].to_site(at or (0.0, 0.0))
            if not doors or math.isinf(total[way := best[port]]):
                yield EscapeRoute(name, None, math.inf, (origin,))
            else:
                first, last = (
                    tuple(p.tolist()) for p in (ends.stands[start[way]], self._exits[door[way]])
                )
                points = path_through(origin, [first, *bends(way), last], doors[door[way]].at)
                yield EscapeRoute(name, doors[door[way]].id, float(total[way]), points)
