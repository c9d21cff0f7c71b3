"""The building: outline, zones, passages, obstacles, walls and doors."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from designer.canvas.paint.painter import PlanPainter, brush
from designer.canvas.scene import Scene
from designer.canvas.shapes import Part, path_of
from designer.drawing.elements import Element, floor_elements, solid_elements
from designer.drawing.styles import SCREEN, Style, styled
from solvers.geometry.boxes import boxes_meet
from solvers.geometry.site import SiteShapes
from solvers.model import Passage, Site, Units, Wall

ARROW_SPACING = 110


def floor_of(site: Site) -> list[Element]:
    """The same list while only walls and obstacles change."""
    return _floor_of(replace(site, walls=(), obstacles=()))


def paint_elements(
    painter: PlanPainter,
    elements: Iterable[Element],
    shown: Container[str] = (),
    styles: Sequence[Style] = SCREEN,
    colour: str = "",
) -> None:
    """`shown` holds the switches that are on. `colour` replaces that of the lines."""
    camera = painter.camera
    seen = (element for element in elements if element.lines and camera.sees(element.box))
    for style, found in styled(seen, styles):
        if not style.switch or style.switch in shown:
            tools = painter.tools(style, colour)
            for element in found:
                if element.width * camera.scale > style.from_width:
                    painter.path(path_of(element), *tools)
                if element.directed:
                    _paint_arrows(painter, element)


def paint_solids(
    painter: PlanPainter, scene: Scene, parts: Iterable[Part], shown: Container[str]
) -> None:
    """Obstacles, and walls with their doors."""
    paint_elements(painter, solids_in_view(painter, scene, parts), shown)


def solids_in_view(painter: PlanPainter, scene: Scene, parts: Iterable[Part]) -> list[Element]:
    """Each is described alone, and kept until it changes."""
    # A layout's own passages open no wall.
    passages = [part for part in scene.parts.values() if type(part.record) is Passage]
    elements: list[Element] = []
    for part in parts:
        is_wall = isinstance(part.record, Wall)
        doors = part.record.doors if is_wall else ()
        if painter.camera.sees(part.box, max((d.width + d.approach for d in doors), default=0)):
            near = [other for other in passages if is_wall and boxes_meet(part.box, other.box)]
            elements += _solid(part, tuple(near), painter.units)
    return elements


@lru_cache(maxsize=8)
def _floor_of(site: Site) -> list[Element]:
    return list(floor_elements(SiteShapes(site)))


@lru_cache(maxsize=1 << 15)
def _solid(part: Part, passages: tuple[Part, ...], units: Units) -> list[Element]:
    if isinstance(part.record, Wall):
        site = Site(walls=(part.record,), passages=tuple(each.record for each in passages))
    else:
        site = Site(obstacles=(part.record,))
    return list(solid_elements(SiteShapes(site), units))


def _paint_arrows(painter: PlanPainter, element: Element) -> None:
    """Pairs of arrows beside the line, where flows do not cover them."""
    camera, width = painter.camera, element.width * painter.camera.scale
    size = min(max(width * 0.26, 6), 14)
    sides = (0.33j * width, -0.33j * width) if width > 16 else (0j,)
    painter.use(fill=brush(painter.palette.passage_edge))
    for ends in pairwise(element.lines[0]):
        start, end = (complex(p.x(), p.y()) for p in map(camera.to_screen, ends))
        count = min(int(abs(end - start) / ARROW_SPACING) + (start != end), 400)
        for step in range(count):
            heading = (end - start) / abs(end - start)
            for side in sides:
                at = start + (end - start) * (step + 0.5) / count + side * heading
                painter.arrowhead(at, heading, size)
