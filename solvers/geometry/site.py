"""The shapes of a site, as shapely geometry."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property, lru_cache

import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import substring

from solvers.formatting import called
from solvers.geometry.boxes import Box
from solvers.geometry.polygons import band, polygon
from solvers.memoising import by_identity
from solvers.model import Door, Floor, LayoutPassage, Point, Site, Wall

# Of the longer side of the box round the floor.
LENGTH_TOLERANCE = 1e-6
# Of the area or the aspect ratio itself.
RATIO_TOLERANCE = 1e-5


@lru_cache(maxsize=16)
def outline_wall(floor: Floor) -> Wall:
    """The outline as a wall without an id or a thickness, so that its doors are like any other."""
    points = tuple((x, y) for x, y in polygon(floor.outline).exterior.coords)
    return Wall("", points, 0.0, floor.doors)


def door_line(wall: Wall, door: Door) -> tuple[Point, ...]:
    """The stretch of the wall's centre line that the door takes."""
    start = max(0.0, door.at - door.width / 2)
    stretch = substring(LineString(wall.points), start, door.at + door.width / 2)
    points = tuple((x, y) for x, y in stretch.coords)
    return points if len(points) > 1 else points * 2


def door_band(wall: Wall, door: Door, width: float) -> Polygon:
    return band(door_line(wall, door), width)


def door_title(wall: Wall, door: Door) -> str:
    """For a message."""
    if door.name:
        kind = door.kind or "door"
        says_kind = kind.split()[-1] in door.name.casefold().split()
        return door.name if says_kind else f"{kind} {door.name}"
    return f"a {door.kind or 'door'} in {called('wall', wall.id) if wall.id else 'the outline'}"


class SiteShapes:
    """Each shape is made when first asked for. Tuples follow the order of the site's own.

    Threads share these shapes, so never `shapely.prepare` them: wrap them in a `Region`.
    """

    def __init__(self, site: Site) -> None:
        self.site = site

    @cached_property
    def levels(self) -> tuple[Polygon, ...]:
        """The floor, then the further storeys. Empty on open ground."""
        floor, further = self.site.floor, (level.outline for level in self.site.levels)
        return tuple(map(polygon, (floor.outline, *further))) if floor else ()

    @cached_property
    def floor(self) -> BaseGeometry | None:
        """All levels as one area."""
        return (
            shapely.union_all(self.levels)
            if len(self.levels) > 1
            else next(iter(self.levels), None)
        )

    @cached_property
    def all_walls(self) -> BaseGeometry:
        """The outline and the walls: what a facility can stand against."""
        return shapely.union_all([shapely.boundary(self.floor), *self.walls])

    @cached_property
    def outer_walls(self) -> BaseGeometry:
        """The outline, and the walls where they run along it."""
        outline = shapely.boundary(self.floor)
        along = shapely.buffer(outline, [wall.thickness for wall in self.site.walls], quad_segs=16)
        return shapely.union_all([outline, *shapely.intersection(self.walls, along)])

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
                if not isinstance(self.site.passages[passage], LayoutPassage):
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
    def approaches(self) -> tuple[tuple[str, Polygon], ...]:
        """For each door that has an approach, its name in a message and the area kept clear."""
        return *self.wall_approaches, *self.outline_approaches

    @property
    def wall_approaches(self) -> Iterator[tuple[str, Polygon]]:
        return (
            (door_title(wall, door), door_band(wall, door, wall.thickness + 2 * door.approach))
            for wall in self.site.walls
            for door in wall.doors
            if door.approach
        )

    @property
    def outline_approaches(self) -> Iterator[tuple[str, Polygon]]:
        """Only inwards: beyond the outline may lie another wing."""
        floor = self.site.floor
        for door in floor.doors if floor else ():
            if floor and door.approach:
                wall, inwards = outline_wall(floor), 1 if self.levels[0].exterior.is_ccw else -1
                line = LineString(door_line(wall, door))
                area = line.buffer(inwards * door.approach, single_sided=True, join_style="mitre")
                yield door_title(wall, door), area

    @cached_property
    def obstacles(self) -> tuple[Polygon, ...]:
        return tuple(polygon(obstacle.outline) for obstacle in self.site.obstacles)

    @cached_property
    def passages(self) -> tuple[Polygon, ...]:
        return tuple(band(passage.points, passage.width) for passage in self.site.passages)

    @property
    def solids(self) -> tuple[Polygon, ...]:
        """What a body and its clearance keep off, apart from the outline."""
        return *self.walls, *self.obstacles

    @property
    def clear_areas(self) -> tuple[Polygon, ...]:
        """What only a body keeps off, apart from the margin."""
        return *self.passages, *(area for _, area in self.approaches)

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

    def span(self, extent: Box | None = None) -> float:
        """The longer side of the box round the floor; on open ground, of `bounds` and `extent`."""
        boxes = [self.levels[0].bounds] if self.levels else [b for b in (self.bounds, extent) if b]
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
