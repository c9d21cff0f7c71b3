"""One way to measure trips for each metric, cached by site."""

import math
from functools import lru_cache
from typing import Protocol

import numpy as np

from solvers.geometry.arrays import Floats, lengths
from solvers.geometry.boxes import Box
from solvers.geometry.site import SiteShapes
from solvers.model import Metric, Point
from solvers.routing.free_space import FreeSpaceRouter, Measured
from solvers.routing.network import PassageNetwork
from solvers.routing.passages import PassageRouter
from solvers.routing.visibility_graph import VisibilityGraph


class Router(Protocol):
    def measure(self, starts: Floats, ends: Floats) -> Measured:
        """From each start to its end. The length is infinite where there is no way."""


class Straight:
    def measure(self, starts: Floats, ends: Floats) -> Measured:
        return lengths(ends - starts), lambda trip: []


class Rectilinear:
    def measure(self, starts: Floats, ends: Floats) -> Measured:
        def bends(trip: int) -> list[Point]:
            return [(ends.item(trip, 0), starts.item(trip, 1))]

        sides = np.abs(ends - starts)
        return sides[:, 0] + sides[:, 1], bends


_STRAIGHT, _RECTILINEAR = Straight(), Rectilinear()


def ruler_for(shapes: SiteShapes, metric: Metric, standing: Box | None = None) -> Router:
    """`standing` is the box round the trips' ends, which matters on open ground."""
    if metric == "rectilinear":
        return _RECTILINEAR
    if metric == "passages":
        return driving_on(shapes, standing)
    if metric == "euclidean" or shapes.bounds is None:
        return _STRAIGHT
    return walking_on(shapes, standing)


def walking_on(shapes: SiteShapes, standing: Box | None = None) -> FreeSpaceRouter:
    return _walking(shapes, _steady_span(shapes, standing))


def driving_on(shapes: SiteShapes, standing: Box | None = None) -> PassageRouter:
    return _driving(shapes, _steady_span(shapes, standing))


def _steady_span(shapes: SiteShapes, standing: Box | None) -> float:
    """On open ground the span follows the layout. Rounded, it seldom changes."""
    span = shapes.span(standing)
    return span if shapes.site.floor else 2.0 ** round(math.log2(span))


@lru_cache(maxsize=8)
def _walking(shapes: SiteShapes, span: float) -> FreeSpaceRouter:
    return FreeSpaceRouter(VisibilityGraph(shapes, span))


@lru_cache(maxsize=8)
def _driving(shapes: SiteShapes, span: float) -> PassageRouter:
    free_space = _walking(shapes, span)
    return PassageRouter(
        free_space, PassageNetwork(shapes.site.passages, free_space.visibility.tolerance)
    )
