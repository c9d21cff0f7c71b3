"""The building in model space."""

import math
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from designer.formats.dxf.marks import FloorMark, NameMark, PassageMark, set_mark
from designer.formats.dxf.names import table_names
from designer.formats.dxf.writing.pen import Pen
from solvers.geometry.polygons import polygon
from solvers.geometry.site import site_shapes
from solvers.model import Site, Tracing


def draw_outline(pen: Pen, site: Site) -> None:
    if site.floor:
        set_mark(pen.line("OUTLINE", site.floor.outline, closed=True), FloorMark(site.floor.margin))


def draw_walls(pen: Pen, site: Site) -> None:
    shapes = site_shapes(site)
    for rings in _rings(shapely.union_all(shapes.open_walls)):
        pen.hatch("WALLS-HATCH", rings, "ANSI31", 0.8)
        for ring in rings:
            pen.line("WALLS", ring, closed=True)
    for doors in shapes.doors:
        for rings in _rings(shapely.union_all(doors)):
            pen.line("DOORS", rings[0], closed=True)


def draw_obstacles(pen: Pen, site: Site) -> None:
    for obstacle in site.obstacles:
        pen.hatch("OBSTACLES-HATCH", [obstacle.outline], "ANSI37", 0.8)
        set_mark(pen.line("OBSTACLES", obstacle.outline, closed=True), NameMark(obstacle.id))


def draw_passages(pen: Pen, site: Site) -> None:
    for rings in _rings(site_shapes(site).passage_area):
        for ring in rings:
            pen.line("PASSAGES", ring, closed=True)
    for passage in site.passages:
        line = pen.line("PASSAGES-CENTRE", passage.points)
        set_mark(line, PassageMark(passage.id, passage.width, passage.one_way))
        for start, end in pairwise(passage.points if passage.one_way else ()):
            arrows = min(20, math.ceil(math.dist(start, end) / (60 * pen.millimetre)))
            for index in range(arrows):
                share = (index + 0.5) / arrows
                tip = start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])
                pen.arrowhead("PASSAGES-CENTRE", start, tip, 4)


def draw_zones(pen: Pen, site: Site, labelled: bool) -> None:
    for zone in site.zones:
        set_mark(pen.line("ZONES", zone.outline, closed=True), NameMark(zone.id))
        if labelled:
            x, y = max(polygon(zone.outline).exterior.coords, key=lambda p: p[1] - p[0])
            at = x + 1.5 * pen.millimetre, y - 1.5 * pen.millimetre
            pen.text("LABELS", zone.id, at, 2.5 * pen.millimetre, "TOP_LEFT")


def draw_background(pen: Pen, tracings: tuple[Tracing, ...]) -> None:
    layers = table_names("BACKGROUND-", {tracing.name: None for tracing in tracings})
    for layer in layers.values():
        pen.space.doc.layers.add(layer, color=9, lineweight=9)
    for tracing in tracings:
        for line in tracing.lines:
            pen.line(layers[tracing.name], line)


def _rings(shape: BaseGeometry) -> list[list[list[tuple[float, ...]]]]:
    """For each piece, its outside and then its holes."""
    return [
        [list(ring.coords)[:-1] for ring in (part.exterior, *part.interiors)]
        for part in shapely.get_parts(shapely.simplify(shape, 0))
        if isinstance(part, shapely.Polygon) and not part.is_empty
    ]
