"""What a building with storeys adds to the plan: names, the level below, and rides by lift."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from PySide6.QtCore import QPointF

from designer.canvas.lengths import amount_text
from designer.canvas.paint.facilities import paint_outline, visible
from designer.canvas.paint.painter import PlanPainter, brush, metrics, pen
from designer.canvas.paint.palette import qcolour
from designer.canvas.scene import Scene
from designer.canvas.shapes import path_of
from designer.drawing.elements import area
from designer.drawing.lifts import stop_square
from designer.drawing.styles import DASHED, DOTTED
from solvers.evaluation.analysis.rides import RideFinder
from solvers.evaluation.verdict import Route
from solvers.model import Point

NAME_PIXELS = 13
# Of the distance between two stops: how far the arrow of a ride bends away from the plans.
BOW = 0.08


def paint_level_names(painter: PlanPainter, scene: Scene) -> None:
    """Below each level, while they are side by side."""
    for storey in scene.storeys if scene.site.levels else ():
        rect, name = painter.camera.rect(storey.shape.bounds), storey.name[:60]
        if metrics(NAME_PIXELS).horizontalAdvance(name) < 1.2 * rect.width():
            at = QPointF(rect.center().x(), rect.bottom() + 22)
            painter.text(at, name, painter.theme.text, NAME_PIXELS, bold=True)


def scene_below(scene: Scene) -> Scene | None:
    index = scene.storeys.index(scene.storey) if scene.storey else 0
    return Scene(scene.project, scene.layout, level=scene.storeys[index - 1].id) if index else None


def paint_level_below(painter: PlanPainter, scene: Scene, below: Scene) -> None:
    """Its outline, walls, obstacles, passages and facilities, in faint broken lines."""
    assert scene.storey and below.storey
    left, top = scene.storey.to(below.storey, (painter.camera.left, painter.camera.top))
    camera, colour = replace(painter.camera, left=left, top=top), painter.theme.muted
    shifted = PlanPainter(painter.qt, camera, painter.palette, painter.units)
    for ref, part in below.parts.items():
        if ref.kind in ("floor", "level", "passage") and camera.sees(part.box):
            shifted.path(part.path, pen(colour, 1, 0.6, DOTTED))
        elif ref.kind in ("wall", "obstacle") and camera.sees(part.box):
            shifted.path(part.path, pen(colour, 1, 0.4), brush(colour, 0.2))
    for body in visible(shifted, below.bodies.values()):
        paint_outline(shifted, body, pen(colour, 1, 0.6, DASHED), qcolour(colour, 0.1))


@contextmanager
def kept_to_level(painter: PlanPainter, scene: Scene) -> Iterator[None]:
    """For an overlay that covers all levels, while only one is on show."""
    painter.qt.save()
    if scene.storey:
        outline = path_of(area("", scene.storey.shape))
        painter.qt.setClipPath(painter.camera.transform.map(outline))
    try:
        yield
    finally:
        painter.qt.restore()


def paint_rides(painter: PlanPainter, scene: Scene, routes: Iterable[Route], arrows: bool) -> None:
    """At each stop, the trips to and from each level. Side by side, arrows join the stops."""
    finder, trips = (
        RideFinder(scene.project.site.lifts),
        defaultdict[tuple[Point, Point], float](float),
    )
    for route in (route for route in routes if math.isfinite(route.length)):
        for lift, boards, alights in finder.rides(route):
            trips[lift.stops[boards], lift.stops[alights]] += route.flow.amount
    rows, storeys, colour = defaultdict(list), scene.storeys, painter.theme.text
    for (start, end), amount in sorted(trips.items()):
        source, target = storeys.at(start), storeys.at(end)
        sign = "↑" if target.elevation > source.elevation else "↓"
        rows[start].append((f"{sign} {amount_text(amount)} to {target.name}", colour))
        rows[end].append((f"{sign} {amount_text(amount)} from {source.name}", colour))
        if arrows and not scene.storey:
            painter.arrow(start, end, painter.theme.muted, 1.4, BOW)
    for stop, lines in rows.items():
        box = stop_square(stop, painter.units).bounds
        if scene.shows(stop) and painter.camera.sees(box):
            painter.card(painter.camera.rect(box).bottomLeft() + QPointF(0, 4), lines, size=11)
