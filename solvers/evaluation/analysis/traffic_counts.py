"""The trips on each stretch of passage and through each door."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from shapely import LineString

from solvers.evaluation.analysis.rides import without_rides
from solvers.evaluation.verdict import Route
from solvers.model import Passage, Point, Site, Wall

# Of a passage's or a door's width: how far from it a route may be and still count.
SLACK = 1e-3


@dataclass(frozen=True)
class Stretch:
    """A straight piece of a passage with the same trips all along, both ways together."""

    passage: str
    start: Point
    end: Point
    trips: float


@dataclass(frozen=True)
class DoorTraffic:
    wall: str
    index: int
    where: Point
    trips: float


@dataclass(frozen=True)
class Traffic:
    # In order along each passage, unused stretches included.
    stretches: tuple[Stretch, ...]
    doors: tuple[DoorTraffic, ...]


@dataclass(frozen=True)
class _Legs:
    """The straight legs of all routes. Points are complex numbers."""

    starts: NDArray[np.complex128]
    ends: NDArray[np.complex128]
    trips: NDArray[np.float64]

    def seen_from(self, start: complex, end: complex) -> "_Legs":
        """The legs in a frame whose x axis runs from `start` towards `end`."""
        heading = (end - start) / abs(end - start)
        return _Legs((self.starts - start) / heading, (self.ends - start) / heading, self.trips)


def traffic(site: Site, routes: Iterable[Route]) -> Traffic:
    legs = _legs_of(without_rides(site.lifts, routes))
    return Traffic(
        tuple(stretch for passage in site.passages for stretch in _stretches(passage, legs)),
        tuple(door for wall in site.walls for door in _doors(wall, legs)),
    )


def _legs_of(routes: Iterable[Route]) -> _Legs:
    trips: dict[tuple[Point, Point], float] = defaultdict(float)
    for route in routes:
        if math.isfinite(route.length):
            for leg in pairwise(route.points):
                trips[leg] += route.flow.amount
    points = np.array(list(trips), dtype=float).reshape(-1, 4).view(complex)
    return _Legs(points[:, 0], points[:, 1], np.array(list(trips.values()), dtype=float))


def _stretches(passage: Passage, legs: _Legs) -> Iterator[Stretch]:
    for first, second in pairwise(passage.points):
        start, end = complex(*first), complex(*second)
        if length := abs(end - start):
            for low, high, trips in _loads(legs.seen_from(start, end), length, passage.width):
                a, b = (start + (end - start) * (at / length) for at in (low, high))
                yield Stretch(passage.id, (a.real, a.imag), (b.real, b.imag), trips)


def _loads(legs: _Legs, length: float, width: float) -> list[tuple[float, float, float]]:
    """From, to and trips, along the x axis from 0 to `length`."""
    slack = SLACK * width
    on_line = (abs(legs.starts.imag) <= slack) & (abs(legs.ends.imag) <= slack)
    lows, highs = np.sort([legs.starts.real[on_line], legs.ends.real[on_line]], axis=0)
    trips = legs.trips[on_line]
    cuts = np.unique(np.concatenate([lows, highs]))
    cuts = cuts[(np.diff(cuts, prepend=-np.inf) > slack) & (cuts > slack) & (cuts < length - slack)]
    loads: list[tuple[float, float, float]] = []
    for low, high in pairwise([0.0, *cuts.tolist(), length]):
        middle = (low + high) / 2
        load = float(trips[(lows <= middle) & (middle < highs)].sum())
        if loads and math.isclose(loads[-1][2], load):
            low = loads.pop()[0]
        loads.append((low, high, load))
    return loads


def _doors(wall: Wall, legs: _Legs) -> Iterator[DoorTraffic]:
    for index, door in enumerate(wall.doors):
        line = LineString(wall.points)
        start, middle, end = (
            complex(*line.interpolate(max(0.0, door.at + side * door.width / 2)).coords[0])
            for side in (-1, 0, 1)
        )
        trips = _crossings(legs.seen_from(start, end), abs(end - start)) if start != end else 0.0
        yield DoorTraffic(wall.id, index, (middle.real, middle.imag), trips)


def _crossings(legs: _Legs, width: float) -> float:
    """The trips that cross the x axis between 0 and `width`."""
    across = (legs.starts.imag > 0) != (legs.ends.imag > 0)
    starts, ends = legs.starts[across], legs.ends[across]
    at = starts.real + (ends - starts).real * starts.imag / (starts - ends).imag
    return float(legs.trips[across][abs(at - width / 2) <= (0.5 + SLACK) * width].sum())
