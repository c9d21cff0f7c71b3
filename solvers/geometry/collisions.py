"""Collision queries: bodies against the site, and against each other."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.formatting import called
from solvers.geometry.arrays import Flags, Floats, Indices, batches, lengths, ranges
from solvers.geometry.bodies import Bodies
from solvers.geometry.polygons import Region, areas_of, edges_of, segments
from solvers.geometry.site import SiteShapes
from solvers.model import Point


class Enclosure:
    """An area that bodies must stay in."""

    def __init__(self, shape: BaseGeometry) -> None:
        self._region = Region(shape)
        upright = not shape.is_empty and shape.equals(shape.envelope)
        self._box = np.reshape(shape.bounds, (2, 2)) if upright else None

    def left_by(self, bodies: Bodies) -> Flags:
        if self._box is None:
            return ~self._region.covers(bodies.polygons())
        low, high = self._box
        out = (bodies.corners[0] < low) | (bodies.corners[1] > high)
        return out[:, 0] | out[:, 1]


class Keepouts:
    """Shapes that bodies must stay out of, each with the name of its rule and its own."""

    def __init__(self, named: Sequence[tuple[str, str, BaseGeometry]]) -> None:
        self.named = named
        self._tree = shapely.STRtree([shape for _, _, shape in named])

    def met_by(self, bodies: Bodies) -> Indices:
        """Two rows: of the bodies, and of the shapes that they meet."""
        if not self.named:
            return np.zeros((2, 0), np.intp)
        return self._tree.query(bodies.polygons(), "intersects")

    def contact(self, shape: int, bodies: Bodies, row: int) -> Point:
        """Of the part of a shape that a body covers, the point nearest to its centre."""
        whole = self.named[shape][2]
        covered = whole.intersection(bodies[np.array([row])].polygons()[0])
        centre = shapely.Point(bodies.middle(row))
        x, y = shapely.shortest_line(whole if covered.is_empty else covered, centre).coords[0]
        return x, y


class SiteIndex:
    """A site's shapes, indexed by the way in which they restrict a body."""

    def __init__(self, shapes: SiteShapes) -> None:
        self.shapes, site = shapes, shapes.site
        self.floor = None if shapes.floor is None else Enclosure(shapes.floor)
        self.inside = None if shapes.inside is None else Enclosure(shapes.inside)
        self.zones = {name: Enclosure(shape) for name, shape in shapes.zones.items()}
        # Neither a body nor its clearance meets these.
        self.solids = Keepouts(
            _named("wall", site.walls, shapes.walls)
            + _named("obstacle", site.obstacles, shapes.obstacles)
        )
        # No body meets these, but a clearance may.
        self.clear_areas = Keepouts(
            _named("passage", site.passages, shapes.passages)
            + [("approach", name, area) for name, area in shapes.approaches]
        )

    @cached_property
    def _passage_edge(self) -> tuple[Floats, Floats, shapely.STRtree]:
        starts, ends = edges_of(self.shapes.passage_area)
        return starts, ends, shapely.STRtree(segments(starts, ends))

    def lack_frontage(self, bodies: Bodies, tolerance: float) -> Flags:
        """Whether each, with its clearance, has too little passage edge along or under it."""
        return self.missing_frontage(bodies, tolerance) > tolerance

    def missing_frontage(self, bodies: Bodies, tolerance: float) -> Floats:
        """Half the shorter side of each, less the passage edge that it has."""
        starts, ends, tree = self._passage_edge
        outer = bodies.with_clearance(tolerance)
        boxes = shapely.box(*outer.corners[0].T, *outer.corners[1].T)
        row, edge = tree.query(boxes)
        starts, ends = starts[edge], ends[edge]
        covered = outer[row].share_of(starts, ends) * lengths(ends - starts)
        return bodies.half_size.min(axis=1) - np.bincount(row, covered, len(outer.centre))


def _named(
    rule: str, items: Sequence, shapes: Sequence[BaseGeometry]
) -> list[tuple[str, str, BaseGeometry]]:
    return [(rule, called(rule, item.id), shape) for item, shape in zip(items, shapes, strict=True)]


site_index = lru_cache(maxsize=16)(SiteIndex)


def thickness(shape: BaseGeometry) -> float:
    """The least width of its thickest piece: about how far two shapes that share it overlap."""
    pieces = shapely.get_parts(areas_of(shape))
    corners = shapely.get_coordinates(shapely.oriented_envelope(pieces))
    if len(corners) != 5 * len(pieces):  # slivers too thin to have a rectangle round them
        return 0.0
    return float(lengths(np.diff(corners.reshape(-1, 5, 2), axis=1)).min(axis=1).max(initial=0.0))


def near_pairs(bodies: Bodies, rows: Indices) -> Iterator[tuple[Indices, Indices]]:
    """Batches of the pairs whose upright boxes meet, by sweep and prune."""
    if len(rows) < 2:
        return
    along = int(np.ptp(bodies.centre[rows], axis=0).argmax())
    low, high = (corner.T for corner in bodies.corners)
    order = rows[np.argsort(low[along, rows], kind="stable")]
    following = np.arange(1, len(order) + 1)
    counts = np.searchsorted(low[along, order], high[along, order], "right") - following
    bottom, top = low[1 - along, order], high[1 - along, order]
    for batch in batches(len(order), int(counts.max())):
        first, second = ranges(following[batch], counts[batch])
        first += batch.start
        near = (bottom[first] <= top[second]) & (bottom[second] <= top[first])
        if near.any():
            first, second = order[first[near]], order[second[near]]
            yield np.minimum(first, second), np.maximum(first, second)
