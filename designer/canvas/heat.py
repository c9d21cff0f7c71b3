"""The heat map of the selected facility: where it would best stand, and where it cannot."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from designer.canvas.lengths import amount_text
from designer.canvas.paint.facilities import paint_outline
from designer.canvas.paint.overlays import Ramp, paint_picture, shaded
from designer.canvas.paint.sheet import DASHED, Sheet, pen
from designer.canvas.scene import Body
from designer.document.latest import Latest
from solvers.model import Facility, Project

if TYPE_CHECKING:
    from solvers.advice.heat_map import HeatMap

# From the cheapest place to the dearest: dark to light too, for those who see no red and green.
RAMP: Ramp = (
    ("#0b8f5a", 0.9),
    ("#7cc653", 0.8),
    ("#f3d94e", 0.72),
    ("#f5a35c", 0.6),
    ("#f08c7d", 0.5),
)
FORBIDDEN = ("#78818f", 0.22)


class Heat:
    def __init__(self, facility: Facility, found: "HeatMap") -> None:
        self.facility, self.map = facility, found
        self._image = shaded(found.heat, RAMP, FORBIDDEN)

    def paint(self, sheet: Sheet) -> list[tuple[str, str]]:
        """Returns its key."""
        found, look = self.map, sheet.look
        paint_picture(sheet, self._image, found.box, smooth=False)
        if found.best is None:
            return [(f"There is no free place for {self.facility.label}", look.bad)]
        paint_outline(sheet, Body(self.facility, found.best), pen(look.text, 2, 1, DASHED))
        saving = found.current_cost - found.best_cost
        worth = (
            f"saves {amount_text(saving)}" if 1e-9 * found.best_cost < saving < float("inf") else ""
        )
        return [
            (f"The centre of {self.facility.label}:", look.text),
            ("■ cheap", RAMP[0][0]),
            ("■ dear", RAMP[-1][0]),
            ("■ not possible", FORBIDDEN[0]),
            (f"Dashed: the best free place{worth and ', which '}{worth}", look.text),
        ]


class HeatFinder(QObject):
    """Keeps `heat` up with a project and a facility, from a thread."""

    found = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.heat: Heat | None = None
        self._asked: tuple[Project, str] | None = None
        self._worker = Latest(self, "heat map")

    @property
    def is_working(self) -> bool:
        return self._asked is not None and self.heat is None

    def is_about(self, name: str) -> bool:
        return self._asked is not None and self._asked[1] == name

    def follow(self, project: Project, name: str | None) -> None:
        asked = None if name is None else (project, name)
        if asked == self._asked:
            return
        self._asked, self.heat = asked, None
        if asked:
            self._worker.request(partial(_heat_map, *asked), partial(self._receive, asked))

    def _receive(self, asked: tuple[Project, str], found: "HeatMap") -> None:
        if asked is self._asked:
            self.heat = Heat(asked[0].facility[asked[1]], found)
            self.found.emit()


def _heat_map(project: Project, name: str) -> "HeatMap":
    from solvers.advice.heat_map import heat_map

    return heat_map(project, name)
