"""The icons of resources/icons, drawn sharp at any size and in the colours of the theme."""

from functools import cache, lru_cache
from importlib.resources import files

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QIconEngine, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from designer import theme


@cache
def icon(name: str, colour: str = "text") -> QIcon:
    """`colour` names a field of `theme.Colours`. The icon follows a change of theme by itself."""
    drawing = (files("resources") / "icons" / f"{name}.svg").read_text(encoding="utf-8")
    return QIcon(_Tinted(drawing, colour))


class _Tinted(QIconEngine):
    def __init__(self, drawing: str, colour: str) -> None:
        super().__init__()
        self._drawing, self._colour = drawing, colour

    def clone(self) -> QIconEngine:
        return _Tinted(self._drawing, self._colour)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        size = rect.size() * painter.device().devicePixelRatioF()
        painter.drawPixmap(rect, self.pixmap(size, mode, state))

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        field = "faint" if mode == QIcon.Mode.Disabled else self._colour
        side = min(size.width(), size.height())
        return QPixmap(_rendered(self._drawing, getattr(theme.colours(), field), side))


@lru_cache(maxsize=512)
def _rendered(drawing: str, colour: str, side: int) -> QPixmap:
    pixmap = QPixmap(max(1, side), max(1, side))
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        renderer = QSvgRenderer(drawing.replace("currentColor", colour).encode())
        renderer.render(painter, QRectF(pixmap.rect()))
    return pixmap
