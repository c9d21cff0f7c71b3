"""How the levels, which lie side by side in the plan, stand above one another."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np
import shapely

from solvers.geometry.polygons import polygon
from solvers.model import METRES, Floor, Level, Lift, Point, Site, Units, Vertex

GROUND_FLOOR = "Ground floor"
# In metres, from one storey to the next, where no elevation is given.
USUAL_HEIGHT = 6.0


@dataclass(frozen=True, eq=False)
class Storey:
    # The level's, or "" for the floor.
    id: str
    name: str
    shape: shapely.Polygon
    # From a point of the floor to the point of this storey that lies above it.
    offset: Point
    elevation: float
    # Its outline and margin. Only the ground floor has doors in its outline.
    floor: Floor

    def holds(self, point: Point) -> bool:
        return bool(shapely.intersects_xy(self.shape, *point))

    def to(self, other: "Storey", point: Point) -> Point:
        """The point of `other` that lies above or below a point of this one."""
        (x, y), (own_x, own_y), (other_x, other_y) = point, self.offset, other.offset
        return round(x - own_x + other_x, 9), round(y - own_y + other_y, 9)


class Storeys(tuple[Storey, ...]):
    """From the bottom up. Empty on open ground."""

    def named(self, name: str | None) -> Storey | None:
        """By its id."""
        return next((storey for storey in self if storey.id == name), None)

    def at(self, point: Point) -> Storey:
        return self[self.numbers_at([point])[0]]

    def under(self, points: Sequence[Vertex]) -> Storey:
        """That of a line or an outline."""
        return self[self.numbers_under([points])[0]]

    def numbers_under(self, lines: Iterable[Sequence[Vertex]]) -> list[int]:
        """Each counts where the middle between its first and its halfway vertex lies."""
        pairs = ((line[0], line[len(line) // 2]) for line in lines)
        return self.numbers_at(((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in pairs)

    def numbers_at(self, points: Iterable[Point]) -> list[int]:
        """For each point, the index of the nearest storey."""
        spots = np.array([point[:2] for point in points], float).reshape(-1, 2)
        if len(self) < 2:
            return [0] * len(spots)
        shapes = np.array([storey.shape for storey in self], object)
        return shapely.distance(shapes[:, None], shapely.points(spots)).argmin(axis=0).tolist()


def storeys_of(site: Site, units: Units = "m") -> Storeys:
    """What a level does not say follows from the lifts, and else from its place in the list."""
    return _storeys(site.floor, site.levels, site.lifts, units) if site.floor else Storeys()


def floor_at(site: Site, point: Point) -> Floor | None:
    """The nearest level, as a floor."""
    return storeys_of(site).at(point).floor if site.levels else site.floor


def are_joined(site: Site, one: Point, other: Point) -> bool:
    """Whether two points are on one level, or lifts lead from the one's level to the other's."""
    if not site.levels:
        return True
    storeys = storeys_of(site)
    start, goal = storeys.numbers_at((one, other))
    reached, served = {start}, [set(storeys.numbers_at(lift.stops)) for lift in site.lifts]
    for _ in served:
        reached = reached.union(*(levels for levels in served if levels & reached))
    return goal in reached


@lru_cache(maxsize=32)
def _storeys(
    floor: Floor, levels: tuple[Level, ...], lifts: tuple[Lift, ...], units: Units
) -> Storeys:
    ground = Storey("", floor.name or GROUND_FLOOR, polygon(floor.outline), (0.0, 0.0), 0.0, floor)
    floors = (Floor(level.outline, floor.margin, name=level.id) for level in levels)
    listed = Storeys(
        (ground, *(Storey(f.name, f.name, polygon(f.outline), (0, 0), 0, f) for f in floors))
    )
    stops = [list(zip(listed.numbers_at(lift.stops), lift.stops, strict=True)) for lift in lifts]
    offsets, ranks = _offsets(listed, levels, stops), _ranks(len(listed), stops)
    found, height = [ground], USUAL_HEIGHT / METRES[units]
    for index, level in enumerate(levels, 1):
        usual = float(f"{(ranks[index] - ranks[0]) * height:.3g}")
        elevation = usual if level.elevation is None else level.elevation
        found.append(replace(listed[index], offset=offsets[index], elevation=elevation))
    return Storeys(sorted(found, key=lambda storey: storey.elevation))


# For each lift, its stops with the indices of their levels.
_Stops = list[list[tuple[int, Point]]]


def _offsets(listed: Storeys, levels: tuple[Level, ...], stops: _Stops) -> dict[int, Point]:
    """A lift goes straight up. Without one, the lower left corners lie above each other."""
    known = {0: (0.0, 0.0)} | {n: each.offset for n, each in enumerate(levels, 1) if each.offset}
    rides = [ride for own in stops for pair in pairwise(own) for ride in (pair, pair[::-1])]
    while len(known) < len(listed):
        ride = next(
            (ride for ride in rides if ride[0][0] in known and ride[1][0] not in known), None
        )
        alone = min(set(range(len(listed))) - known.keys())
        corners = [(index, listed[index].shape.bounds[:2]) for index in (0, alone)]
        (start, (x, y)), (end, (end_x, end_y)) = ride or corners
        known[end] = round(known[start][0] + end_x - x, 9), round(known[start][1] + end_y - y, 9)
    return known


def _ranks(count: int, stops: _Stops) -> dict[int, int]:
    """In the order of the list, unless a lift has a level below one that comes before it."""
    below: dict[int, set[int]] = {index: set() for index in range(count)}
    for own in stops:
        for (lower, _), (upper, _) in pairwise(own):
            below[upper] |= {lower} - {upper}
    with suppress(CycleError):
        TopologicalSorter(below).prepare()
        order: list[int] = []
        while len(order) < count:
            order.append(min(n for n in below if n not in order and below[n].issubset(order)))
        return {index: rank for rank, index in enumerate(order)}
    return {index: index for index in range(count)}
