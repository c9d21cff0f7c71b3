"""The shapes of a site and of its facilities, as shapely geometry."""

import math
import threading
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import substring

from solvers.geometry.arrays import Flags, Floats
from solvers.geometry.boxes import Box, rectangle
from solvers.memoising import by_identity
from solvers.model import Door, Outline, Placement, Point, Project, Site, Wall

# Of the longer side of the box round the floor.
LENGTH_TOLERANCE = 1e-6
# Of the area or the aspect ratio itself.
RATIO_TOLERANCE = 1e-5
ARC_STEPS = 256


def polygon(outline: Outline) -> Polygon:
    """The polygon of an outline, with its curved edges flattened."""
    if not any(len(vertex) > 2 and vertex[2] for vertex in outline):
        return Polygon([vertex[:2] for vertex in outline])
    following = (*outline[1:], outline[0])
    points = np.concatenate([_edge(a, b) for a, b in zip(outline, following, strict=True)])
    return Polygon(np.column_stack([points.real, points.imag]))


def _edge(start: Sequence[float], end: Sequence[float]) -> np.ndarray:
    """The points of an edge as complex numbers, without its end."""
    first = complex(start[0], start[1])
    if len(start) < 3 or not start[2]:
        return np.array([first])
    half = 2 * math.atan(start[2])
    part = half * np.arange(ARC_STEPS) / ARC_STEPS
    # Chords from the first point: unlike the centre, they stay exact as the bulge nears zero.
    chord = complex(end[0], end[1]) - first
    return first + chord * np.sin(part) / math.sin(half) * np.exp(1j * (part - half))


def band(points: Sequence[Point], width: float) -> Polygon:
    """A centre line widened to `width`, with flat ends and mitred corners."""
    return LineString(points).buffer(width / 2, cap_style="flat", join_style="mitre")


def grown(shape: BaseGeometry, by: float) -> BaseGeometry:
    """`shape` widened all round, square at the corners."""
    return shape.buffer(by, join_style="mitre") if by else shape


def body(project: Project, name: str, placement: Placement, grow: float = 0.0) -> Polygon:
    """A facility's rectangle, with `grow` added on all four sides."""
    x, y = (side / 2 + grow for side in project.size_of(name, placement))
    return Polygon([placement.to_site(at) for at in rectangle(-x, -y, x, y)])


def door_band(wall: Wall, door: Door, width: float) -> Polygon:
    """The stretch of the wall's centre line that the door takes, widened to `width`."""
    start = max(0.0, door.at - door.width / 2)
    stretch = substring(LineString(wall.points), start, door.at + door.width / 2)
    return stretch.buffer(width / 2, cap_style="flat", join_style="mitre")


def edges_of(shape: BaseGeometry) -> tuple[Floats, Floats]:
    """The starts and ends of the edges of all polygons in `shape`, with the inside on the left."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    real = (ring[:-1] == ring[1:]) & (points[:-1] != points[1:]).any(axis=1)
    return points[:-1][real], points[1:][real]


def segments(starts: Floats, ends: Floats) -> np.ndarray:
    """An array of straight lines."""
    return np.asarray(shapely.linestrings(np.stack([starts, ends], axis=1)))


class Region:
    """An area that is indexed for many questions, which threads may ask at the same time."""

    def __init__(self, shape: BaseGeometry) -> None:
        # GEOS keeps working state in a prepared shape, hence the copy and the lock.
        self._shape = shapely.from_wkb(shapely.to_wkb(shape))
        self._lock = threading.Lock()
        shapely.prepare(self._shape)

    def covers(self, shapes: np.ndarray) -> Flags:
        with self._lock:
            return shapely.covers(self._shape, shapes)

    def holds(self, points: Floats) -> Flags:
        with self._lock:
            return shapely.intersects_xy(self._shape, points[..., 0], points[..., 1])


class SiteShapes:
    """Each shape is made when first asked for. Tuples follow the order of the site's own.

    Threads share these shapes, so never `shapely.prepare` them: wrap them in a `Region`.
    """

    def __init__(self, site: Site) -> None:
        self.site = site

    @cached_property
    def floor(self) -> Polygon | None:
        return polygon(self.site.floor.outline) if self.site.floor else None

    @cached_property
    def inside(self) -> BaseGeometry | None:
        """The floor less its margin."""
        if self.floor is None or not self.site.floor or not self.site.floor.margin:
            return self.floor
        return self.floor.buffer(-self.site.floor.margin, quad_segs=64)

    @cached_property
    def walls(self) -> tuple[Polygon, ...]:
        """Whole, without openings: what facilities keep out of."""
        return tuple(band(wall.points, wall.thickness) for wall in self.site.walls)

    @cached_property
    def open_walls(self) -> tuple[BaseGeometry, ...]:
        """Less their doors and the passages that cross them: what travel goes round."""
        openings: dict[int, list[Polygon]] = defaultdict(list)
        for index, wall in enumerate(self.site.walls):
            # A little wider than the wall, so that rounding leaves no film across the door.
            openings[index] += [door_band(wall, door, 1.01 * wall.thickness) for door in wall.doors]
        if self.site.walls and self.site.passages:
            tree = shapely.STRtree([LineString(wall.points) for wall in self.site.walls])
            for passage, crossed in tree.query(self.centre_lines, "intersects").T:
                openings[crossed].append(self.passages[passage])
        return tuple(
            whole.difference(shapely.union_all(openings[index])) if openings[index] else whole
            for index, whole in enumerate(self.walls)
        )

    @cached_property
    def doors(self) -> tuple[tuple[Polygon, ...], ...]:
        """For each wall, the opening of each door."""
        return tuple(
            tuple(door_band(wall, door, wall.thickness) for door in wall.doors)
            for wall in self.site.walls
        )

    @cached_property
    def approaches(self) -> tuple[tuple[Wall, Polygon], ...]:
        """For each door that has an approach, its wall and the area kept clear on both sides."""
        return tuple(
            (wall, door_band(wall, door, wall.thickness + 2 * door.approach))
            for wall in self.site.walls
            for door in wall.doors
            if door.approach
        )

    @cached_property
    def obstacles(self) -> tuple[Polygon, ...]:
        return tuple(polygon(obstacle.outline) for obstacle in self.site.obstacles)

    @cached_property
    def passages(self) -> tuple[Polygon, ...]:
        return tuple(band(passage.points, passage.width) for passage in self.site.passages)

    @cached_property
    def centre_lines(self) -> tuple[LineString, ...]:
        return tuple(LineString(passage.points) for passage in self.site.passages)

    @cached_property
    def passage_area(self) -> BaseGeometry:
        """All passages as one area."""
        return shapely.union_all(self.passages) if self.passages else Polygon()

    @cached_property
    def passage_edge(self) -> BaseGeometry:
        """The edge of `passage_area`, which facilities front."""
        return self.passage_area.boundary

    @cached_property
    def zones(self) -> dict[str, Polygon]:
        return {zone.id: polygon(zone.outline) for zone in self.site.zones}

    @cached_property
    def bounds(self) -> Box | None:
        """Of the floor; on open ground, of obstacles and centre lines. None if there is nothing."""
        if self.floor is not None:
            return self.floor.bounds
        walls = [LineString(wall.points) for wall in self.site.walls]
        shapes = [*walls, *self.centre_lines, *self.obstacles]
        return tuple(shapely.total_bounds(shapes).tolist()) if shapes else None

    def span(self, standing: Box | None = None) -> float:
        """The longer side of `bounds`; on open ground, with the box round what is `standing`."""
        boxes = [box for box in (self.bounds, None if self.site.floor else standing) if box]
        x0, y0, x1, y1 = zip(*boxes or [(0.0, 0.0, 1.0, 1.0)], strict=True)
        return max(max(x1) - min(x0), max(y1) - min(y0)) or 1.0

    @property
    def tolerance(self) -> float:
        """How far a length may be off. On open ground a layout that spreads further gets more."""
        return LENGTH_TOLERANCE * self.span()


@by_identity
def site_shapes(site: Site) -> SiteShapes:
    """The same object for equal sites, so that it can key further caches."""
    return _shapes_of_equal(site)


_shapes_of_equal = lru_cache(maxsize=16)(SiteShapes)
