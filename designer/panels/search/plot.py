"""The cost against time. It is repainted with every frame, so it is kept small and plain."""

import math
from collections.abc import Callable, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from designer import theme
from designer.formats.reports.formatting import money
from designer.panels.costs import figure
from designer.panels.widgets import plain_tip
from solvers.model import Point, Project

MAX_SAMPLES = 400
LEGEND = (
    "Bold: the best valid layout. Faint: the one being worked on. Dashed: the start.\n"
    "The best may rise where the search gives up travel for cheaper moves or better ratings."
)


class CostPlot(QWidget):
    """The best valid cost as a bold line, and faintly the layout being worked on."""

    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(140)
        self.setToolTip(plain_tip(LEGEND))
        self._figure: Callable[[float], str] = figure
        self.reset(1.0)

    def reset(self, seconds: float) -> None:
        self._span, self._now = seconds, 0.0
        self._start: float | None = None
        self.best: Sequence[Point] = ()
        self._working: list[Point] = []
        self._mark: float | None = None
        self.update()

    def extend(
        self, seconds: float, start: float | None, best: Sequence[Point], working: float | None
    ) -> None:
        self._now, self._start, self.best = seconds, start, best
        self._span = max(self._span, seconds)
        due = self._working[-1][0] + self._span / MAX_SAMPLES if self._working else 0.0
        if working is not None and math.isfinite(working) and seconds >= due:
            self._working.append((seconds, working))
        self.update()

    def set_scale(self, project: Project, money_per_cost: float, handling: float) -> None:
        """The axis shows money, at the rate of the best layout; at a rate of 0, the layout cost."""
        self._figure = (
            (lambda cost: money(project, handling + cost * money_per_cost))
            if money_per_cost
            else figure
        )
        self.update()

    def mark(self, seconds: float | None) -> None:
        """The moment that a replay is at."""
        self._mark = seconds
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.colours()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours.border))
            painter.setBrush(QColor(colours.field))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)
            if self.best or self._working:
                font = painter.font()
                font.setPointSizeF(0.85 * font.pointSizeF())
                painter.setFont(font)
                self._draw(painter, colours)

    def _range(self) -> tuple[float, float]:
        costs = [cost for _, cost in self.best or self._working]
        costs += [self._start] if self._start else []
        low, high = min(costs), max(costs)
        if self._working:
            # Room for most of the working line, but never at the price of the one that matters.
            ranked = sorted(cost for _, cost in self._working)
            high = max(high, min(ranked[len(ranked) * 9 // 10], 2 * high))
        return low, max(high, low * 1.01 + 1e-9)

    def _draw(self, painter: QPainter, colours: theme.Colours) -> None:
        low, high = self._range()
        line = painter.fontMetrics().height()
        left = painter.fontMetrics().horizontalAdvance(self._figure(high)) + 12
        area = QRectF(self.rect()).adjusted(left, line, -10, -line - 10)

        def at(seconds: float, cost: float) -> QPointF:
            x = area.left() + area.width() * seconds / self._span
            return QPointF(x, area.bottom() - area.height() * (cost - low) / (high - low))

        painter.setPen(QColor(colours.muted))
        right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        for cost in (low, high):
            beside = QRectF(0, at(0, cost).y() - line, left - 6, 2 * line)
            painter.drawText(beside, right, self._figure(cost))
        below = QRectF(left, area.bottom() + 7, area.width(), line)
        painter.drawText(below, Qt.AlignmentFlag.AlignLeft, "0")
        painter.drawText(below, right, f"{self._span:.0f} s")
        painter.setClipRect(area.adjusted(-4, -line + 3, 4, 6))
        painter.setPen(QPen(QColor(colours.border), 1))
        painter.drawPolyline(QPolygonF([at(*sample) for sample in self._working]))
        if self._start:
            painter.setPen(QPen(QColor(colours.faint), 1, Qt.PenStyle.DashLine))
            painter.drawLine(at(0, self._start), at(self._span, self._start))
        if self._mark is not None:
            painter.setPen(QPen(QColor(colours.text), 1))
            painter.drawLine(at(self._mark, low), at(self._mark, high))
        if self.best:
            ends = [*(seconds for seconds, _ in self.best[1:]), self._now]
            spans = zip(self.best, ends, strict=True)
            steps = [at(t, cost) for (start, cost), end in spans for t in (start, end)]
            painter.setPen(QPen(QColor(colours.accent), 2))
            painter.drawPolyline(QPolygonF(steps))
            painter.setBrush(QColor(colours.accent))
            painter.drawEllipse(steps[-1], 2, 2)
