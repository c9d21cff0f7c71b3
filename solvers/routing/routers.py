"""A router for each metric, and the cache that a caller keeps them in."""

import math
import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np

from solvers.geometry.arrays import Floats, lengths
from solvers.geometry.boxes import Box
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.site import SiteShapes
from solvers.model import Point, Traveller
from solvers.progress import cancellable_hold
from solvers.routing.free_space import FreeSpaceRouter, Measured, Router
from solvers.routing.lifts import LiftRouter, OneLevelRouter
from solvers.routing.network import PassageNetwork
from solvers.routing.obstacles import Obstacles
from solvers.routing.passages import PassageRouter
from solvers.routing.visibility_graph import VisibilityGraph

Made = TypeVar("Made")

MAX_CACHED = 24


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
        self._making: dict[Hashable, threading.Lock] = {}
        self._lock = threading.Lock()

    def router(self, layout: ResolvedLayout, traveller: Traveller) -> Router:
        shapes, router = layout.shapes, self._on_one_level(layout, traveller)
        if not shapes.site.levels and not shapes.site.lifts:
            return router

        def between_levels() -> Router:
            is_direct = router in (_RECTILINEAR, _STRAIGHT) and shapes.site.levels
            kept = OneLevelRouter(router, shapes.levels) if is_direct else router
            return LiftRouter(kept, shapes.site.lifts) if shapes.site.lifts else kept

        if router.depends_on_placements:
            return between_levels()
        return self.get(("lifts", router, shapes), between_levels)

    def _on_one_level(self, layout: ResolvedLayout, traveller: Traveller) -> Router:
        shapes, (metric, width, vehicle) = layout.shapes, traveller
        if metric == "rectilinear":
            return _RECTILINEAR
        if metric == "euclidean" or (metric == "around_walls" and not width and not shapes.bounds):
            return _STRAIGHT
        if not width and metric == "passages":
            return self.passages(shapes, layout.extent, vehicle)
        if not width:
            return self.free_space(shapes, layout.extent)
        bodies = layout.bodies[layout.bodies.placed].polygons()
        obstacles = Obstacles.of(shapes, shapes.span(layout.extent), bodies)
        router = FreeSpaceRouter(VisibilityGraph(obstacles, width))
        return _along(shapes, router, vehicle) if metric == "passages" else router

    def free_space(self, shapes: SiteShapes, extent: Box | None = None) -> FreeSpaceRouter:
        """`extent` is the box round the trips' ends, which matters on open ground."""
        span = _steady_span(shapes, extent)
        return self.get(
            (FreeSpaceRouter, shapes, span),
            lambda: FreeSpaceRouter(VisibilityGraph(Obstacles.of(shapes, span))),
        )

    def passages(
        self, shapes: SiteShapes, extent: Box | None = None, vehicle: str | None = None
    ) -> PassageRouter:
        router = self.free_space(shapes, extent)
        return self.get((PassageRouter, router, vehicle), lambda: _along(shapes, router, vehicle))

    def get(self, key: Hashable, make: Callable[[], Made]) -> Made:
        """What is kept under `key`, or else what `make` returns."""
        made = self._made.get(key) or self._make_once(key, make)
        with self._lock:
            made = self._made[key] = self._made.pop(key, made)
            if len(self._made) > MAX_CACHED:
                del self._made[next(iter(self._made))]
        return made

    def _make_once(self, key: Hashable, make: Callable[[], Made]) -> Made:
        """A thread waits for another that is making the same, unless that one is cancelled."""
        making = self._making.setdefault(key, threading.Lock())
        with cancellable_hold(making):
            try:
                made = self._made.get(key) or make()
                with self._lock:
                    return self._made.setdefault(key, made)
            finally:
                self._making.pop(key, None)


def free_space_of(router: Router) -> FreeSpaceRouter:
    """The router round obstacles that a routed metric is built on."""
    router = router.router if isinstance(router, LiftRouter) else router
    router = router.free_space if isinstance(router, PassageRouter) else router
    assert isinstance(router, FreeSpaceRouter)
    return router


def network_of(router: Router) -> PassageNetwork | None:
    """The centre lines that it follows, under the metric `passages`."""
    router = router.router if isinstance(router, LiftRouter) else router
    return router.network if isinstance(router, PassageRouter) else None


def _along(shapes: SiteShapes, router: FreeSpaceRouter, vehicle: str | None) -> PassageRouter:
    visibility = router.visibility
    least = visibility.width - visibility.tolerance
    usable = [p for p in shapes.site.passages if p.admits(vehicle) and p.width >= least]
    room = visibility.room if visibility.width else None
    return PassageRouter(router, PassageNetwork.of(usable, visibility.tolerance, room))


def _steady_span(shapes: SiteShapes, extent: Box | None) -> float:
    """On open ground the span follows the layout. Rounded, it seldom changes."""
    span = shapes.span(extent)
    return span if shapes.site.floor else 2.0 ** round(math.log2(span))
