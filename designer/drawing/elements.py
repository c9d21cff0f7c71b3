"""What a plan shows, as areas and lines of some kind. `styles` says how each kind looks."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.geometry.boxes import Box, box_round
from solvers.geometry.footprint import Body
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.site import SiteShapes, door_band, door_line
from solvers.model import METRES, Door, LayoutPassage, Outline, Point, Units, Wall

# In metres. A wider door is drawn with two leaves, and one wider still as a gate that rolls up.
ONE_LEAF, TWO_LEAVES = 1.3, 2.6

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
        return site_elements(self.resolved.shapes, self.resolved.project.units)

    @cached_property
    def bounds(self) -> Box | None:
        shapes = self.resolved.shapes
        built = [*shapes.walls, *shapes.obstacles, *shapes.passages, *shapes.zones.values()]
        boxes = [shape.bounds for shape in (shapes.floor, *built) if shape]
        boxes += (body.polygon().bounds for body in self.bodies)
        return box_round(boxes) if boxes else None


def site_elements(shapes: SiteShapes, units: Units) -> list[Element]:
    return [*floor_elements(shapes), *solid_elements(shapes, units)]


def floor_elements(shapes: SiteShapes) -> Iterator[Element]:
    """All of a site but its walls and obstacles."""
    site = shapes.site
    if site.floor and shapes.floor:
        yield area("floor", shapes.floor, site.floor, outline=site.floor.outline)
        if site.floor.margin and shapes.inside:
            yield area("margin", shapes.inside)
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
    yield from (area("approach", shape) for _, shape in shapes.approaches)
    for wall, built, doors in zip(shapes.site.walls, shapes.open_walls, shapes.doors, strict=True):
        yield area("wall", built, wall)
        if doors:
            yield area("doorway", shapely.union_all(doors))
        for door in wall.doors:
            yield from door_elements(wall, door, units)


def door_elements(wall: Wall, door: Door, units: Units) -> Iterator[Element]:
    line, metres = door_line(wall, door), door.width * METRES[units]
    first, last = complex(*line[0]), complex(*line[-1])
    if metres > TWO_LEAVES:
        yield area("gate", door_band(wall, door, wall.thickness), width=door.width)
    elif half := (last - first) / 2:
        face = half / abs(half) * 0.5j * wall.thickness
        pair = [(first + face, half, 1), (last + face, -half, -1)]
        for hinge, leaf, sense in pair if metres > ONE_LEAF else [(first + face, 2 * half, 1)]:
            arc = [hinge + leaf * cmath.rect(1, sense * math.pi * n / 24) for n in range(13)]
            for kind, points in (("swing", arc), ("leaf", (hinge, arc[-1]))):
                yield Element(kind, [[(z.real, z.imag) for z in points]], width=door.width)


def facility_elements(body: Body) -> Iterator[Element]:
    """In the facility's own frame, so that they can be kept while it moves."""
    yield area("facility", shapely.Polygon(body.footprint.outline()))
    yield from detail_elements(body)
    if body.footprint.clearance_width:
        yield area("clearance", shapely.Polygon(body.footprint.clearance_outline()))


def detail_elements(body: Body) -> Iterator[Element]:
    """What is drawn on a body, in its own frame."""
    if body.facility.symbol:
        yield Element("symbol", body.facility.symbol)
