"""Works a canvas with real mouse and key events, at site coordinates."""

import warnings

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import (
    QDragEnterEvent,
    QDragMoveEvent,
    QDropEvent,
    QKeySequence,
    QMouseEvent,
    QWheelEvent,
)
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

LEFT, MIDDLE, RIGHT = (
    Qt.MouseButton.LeftButton,
    Qt.MouseButton.MiddleButton,
    Qt.MouseButton.RightButton,
)
PLAIN, SHIFT, CTRL = (
    Qt.KeyboardModifier.NoModifier,
    Qt.KeyboardModifier.ShiftModifier,
    Qt.KeyboardModifier.ControlModifier,
)


class Driver:
    def __init__(self, canvas):
        self.canvas = canvas
        self.buttons = Qt.MouseButton.NoButton

    @property
    def project(self):
        return self.canvas.document.project

    @property
    def selection(self):
        return set(self.canvas.document.selection)

    @property
    def steps(self):
        """How many times one can undo."""
        return self.canvas.document.undo_stack.index()

    def placement(self, name):
        return self.project.layout.placements[name]

    def colour_at(self, point):
        self.canvas.document.evaluate_now()
        picture = self.canvas.grab().toImage()
        return picture.pixelColor(
            (self.canvas.camera.to_screen(point) * picture.devicePixelRatio()).toPoint()
        )

    def choose(self, point, text):
        """Right-clicks, and picks an entry of the menu that opens."""
        self.click(point, button=RIGHT)
        menu = QApplication.activePopupWidget()
        (action,) = (action for action in menu.actions() if action.text() == text)
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())

    def press(self, point, held=PLAIN, button=LEFT):
        self.focus()
        self.buttons |= button
        self._send(QEvent.Type.MouseButtonPress, point, button, held)

    def move(self, point, held=PLAIN):
        self._send(QEvent.Type.MouseMove, point, Qt.MouseButton.NoButton, held)

    def release(self, point, held=PLAIN, button=LEFT):
        self.buttons &= ~button
        self._send(QEvent.Type.MouseButtonRelease, point, button, held)

    def click(self, *points, held=PLAIN, button=LEFT):
        for point in points:
            self.move(point, held)
            self.press(point, held, button)
            self.release(point, held, button)

    def double_click(self, point, held=PLAIN):
        self.click(point, held=held)
        self.buttons |= LEFT
        self._send(QEvent.Type.MouseButtonDblClick, point, LEFT, held)
        self.release(point, held)

    def drag(self, start, end, held=PLAIN, button=LEFT, release=True):
        self.move(start, held)
        self.press(start, held, button)
        for share in (0.3, 0.7, 1.0):
            self.move(tuple(a + (b - a) * share for a, b in zip(start, end, strict=True)), held)
        if release:
            self.release(end, held, button)

    def wheel(self, point, notches):
        pixel = self.canvas.camera.to_screen(point)
        turn, phase = QPoint(0, 120 * notches), Qt.ScrollPhase.NoScrollPhase
        event = QWheelEvent(pixel, pixel, QPoint(), turn, self.buttons, PLAIN, phase, False)
        QApplication.sendEvent(self.canvas, event)

    def key(self, *names):
        """Each name is spelt as in a menu: "R", "Ctrl+D", "Esc", "Return"."""
        self.focus()
        for name in names:
            combination = QKeySequence(name)[0]
            QTest.keyClick(self.canvas, combination.key(), combination.keyboardModifiers())

    def type(self, text):
        """A line break is Enter."""
        self.focus()
        for letter in text:
            QTest.keyClick(self.canvas, Qt.Key.Key_Return if letter == "\n" else letter)

    def hover(self, mime, point):
        """Drags it in, and does not let go."""
        pixel, action = self.canvas.camera.to_screen(point), Qt.DropAction.CopyAction
        for kind in (QDragEnterEvent, QDragMoveEvent):
            # Old versions of Qt take whole pixels only, and new ones frown on them.
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                event = kind(pixel.toPoint(), action, mime, LEFT, PLAIN)
            QApplication.sendEvent(self.canvas, event)
        self.canvas.repaint()

    def drop(self, mime, point):
        """Returns whether the canvas took it."""
        self.hover(mime, point)
        pixel, action = self.canvas.camera.to_screen(point), Qt.DropAction.CopyAction
        event = QDropEvent(pixel, action, mime, LEFT, PLAIN)
        QApplication.sendEvent(self.canvas, event)
        return event.isAccepted()

    def focus(self):
        """Shortcuts need an active window."""
        if not self.canvas.hasFocus():
            self.canvas.window().activateWindow()
            self.canvas.setFocus()
            QTest.qWaitForWindowActive(self.canvas.window(), 1000)

    def _send(self, kind, point, button, held):
        pixel = point if isinstance(point, QPointF) else self.canvas.camera.to_screen(point)
        event = QMouseEvent(kind, pixel, self.canvas.mapToGlobal(pixel), button, self.buttons, held)
        QApplication.sendEvent(self.canvas, event)
