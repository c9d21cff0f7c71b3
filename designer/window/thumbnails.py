"""A small picture of a project, for the start screen."""

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap

from designer.canvas.paint.inks import body_colours, current_inks
from designer.canvas.shapes import path_of
from designer.formats.reports.formatting import counted
from solvers.geometry.footprint import Body
from solvers.geometry.site import site_shapes
from solvers.model import Project

MARGIN = 10


def thumbnail(project: Project, size: QSize, sharpness: float) -> QPixmap:
    inks, layout = current_inks(), project.layout
    shapes = site_shapes(project.site.shifted(layout.shifts))
    layers = [
        (shapes.floor, QColor(inks.floor), QColor(inks.wall)),
        (shapes.passage_area, QColor(inks.passage), None),
        *((wall, QColor(inks.wall), QColor(inks.wall)) for wall in shapes.open_walls),
        *((obstacle, QColor(inks.obstacle), None) for obstacle in shapes.obstacles),
        *(
            (Body(f, at).polygon(), *body_colours(f.colour, f.label, inks.look.dark))
            for f in project.facilities_in(layout)
            if (at := layout.placements.get(f.id))
        ),
    ]
    paths = [(path_of(shape), fill, edge) for shape, fill, edge in layers if shape]
    box = QRectF()
    for path, _, _ in paths:
        box = box.united(path.boundingRect())
    pixmap = QPixmap(size * sharpness)
    pixmap.setDevicePixelRatio(sharpness)
    pixmap.fill(QColor(inks.ground))
    if box.isEmpty():
        return pixmap
    scale = min(
        (size.width() - 2 * MARGIN) / box.width(), (size.height() - 2 * MARGIN) / box.height()
    )
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(size.width() / 2, size.height() / 2)
        painter.scale(scale, -scale)
        painter.translate(-box.center())
        for path, fill, edge in paths:
            painter.setPen(QPen(edge, 0.8 / scale) if edge else QPen(Qt.PenStyle.NoPen))
            painter.setBrush(fill)
            painter.drawPath(path)
        if not layout.placements:
            painter.resetTransform()
            painter.setPen(QColor(inks.look.muted))
            words = counted(len(project.facilities), "facility") + "\nto place"
            painter.drawText(QRect(QPoint(), size), Qt.AlignmentFlag.AlignCenter, words)
    return pixmap
