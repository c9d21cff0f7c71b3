"""What can be laid over the plan: ratings, ghosts, traffic, heat and a method's own state."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QImage, QPainter

from designer.canvas.lengths import amount_text
from designer.canvas.paint.facilities import paint_outline
from designer.canvas.paint.painter import NO_PEN, PlanPainter, brush, pen
from designer.canvas.paint.palette import GRADES, mixed, qcolour
from designer.canvas.scene import Scene
from designer.drawing.styles import DASHED
from solvers.evaluation.analysis import Traffic
from solvers.geometry.boxes import Box, middle
from solvers.geometry.footprint import Body
from solvers.model import Layout, Rating
from solvers.search.results import View

# Muther's diagram: four lines for A, three for E, two for I, one for O, a broken one for X.
RATING_LINES = {"A": 4, "E": 3, "I": 2, "O": 1, "X": 1}
MAX_RATINGS, MAX_DOTS = 400, 1500
BUSY = ("#f2c94c", "#f08a3c", "#c9304a")
Ramp = Sequence[tuple[str, float]]
PHEROMONE: Ramp = (("#ffd24d", 0.0), ("#ffb02e", 0.4), ("#f2720c", 0.65))


def paint_ratings(painter: PlanPainter, scene: Scene, ratings: Sequence[Rating]) -> None:
    drawn = [r for r in ratings if r.grade != "U" and all(n in scene.bodies for n in r.between)]
    drawn = sorted(drawn, key=lambda rating: "AXEIO".index(rating.grade))[:MAX_RATINGS]
    middles = []
    for rating in reversed(drawn):
        ends = (scene.bodies[name].placement.centre for name in rating.between)
        line = QLineF(*map(painter.camera.to_screen, ends))
        if line.length() < 1:
            continue
        aside = QPointF(-line.dy(), line.dx()) * (2.6 / line.length())
        count = RATING_LINES[rating.grade]
        # Short of the centres, which have the labels.
        trim = min(0.25, 14 / line.length())
        line = QLineF(line.pointAt(trim), line.pointAt(1 - trim))
        qt = painter.use(pen(GRADES[rating.grade], 1, 0.85, DASHED * (rating.grade == "X")))
        qt.drawLines([line.translated(aside * (n - (count - 1) / 2)) for n in range(count)])
        middles.append((line.center(), rating.grade))
    for at, grade in middles[-40:]:
        painter.use(pen(GRADES[grade]), brush(painter.palette.floor)).drawEllipse(at, 7.5, 7.5)
        painter.text(at, grade, GRADES[grade], 10, bold=True)


def paint_ghosts(painter: PlanPainter, scene: Scene, before: Layout) -> None:
    """Where the facilities that have moved stood, with arrows to where they stand."""
    moved = [name for name in scene.layout.moved_since(before) if name in scene.bodies]
    starts = {name: scene.brought_here(before.placements[name].centre) for name in moved}
    colour = painter.palette.snap
    for name in moved:
        was = replace(before.placements[name], centre=starts[name])
        ghost = Body(scene.bodies[name].facility, was)
        paint_outline(painter, ghost, pen(colour, 1.2, 0.8, DASHED), qcolour(colour, 0.06))
        paint_outline(painter, scene.bodies[name], pen(colour, 1.5))
    for name in moved:
        start, end = starts[name], scene.layout.placements[name].centre
        painter.arrow(start, end, colour, 1.8 if len(moved) < 20 else 1.0, bow=0.06)
        painter.dot(start, 2.5, NO_PEN, brush(colour))


def paint_traffic(painter: PlanPainter, scene: Scene, counts: Traffic) -> None:
    used = [stretch for stretch in counts.stretches if stretch.trips]
    top = max((stretch.trips for stretch in used), default=1.0)
    widths = {passage.id: passage.width * painter.camera.scale for passage in scene.site.passages}
    for stretch in used:
        share = round(stretch.trips / top, 2)
        colour = mixed(*BUSY[:2], 2 * share) if share < 0.5 else mixed(*BUSY[1:], 2 * share - 1)
        width = max(2.0, widths.get(stretch.passage, 0.0) * (0.15 + 0.7 * share))
        painter.line((stretch.start, stretch.end), pen(colour, round(width, 1)))
    spots = [(door.trips, door.where) for door in counts.doors]
    spots += sorted(((s.trips, middle((*s.start, *s.end))) for s in used), reverse=True)
    taken: list[QPointF] = []
    for trips, where in spots:
        at = painter.camera.to_screen(where)
        free = all((at - other).manhattanLength() > 90 for other in taken)
        if free and painter.camera.sees((*where, *where)):
            taken.append(at)
            painter.tag(at, amount_text(trips), painter.theme.text)


def shaded(strengths: NDArray[np.floating], ramp: Ramp) -> QImage:
    """Strengths from 0 to 1, row 0 at the bottom, as a picture that is clear where they are NaN."""
    stops = np.array([(*bytes.fromhex(name[1:]), 255 * alpha) for name, alpha in ramp])
    shares, table = np.linspace(0, 1, len(ramp)), np.zeros((256, 4), np.uint8)
    table[:255] = np.column_stack([np.interp(np.linspace(0, 1, 255), shares, c) for c in stops.T])
    rows = np.where(np.isnan(strengths), 255, np.clip(strengths, 0, 1) * 254).astype(np.uint8)
    pixels = np.ascontiguousarray(table[rows[::-1]])
    height, width = rows.shape
    image = QImage(pixels.data, width, height, 4 * width, QImage.Format.Format_RGBA8888)
    return image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)


def paint_picture(painter: PlanPainter, image: QImage, box: Box, smooth: bool) -> None:
    painter.qt.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, smooth)
    painter.qt.drawImage(painter.camera.rect(box), image)


def paint_method_heat(painter: PlanPainter, view: View) -> None:
    if view.heat is not None and view.heat.size and view.box:
        paint_picture(painter, shaded(view.heat, PHEROMONE), view.box, smooth=False)


def paint_method_marks(painter: PlanPainter, scene: Scene, view: View) -> None:
    for line in view.lines:
        painter.line(line, pen(painter.palette.snap, 1.5 if len(view.lines) < 60 else 0, 0.8))
    painter.use(fill=brush(painter.palette.snap, 0.75))
    for dot in view.dots[:MAX_DOTS]:
        painter.qt.drawEllipse(painter.camera.to_screen(dot), 2.5, 2.5)
    accent = painter.theme.accent
    for name in view.active:
        if name in scene.bodies:
            paint_outline(painter, scene.bodies[name], pen(accent, 2.5), qcolour(accent, 0.2))
