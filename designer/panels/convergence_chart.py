"""The cost against time of several methods' runs."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap

from designer import theme
from designer.panels.charts import ThemedChart
from solvers.search.compare import Curve, MethodRun, Standing, cost_at
from solvers.search.registry import METHODS

# Told apart on both backgrounds. A method always has the same one.
COLOURS = (
    *("#2f7de1", "#e8710a", "#1e9e5a", "#d6409f", "#12a5b8", "#b08d00"),
    *("#8e6be8", "#e5484d", "#7a9a01", "#a06a4b", "#7b8794"),
)
# The costs of a run's first moments would squash the rest, so they may leave the chart.
EARLY_SHARE = 0.02


def colour_of(method: str) -> str:
    return COLOURS[list(METHODS).index(method) % len(COLOURS)]


def swatch(method: str) -> QIcon:
    """A stroke in the method's colour. Beside the methods' names, these are the chart's legend."""
    picture = QPixmap(32, 32)
    picture.fill(QColor("transparent"))
    with QPainter(picture) as painter:
        painter.fillRect(0, 12, 32, 8, QColor(colour_of(method)))
    return QIcon(picture)


class ConvergenceChart(ThemedChart):
    """Each method's mean as a bold line, its runs faintly, and the chosen run dashed."""

    def __init__(self) -> None:
        super().__init__("Convergence")
        self._standings: Sequence[Standing] = ()
        self._chosen: MethodRun | None = None
        theme.signals.changed.connect(self._draw)
        self._draw()

    def show_runs(self, standings: Sequence[Standing], chosen: MethodRun | None) -> None:
        self._standings, self._chosen = standings, chosen
        self._draw()

    def _draw(self) -> None:
        colours = self.start_over(("Seconds", "Best cost so far"))
        for side in ("bottom", "left"):
            self.getAxis(side).setStyle(showValues=bool(self._standings), maxTickLevel=1)
        for standing in self._standings:
            colour, faint = QColor(colour_of(standing.method)), QColor(colour_of(standing.method))
            faint.setAlpha(80)
            for run in standing.runs:
                self._add(run.curve, pg.mkPen(faint))
            self._add(standing.curve, pg.mkPen(colour, width=2))
        if self._chosen:
            self._add(self._chosen.curve, pg.mkPen(colours.text, dash=(4, 4)))
        self._frame([run.curve for s in self._standings for run in s.runs if run.curve])

    def _add(self, curve: Curve, pen: object) -> None:
        if curve:
            seconds, costs = zip(*curve, strict=True)
            self.plot(seconds, costs, pen=pen, stepMode="right", antialias=True)

    def _frame(self, curves: list[Curve]) -> None:
        end = max((curve[-1][0] for curve in curves), default=1.0)
        low = min((cost for curve in curves for _, cost in curve), default=0.0)
        high = max((cost_at(c, EARLY_SHARE * end) or c[-1][1] for c in curves), default=1.0)
        room = 0.1 * max(high - low, 0.02 * high) or 1.0
        self.setRange(xRange=(0, end), yRange=(low - room / 2, high + 2 * room), padding=0)
