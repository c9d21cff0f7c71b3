"""The heat map of the selected facility: where it would best stand, and where it cannot."""

import math
from functools import partial

from PySide6.QtCore import QObject, Signal

from designer.canvas.paint.facilities import paint_outline
from designer.canvas.paint.overlays import Ramp, paint_picture, shaded
from designer.canvas.paint.painter import PlanPainter, pen
from designer.document.latest import LatestJob
from designer.drawing.styles import DASHED
from solvers.advice.heat_map import HeatMap, heat_map
from solvers.geometry.footprint import Body
from solvers.model import Facility, Project
from solvers.routing.routers import RouterCache

# From the lowest cost to the highest.
COLOURS = ("#068a55", "#6cc04a", "#f3d43c", "#f59a4a", "#ef6f6a")
FREE: Ramp = [(name, 0.95) for name in COLOURS]
TAKEN: Ramp = [(name, 0.26) for name in COLOURS]


class HeatOverlay:
    def __init__(self, facility: Facility, found: HeatMap) -> None:
        self.facility, self.map = facility, found
        self._free, self._anywhere = shaded(found.heat, FREE), shaded(found.heat_anywhere, TAKEN)

    def paint_costs(self, painter: PlanPainter) -> None:
        paint_picture(painter, self._anywhere, self.map.box, smooth=True)

    def paint_places(self, painter: PlanPainter) -> None:
        paint_picture(painter, self._free, self.map.box, smooth=False)
        if self.map.best:
            best = Body(self.facility, self.map.best)
            paint_outline(painter, best, pen(painter.theme.text, 2, 1, DASHED))

    def key(self, painter: PlanPainter) -> list[tuple[str, str]]:
        theme, saving = painter.theme, self.map.current_cost - self.map.best_cost
        if self.map.best is None:
            verdict = "No place is free for it", theme.bad
        elif 1e-9 * self.map.best_cost < saving < math.inf:
            share = saving / self.map.current_cost
            verdict = f"The dashed place saves {share:.1%} of the layout cost", theme.good
        else:
            verdict = "The dashed place is the best free one", theme.text
        return [
            (f"Centre of {self.facility.label}: green is cheap, red is dear", theme.text),
            ("Strong: it can stand there · pale: it cannot", theme.muted),
            verdict,
        ]


class HeatMapLoader(QObject):
    """Computes `heat` on a thread whenever the project or the facility changes."""

    found = Signal()

    def __init__(self, parent: QObject, routers: RouterCache) -> None:
        super().__init__(parent)
        self._routers = routers
        self.heat: HeatOverlay | None = None
        self._asked: tuple[Project, str] | None = None
        self._worker = LatestJob(self, "heat map")

    @property
    def facility(self) -> str | None:
        """The id of the one whose map is shown, or is being worked out."""
        return self._asked[1] if self._asked else None

    def follow(self, project: Project, name: str | None) -> None:
        asked = None if name is None else (project, name)
        if asked == self._asked:
            return
        self._asked, self.heat = asked, None
        if asked:
            work = partial(heat_map, *asked, self._routers)
            self._worker.request(work, partial(self._receive, asked))

    def _receive(self, asked: tuple[Project, str], found: HeatMap) -> None:
        if asked is self._asked:
            self.heat = HeatOverlay(asked[0].facility[asked[1]], found)
            self.found.emit()
