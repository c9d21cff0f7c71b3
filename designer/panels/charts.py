"""The editor's charts: no panning or menu, the theme's colours and plain figures."""

import html
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QToolTip

from designer import theme
from designer.formats.reports import formatting
from designer.panels.widgets import plain_tip

REACH_PIXELS = 14


class FigureAxis(pg.AxisItem):
    def __init__(self, side: str, whole_numbers: bool = False) -> None:
        super().__init__(side)
        self._whole_numbers = whole_numbers

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        whole = self._whole_numbers
        decimals = 0 if whole else len(f"{spacing:.6f}".rstrip("0").partition(".")[2])
        return ["" if whole and v % 1 else formatting.number(v, decimals) for v in values]


class ThemedChart(pg.PlotWidget):
    def __init__(self, name: str, whole_x: bool = False) -> None:
        axes = {"left": FigureAxis("left"), "bottom": FigureAxis("bottom", whole_x)}
        super().__init__(axisItems=axes, enableMenu=False)
        self.setObjectName(name)
        self.setAccessibleName(name)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.getPlotItem().setContentsMargins(4, 8, 12, 4)
        self.showGrid(y=True, alpha=0.15)

    def start_over(self, titles: tuple[str, str]) -> theme.Colours:
        """Clears the chart and titles its x and y axes. Returns the colours to draw with."""
        colours = theme.colours()
        self.setBackground(colours.field)
        for side, title in zip(("bottom", "left"), titles, strict=True):
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(colours.faint)
            axis.setTextPen(colours.muted)
            axis.setLabel(html.escape(title), color=colours.muted)
        self.getPlotItem().clear()
        return colours


class Dot(NamedTuple):
    x: float
    y: float
    tip: str
    caption: str = ""


class PointChart(ThemedChart):
    """Both axes start at zero. One that is `joined` draws a line from there through its dots."""

    # The user has picked the dot with this index.
    picked = Signal(int)

    def __init__(self, name: str, *, joined: bool = False) -> None:
        super().__init__(name, whole_x=joined)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        for side in ("bottom", "left"):
            self.getAxis(side).setStyle(maxTickLevel=0)
            self.getAxis(side).setTickDensity(1.6)
        self.dots: Sequence[Dot] = ()
        self._joined, self._titles, self._least_x = joined, ("", ""), 0.0
        self._chosen: set[int] = set()
        theme.signals.changed.connect(self._draw)
        self._draw()

    def show_dots(self, dots: Sequence[Dot], titles: tuple[str, str], least_x: float = 0) -> None:
        """The x axis reaches at least to `least_x`."""
        self.dots, self._titles, self._least_x = dots, titles, least_x
        self._chosen = set()
        self._draw()

    def pick(self, indexes: Iterable[int]) -> None:
        if (chosen := set(indexes)) != self._chosen:
            self._chosen = chosen
            self._draw()

    def position(self, index: int) -> QPoint:
        dot = self.dots[index]
        return self.mapFromScene(self.getViewBox().mapViewToScene(QPointF(dot.x, dot.y)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (index := self._dot_near(event.position().toPoint())) is not None:
            self.picked.emit(index)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key()))
        if not step or not self.dots:
            event.ignore()
            return
        order = sorted(range(len(self.dots)), key=self.dots.__getitem__)
        place = order.index(min(self._chosen)) + step if self._chosen else 0
        self.picked.emit(order[max(0, min(len(order) - 1, place))])

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        index = self._dot_near(event.pos())
        tip = "" if index is None else plain_tip(self.dots[index].tip)
        QToolTip.showText(event.globalPos(), tip)
        return True

    def _dot_near(self, position: QPoint) -> int | None:
        gaps = [(self.position(i) - position).manhattanLength() for i in range(len(self.dots))]
        return gaps.index(min(gaps)) if gaps and min(gaps) <= REACH_PIXELS else None

    def _draw(self) -> None:
        colours = self.start_over(self._titles)
        xs, ys = [dot.x for dot in self.dots], [dot.y for dot in self.dots]
        right, low, high = max([self._least_x, *xs]) or 1, min([0, *ys]), max([0, *ys]) or 1
        right *= 1.24 if any(dot.caption for dot in self.dots) else 1.06
        self.setRange(xRange=(0, right), yRange=(1.15 * low, 1.1 * high), padding=0)
        self.getAxis("left").setStyle(showValues=bool(self.dots))
        if self._joined:
            pen = pg.mkPen(colours.accent, width=2)
            self.addItem(pg.PlotCurveItem([0, *xs], [0, *ys], pen=pen, antialias=True))
        fill = QColor(colours.accent)
        fill.setAlpha(255 if self._joined else 170)
        dots = pg.ScatterPlotItem(xs, ys, size=9, brush=fill, pen=colours.field, antialias=True)
        self.addItem(dots)
        chosen = [self.dots[index][:2] for index in self._chosen]
        ring = pg.mkPen(colours.text, width=2)
        self.addItem(pg.ScatterPlotItem(pos=chosen, size=17, brush=None, pen=ring))
        for dot in self.dots:
            if dot.caption:
                caption = pg.TextItem(dot.caption, colours.muted, anchor=(-0.05, -0.05))
                caption.setPos(dot.x, dot.y)
                self.addItem(caption)
