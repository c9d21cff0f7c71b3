"""Does at random whatever a user might: on the plan, in panels, in menus and in dialogs."""

import random

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QColorDialog,
    QComboBox,
    QDialog,
    QFileDialog,
    QLineEdit,
    QMenu,
    QMessageBox,
    QTabBar,
    QWidget,
)
from shiboken6 import isValid

from tests.designer.canvas.driving import LEFT, PLAIN, SHIFT
from tests.designer.window.user import wait_until

KEYS = (
    *"VVVOWDPCZFLMRKU",
    *("Esc", "Return", "Del", "Backspace", "Tab", "Left", "Down", "F2", "F3", "F5", "F6", "F7"),
    *(f"Ctrl+{letter}" for letter in "ZZZYDACVXGT1235"),
    *("F8", "Shift+F5", "PgUp", "PgDown"),
)
KEYS_IN_DIALOGS = "Return", "Del", "Tab", "Down", "F2", "Space", "A", "X", "Ctrl+C", "Ctrl+V"
TEXTS = ("3", "0", "-1", "2,5", "12", "1e9", "1e-9", "", "mill", "<b>&", "0.001", "45")
MENUS = "Edit", "View", "Draw", "Plant", "Optimise"
# These read or write files, run for long, or change the look of later tests.
AVOIDED = "Open", "Save", "Export", "Import", "Compare Methods", "Theme"
STEPS_IN_A_DIALOG = 12


class Monkey:
    def __init__(self, user, seed):
        self.user, self.dice = user, random.Random(seed)
        # The menu entries that it has chosen.
        self.chosen = []
        user.otherwise = self.answer

    def step(self):
        moves = {
            **{self.click_plan: 4, self.drag_plan: 3, self.orbit: 1, self.context_menu: 1},
            **{self.key: 4, self.click_widget: 6, self.fill: 4, self.menu: 3},
        }
        self.dice.choices(list(moves), list(moves.values()))[0]()
        self._leave_popups()
        wait_until(lambda: not QApplication.activeModalWidget())
        for dialog in self.user.workspace.findChildren(QDialog):
            if isValid(dialog) and dialog.isVisible():
                self.answer(dialog)

    def answer(self, dialog):
        if isinstance(dialog, QMessageBox):
            self.dice.choice(dialog.buttons()).click()
            return
        for _ in range(0 if isinstance(dialog, QFileDialog | QColorDialog) else STEPS_IN_A_DIALOG):
            if isValid(dialog) and dialog.isVisible():
                dialog.activateWindow()
                self.dice.choice((self.click_widget, self.click_widget, self.fill, self.key))(
                    dialog
                )
                self._leave_popups()
                wait_until(lambda: QApplication.activeModalWidget() in (None, dialog))
        if isValid(dialog):
            dialog.reject()

    def click_plan(self):
        self.user.plan.click(self._place(), held=self.dice.choice((PLAIN, PLAIN, SHIFT)))

    def drag_plan(self):
        self.user.plan.drag(self._place(), self._place())

    def orbit(self):
        if (panel := self.user.workspace.views.spatial) and panel.isVisible():
            start, end = self._pixel(panel.view), self._pixel(panel.view)
            QTest.mousePress(panel.view, LEFT, PLAIN, start)
            QTest.mouseMove(panel.view, end := self.dice.choice((start, end)))
            QTest.mouseRelease(panel.view, LEFT, PLAIN, end)

    def context_menu(self):
        self.user.plan.click(self._place(), button=Qt.MouseButton.RightButton)
        if isinstance(popup := QApplication.activePopupWidget(), QMenu):
            self._choose(list(_entries(popup)), popup.close)

    def menu(self):
        bar = self.user.window.menuBar()
        menus = [title.menu() for title in bar.actions() if title.iconText() in MENUS]
        self._choose([entry for menu in menus for entry in _entries(menu)])

    def key(self, dialog=None):
        self.user.key(self.dice.choice(KEYS_IN_DIALOGS if dialog else KEYS))

    def click_widget(self, dialog=None):
        kind = self.dice.choice((*[QAbstractButton] * 2, QAbstractItemView, QTabBar, QComboBox))
        if widget := self._any(kind, dialog):
            target = widget.viewport() if kind is QAbstractItemView else widget
            point = QPoint(10, widget.height() // 2) if kind is QAbstractButton else None
            self.user.click(target, point or self._pixel(target, 100))

    def fill(self, dialog=None):
        if self.dice.random() < 0.6 and (editor := self._any(QLineEdit, dialog)):
            self.user.click(editor)
            self.user.key("Ctrl+A")
        self.user.type(self.dice.choice(TEXTS) + self.dice.choice(("\n", "\n", "")))

    def _choose(self, entries, first=lambda: None):
        """One that it has not chosen yet, if there is one."""
        entries = [entry for entry in entries if entry.iconText() not in self.chosen] or entries
        entry = entries and self.dice.choice(entries)
        first()
        if entry:
            self.chosen.append(entry.iconText())
            entry.trigger()

    def _leave_popups(self):
        QApplication.processEvents()
        while popup := QApplication.activePopupWidget():
            self.user.key(self.dice.choice(("Esc", "Down", "Down", "Return")))
            if self.dice.random() < 0.2 and isValid(popup):
                popup.close()

    def _any(self, kind, dialog):
        found = [
            widget
            for widget in (dialog or self.user.workspace).findChildren(QWidget)
            if isinstance(widget, kind)
            and widget.isVisible()
            and widget.isEnabled()
            and not widget.size().isEmpty()
            and not (kind is QAbstractButton and _is_avoided(widget.text()))
        ]
        return found and self.dice.choice(found)

    def _pixel(self, widget, depth=10_000):
        x, y = (
            self.dice.randint(0, widget.width()),
            self.dice.randint(0, min(widget.height(), depth)),
        )
        return QPoint(x, y)

    def _place(self):
        """Mostly where there is something to take hold of."""
        canvas, project = self.user.workspace.canvas, self.user.project
        site, centres = project.site, [at.centre for at in project.layout.placements.values()]
        lines = *site.walls, *site.passages, *project.layout.passages
        points = [point for line in lines for point in line.points]
        points += [stop for lift in site.lifts for stop in lift.stops]
        points += [corner[:2] for level in site.levels for corner in level.outline]
        points += [corner[:2] for corner in site.floor.outline] if site.floor else []
        if known := self.dice.choice((centres, centres, points, None)):
            return self.dice.choice(known)
        return canvas.camera.to_site(QPointF(self._pixel(canvas)))


def _entries(menu):
    for entry in menu.actions():
        is_offered = entry.isVisible() and entry.isEnabled() and entry.text()
        if is_offered and not _is_avoided(entry.text()):
            yield from _entries(entry.menu()) if entry.menu() else [entry]


def _is_avoided(text):
    return any(word in text.replace("&", "") for word in AVOIDED)
