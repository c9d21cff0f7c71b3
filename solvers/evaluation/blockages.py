"""Says what is in the way of a trip that has no route, and by how much."""

from functools import cache, cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.formatting import called, length_text
from solvers.geometry.arrays import Floats
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Passage, Point, Traveller
from solvers.routing.bottlenecks import Gap, GapFinder
from solvers.routing.free_space import FreeSpaceRouter
from solvers.routing.network import PassageNetwork
from solvers.routing.passages import PassageRouter

Reason = tuple[str, Point | None]


class Blockages:
    """For one traveller with a width, in one layout."""

    def __init__(
        self, layout: ResolvedLayout, traveller: Traveller, who: str, router: FreeSpaceRouter
    ) -> None:
        self._layout, self._traveller, self._router = layout, traveller, router
        self._need = f"{who} needs {self._length(traveller.width)}"
        self._who, self._rows = who, layout.bodies.placed.tolist()
        self._link_reason = cache(self._find_link_reason)

    def between(self, source: int, starts: Floats, target: int, ends: Floats) -> Reason:
        """Why there is no way between the points from which two facilities are served."""
        for row, stands in ((source, starts), (target, ends)):
            if reason := self._stand_reason(row, stands):
                return reason
        starts, ends = self._free(starts), self._free(ends)
        if self._traveller.metric != "passages":
            return self._gap_reason(self._gaps.narrowest(starts, shapely.MultiPoint(ends)))
        if not self._admitting:
            return f"there is no passage that {self._who} may use", None
        reason = self._link_reason(starts.tobytes()) or self._link_reason(ends.tobytes())
        return reason or self._network_reason(starts[:1], ends[:1])

    def to_any(self, row: int, stands: Floats, goals: Floats) -> Reason:
        """Why there is no way from a facility to any of these points."""
        return self._stand_reason(row, stands) or self._gap_reason(
            self._gaps.narrowest(self._free(stands), shapely.MultiPoint(goals))
        )

    def nearest_name(self, point: Point) -> str:
        """Of what stands nearest, apart from the outline."""
        distances = shapely.distance(self._gaps.obstacles[:-1], shapely.Point(point))
        is_near = len(distances) and distances.min() < self._traveller.width
        return self._names[int(distances.argmin()) if is_near else -1]

    @cached_property
    def _gaps(self) -> GapFinder:
        obstacles = self._router.visibility.obstacles
        shapes = [*obstacles.bodies, *obstacles.solids]
        return GapFinder(shapes, obstacles.ground, len(obstacles.bodies), self._traveller.width)

    @cached_property
    def _names(self) -> list[str]:
        site = self._layout.site
        return [
            *map(self._layout.arrays.label, self._rows),
            *(called("wall", wall.id) for wall in site.walls),
            *(called("obstacle", obstacle.id) for obstacle in site.obstacles),
            "the outer wall",
        ]

    @cached_property
    def _admitting(self) -> tuple[Passage, ...]:
        return tuple(p for p in self._layout.site.passages if p.admits(self._traveller.vehicle))

    def _length(self, length: float) -> str:
        return length_text(length, self._layout.project.units)

    def _free(self, points: Floats) -> Floats:
        return points[self._router.visibility.region.holds(points)]

    def _stand_reason(self, row: int, stands: Floats) -> Reason | None:
        if len(self._free(stands)):
            return None
        gaps = (self._gaps.gap_at((x, y), self._rows.index(row)) for x, y in stands.tolist())
        return self._gap_reason(max(filter(None, gaps), default=None))

    def _gap_reason(self, gap: Gap | None) -> Reason:
        if gap is None:
            return "walls leave no way through", None
        one, other = self._names[gap.one], self._names[gap.other]
        place = f"at an opening of {one}" if gap.one == gap.other else f"between {one} and {other}"
        room = self._length(gap.width) if gap.width > self._traveller.width / 40 else "no room"
        return f"{self._need}; {room} {place}", gap.where

    def _find_link_reason(self, stands: bytes) -> Reason | None:
        """Unless one of these points has a way to a centre line."""
        points, lines = np.frombuffer(stands).reshape(-1, 2), self._centre_lines
        parts = shapely.get_parts(self._router.visibility.room)
        holds = shapely.intersects(parts, shapely.MultiPoint(points))
        if shapely.intersects(parts[holds], lines).any():
            return None
        return self._gap_reason(self._gaps.narrowest(points, lines))

    @cached_property
    def _centre_lines(self) -> BaseGeometry:
        return shapely.MultiLineString([passage.points for passage in self._admitting])

    @cached_property
    def _as_if_clear(self) -> PassageRouter:
        return PassageRouter(
            self._router, PassageNetwork.of(self._admitting, self._layout.tolerance)
        )

    def _network_reason(self, start: Floats, end: Floats) -> Reason:
        """Follows the route that there would be if every passage were wide and clear."""
        (length,), bends = self._as_if_clear.measure(start, end)
        if not np.isfinite(length):
            return f"the passages that {self._who} may use do not join, or run one way", None
        width, slack = self._traveller.width, self._layout.tolerance
        for piece in map(shapely.LineString, pairwise(bends(0))):
            middle = piece.centroid
            under = [
                p
                for p in self._admitting
                if shapely.LineString(p.points).distance(middle) < 4 * slack
            ]
            if under and (widest := max(under, key=lambda p: p.width)).width < width - slack:
                name = called("passage", widest.id)
                return f"{self._need}; {name} is {self._length(widest.width)} wide", (
                    middle.x,
                    middle.y,
                )
            if under and (blocked := piece.difference(self._router.visibility.room)).length > slack:
                spot = shapely.get_parts(blocked)[0].centroid
                name, where = called("passage", under[0].id), (spot.x, spot.y)
                gap = min(shapely.distance(self._gaps.obstacles, shapely.get_parts(blocked)[0]))
                reason = (
                    f"{self.nearest_name(where)} is {self._length(gap)} from the middle of {name}"
                )
                return f"{self._need}; {reason}", where
        return f"{self._need}, and no passages that wide join the two", None
