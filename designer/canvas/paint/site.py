"""The building: outline, zones, passages, obstacles, walls and doors."""

import cmath
import math
from functools import lru_cache
from itertools import pairwise

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainterPath
from shapely.geometry.base import BaseGeometry

from designer.canvas.paint.sheet import DASHED, DOTTED, Sheet, brush, metrics, pen
from designer.canvas.scene import Scene
from designer.canvas.shapes import Part, path_of
from solvers.measure.geometry import site_shapes
from solvers.model import METRES, Passage, Point, Wall

CENTRE_LINE = (12.0, 4.0, 2.0, 4.0)
ARROW_SPACING = 110
# In metres. A wider door is drawn with two leaves, and one wider still as a gate that rolls up.
ONE_LEAF, TWO_LEAVES = 1.3, 2.6


def paint_site(sheet: Sheet, scene: Scene, clearances: bool) -> None:
    shapes, inks, camera = site_shapes(scene.site), sheet.inks, sheet.camera
    seen: dict[str, list[Part]] = {kind: [] for kind in ("floor", "zone", "obstacle", "passage")}
    for ref, part in scene.parts.items():
        if ref.kind in seen and camera.sees(part.box):
            seen[ref.kind].append(part)
    for zone in seen["zone"]:
        sheet.path(zone.path, fill=brush(inks.zone, 0.07))
    if scene.site.passages:
        sheet.path(_path(shapes.paved), pen(inks.kerb), brush(inks.passage, 0.9))
    for passage in seen["passage"]:
        _paint_centre_line(sheet, passage.record)
    for zone in seen["zone"]:
        sheet.path(zone.path, pen(inks.zone, 1.2, 0.9, DASHED))
    if clearances:
        _paint_kept_clear(sheet, scene)
    for obstacle in seen["obstacle"]:
        sheet.path(obstacle.path, fill=brush(inks.obstacle))
        sheet.path(obstacle.path, pen(inks.wall), brush(inks.wall, 0.6, hatched=True))
    for floor in seen["floor"]:
        sheet.path(floor.path, pen(inks.wall, 2))
    _paint_walls(sheet, scene)


def paint_zone_names(sheet: Sheet, scene: Scene) -> None:
    """Each just outside its zone's top left corner, where no facility of the zone can hide it."""
    for ref, part in scene.parts.items():
        if ref.kind == "zone" and sheet.camera.sees(part.box):
            width = metrics(11).horizontalAdvance(ref.id)
            if width < (part.box[2] - part.box[0]) * sheet.camera.scale:
                corner = max(part.record.outline, key=lambda vertex: vertex[1] - vertex[0])
                at = sheet.camera.to_screen(corner) + QPointF(width / 2 + 4, -9)
                sheet.text(at, ref.id, sheet.inks.zone)


@lru_cache(maxsize=1 << 15)
def _path(shape: BaseGeometry) -> QPainterPath:
    return path_of(shape)


def _paint_kept_clear(sheet: Sheet, scene: Scene) -> None:
    shapes, ink = site_shapes(scene.site), sheet.look.muted
    if scene.site.floor and scene.site.floor.margin and shapes.inside:
        sheet.path(_path(shapes.inside), pen(ink, 1, 0.6, DOTTED))
    for _, approach in shapes.approaches:
        sheet.path(_path(approach), pen(ink, 1, 0.5, DOTTED), brush(ink, 0.2, hatched=True))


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


def _paint_walls(sheet: Sheet, scene: Scene) -> None:
    ink, camera = sheet.inks.wall, sheet.camera
    parts = (part for ref, part in scene.parts.items() if ref.kind == "wall")
    shapes = site_shapes(scene.site)
    for part, whole, opened in zip(parts, shapes.walls, shapes.open_walls, strict=True):
        if camera.sees(part.box):
            sheet.path(part.path if opened is whole else _path(opened), pen(ink, 0), brush(ink))
    for ref, door in scene.parts.items():
        if ref.kind == "door" and camera.sees(door.box, door.record.width):
            paint_door(sheet, scene.parts[ref._replace(kind="wall", index=0)].record, door, ink)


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
