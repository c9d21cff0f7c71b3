"""The base classes of the tools."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent

from designer.canvas import typed
from designer.canvas.paint.painter import PlanPainter
from designer.canvas.tool_context import Modifier, Pointer, ToolContext
from solvers.errors import InputError

ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
BESIDE_POINTER = QPointF(18, 18)


class Tool:
    def __init__(self, context: ToolContext) -> None:
        self.context = context
        # Where the pointer was last seen; None while it is outside the canvas.
        self.pointer: Pointer | None = None

    @property
    def hint(self) -> str:
        """Which keys work now."""
        return ""

    @property
    def cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.CrossCursor

    @property
    def busy(self) -> bool:
        """Whether there is a gesture to cancel."""
        return False

    def press(self, pointer: Pointer) -> None: ...

    def move(self, pointer: Pointer) -> None: ...

    def release(self, pointer: Pointer) -> None: ...

    def double_click(self, pointer: Pointer) -> None:
        """Its first click has come as a press already."""

    def wants(self, key: QKeyEvent) -> bool:
        """Whether the key is the tool's just now, even if it is a shortcut too."""
        return False

    def key(self, key: QKeyEvent) -> None:
        """Gets the keys that `wants` claims."""

    def finish(self) -> None:
        """A right click: completes the gesture where that makes sense."""
        self.cancel()

    def cancel(self) -> None:
        """Drops the gesture and whatever it has changed."""

    def interrupt(self) -> None:
        """Something else has changed the project, which a gesture may depend on."""

    def paint(self, painter: PlanPainter) -> None: ...


class TypingTool(Tool):
    """A tool that takes typed numbers."""

    def __init__(self, context: ToolContext) -> None:
        super().__init__(context)
        self.text = ""

    def enter(self, text: str) -> None:
        """Acts on what was typed, or raises `InputError`."""
        raise NotImplementedError

    def wants(self, key: QKeyEvent) -> bool:
        if self.text and key.key() in (*ENTER, Qt.Key.Key_Backspace):
            return True
        # AltGr, which types @ on many keyboards, reaches us as Ctrl+Alt on Windows.
        held = key.modifiers() & (Modifier.ControlModifier | Modifier.AltModifier)
        if held == Modifier.ControlModifier:
            return False
        return key.text() in (typed.FOLLOWERS if self.text else typed.STARTERS)

    def key(self, key: QKeyEvent) -> None:
        if key.key() == Qt.Key.Key_Backspace:
            self.text = self.text[:-1]
        elif key.key() not in ENTER:
            self.text = (self.text + key.text())[:40]
        else:
            self.submit()

    def submit(self) -> None:
        """What is refused stays, to be corrected."""
        text, self.text = self.text, ""
        try:
            self.enter(text)
        except InputError as error:
            self.text = text
            self.context.message.emit(str(error))

    def paint_readout(self, painter: PlanPainter, readout: str) -> None:
        """Beside the pointer: what is being typed, or else `readout`."""
        camera = painter.camera
        at = self.pointer.pixel if self.pointer else QPointF(camera.width / 2, camera.height / 2)
        if self.text:
            painter.card(at + BESIDE_POINTER, [(f"{self.text}▏", painter.theme.accent)], solid=True)
        elif readout:
            painter.card(at + BESIDE_POINTER, [(readout, painter.theme.text)])
