"""A group of bars for each layout: its regret in each scenario."""

import html
from collections.abc import Sequence

import pyqtgraph as pg

from designer import theme
from designer.drawing.text_fitting import elided
from designer.formats.reports.formatting import percent
from designer.formats.reports.scenarios import colour_of
from designer.panels.charts import ThemedChart
from solvers.evaluation.analysis.scenario_costs import LayoutInScenarios

# The share of the room between two layouts that one's bars fill.
GROUP = 0.76


class RegretChart(ThemedChart):
    def __init__(self) -> None:
        super().__init__("Regrets")
        self._names: Sequence[str] = ()
        self._layouts: Sequence[LayoutInScenarios] = ()
        self._legend = self.addLegend(offset=(-8, -8))
        self.showGrid(x=True, y=False, alpha=0.15)
        self.invertY()
        theme.signals.changed.connect(self._draw)
        self._draw()

    def show_regrets(self, names: Sequence[str], layouts: Sequence[LayoutInScenarios]) -> None:
        self._names, self._layouts = names, layouts
        self._draw()

    def _draw(self) -> None:
        colours = self.start_over(("Regret: % above the best for that scenario", ""))
        self._legend.setLabelTextColor(colours.muted)
        ticks = [(row, elided(layout.name, 14)) for row, layout in enumerate(self._layouts)]
        self.getAxis("left").setTicks([ticks, []])
        self.getAxis("bottom").setStyle(maxTickLevel=0)
        step = GROUP / max(1, len(self._names))
        for index, name in enumerate(self._names if self._layouts else ()):
            rows = [row - GROUP / 2 + (index + 0.5) * step for row in range(len(self._layouts))]
            regrets = [100 * layout.regrets[index] for layout in self._layouts]
            look = {"brush": colour_of(index), "pen": colour_of(index)}
            bars = pg.BarGraphItem(x0=0, y=rows, width=regrets, height=0.8 * step, **look)
            self.addItem(bars)
            self._legend.addItem(bars, html.escape(elided(name, 14)))
        for row, layout in enumerate(self._layouts):
            worst = max(layout.regrets)
            figure = pg.TextItem(percent(worst), colours.text, anchor=(0, 0.5))
            figure.setPos(100 * worst, row - GROUP / 2 + (layout.regrets.index(worst) + 0.5) * step)
            self.addItem(figure)
        greatest = max((100 * max(layout.regrets) for layout in self._layouts), default=0) or 1
        height = max(1, len(self._layouts)) - 0.5
        self.setRange(xRange=(0, 1.45 * greatest), yRange=(-0.5, height), padding=0)

    def start_over(self, titles: tuple[str, str]) -> theme.Colours:
        self._legend.clear()
        return super().start_over(titles)
