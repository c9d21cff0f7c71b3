"""The building: outline, zones, passages, obstacles, walls and doors."""

import cmath
import math
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainterPath
from shapely.geometry.base import BaseGeometry

from designer.canvas.paint.sheet import DASHED, DOTTED, Sheet, brush, metrics, pen
from designer.canvas.scene import Scene
from designer.canvas.shapes import Part, door_part, path_of
from designer.document.selection import Ref
from solvers.geometry.boxes import boxes_meet
from solvers.geometry.site import SiteShapes, site_shapes
from solvers.model import METRES, Passage, Point, Site, Wall

CENTRE_LINE = (12.0, 4.0, 2.0, 4.0)
ARROW_SPACING = 110
# In metres. A wider door is drawn with two leaves, and one wider still as a gate that rolls up.
ONE_LEAF, TWO_LEAVES = 1.3, 2.6


def paint_areas(sheet: Sheet, scene: Scene, clearances: bool) -> None:
    """Zones, passages and the outline."""
    site, inks = scene.site, sheet.inks
    shapes = site_shapes(Site(site.floor, passages=site.passages))
    zones = [scene.parts[Ref("zone", zone.id)] for zone in site.zones]
    for zone in zones:
        sheet.path(zone.path, fill=brush(inks.zone, 0.07))
    if site.passages:
        sheet.path(_path(shapes.passage_area), pen(inks.kerb), brush(inks.passage, 0.9))
    for passage in site.passages:
        if sheet.camera.sees(scene.parts[Ref("passage", passage.id)].box):
            _paint_centre_line(sheet, passage)
    for zone in zones:
        sheet.path(zone.path, pen(inks.zone, 1.2, 0.9, DASHED))
    if site.floor:
        sheet.path(scene.parts[Ref("floor")].path, pen(inks.wall, 2))
        if clearances and site.floor.margin and shapes.inside:
            sheet.path(_path(shapes.inside), pen(sheet.look.muted, 1, 0.6, DOTTED))


def paint_solids(sheet: Sheet, scene: Scene, parts: Iterable[Part], clearances: bool) -> None:
    """Obstacles, and walls with their doors."""
    ink, camera = sheet.inks.wall, sheet.camera
    passages = [scene.parts[Ref("passage", passage.id)] for passage in scene.site.passages]
    for part in parts:
        if isinstance(part.record, Wall):
            if camera.sees(
                part.box, max((d.width + d.approach for d in part.record.doors), default=0)
            ):
                near = tuple(other for other in passages if boxes_meet(part.box, other.box))
                _paint_wall(sheet, part, near, clearances)
        elif camera.sees(part.box):
            sheet.path(part.path, fill=brush(sheet.inks.obstacle))
            sheet.path(part.path, pen(ink), brush(ink, 0.6, hatched=True))


def paint_zone_names(sheet: Sheet, scene: Scene) -> None:
    """Each just outside its zone's top left corner, where no facility of the zone can hide it."""
    for ref in (Ref("zone", zone.id) for zone in scene.site.zones):
        if sheet.camera.sees((part := scene.parts[ref]).box):
            width = metrics(11).horizontalAdvance(ref.id)
            if width < (part.box[2] - part.box[0]) * sheet.camera.scale:
                corner = max(part.record.outline, key=lambda vertex: vertex[1] - vertex[0])
                at = sheet.camera.to_screen(corner) + QPointF(width / 2 + 4, -9)
                sheet.text(at, ref.id, sheet.inks.zone)


@lru_cache(maxsize=8)
def _path(shape: BaseGeometry) -> QPainterPath:
    return path_of(shape)


def _paint_centre_line(sheet: Sheet, passage: Passage) -> None:
    camera, ink = sheet.camera, sheet.inks.kerb
    width = passage.width * camera.scale
    if width > 7:
        sheet.line(passage.points, pen(ink, 1, 0.7, CENTRE_LINE))
    if not passage.one_way:
        return
    # A pair of arrows beside the centre line, where flows do not cover them.
    size = min(max(width * 0.26, 6), 14)
    sides = (0.33j * width, -0.33j * width) if width > 16 else (0j,)
    sheet.use(fill=brush(ink))
    for ends in pairwise(passage.points):
        start, end = (complex(p.x(), p.y()) for p in map(camera.to_screen, ends))
        count = min(int(abs(end - start) / ARROW_SPACING) + (start != end), 400)
        for step in range(count):
            heading = (end - start) / abs(end - start)
            for side in sides:
                at = start + (end - start) * (step + 0.5) / count + side * heading
                sheet.arrowhead(at, heading, size)


@lru_cache(maxsize=1 << 15)
def _opened(wall: Part, passages: tuple[Part, ...]) -> tuple[QPainterPath, list[QPainterPath]]:
    """The wall less its openings, and its doors' approaches."""
    alone = SiteShapes(Site(walls=(wall.record,), passages=tuple(p.record for p in passages)))
    return path_of(alone.open_walls[0]), [path_of(shape) for _, shape in alone.approaches]


def _paint_wall(sheet: Sheet, wall: Part, passages: tuple[Part, ...], clearances: bool) -> None:
    ink, faint = sheet.inks.wall, sheet.look.muted
    body, approaches = _opened(wall, passages) if passages or wall.record.doors else (wall.path, [])
    for approach in approaches if clearances else ():
        sheet.path(approach, pen(faint, 1, 0.5, DOTTED), brush(faint, 0.2, hatched=True))
    sheet.path(body, pen(ink, 0), brush(ink))
    for door in wall.record.doors:
        paint_door(sheet, wall.record, door_part(wall.record, door), ink)


def paint_door(sheet: Sheet, wall: Wall, door: Part, ink: str) -> None:
    first, last = complex(*door.line[0]), complex(*door.line[-1])
    if abs(last - first) * sheet.camera.scale < 4:
        return
    metres = door.record.width * METRES[sheet.units]
    if metres > TWO_LEAVES:
        sheet.path(door.path, pen(ink, 1, 0.8, DOTTED))
        return
    face = (last - first) / abs(last - first) * 0.5j * wall.thickness
    half = (last - first) / 2
    leaves = [(first, half, 1), (last, -half, -1)] if metres > ONE_LEAF else [(first, 2 * half, 1)]
    for hinge, leaf, sense in leaves:
        swing = [hinge + face + leaf * cmath.rect(1, sense * math.pi * n / 24) for n in range(13)]
        sheet.line(map(_point, swing), pen(ink, 0.8, 0.6))
        sheet.line(map(_point, (hinge + face, swing[-1])), pen(ink, 1.4))


def _point(z: complex) -> Point:
    return z.real, z.imag
