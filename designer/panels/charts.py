"""What the editor's charts share: no panning or menu, the theme's colours and plain figures."""

import html

import pyqtgraph as pg

from designer import theme
from designer.formats.reports import formatting


class FigureAxis(pg.AxisItem):
    def __init__(self, side: str, whole_numbers: bool = False) -> None:
        super().__init__(side)
        self._whole_numbers = whole_numbers

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        decimals = len(f"{spacing:.6f}".rstrip("0").partition(".")[2]) * (not self._whole_numbers)
        return [
            "" if self._whole_numbers and v % 1 else formatting.number(v, decimals) for v in values
        ]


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
