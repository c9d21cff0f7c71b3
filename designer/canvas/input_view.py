"""Hands the mouse, the keyboard and drops to the current tool."""

from functools import partial

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QWidget

from designer.canvas.commands import Commands
from designer.canvas.lengths import DECIMALS, on_grid, round_step
from designer.canvas.options_bar import OptionsBar
from designer.canvas.placing import PendingPlacement
from designer.canvas.tool_context import Pointer, ToolContext
from designer.canvas.tools.catalogue import TOOLS
from designer.canvas.tools.select import SelectTool
from designer.canvas.tools.tool import Tool
from designer.canvas.viewport import Viewport
from designer.document.document import Document
from designer.document.latest import LatestJob
from solvers.evaluation import Verdict
from solvers.model import Point

Key, Button, Modifier = Qt.Key, Qt.MouseButton, Qt.KeyboardModifier
ARROWS = {Key.Key_Left: (-1, 0), Key.Key_Right: (1, 0), Key.Key_Up: (0, 1), Key.Key_Down: (0, -1)}
MODIFIERS = {
    Key.Key_Shift: Modifier.ShiftModifier,
    Key.Key_Control: Modifier.ControlModifier,
    Key.Key_Alt: Modifier.AltModifier,
}
PAN_PIXELS, LONG_NUDGE = 40, 10
VIEWING_HINT = "Drag: pan · wheel: zoom · Home: fit"


class InputView(Viewport):
    tool_changed = Signal(str)
    # Which keys work now.
    hint_changed = Signal(str)
    # The pointer's coordinates as text; empty when it has left.
    cursor_moved = Signal(str)

    def __init__(self, document: Document, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.document, self.context = document, ToolContext(document, self)
        self.commands = Commands(self.context)
        self.tool: Tool = SelectTool(self.context)
        self.tool_name, self.hint = "select", ""
        self.options_bar: OptionsBar | None = None
        self.pending: PendingPlacement | None = None
        self._pending_job = LatestJob(self, "pending placement")
        self._space_is_down = False
        self._panning_from: QPointF | None = None
        self.camera_changed.connect(self._on_camera_changed)
        self.context.tool_finished.connect(lambda: self.set_tool("select"))
        self.setMouseTracking(True)
        self.setAcceptDrops(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)

    @property
    def editable(self) -> bool:
        raise NotImplementedError

    def open_menu(self, pointer: Pointer) -> None:
        raise NotImplementedError

    @property
    def pointer_point(self) -> Point | None:
        return self.tool.pointer.point if self.tool.pointer else None

    def set_tool(self, name: str) -> None:
        info, pointer = next(tool for tool in TOOLS if tool.name == name), self.tool.pointer
        self.tool.cancel()
        self.tool, self.tool_name = info.kind(self.context), name
        if self.options_bar:
            self.options_bar.hide()
            self.options_bar.deleteLater()
        self.options_bar = OptionsBar(self.context, info.options, self) if info.options else None
        if self.options_bar:
            self.options_bar.show()
        if self.isVisible():
            self.setFocus()
        if pointer:
            self._track(pointer.pixel, pointer.modifiers)
        self.tool_changed.emit(name)
        self.refresh()

    def cancel_gesture(self) -> None:
        self.tool.cancel()
        self.refresh()

    def refresh(self) -> None:
        """Brings the hint, the cursor and the picture up to date with the tool."""
        hint = self.tool.hint if self.editable else VIEWING_HINT
        if hint != self.hint:
            self.hint = hint
            self.hint_changed.emit(hint)
        if self._panning_from is not None:
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
        elif self._space_is_down or not self.editable:
            self.setCursor(Qt.CursorShape.OpenHandCursor)
        else:
            self.setCursor(self.tool.cursor)
        self.update()

    def may_refit(self) -> bool:
        return not self.tool.busy

    def pointer_at(self, pixel: QPointF, modifiers: Qt.KeyboardModifier) -> Pointer:
        self.context.camera = self.camera
        return Pointer(QPointF(pixel), self.camera.to_site(QPointF(pixel)), modifiers)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        button = event.button()
        viewing = self._space_is_down or not self.editable
        if button == Button.MiddleButton or (button == Button.LeftButton and viewing):
            self._panning_from = event.position()
        elif button == Button.LeftButton:
            pointer = self._track(event.position(), event.modifiers())
            twice = event.type() == QEvent.Type.MouseButtonDblClick
            (self.tool.double_click if twice else self.tool.press)(pointer)
        self.refresh()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._panning_from is None:
            self._track(event.position(), event.modifiers())
        else:
            step, self._panning_from = event.position() - self._panning_from, event.position()
            self.tool.pointer = self.pointer_at(event.position(), event.modifiers())
            self.pan(step)
        self.refresh()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        button = event.button()
        if button != Button.RightButton:
            self._panning_from = None
        if self.editable and button in (Button.LeftButton, Button.RightButton):
            pointer = self._track(event.position(), event.modifiers())
            if button == Button.LeftButton:
                self.tool.release(pointer)
            elif self.tool.busy:
                self.tool.finish()
            elif self.tool_name == "select":
                self.open_menu(pointer)
            else:
                self.set_tool("select")
        self.refresh()

    def leaveEvent(self, event: QEvent) -> None:
        if not self.tool.busy:
            self.tool.pointer = None
        self.cursor_moved.emit("")
        self.update()

    def focusOutEvent(self, event: QEvent) -> None:
        self._space_is_down, self._panning_from = False, None
        # The release of a drag may never come. A chain of clicks can wait.
        if self.tool_name == "select":
            self.tool.interrupt()
        self.refresh()

    def event(self, event: QEvent) -> bool:
        asked = event.type() == QEvent.Type.ShortcutOverride
        if asked and isinstance(event, QKeyEvent) and self._claims(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, held = Key(event.key()), event.modifiers()
        if not self._claims(event) and key not in MODIFIERS:
            event.ignore()
            return
        if self.editable and self.tool.wants(event):
            self.tool.key(event)
            if self.options_bar:
                self.options_bar.refresh()
        elif key == Key.Key_Space:
            self._space_is_down = True
        elif key == Key.Key_Escape:
            self._step_back()
        elif key in ARROWS:
            self._arrow(*ARROWS[key], LONG_NUDGE if held & Modifier.ShiftModifier else 1)
        # Some systems report a modifier's own press without it.
        self._retrack(held | MODIFIERS[key] if key in MODIFIERS else None)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        key = Key(event.key())
        if key == Key.Key_Space and not event.isAutoRepeat():
            self._space_is_down = False
        self._retrack(event.modifiers() & ~MODIFIERS[key] if key in MODIFIERS else None)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        self.pending = self._dragged(event)
        self.dragMoveEvent(event)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        event.setAccepted(self.pending is not None)
        if self.pending:
            event.setDropAction(Qt.DropAction.CopyAction)
            self.pending.follow(self.pointer_at(event.position(), event.modifiers()))
            deliver = partial(self._show_pending_verdict, self.pending)
            self._pending_job.request(self.pending.evaluation_job(), deliver)
            self.update()

    def dragLeaveEvent(self, event: QEvent) -> None:
        self.pending = None
        self.update()

    def dropEvent(self, event: QDropEvent) -> None:
        self.pending = None
        # Made anew, as the project may have changed since the drag came in.
        pending = self._dragged(event)
        event.setAccepted(pending is not None)
        if pending:
            event.setDropAction(Qt.DropAction.CopyAction)
            self.set_tool("select")
            pending.follow(self.pointer_at(event.position(), event.modifiers()))
            pending.commit()

    def _dragged(self, event: QDropEvent) -> PendingPlacement | None:
        return PendingPlacement.dragged(self.context, event.mimeData()) if self.editable else None

    def _show_pending_verdict(self, pending: PendingPlacement, verdict: Verdict) -> None:
        pending.verdict = verdict
        self.update()

    def _claims(self, event: QKeyEvent) -> bool:
        if self.editable and self.tool.wants(event):
            return True
        if event.key() == Key.Key_Escape:
            # With nothing to cancel, Esc is left to the window, which may close or stop a search.
            pending = self.tool.busy or self.tool_name != "select" or self.document.selection
            return self.editable and bool(pending)
        plain = not event.modifiers() & (Modifier.ControlModifier | Modifier.AltModifier)
        return plain and (event.key() == Key.Key_Space or event.key() in ARROWS)

    def _step_back(self) -> None:
        if self.tool.busy:
            self.tool.cancel()
        elif self.tool_name != "select":
            self.set_tool("select")
        else:
            self.document.select(())

    def _arrow(self, across: int, up: int, times: int) -> None:
        if self.editable and self.document.selection and not self.tool.busy:
            self.commands.nudge(across * times, up * times)
        else:
            self.pan(QPointF(-across, up) * PAN_PIXELS)

    def _track(self, pixel: QPointF, modifiers: Qt.KeyboardModifier) -> Pointer:
        pointer = self.tool.pointer = self.pointer_at(pixel, modifiers)
        if self.editable:
            self.tool.move(pointer)
        units, step = self.document.project.units, round_step(0.5 / self.camera.scale)
        digits = min(DECIMALS[units], len(f"{step:.9f}".rstrip("0").partition(".")[2]))
        x, y = (f"{on_grid(value, step):.{digits}f}" for value in pointer.point)
        self.cursor_moved.emit(f"{x}, {y} {units}")
        return pointer

    def _retrack(self, modifiers: Qt.KeyboardModifier | None = None) -> None:
        """Sends the pointer's last position again, after the view or a modifier has changed."""
        if pointer := self.tool.pointer:
            self._track(pointer.pixel, pointer.modifiers if modifiers is None else modifiers)
        self.refresh()

    def _on_camera_changed(self) -> None:
        self.context.camera = self.camera
        self._retrack()
