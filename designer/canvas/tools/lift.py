"""Placing a lift, with one click for all its stops."""

from designer.canvas import typed
from designer.canvas.paint.marks import paint_snap
from designer.canvas.paint.painter import PlanPainter, brush, pen
from designer.canvas.snapping import Snap
from designer.canvas.tool_context import Pointer
from designer.canvas.tools.tool import TypingTool
from designer.document.edits.levels import add_lift, stops_through
from designer.drawing.lifts import stop_square
from solvers.errors import InputError
from solvers.formatting import first_few
from solvers.geometry.boxes import rectangle
from solvers.model import Point


class LiftTool(TypingTool):
    hint = "Click where it stands, best on a passage, or type x,y · Ctrl: no snap · Esc: done"

    @property
    def busy(self) -> bool:
        return bool(self.text)

    def press(self, pointer: Pointer) -> None:
        self.text = ""
        try:
            self._add(self._snapped(pointer).point)
        except InputError as error:
            self.context.message.emit(str(error))

    def enter(self, text: str) -> None:
        self._add(typed.point(text, None, self.pointer.point if self.pointer else (0.0, 0.0)))

    def cancel(self) -> None:
        self.text = ""

    def paint(self, painter: PlanPainter) -> None:
        readout, scene, accent = "", self.context.scene, painter.theme.accent
        if self.pointer and scene.project.site.levels:
            snap = self._snapped(self.pointer)
            stops = stops_through(scene.storeys, snap.point)
            for stop in filter(scene.shows, stops):
                corners = rectangle(*stop_square(stop, painter.units).bounds)
                painter.polygon(corners, pen(accent, 2), brush(accent, 0.15))
            paint_snap(painter, snap)
            names = [scene.storeys.at(stop).name for stop in stops]
            readout = f"Stops at {first_few(names, 4)}" if len(stops) > 1 else ""
        self.paint_readout(painter, readout)

    def _snapped(self, pointer: Pointer) -> Snap:
        return self.context.snapper(pointer).point(pointer.point, "passage")

    def _add(self, point: Point) -> None:
        project, ref = add_lift(self.context.project, point, self.context.defaults.ride_length)
        self.context.commit("Add Lift", lambda _: project, [ref])
