"""The overlay that shows where a vehicle can go."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from designer.canvas.lengths import length_text
from designer.canvas.paint.facilities import paint_outline
from designer.canvas.paint.painter import PlanPainter, brush, pen
from designer.canvas.scene import Scene
from designer.canvas.shapes import path_of
from designer.document.latest import LatestJob
from designer.drawing.elements import area
from designer.formats.reports.formatting import counted
from solvers.evaluation.analysis.reach import reach_of
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Project, Vehicle
from solvers.routing.routers import RouterCache


class ReachOverlay:
    def __init__(self, project: Project, vehicle: Vehicle, routers: RouterCache) -> None:
        self.vehicle, self._width = vehicle, project.traveller(vehicle).width
        self.reach = found = reach_of(ResolvedLayout(project), vehicle, routers)
        self._areas = [area("", shape) for shape in (found.area, found.cut_off)] if found else []

    def paint(self, painter: PlanPainter, scene: Scene) -> None:
        if not self.reach:
            return
        good, bad, (reached, cut_off) = painter.theme.good, painter.theme.bad, self._areas
        painter.path(path_of(reached), pen(good, 1, 0.7), brush(good, 0.22))
        painter.path(path_of(cut_off), pen(bad, 1, 0.5), brush(bad, 0.45, hatched=True))
        for lane in self.reach.lanes:
            painter.line(lane, pen(good, 2))
        for name in self.reach.unserved & scene.bodies.keys():
            paint_outline(painter, scene.bodies[name], pen(bad, 2.5))

    def key(self, painter: PlanPainter) -> list[tuple[str, str]]:
        theme, name, found = painter.theme, self.vehicle.label.lower(), self.reach
        if not found:
            return [(f"The {name} goes direct, over whatever is in the way", theme.text)]
        wide = f" ({length_text(self._width, painter.units)} wide)" * bool(self._width)
        rows = [(f"Green: where the {name}{wide} can go", theme.text)]
        rows += [("Hatched: it would fit, but cannot get there", theme.muted)] * bool(found.cut_off)
        if found.unserved:
            rows.append((f"It cannot serve {counted(len(found.unserved), 'facility')}", theme.bad))
        return rows


class ReachLoader(QObject):
    """Works out `overlay` on a thread. The former one stays until then, so a drag is smooth."""

    found = Signal()

    def __init__(self, parent: QObject, routers: RouterCache) -> None:
        super().__init__(parent)
        self.overlay: ReachOverlay | None = None
        self._routers, self._job = routers, LatestJob(self, "reach")
        self._asked: tuple[Project, Vehicle] | None = None

    def follow(self, project: Project, vehicle: Vehicle | None) -> None:
        if vehicle is None:
            self._asked = self.overlay = None
        elif not (self._asked and self._asked[0] is project and self._asked[1] is vehicle):
            self._asked = project, vehicle
            self._job.request(partial(ReachOverlay, project, vehicle, self._routers), self._receive)

    def _receive(self, overlay: ReachOverlay) -> None:
        if self._asked:
            self.overlay = overlay
            self.found.emit()
