"""What lies under the plan: the floor, pictures, the grid and tracings."""

import math
from functools import lru_cache, partial

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter

from designer.canvas.lengths import grid_steps
from designer.canvas.paint.painter import PlanPainter, pen
from designer.canvas.paint.palette import qcolour
from designer.canvas.paint.site import floor_of, paint_elements
from designer.canvas.pictures import upright_image
from designer.canvas.scene import Scene
from designer.canvas.shapes import meeting, traced_segments
from designer.drawing.styles import SCREEN_GROUND
from solvers.model import Picture, Tracing

# Smoothing triples the time, and among more lines than this nobody sees it.
MAX_SMOOTH_LINES = 20_000


def paint_ground(painter: PlanPainter, scene: Scene, grid: bool, background: bool) -> None:
    floor, camera = scene.site.floor, painter.camera
    everywhere = QRectF(0, 0, camera.width + 1, camera.height + 1)
    colour = painter.palette.ground if floor else painter.palette.floor
    painter.qt.fillRect(everywhere, qcolour(colour))
    paint_elements(painter, floor_of(scene.site), styles=SCREEN_GROUND)
    for picture in scene.project.pictures if background else ():
        _paint_picture(painter, picture)
    if grid:
        _paint_grid(painter)
    if background and (tracings := scene.resolved.project.tracings):
        _paint_tracings(painter, tracings)


def multiples(step: float, low: float, high: float) -> list[float]:
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _paint_grid(painter: PlanPainter) -> None:
    camera, qt = painter.camera, painter.qt
    x0, y0, x1, y1 = camera.box
    minor, major = grid_steps(camera.scale)
    # The faint lines fade in as they move apart, so that zooming does not flicker.
    faint = round(min(0.06, 0.004 * minor * camera.scale), 3)
    thin = 1 / camera.ratio
    for step, alpha in ((minor, faint), (major, 0.08)):
        colour = qcolour(painter.palette.grid, alpha * (0.7 if painter.theme.dark else 1.0))
        for x in multiples(step, x0, x1):
            at = painter.crisp((x - x0) * camera.scale - thin / 2)
            qt.fillRect(QRectF(at, 0, thin, camera.height), colour)
        for y in multiples(step, y0, y1):
            at = painter.crisp((y1 - y) * camera.scale - thin / 2)
            qt.fillRect(QRectF(0, at, camera.width, thin), colour)


@lru_cache(maxsize=4)
def _image(data: bytes, orientation: int, halvings: int, dark: bool) -> QImage:
    image = upright_image(data, orientation)
    image = image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)
    if halvings:
        width = max(1, image.width() >> halvings)
        image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
    if dark:
        image.invertPixels()
    return image


def _paint_picture(painter: PlanPainter, picture: Picture) -> None:
    camera, qt = painter.camera, painter.qt
    width, height = (side * camera.scale for side in picture.size)
    image = partial(_image, picture.data, picture.orientation, dark=painter.theme.dark)
    if (full := image(0)).isNull():
        return
    # Qt samples four pixels only, and would lose the thin lines of a plan that it shrinks a lot.
    halvings = int(math.log2(max(1.0, full.width() / (width * camera.ratio))))
    qt.save()
    qt.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    qt.setOpacity(0.55)
    qt.translate(camera.to_screen(picture.corner))
    qt.rotate(-picture.turn)
    qt.drawImage(QRectF(0, -height, width, height), image(halvings))
    qt.restore()


def _paint_tracings(painter: PlanPainter, tracings: tuple[Tracing, ...]) -> None:
    camera, segments = painter.camera, traced_segments(tracings)
    seen = (segments[meeting(segments, camera.box)] - complex(camera.left, camera.top)).conj()
    pixels = seen * camera.scale
    # Of the pieces that lie within one pixel, one is enough.
    tiny = abs(pixels[:, 0] - pixels[:, 1]) < 0.5
    specks = np.unique(pixels[tiny, 0].round())
    pixels = np.concatenate([pixels[~tiny], np.column_stack([specks, specks + 1])])
    lines = list(map(QLineF, *pixels.view(float).T.tolist()))
    painter.qt.setRenderHint(QPainter.RenderHint.Antialiasing, len(lines) <= MAX_SMOOTH_LINES)
    painter.use(pen(painter.palette.tracing, 0)).drawLines(lines)
