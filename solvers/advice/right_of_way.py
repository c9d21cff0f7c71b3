"""Whether a body that is put somewhere leaves every way of a traveller open."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from solvers.geometry.arrays import Flags, Indices
from solvers.geometry.bodies import Bodies
from solvers.model import Point, Site
from solvers.routing.free_space import Router
from solvers.routing.routers import free_space_of, network_of


class Way(NamedTuple):
    """The line that a traveller's centre takes."""

    points: Sequence[Point]
    # How much longer it may become.
    spare: float = math.inf


class RightOfWay:
    """A body may stand on a way if there is surely another round it. In doubt it may not.

    It may never stand on a way's end, on a lift's stop or on a centre line that is in use.
    """

    def __init__(self, router: Router, site: Site, ways: Sequence[Way]) -> None:
        self._ways, self._lines = ways, shapely.STRtree(_lines(ways))
        visibility, network = free_space_of(router).visibility, network_of(router)
        self._room, self._half = visibility.room, visibility.width / 2
        self._slack = 4 * visibility.tolerance
        points = [way.points[end] for way in ways for end in (0, -1)]
        points += (stop for lift in site.lifts for stop in lift.stops)
        lanes = network.lines.geometries if network else ()
        self._fixed = shapely.STRtree([*map(shapely.Point, points), *lanes])

    def is_kept(self, bodies: Bodies, own: Sequence[Sequence[Way]]) -> Flags:
        """For each body. `own` has the further ways that exist only with that body."""
        blocked = bodies.grown(self._half - self._slack).polygons()
        good = np.ones(len(blocked), bool)
        good[self._fixed.query(blocked, "intersects")[0]] = False
        crossed = self._crossed(blocked, own, np.flatnonzero(good))
        rows = np.array(list(crossed), np.intp)
        # Where the traveller can follow the body's edge in one piece, that leads round it.
        edges = shapely.boundary(bodies[rows].grown(self._half).polygons())
        arcs = shapely.line_merge(shapely.intersection(edges, self._room))
        for row, arc, count in zip(rows, arcs, shapely.get_num_geometries(arcs), strict=True):
            spare = min(way.spare for way in crossed[row])
            if count == 1:
                good[row] = arc.length <= spare
            else:
                good[row] = spare == math.inf and self._stay_joined(blocked[row], crossed[row])
        return good

    def _crossed(
        self, blocked: np.ndarray, own: Sequence[Sequence[Way]], rows: Indices
    ) -> dict[int, list[Way]]:
        """The ways that each of these rows' areas lies on, if any."""
        found: dict[int, list[Way]] = {}
        for place, way in self._lines.query(blocked[rows], "intersects").T.tolist():
            found.setdefault(int(rows[place]), []).append(self._ways[way])
        pairs = [(row, way) for row in rows.tolist() for way in own[row]]
        areas, lines = blocked[[row for row, _ in pairs]], _lines([way for _, way in pairs])
        for number in np.flatnonzero(shapely.intersects(areas, lines)).tolist():
            found.setdefault(pairs[number][0], []).append(pairs[number][1])
        return found

    def _stay_joined(self, blocked: shapely.Polygon, ways: Sequence[Way]) -> bool:
        """Whether the area cuts no point of these ways off from the others."""
        parts = shapely.get_parts(self._room)
        x, y = np.array([point for way in ways for point in way.points]).T
        for part in parts[shapely.intersects(parts, blocked)]:
            pieces = shapely.get_parts(part.difference(blocked))
            if len(pieces) > 1 and shapely.intersects_xy(pieces[:, None], x, y).any(1).sum() > 1:
                return False
        return True


def _lines(ways: Sequence[Way]) -> np.ndarray:
    """The last point is doubled, so that a way of one point is a line too."""
    points = [point for way in ways for point in (*way.points, way.points[-1])]
    owners = np.arange(len(ways)).repeat([len(way.points) + 1 for way in ways])
    return np.asarray(shapely.linestrings(np.reshape(points, (-1, 2)), indices=owners))
