"""Works the whole window with mouse and key events, and answers its dialogs.

Like a person, it waits for a control that background work has yet to enable.
"""

import sys
import time

import PySide6
from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QFileDialog,
    QLabel,
    QLineEdit,
    QMessageBox,
    QScrollArea,
    QStyle,
    QTabBar,
    QWidget,
)

from designer.document.storage import Stored
from designer.preload import preload
from designer.window.launch import open_window
from tests.designer.canvas.driving import LEFT, PLAIN, Driver


def wait_until(condition, seconds=30, complaint="waited in vain"):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, complaint
        QApplication.processEvents()
        time.sleep(0.002)
    return outcome


def words(text):
    return text.replace("&", "").strip()


class User:
    def __init__(self, **how):
        # What the message boxes have said, and the answers for those still to come.
        self.told, self._answers, self._surprises = [], [], []
        # Answers whatever dialog has no answer of its own.
        self.otherwise = None
        self._switch_interval = sys.getswitchinterval()
        self._answering = set()
        self._watch = QTimer(interval=5)
        self._watch.timeout.connect(self._notice_dialog)
        self._watch.start()
        preload()  # a test makes projects while the start screen's thread reads the samples
        self.window = open_window(**how)
        self.window.showNormal()
        self.window.resize(1366, 740)

    def leave(self):
        self._watch.stop()
        self.window.files.document = None
        self.window.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        sys.setswitchinterval(self._switch_interval)
        assert not self._surprises, "unexpected dialogs"
        assert not self._answers, "dialogs that never came"

    @property
    def workspace(self):
        return self.window.workspace

    @property
    def document(self):
        return self.workspace.document

    @property
    def project(self):
        return self.document.project

    @property
    def plan(self):
        return Driver(self.workspace.canvas)

    def begin_with(self, project):
        self.window.files.show(Stored(project))
        self.verdict()

    def verdict(self):
        wait_until(lambda: self.document.is_evaluated)
        QApplication.processEvents()
        return self.document.verdict

    def will_answer(self, *answers):
        """A button's text, a path for a file dialog, or a function of the dialog."""
        self._answers += answers

    def sees(self, text):
        labels = (label for label in self.window.findChildren(QLabel) if label.isVisible())
        return any(text in label.text() for label in labels)

    def key(self, *names):
        QApplication.processEvents()
        for name in names:
            combination = QKeySequence(name)[0]
            QTest.keyClick(self._focus(), combination.key(), combination.keyboardModifiers())
            QApplication.processEvents()

    def type(self, text):
        """A line break is Enter."""
        for letter in text:
            if letter == "\n":
                self.key("Return")
            else:
                key = Qt.Key(ord(letter.upper())) if letter.isascii() else Qt.Key.Key_unknown
                QTest.sendKeyEvent(QTest.KeyAction.Click, self._focus(), key, letter, PLAIN)

    def click(self, widget, point=None):
        self._activate(widget.window())
        self._scroll_to(widget)
        QTest.mouseClick(widget, LEFT, PLAIN, point or widget.rect().center())
        QApplication.processEvents()

    def press(self, text, within=None):
        """A button, by its text or by its action's."""

        def offered():
            buttons = (within or self.window).findChildren(QAbstractButton)
            return [
                b for b in buttons if b.isVisible() and b.isEnabled() and words(b.text()) == text
            ]

        QApplication.processEvents()
        (button,) = wait_until(offered, complaint=f"{text} is greyed out or hidden")
        side = button.style().pixelMetric(QStyle.PixelMetric.PM_IndicatorWidth)
        self.click(button, QPoint(side // 2 + 1, button.height() // 2))

    def menu(self, *path):
        menu = self.window.menuBar()
        for text in path:
            (entry,) = (a for a in menu.actions() if words(a.text()) == text)
            wait_until(entry.isEnabled, complaint=f"{text} is greyed out")
            inner = entry.menu()
            self._activate(self.window)
            QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(entry).center())
            if inner:
                wait_until(inner.isVisible)
            menu = inner
        QApplication.processEvents()

    def tab(self, text):
        for bar in self.window.findChildren(QTabBar):
            for index in range(bar.count()):
                if bar.isVisible() and bar.tabText(index) == text:
                    return self.click(bar, bar.tabRect(index).center())
        raise AssertionError(f"there is no tab {text}")

    def field(self, name, within=None):
        QApplication.processEvents()
        found = [w for w in (within or self.window).findChildren(QWidget, name) if w.isVisible()]
        return found[0] if found else None

    def fill(self, name, text, end="\n"):
        self.click(self._usable_field(name))
        self.key("Ctrl+A", "Del")
        self.type(text + end)

    def choose(self, box, text):
        box = box if isinstance(box, QComboBox) else self._usable_field(box)
        if not box.view().isVisible():
            self.click(box)
        wait_until(lambda: box.findText(text) >= 0, complaint=f"{text} is not offered")
        box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
        QTest.keyClick(box.view(), Qt.Key.Key_Return)
        QApplication.processEvents()

    def click_cell(self, view, row, column=0, double=False):
        self.click_index(view, view.model().index(row, column), double)

    def click_index(self, view, index, double=False):
        view.scrollTo(index)
        centre = view.visualRect(index).center()
        self.click(view.viewport(), centre)
        if double:
            QTest.mouseDClick(view.viewport(), LEFT, PLAIN, centre)
            QApplication.processEvents()

    def fill_cell(self, view, row, column, text):
        self.click_cell(view, row, column)
        self.key("F2")
        editor = view.indexWidget(view.model().index(row, column))
        if isinstance(editor, QComboBox):
            wait_until(editor.view().isVisible)
            self.choose(editor, text)
        else:
            self.type(text + "\n")

    def drag_from(self, tree, text, point):
        """Qt's own drag loop needs a real display, so the item's data is dropped directly."""
        (item,) = tree.findItems(text, Qt.MatchFlag.MatchRecursive)
        self.click_index(tree, tree.indexFromItem(item))
        assert self.plan.drop(tree.mime(tree.chosen), point)

    def drop_files(self, *paths):
        mime, copy = QMimeData(), Qt.DropAction.CopyAction
        mime.setUrls([QUrl.fromLocalFile(path) for path in paths])
        point = (QPointF if PySide6.__version_info__ >= (6, 12) else QPoint)(600, 300)
        for kind in (QDragEnterEvent, QDropEvent):
            QApplication.sendEvent(self.window, kind(point, copy, mime, LEFT, PLAIN))
        QApplication.processEvents()

    def _usable_field(self, name):
        def usable():
            found = self.field(name)
            return found if found and found.isEnabled() else None

        return wait_until(usable, complaint=f"{name} is greyed out or hidden")

    def _focus(self):
        if not QApplication.focusWidget():
            self._activate(self.window)
        return QApplication.activePopupWidget() or QApplication.focusWidget() or self.window

    def _activate(self, window):
        if not window.isActiveWindow():
            window.activateWindow()
            QTest.qWaitForWindowActive(window, 1000)
            QApplication.processEvents()

    def _scroll_to(self, widget):
        for area in widget.window().findChildren(QScrollArea):
            if area.isAncestorOf(widget):
                area.ensureWidgetVisible(widget)

    def _notice_dialog(self):
        dialog = QApplication.activeModalWidget()
        if dialog and dialog not in self._answering and "Progress" not in type(dialog).__name__:
            self._answering.add(dialog)
            # From a timer of its own, since an answer may bring up the next dialog.
            QTimer.singleShot(0, lambda: self._answer(dialog))

    def _answer(self, dialog):
        if isinstance(dialog, QMessageBox):
            self.told.append(dialog.text())
        try:
            assert self._answers or self.otherwise, self.told[-1:] or dialog.windowTitle()
            answer = self._answers.pop(0) if self._answers else self.otherwise
            if callable(answer):
                answer(dialog)
            elif isinstance(dialog, QFileDialog):
                name = dialog.findChild(QLineEdit, "fileNameEdit")
                name.setText(str(answer))
                QTest.keyClick(name, Qt.Key.Key_Return)
            else:
                self.press(answer, dialog)
        except Exception as error:
            self._surprises.append(error)
            dialog.reject()
