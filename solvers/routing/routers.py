"""A router for each metric, and the cache that a caller keeps them in."""

import math
import threading
from collections.abc import Callable, Hashable
from typing import Any, Protocol, TypeVar

import numpy as np

from solvers.geometry.arrays import Floats, lengths
from solvers.geometry.boxes import Box
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.site import SiteShapes
from solvers.model import Metric, Point
from solvers.routing.free_space import FreeSpaceRouter, Measured
from solvers.routing.network import PassageNetwork
from solvers.routing.obstacles import Obstacles
from solvers.routing.passages import PassageRouter
from solvers.routing.visibility_graph import VisibilityGraph

Made = TypeVar("Made")

MAX_CACHED = 24


class Router(Protocol):
    # Whether facilities are among its obstacles, so that it holds for one set of placements only.
    depends_on_placements: bool

    def measure(self, starts: Floats, ends: Floats) -> Measured:
        """From each start to its end. The length is infinite where there is no way."""


class StraightRouter:
    depends_on_placements = False

    def measure(self, starts: Floats, ends: Floats) -> Measured:
        return lengths(ends - starts), lambda trip: []


class RectilinearRouter:
    depends_on_placements = False

    def measure(self, starts: Floats, ends: Floats) -> Measured:
        def bends(trip: int) -> list[Point]:
            return [(ends.item(trip, 0), starts.item(trip, 1))]

        sides = np.abs(ends - starts)
        return sides[:, 0] + sides[:, 1], bends


_STRAIGHT, _RECTILINEAR = StraightRouter(), RectilinearRouter()


class RouterCache:
    """Keeps the latest routers and distance tables. Threads may share one."""

    def __init__(self) -> None:
        self._made: dict[Hashable, Any] = {}
        self._lock = threading.Lock()

    def router(self, layout: ResolvedLayout, metric: Metric, width: float = 0.0) -> Router:
        """For a traveller of that width. One without a width passes through facilities."""
        shapes = layout.shapes
        if metric == "rectilinear":
            return _RECTILINEAR
        if metric == "euclidean" or (metric == "around_walls" and not width and not shapes.bounds):
            return _STRAIGHT
        if not width:
            kind = self.passages if metric == "passages" else self.free_space
            return kind(shapes, layout.extent)
        bodies = layout.bodies[layout.bodies.placed].polygons()
        obstacles = Obstacles.of(shapes, shapes.span(layout.extent), bodies)
        router = FreeSpaceRouter(VisibilityGraph(obstacles, width))
        return _along(shapes, router) if metric == "passages" else router

    def free_space(self, shapes: SiteShapes, extent: Box | None = None) -> FreeSpaceRouter:
        """`extent` is the box round the trips' ends, which matters on open ground."""
        span = _steady_span(shapes, extent)
        return self.get(
            (FreeSpaceRouter, shapes, span),
            lambda: FreeSpaceRouter(VisibilityGraph(Obstacles.of(shapes, span))),
        )

    def passages(self, shapes: SiteShapes, extent: Box | None = None) -> PassageRouter:
        router = self.free_space(shapes, extent)
        return self.get((PassageRouter, router), lambda: _along(shapes, router))

    def get(self, key: Hashable, make: Callable[[], Made]) -> Made:
        """What is kept under `key`, or else what `make` returns."""
        made = self._made.get(key) or make()
        with self._lock:
            made = self._made[key] = self._made.pop(key, made)
            if len(self._made) > MAX_CACHED:
                del self._made[next(iter(self._made))]
        return made


def _along(shapes: SiteShapes, router: FreeSpaceRouter) -> PassageRouter:
    return PassageRouter(router, PassageNetwork(shapes.site.passages, router.visibility.tolerance))


def _steady_span(shapes: SiteShapes, extent: Box | None) -> float:
    """On open ground the span follows the layout. Rounded, it seldom changes."""
    span = shapes.span(extent)
    return span if shapes.site.floor else 2.0 ** round(math.log2(span))
