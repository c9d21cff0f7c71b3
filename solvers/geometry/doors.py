"""Where doors lie, and keeping in step what follows from them: exits, and facilities at docks."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise

import shapely

from solvers.geometry.footprint import Body, Footprint
from solvers.geometry.polygons import band
from solvers.geometry.site import SiteShapes, door_line, outline_wall, site_shapes
from solvers.model import (
    METRES,
    Door,
    Exit,
    Facility,
    Layout,
    Placement,
    Point,
    Port,
    Project,
    Site,
    Wall,
    unused_name,
)

# A smaller bend, in degrees, is part of a curve and no corner.
MIN_CORNER = 10.0
# In metres: the depth of the facility that a dock gets as a flow's end.
DOCK_DEPTH = 1.5


def door_hosts(site: Site) -> Iterator[Wall]:
    """All that can hold doors: the outline, as a wall without an id, and then the walls."""
    if site.floor:
        yield outline_wall(site.floor)
    yield from site.walls


def corners_beside(wall: Wall, at: float) -> tuple[float, float]:
    """How far along the wall the corners or ends lie, that come before and after `at`."""
    corners = _corner_distances(wall.points)
    before = max((corner for corner in corners[:-1] if corner <= at), default=0.0)
    return before, min(corner for corner in corners if corner > before)


@lru_cache(maxsize=256)
def _corner_distances(points: tuple[Point, ...]) -> list[float]:
    runs = [complex(*end) - complex(*start) for start, end in pairwise(points) if start != end]
    reached = list(accumulate(map(abs, runs)))
    bends = (abs(math.degrees(cmath.phase(after / before))) for before, after in pairwise(runs))
    inner = (at for at, bend in zip(reached, bends, strict=False) if bend >= MIN_CORNER)
    return [0.0, *inner, reached[-1]]


@dataclass(frozen=True, eq=False)
class PlacedDoor:
    """A door on its site. Directions are complex numbers of length 1."""

    shapes: SiteShapes
    wall: Wall
    index: int

    @property
    def door(self) -> Door:
        return self.wall.doors[self.index]

    @cached_property
    def line(self) -> tuple[Point, ...]:
        return door_line(self.wall, self.door)

    @cached_property
    def middle(self) -> Point:
        return _tidy(
            complex(*shapely.LineString(self.line).interpolate(0.5, normalized=True).coords[0])
        )

    @cached_property
    def along(self) -> complex:
        run = complex(*self.line[-1]) - complex(*self.line[0])
        return run / abs(run) if run else 1

    @cached_property
    def inwards(self) -> complex:
        """Towards the floor; to the left where that lies on both sides."""
        left = 1j * self.along
        return -left if self._has_floor(-left) and not self._has_floor(left) else left

    @property
    def leads_outside(self) -> bool:
        return self._has_floor(self.inwards) and not self._has_floor(-self.inwards)

    def _has_floor(self, side: complex) -> bool:
        reach = 1.5 * self.wall.thickness + self.door.width / 20
        spot, floor = complex(*self.middle) + reach * side, self.shapes.floor
        return floor is not None and floor.covers(shapely.Point(spot.real, spot.imag))


def placed_doors(site: Site) -> tuple[PlacedDoor, ...]:
    return _placed_doors(site_shapes(site))


@lru_cache(maxsize=16)
def _placed_doors(shapes: SiteShapes) -> tuple[PlacedDoor, ...]:
    hosts = door_hosts(shapes.site)
    return tuple(PlacedDoor(shapes, wall, n) for wall in hosts for n in range(len(wall.doors)))


def docked_facilities(site: Site) -> set[str]:
    """The ids of the facilities that stand at docks."""
    return {placed.door.facility for placed in placed_doors(site) if placed.door.facility}


def with_doors_in_step(project: Project) -> Project:
    """With an exit for each fire exit, and each dock's facility locked at it in every layout.

    A dock that names no existing facility gets a small one. If all is in step, this is `project`.
    """
    doors = placed_doors(project.site)
    if project.escape and (exits := _exits(project.escape.exits, doors)) != project.escape.exits:
        project = replace(project, escape=replace(project.escape, exits=exits))
    for dock in doors:
        if name := dock.door.facility:
            project = _with_facility_at(project, dock, name)
    return project


def _exits(before: tuple[Exit, ...], doors: tuple[PlacedDoor, ...]) -> tuple[Exit, ...]:
    exits = [each for each in before if not each.is_door]
    fire_exits = (placed for placed in doors if placed.door.kind == "fire exit")
    for number, placed in enumerate(fire_exits, 1):
        name = unused_name(placed.door.name or f"Exit {number}", {e.id for e in exits}, " ")
        exits.append(Exit(name, placed.middle, is_door=True))
    return tuple(exits)


def _with_facility_at(project: Project, dock: PlacedDoor, name: str) -> Project:
    if name not in project.facility:
        depth = float(f"{DOCK_DEPTH / METRES[project.units]:.2g}")
        port = Port("front", "both", (0.0, -depth / 2))
        added = Facility(name, dock.door.name, (dock.door.width, depth), ports=(port,))
        project = replace(project, facilities=(*project.facilities, added))
    facility = project.facility[name]

    def docked(layout: Layout) -> Layout:
        old = layout.placements.get(name)
        new = _placement_at(dock, facility, None if facility.size else facility.size_at(old))
        return layout if new == old else layout.placing({name: new})

    layouts = tuple(map(docked, project.layouts or (Layout(),)))
    return project if layouts == project.layouts else replace(project, layouts=layouts)


@lru_cache(maxsize=256)
def _placement_at(dock: PlacedDoor, facility: Facility, size: Point | None) -> Placement:
    """With its back to the door, as close as the wall, the margin and its clearance allow."""
    shapes, wall = dock.shapes, dock.wall
    footprint = Footprint.of(facility, Placement(dock.middle, size))
    turn = round(math.degrees(cmath.phase(dock.inwards)) + 90, 9) % 360
    margin = shapes.site.floor.margin if shapes.site.floor and not wall.id else 0.0
    least = footprint.box[3] + wall.thickness / 2 + max(footprint.clearances[3], margin)
    solid, slack = band(wall.points, wall.thickness), shapes.tolerance / 2

    def at(distance: float) -> Placement:
        centre = _tidy(complex(*dock.middle) + distance * dock.inwards)
        return Placement(centre, size, turn, locked=True)

    def fits(distance: float) -> bool:
        body = Body(facility, at(distance))
        core, outer = shapely.Polygon(body.corners(-slack)), body.clearance_polygon(-slack)
        if shapes.inside is None or shapes.floor is None:
            return not outer.intersects(solid)
        return shapes.inside.covers(core) and shapes.floor.covers(outer) and outer.disjoint(solid)

    # A curved wall, or the margin behind a wall, holds it further off: that is found by bisection.
    low, high = least, least + max(footprint.size) / 2
    high += shapes.site.floor.margin if shapes.site.floor else 0.0
    if fits(low) or not fits(high):
        return at(low)
    while high - low > slack:
        middle = (low + high) / 2
        low, high = (low, middle) if fits(middle) else (middle, high)
    return at(high + slack)


def _tidy(point: complex) -> Point:
    return round(point.real, 9) + 0.0, round(point.imag, 9) + 0.0
