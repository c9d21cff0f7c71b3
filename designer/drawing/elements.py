"""What a plan shows, as areas and lines of some kind. `styles` says how each kind looks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from designer.drawing import doors
from designer.drawing.lifts import stop_symbol
from designer.drawing.machines import front_bar, front_matters
from solvers.geometry.boxes import Box, box_round
from solvers.geometry.doors import PlacedDoor, placed_doors
from solvers.geometry.footprint import Body
from solvers.geometry.polygons import areas_of
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.site import SiteShapes, site_shapes
from solvers.model import (
    Door,
    Escape,
    Floor,
    LayoutPassage,
    Level,
    Outline,
    Point,
    Project,
    Units,
    Wall,
)

Lines = Sequence[Sequence[Point]]


@dataclass(frozen=True, eq=False)
class Element:
    kind: str
    # The rings of an area, without their closing points, or else open polylines.
    lines: Lines
    # None for open polylines.
    area: BaseGeometry | None = None
    # The model's record that it stands for.
    record: Any = None
    # The outline with its true arcs, for formats that have arcs.
    outline: Outline = ()
    # Lettered on or beside it: see `labels.names`.
    name: str = ""
    # The width of what it belongs to. A renderer leaves it out where that is too small to see.
    width: float = math.inf
    # Whether arrows along it show a direction of travel.
    directed: bool = False

    @cached_property
    def box(self) -> Box:
        return box_round((*point, *point) for line in self.lines for point in line)

    @property
    def corner(self) -> Point:
        """The vertex furthest to the top left."""
        return max(self.lines[0], key=lambda point: point[1] - point[0])


def area(kind: str, shape: BaseGeometry, record: Any = None, **more: Any) -> Element:
    rings = shapely.get_rings(shapely.get_parts(shape))
    lines = [shapely.get_coordinates(ring)[:-1].tolist() for ring in rings]
    return Element(kind, lines, shape, record, **more)


class PlanDescription:
    """The elements of one resolved layout."""

    def __init__(self, resolved: ResolvedLayout) -> None:
        self.resolved, self.bodies = resolved, list(resolved.placed.values())

    @cached_property
    def site(self) -> list[Element]:
        return [*site_elements(self.resolved.shapes, self.resolved.project.units), *self.openings]

    @property
    def openings(self) -> list[Element]:
        return opening_elements(self.resolved.project)

    @cached_property
    def bounds(self) -> Box | None:
        shapes = self.resolved.shapes
        built = [*shapes.walls, *shapes.obstacles, *shapes.passages, *shapes.zones.values()]
        boxes = [shape.bounds for shape in (shapes.floor, *built) if shape]
        boxes += (body.polygon().bounds for body in self.bodies)
        boxes += (element.box for element in self.openings)
        return box_round(boxes) if boxes else None


def site_elements(shapes: SiteShapes, units: Units) -> list[Element]:
    return [*floor_elements(shapes), *solid_elements(shapes, units)]


def floor_elements(shapes: SiteShapes) -> Iterator[Element]:
    """All of a site but its walls and obstacles."""
    site = shapes.site
    if site.floor and shapes.floor:
        records: list[Floor | Level] = [site.floor, *site.levels]
        for record, shape in zip(records, shapes.levels, strict=True):
            yield area("floor", shape, record, outline=record.outline)
        if site.floor.margin and shapes.inside:
            yield area("margin", shapes.inside)
    yield from (area("approach", shape) for _, shape in shapes.outline_approaches)
    for zone in site.zones:
        yield area("zone", shapes.zones[zone.id], zone, outline=zone.outline, name=zone.id)
    is_walkway = np.array([way.vehicles == () for way in site.passages], bool)
    if is_walkway.any():
        for kind, flags in (("walkway", is_walkway), ("passage", ~is_walkway)):
            yield area(kind, shapely.union_all(np.array(shapes.passages, object)[flags]))
    elif site.passages:
        yield area("passage", shapes.passage_area)
    for way in site.passages:
        kind = "own centre line" if isinstance(way, LayoutPassage) else "centre line"
        yield Element(kind, [way.points], None, way, width=way.width, directed=way.one_way)


def solid_elements(shapes: SiteShapes, units: Units) -> Iterator[Element]:
    """Obstacles, and walls with their doors. The canvas asks for these one record at a time."""
    for obstacle, shape in zip(shapes.site.obstacles, shapes.obstacles, strict=True):
        yield area("obstacle", shape, obstacle, outline=obstacle.outline, name=obstacle.id)
    yield from (area("approach", shape) for _, shape in shapes.wall_approaches)
    for wall, built, gaps in zip(shapes.site.walls, shapes.open_walls, shapes.doors, strict=True):
        yield area("wall", built, wall)
        for index, (door, gap) in enumerate(zip(wall.doors, gaps, strict=True)):
            yield area("doorway", gap, PlacedDoor(shapes, wall, index))
            yield from door_elements(wall, door, units)


def door_elements(wall: Wall, door: Door, units: Units) -> Iterator[Element]:
    return _symbol_elements(doors.leaves(wall, door, units), width=door.width)


def opening_elements(project: Project) -> list[Element]:
    """The doors in the outline, and the signs and names of all doors, exits and lifts."""
    return _opening_elements(site_shapes(project.site), project.escape, project.units)


@lru_cache(maxsize=8)
def _opening_elements(shapes: SiteShapes, escape: Escape | None, units: Units) -> list[Element]:
    found: list[Element] = []
    for placed in placed_doors(shapes.site):
        wall, door = placed.wall, placed.door
        if not wall.id:
            gap = doors.opening(wall, door, units)
            found += [area("outline gap", gap), area("doorway", gap, placed)]
            found += door_elements(wall, door, units)
        if door.kind or door.name:
            found += _symbol_elements(doors.sign(placed, units), door.name)
    for way_out in escape.exits if escape else ():
        if not way_out.is_door:
            found += _symbol_elements(doors.exit_sign(way_out, units), way_out.id, record=way_out)
    for lift in shapes.site.lifts:
        for stop in lift.stops:
            found += _symbol_elements(stop_symbol(stop, units), lift.id, record=lift)
    return found


def _symbol_elements(symbol: doors.Symbol, name: str = "", **more: Any) -> Iterator[Element]:
    for kind, shape in symbol:
        if isinstance(shape, shapely.LineString):
            yield Element(
                kind,
                [shapely.get_coordinates(shape).tolist()],
                name=name * (kind == "door name"),
                **more,
            )
        else:
            yield area(kind, shape, **more)


def facility_elements(body: Body) -> Iterator[Element]:
    """In the facility's own frame, so that they can be kept while it moves."""
    footprint = body.footprint
    machine = shapely.Polygon(footprint.machine_outline())
    yield area("facility", machine, outline=footprint.shape or ())
    yield from detail_elements(body)
    if any(footprint.work_space):
        yield area("work space", areas_of(footprint.polygon() - machine))
    if footprint.clearance_width:
        yield area("clearance", shapely.Polygon(footprint.clearance_outline()))


def detail_elements(body: Body, every_front: bool = False) -> Iterator[Element]:
    """What is drawn on a machine, in its own frame. `every_front` marks that of any rigid one."""
    if body.facility.symbol:
        yield Element("symbol", body.facility.symbol)
    if (every_front and body.facility.size) or front_matters(body.facility):
        yield area("front", front_bar(body.footprint))
