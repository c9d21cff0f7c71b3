"""Which part of the site a canvas shows."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QTransform

from solvers.geometry.boxes import Box, box_holds, middle
from solvers.model import Point

FIT_MARGIN = 44
PIXELS_A_MILLIMETRE = 3.3
MIN_SCALE, MAX_SCALE = 1e-7, 1e5


@dataclass(frozen=True)
class Camera:
    # The site coordinates of the top left corner.
    left: float = 0.0
    top: float = 0.0
    # Pixels for each unit of length. Pixels are Qt's logical ones; each is `ratio` real ones wide.
    scale: float = 1.0
    width: int = 1
    height: int = 1
    ratio: float = 1.0

    @property
    def box(self) -> Box:
        right, bottom = self.to_site(QPointF(self.width, self.height))
        return self.left, bottom, right, self.top

    @property
    def millimetre(self) -> float:
        """The length on the site of what is one millimetre in a drawing's lettering."""
        return PIXELS_A_MILLIMETRE / self.scale

    @property
    def transform(self) -> QTransform:
        scale = self.scale
        return QTransform(scale, 0, 0, -scale, -self.left * scale, self.top * scale)

    def to_screen(self, point: tuple[float, ...]) -> QPointF:
        return QPointF((point[0] - self.left) * self.scale, (self.top - point[1]) * self.scale)

    def to_site(self, pixel: QPointF) -> Point:
        return self.left + pixel.x() / self.scale, self.top - pixel.y() / self.scale

    def rect(self, box: Box) -> QRectF:
        return QRectF(self.to_screen((box[0], box[3])), self.to_screen((box[2], box[1])))

    def sees(self, box: Box, slack: float = 0.0) -> bool:
        return (
            box[2] + slack >= self.left
            and box[1] - slack <= self.top
            and box[0] - slack <= self.left + self.width / self.scale
            and box[3] + slack >= self.top - self.height / self.scale
        )

    def holds(self, box: Box) -> bool:
        return box_holds(self.box, box)

    def panned(self, pixels: QPointF) -> "Camera":
        left, top = self.to_site(-pixels)
        return replace(self, left=left, top=top)

    def zoomed(self, factor: float, about: QPointF) -> "Camera":
        (x, y), scale = self.to_site(about), _allowed(self.scale * factor)
        return replace(self, left=x - about.x() / scale, top=y + about.y() / scale, scale=scale)

    def centred(self, point: Point, scale: float) -> "Camera":
        left, top = point[0] - self.width / scale / 2, point[1] + self.height / scale / 2
        return replace(self, left=left, top=top, scale=scale)

    def fitting(self, box: Box) -> "Camera":
        margin = min(FIT_MARGIN, self.width / 10, self.height / 10)
        across = max(box[2] - box[0], 1e-9) / (self.width - 2 * margin)
        down = max(box[3] - box[1], 1e-9) / (self.height - 2 * margin)
        return self.centred(middle(box), _allowed(1 / max(across, down)))


def _allowed(scale: float) -> float:
    return min(max(scale, MIN_SCALE), MAX_SCALE)
