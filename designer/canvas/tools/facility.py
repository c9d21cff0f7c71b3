"""Drawing a facility as a rectangle."""

from designer.canvas import typed
from designer.canvas.lengths import size_text
from designer.canvas.paint.marks import paint_snap
from designer.canvas.paint.painter import PlanPainter, brush, pen
from designer.canvas.snapping import Snap
from designer.canvas.tool_context import Pointer, ToolContext
from designer.canvas.tools.chain import rectangle
from designer.canvas.tools.tool import TypingTool
from designer.document import edits
from designer.document.edits.adding import next_name
from designer.document.edits.drivable import as_new
from designer.document.edits.sizes import tidy, tidy_point
from designer.document.selection import Ref
from solvers.model import Facility, Placement, Point

# How long and thin a flexible facility may get, unless it is drawn longer and thinner.
MAX_ASPECT = 3.0


class FacilityTool(TypingTool):
    def __init__(self, context: ToolContext) -> None:
        super().__init__(context)
        self._corner: Point | None = None
        self._pressed: Pointer | None = None

    @property
    def hint(self) -> str:
        if self._corner:
            return "Click the opposite corner, or type a size such as 6x3 · Esc: cancel"
        return "Drag a rectangle, or type a size such as 6x3 · Ctrl: no snap · Esc: done"

    @property
    def busy(self) -> bool:
        return bool(self._corner or self.text)

    def press(self, pointer: Pointer) -> None:
        self.text, self._pressed = "", None if self._corner else pointer
        self._take(self._snapped(pointer).point)

    def release(self, pointer: Pointer) -> None:
        if self._corner and self._pressed and pointer.has_left(self._pressed):
            self._take(self._snapped(pointer).point)
            self.cancel()

    def enter(self, text: str) -> None:
        here = self._snapped(self.pointer).point if self.pointer else (0.0, 0.0)
        if size := typed.size(text):
            x, y = self._corner = self._corner or here
            self._take((x + size[0], y + size[1]))
        else:
            self._take(typed.point(text, self._corner, here))

    def cancel(self) -> None:
        self._corner, self._pressed, self.text = None, None, ""

    def paint(self, painter: PlanPainter) -> None:
        readout = ""
        if self.pointer:
            snap, accent = self._snapped(self.pointer), painter.theme.accent
            if corner := self._corner:
                painter.polygon(rectangle(corner, snap.point), pen(accent, 2), brush(accent, 0.15))
                size = snap.point[0] - corner[0], snap.point[1] - corner[1]
                readout = size_text(size, painter.units)
            paint_snap(painter, snap)
        self.paint_readout(painter, readout)

    def _snapped(self, pointer: Pointer) -> Snap:
        return self.context.snapper(pointer).point(pointer.point)

    def _take(self, point: Point) -> None:
        if self._corner is None:
            self._corner = point
            return
        (x0, y0), _, (x1, y1), _ = rectangle(self._corner, point)
        size = tidy_point((x1 - x0, y1 - y0))
        if min(size) <= 0:
            self.context.message.emit("A facility needs a width and a depth.")
            return
        facility = as_new(self.context.project, self._new(size))
        placement = Placement(tidy_point(((x0 + x1) / 2, (y0 + y1) / 2)), size)
        self.cancel()
        added = edits.add_facility(self.context.project, facility, placement)
        self.context.commit("Draw Facility", lambda _: added, [Ref("facility", facility.id)])

    def _new(self, size: Point) -> Facility:
        project, defaults = self.context.project, self.context.defaults
        name = edits.free_id(project, "facility-1")
        label = next_name("Facility 1", {facility.label for facility in project.facilities})
        if not defaults.flexible:
            return Facility(name, label, size, clearance=defaults.clearance)
        area, aspect = tidy(size[0] * size[1]), max(MAX_ASPECT, tidy(max(size) / min(size)))
        return Facility(name, label, area=area, max_aspect=aspect, clearance=defaults.clearance)
