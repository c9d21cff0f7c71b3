"""A small picture of a project, for the start screen and the list of layouts."""

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap

from designer.canvas.camera import Camera
from designer.canvas.paint.facilities import paint_bodies
from designer.canvas.paint.painter import PlanPainter
from designer.canvas.paint.palette import current_palette
from designer.canvas.paint.site import paint_elements
from designer.drawing.elements import PlanDescription
from designer.drawing.styles import SCREEN, SCREEN_GROUND, Style
from designer.formats.reports.formatting import counted
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Project

# Plain fills and a fine outline: at this size, other lines would be a blur.
_STYLES = (
    *SCREEN_GROUND,
    *(style for style in SCREEN if style.fill and not style.hatched),
    Style("floor", stroke="wall", width=0.8),
)


def thumbnail(project: Project, size: QSize, sharpness: float) -> QPixmap:
    palette, plan = current_palette(project), PlanDescription(ResolvedLayout(project))
    pixmap = QPixmap(size * sharpness)
    pixmap.setDevicePixelRatio(sharpness)
    pixmap.fill(QColor(palette.ground))
    if plan.bounds is None:
        return pixmap
    camera = Camera(width=size.width(), height=size.height(), ratio=sharpness).fitting(plan.bounds)
    with QPainter(pixmap) as qt:
        painter = PlanPainter(qt, camera, palette, project.units)
        paint_elements(painter, plan.site, styles=_STYLES)
        paint_bodies(painter, plan.bodies)
        if not plan.bodies and size.height() > 4 * qt.fontMetrics().height():
            qt.setPen(QColor(palette.theme.muted))
            words = counted(len(project.facilities), "facility") + "\nto place"
            qt.drawText(QRect(QPoint(), size), Qt.AlignmentFlag.AlignCenter, words)
    return pixmap
