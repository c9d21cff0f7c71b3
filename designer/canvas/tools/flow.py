"""Entering a flow: from one facility to another, and then its amount."""

import re

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent

from designer.canvas import typed
from designer.canvas.lengths import number_text
from designer.canvas.paint.marks import paint_selection
from designer.canvas.paint.painter import PlanPainter
from designer.canvas.picking import facility_at
from designer.canvas.tool_context import Pointer, ToolContext
from designer.canvas.tools.tool import ENTER, TypingTool
from designer.document import edits
from designer.document.edits.adding import entered_flows
from designer.document.selection import Ref
from solvers.errors import InputError


class FlowTool(TypingTool):
    def __init__(self, context: ToolContext) -> None:
        super().__init__(context)
        self._source: str | None = None
        self._target: str | None = None
        self._pressed: Pointer | None = None

    @property
    def hint(self) -> str:
        if self._target:
            return "Type the amount, 0 for none · Enter or a click: accept · Esc: cancel"
        if self._source:
            return "Go to the facility that receives · Esc: cancel"
        return "Drag from the facility that sends to the one that receives · Esc: done"

    @property
    def busy(self) -> bool:
        return self._source is not None

    def press(self, pointer: Pointer) -> None:
        if self._target:
            self.finish()
            if self._target:  # the amount was refused
                return
        self._pressed, name = pointer, self._facility_at(pointer)
        if self._source and name and name != self._source:
            self._target = name
        else:
            self._source = name

    def release(self, pointer: Pointer) -> None:
        if self._source and not self._target and self._pressed and pointer.has_left(self._pressed):
            name = self._facility_at(pointer)
            if name and name != self._source:
                self._target = name
            else:
                self.cancel()
                self.context.message.emit("End a flow on another facility.")

    def double_click(self, pointer: Pointer) -> None:
        if not self._target:
            self.press(pointer)

    def wants(self, key: QKeyEvent) -> bool:
        own = key.key() in (*ENTER, Qt.Key.Key_Backspace)
        return self._target is not None and (own or super().wants(key))

    def enter(self, text: str) -> None:
        source, target = self._source, self._target
        assert source and target
        amount = _amount(text) if text else self._proposed(source, target)
        self.cancel()
        if self.context.commit("Set Flow", lambda p: edits.set_flow(p, source, target, amount)):
            self.context.defaults.amount = amount or self.context.defaults.amount
            rows = entered_flows(self.context.project, source, target)
            self.context.document.select(Ref("flow", index=row) for row in rows)

    def finish(self) -> None:
        if self._target:
            self.submit()
        else:
            self.cancel()

    def cancel(self) -> None:
        self._source, self._target, self._pressed, self.text = None, None, None, ""

    def interrupt(self) -> None:
        if any(n and n not in self.context.scene.bodies for n in (self._source, self._target)):
            self.cancel()

    def paint(self, painter: PlanPainter) -> None:
        scene, accent = self.context.scene, painter.theme.accent
        far = self._target or (self._facility_at(self.pointer) if self.pointer else None)
        paint_selection(painter, scene, [Ref("facility", n) for n in (self._source, far) if n])
        if not self._source:
            return
        start = scene.bodies[self._source].placement.centre
        loose = self.pointer.point if self.pointer else start
        end = scene.bodies[far].placement.centre if far and far != self._source else loose
        painter.arrow(start, end, accent, 2.5)
        if self._target:
            amount = self.text or number_text(self._proposed(self._source, self._target), 6)
            middle = (painter.camera.to_screen(start) + painter.camera.to_screen(end)) / 2
            text = f"Trips a {scene.project.economics.period}:  {amount}▏"
            rows = [(text, accent), ("Type the amount, then Enter", accent)]
            painter.card(middle + QPointF(-80, 12), rows, solid=True)

    def _facility_at(self, pointer: Pointer) -> str | None:
        return facility_at(self.context.scene, pointer.point, self.context.reach / 2)

    def _proposed(self, source: str, target: str) -> float:
        project = self.context.project
        rows = entered_flows(project, source, target)
        return sum(project.flows[row].amount for row in rows) or self.context.defaults.amount


def _amount(text: str) -> float:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        raise InputError(f"“{text}” can be read in two ways. Leave the comma out, or use a point.")
    if (amount := typed.number(text.replace(" ", ""))) < 0:
        raise InputError("The amount must not be negative.")
    return amount
